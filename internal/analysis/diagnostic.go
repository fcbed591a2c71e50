package analysis

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/textedit"
	"github.com/annolint/annolint/php"
)

// Severity says how bad a finding is.
type Severity uint8

// What throws at run time is an Error; the rest are warnings.
const (
	Warning Severity = iota
	Error
)

func (s Severity) String() string {
	if s == Error {
		return "error"
	}
	return "warning"
}

// Diagnostic is one finding.
type Diagnostic struct {
	Rule     string
	Severity Severity
	Message  string
	// Help says what to do. It may be empty.
	Help string
	File *php.File
	Span php.Span
	Fix  *textedit.Fix
	// OnlyFixes is true for a finding that --fix acts on, and that is reported only if its rule was asked for.
	OnlyFixes bool
}

// Sort puts findings in the order in which they are printed.
func Sort(diagnostics []*Diagnostic) {
	slices.SortStableFunc(diagnostics, func(a, b *Diagnostic) int {
		return cmp.Or(
			strings.Compare(a.File.Path, b.File.Path),
			a.Span.Start-b.Span.Start,
			strings.Compare(a.Rule, b.Rule),
		)
	})
}

// DeclarationAt returns the innermost declaration whose docblock or text holds the offset, or nil.
func DeclarationAt(file *php.File, offset int) *php.Decl {
	for _, decl := range slices.Backward(file.Decls) {
		if decl.Doc.Contains(offset) || decl.Span.Contains(offset) {
			return decl
		}
	}
	return nil
}

// Result is the outcome of a run.
type Result struct {
	Diagnostics []*Diagnostic
	Changes     []textedit.Change
	// Reasons says in a few words why each file changes, by its path: the ids of rules, or what converts.
	Reasons map[string][]string
	// Errors holds the files that could not be read or checked. The others went on.
	Errors []error
}

// Add joins the result of another project to this one.
func (r *Result) Add(other Result) {
	r.Diagnostics = append(r.Diagnostics, other.Diagnostics...)
	r.Changes = append(r.Changes, other.Changes...)
	r.Errors = append(r.Errors, other.Errors...)
	if r.Reasons == nil {
		r.Reasons = map[string][]string{}
	}
	maps.Copy(r.Reasons, other.Reasons)
	Sort(r.Diagnostics)
	slices.SortFunc(r.Changes, func(a, b textedit.Change) int { return strings.Compare(a.Path, b.Path) })
}
