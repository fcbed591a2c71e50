// Package refusal is how each stage of a migration says that something must stay as it is.
package refusal

import (
	"fmt"

	"github.com/annolint/annolint/php"
)

// Reason is why metadata cannot be converted with certainty.
type Reason struct {
	At      php.Span
	Message string
	// Help says what to do. It may be empty.
	Help string
}

// ReportFault is the help for a reason that only annolint's authors can remove.
const ReportFault = "this is a fault in annolint; please report it with this declaration"

// At returns a reason about a place in the file.
func At(span php.Span, format string, args ...any) *Reason {
	return &Reason{At: span, Message: fmt.Sprintf(format, args...)}
}

// Of returns a reason about metadata, at its name. The message goes on from that name.
func Of(a *php.Annotation, format string, args ...any) *Reason {
	return &Reason{At: a.NameSpan, Message: a.String() + fmt.Sprintf(format, args...)}
}

// Panicked returns the reason for metadata whose conversion panicked.
func Panicked(a *php.Annotation, cause string) *Reason {
	return At(a.NameSpan, "internal error: %s", cause).Advise(ReportFault)
}

// Advise sets the help, and returns the reason.
func (r *Reason) Advise(help string) *Reason {
	r.Help = help
	return r
}

// Notice is a warning that goes with a conversion.
type Notice struct {
	Rule    string
	At      php.Span
	Message string
}

// The rules of notices. docs/migrating.md describes each.
const (
	Dropped   = "dropped"
	Coerced   = "coerced"
	Twin      = "twin"
	Differs   = "differs"
	Dormant   = "dormant"
	Unchecked = "unchecked"
)
