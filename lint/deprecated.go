package lint

import (
	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/analysis"
	"github.com/annolint/annolint/internal/baseline"
	"github.com/annolint/annolint/internal/driver"
	"github.com/annolint/annolint/internal/project"
	"github.com/annolint/annolint/internal/textedit"
	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/schema"
)

// This file keeps the names that earlier releases exported, and that no plugin needs.

// Project is the files of a run that belong to one Composer project.
//
// Deprecated: run rules with annolint.Main, and test them with linttest.Run.
type Project struct {
	Index *schema.Index
	// Paths are absolute and sorted.
	Paths []string
	// Progress, if set, is called after each file, from any goroutine.
	Progress func()
}

// scope is what the driver takes.
//
// Deprecated: it serves only the names in this file.
func (p *Project) scope() project.Scope {
	return project.Scope{Project: (*project.Project)(p.Index), Paths: p.Paths, Progress: p.Progress}
}

// ForEachFile calls visit in parallel with each file, its docblocks read, and its place in Paths.
//
// Deprecated: Rule.Run gets each file.
func (p *Project) ForEachFile(visit func(place int, file *php.File)) []error {
	return p.scope().ForEachFile(visit)
}

// Run checks the project's files.
//
// Deprecated: run rules with annolint.Main, and test them with linttest.Run.
func Run(p *Project, selection *Selection) (Result, error) { return driver.Run(p.scope(), selection) }

// RunAndFix applies fixes in memory until none is left, and returns the findings that remain.
//
// Deprecated: run rules with annolint.Main, and test them with linttest.Run.
func RunAndFix(p *Project, selection *Selection, unsafe bool, keep func([]*Diagnostic) []*Diagnostic) (Result, error) {
	return driver.RunAndFix(p.scope(), selection, unsafe, keep)
}

// Result is the outcome of a run.
//
// Deprecated: run rules with annolint.Main, and test them with linttest.Run.
type Result = analysis.Result

// Change is the new text of a file.
//
// Deprecated: a rule offers a Fix.
type Change = textedit.Change

// Selection is which rules run where, and with what severity.
//
// Deprecated: annolint.Main selects rules as the flags and annolint.toml say.
type Selection = driver.Selection

// Select combines the configuration with the ids that the command line selects and ignores.
//
// Deprecated: annolint.Main selects rules as the flags and annolint.toml say.
func Select(rules []*Rule, settings *config.Config, selected, ignored []string) (*Selection, error) {
	return driver.Select(rules, settings, selected, ignored)
}

// Find returns the rule with that id, or an error that names the nearest one.
//
// Deprecated: compare Rule.ID.
func Find(rules []*Rule, id string) (*Rule, error) { return driver.Find(rules, id) }

// Sort puts findings in the order in which they are printed.
//
// Deprecated: annolint sorts what rules report.
func Sort(diagnostics []*Diagnostic) { analysis.Sort(diagnostics) }

// UnusedSuppression is the rule that reports idle suppression comments.
//
// Deprecated: it is among rules.All.
var UnusedSuppression = driver.UnusedSuppression

// Baseline is a record of accepted findings.
//
// Deprecated: annolint.Main applies the baseline to every rule.
type Baseline = baseline.Baseline

// NewBaseline returns an empty baseline for the file at an absolute path.
//
// Deprecated: annolint.Main applies the baseline to every rule.
func NewBaseline(path string) *Baseline { return baseline.New(path) }

// LoadBaseline reads the file at an absolute path.
//
// Deprecated: annolint.Main applies the baseline to every rule.
func LoadBaseline(path string) (*Baseline, error) { return baseline.Load(path) }

// DeclarationAt returns the innermost declaration whose docblock or text holds the offset, or nil.
//
// Deprecated: metadata has its declaration as Decl.
func DeclarationAt(file *php.File, offset int) *php.Decl { return analysis.DeclarationAt(file, offset) }

// Apply returns the file's text after the fixes.
//
// Deprecated: set Diagnostic.Fix; linttest.Run checks the result.
func Apply(index *schema.Index, file *php.File, fixes ...*Fix) string {
	return textedit.Apply((*project.Project)(index).Symbols(), file, fixes...)
}

// WholeLines widens a span to its lines, if it has them to itself.
//
// Deprecated: rewrite.Editor removes metadata with its lines.
func WholeLines(file *php.File, span php.Span) php.Span { return textedit.WholeLines(file, span) }

// AliasUses maps each word that may start a class name to where it stands in a file.
//
// Deprecated: rewrite.Editor manages the imports.
type AliasUses = textedit.AliasUses

// FindAliasUses searches a file's code and comments.
//
// Deprecated: rewrite.Editor manages the imports.
func FindAliasUses(file *php.File) AliasUses { return textedit.FindAliasUses(file) }

// IsLent reports whether the docblocks of a trait that the file uses rely on the file's import of an alias.
//
// Deprecated: rewrite.Editor manages the imports.
func IsLent(index *schema.Index, file *php.File, alias string) bool {
	return textedit.IsLent((*project.Project)(index).Symbols(), file, alias)
}
