package rewrite

import (
	"github.com/annolint/annolint/internal/classify"
	"github.com/annolint/annolint/internal/migrate"
	"github.com/annolint/annolint/internal/migrate/convert"
	"github.com/annolint/annolint/internal/migrate/job"
	"github.com/annolint/annolint/internal/printer"
	"github.com/annolint/annolint/internal/project"
	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/schema"
)

// This file keeps the names that earlier releases exported, and that no plugin needs.

// Options says what to migrate, and how.
//
// Deprecated: run annolint migrate, which has a flag for each.
type Options = job.Options

// Result is the outcome of a migration.
//
// Deprecated: annolint migrate --format json prints it.
type Result = migrate.Result

// Tally counts one library's annotations.
//
// Deprecated: annolint migrate --format json prints it.
type Tally = migrate.Tally

// Step is something beside the code that must change with it.
//
// Deprecated: annolint migrate --format json prints it.
type Step = migrate.Step

// The ids of a migration's errors, and the libraries that are none.
//
// Deprecated: write them as docs/migrating.md has them.
const (
	Left           = migrate.Left
	HeldBack       = migrate.HeldBack
	ProjectLibrary = classify.ProjectName
	DraftLibrary   = classify.DraftName
)

// Migrate converts a project's metadata in memory.
//
// Deprecated: run annolint migrate.
func Migrate(p *lint.Project, options Options) Result {
	scope := project.Scope{Project: (*project.Project)(p.Index), Paths: p.Paths, Progress: p.Progress}
	return migrate.Run(scope, options)
}

// IsMetadata tells class-style metadata from prose tags and PHP's own attributes.
//
// Deprecated: ask schema.Index.Stands for the classes that a rule is about.
func IsMetadata(index *schema.Index, a *php.Annotation) bool {
	return classify.IsMetadata((*project.Project)(index).Symbols(), a)
}

// IsDormantMetadata tells an annotation that was meant to count from prose that names a class.
//
// Deprecated: the rule dormant reports these.
func IsDormantMetadata(index *schema.Index, a *php.Annotation) bool {
	return classify.IsDormantMetadata((*project.Project)(index).Symbols(), a)
}

// HasLiveAnnotations reports whether Doctrine's reader has a reason to read the class.
//
// Deprecated: lint.Pass.On gives the live metadata of a declaration.
func HasLiveAnnotations(class *php.Decl) bool { return classify.HasLiveAnnotations(class) }

// LibraryTitle names the library of an annotation, as summaries do.
//
// Deprecated: annolint list --format json prints it.
func LibraryTitle(index *schema.Index, a *php.Annotation) string {
	return classify.Title((*project.Project)(index).Symbols(), a.Class)
}

// Unmatched returns the metadata for which the other spelling has no equal.
//
// Deprecated: the rule mixed-spelling reports these.
func Unmatched(index *schema.Index, metadata []*php.Annotation) []*php.Annotation {
	return convert.Unmatched((*project.Project)(index).Symbols(), metadata)
}

// DraftEdits turns the brackets of a pre-release attribute into #[ and ].
//
// Deprecated: the rule prerelease-syntax has this fix.
func DraftEdits(a *php.Annotation) []lint.Edit { return printer.DraftEdits(a) }
