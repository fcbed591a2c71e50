// Package lint is what a rule is written with. A rule is a plain value, and it only reports:
// annolint selects rules, applies suppressions and fixes, prints and writes.
//
// Pass a rule to annolint.Main to run it, and to linttest.Run to test it.
package lint

import (
	"github.com/annolint/annolint/internal/analysis"
	"github.com/annolint/annolint/internal/textedit"
	"github.com/annolint/annolint/php"
)

// Rule is one check:
//
//	ID string              what users select, ignore and suppress it by
//	Summary, Doc string    one line, and its page in Markdown
//	Severity Severity      that of its findings, unless they or the configuration say otherwise
//	Optional bool          it runs only when selected or enabled
//	MetadataOnly bool      it is spared the files without annotations or attributes, which is much faster
//	Classes []NamedClass   the classes that it names; one that cannot exist is reported as a mistake
//	Run func(*Pass)        checks one file; files are checked in parallel
//	Compare func([]*Pass)  sees all files of the run together, in order of their paths
//	Conversion *Conversion how migrate converts a class or tag; such a rule needs no Run
type Rule = analysis.Rule

// Conversion is a rule's way to migrate one class or one plain tag:
//
//	Class, Tag string   what it converts; a tag has no "@", and its text is the node's one unnamed value
//	From php.Spelling   the spelling that it converts, by default the annotation
//	Run func(*Pass, *schema.Instance) Converted
type Conversion = analysis.Conversion

// Converted is the new Metadata, which may be none, or the reason to Leave the old, with Help.
type Converted = analysis.Converted

// Metadata is a new annotation or attribute: its Class, and its Args. A value that is copied keeps its spelling.
type Metadata = analysis.Metadata

// NamedClass is a class that a rule names:
//
//	Name string   its full name
//	Place string  where that is written, as "path:line"
//	Selects bool  the rule does nothing without the class, so it must exist today
type NamedClass = analysis.NamedClass

// Pass is one rule's view of one file:
//
//	File *php.File, Index *schema.Index, Config *config.Config
//	Instances() []*schema.Instance              all live metadata of the file, nested too
//	Declarations()                              yields each declaration that has metadata, with that
//	On(*php.Decl) []*schema.Instance            the metadata of a declaration of any file
//	Bind(*php.Annotation) *schema.Instance      one annotation or attribute, with its arguments bound
//	Options() map[string]config.Option          the rule's table under [lint.options]
//	Report(php.Span, format, ...) *Diagnostic   records a finding, which the rule may then complete
//	Fail(error)                                 stops the run, because the rule itself is broken
type Pass = analysis.Pass

// Diagnostic is one finding. After Pass.Report, a rule may set its Severity, its Help and its Fix.
type Diagnostic = analysis.Diagnostic

// Severity says how bad a finding is.
type Severity = analysis.Severity

// What throws at run time is an Error; the rest are warnings.
const (
	Warning = analysis.Warning
	Error   = analysis.Error
)

// Fix is a set of changes to one file that apply together or not at all: its Edits and its Imports.
// Set Unsafe if it may change what the program does. rewrite.Editor builds fixes of metadata.
type Fix = textedit.Fix

// Edit replaces the bytes in its Span with its Text. With an empty span it inserts.
type Edit = textedit.Edit

// Import asks for a use statement in a Scope, of a Name under an Alias. It replaces one that has the same alias.
type Import = textedit.Import

// Replace returns a fix of one edit.
func Replace(at php.Span, text string) *Fix { return textedit.Replace(at, text) }

// Insert returns an edit that adds text at an offset.
func Insert(offset int, text string) Edit { return textedit.Insert(offset, text) }
