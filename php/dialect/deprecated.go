// Package dialect reads the docblock syntaxes of annotation libraries other than Doctrine's.
//
// Deprecated: a rule gets each file with its docblocks read, in the dialect that annolint.toml names.
package dialect

import (
	"github.com/annolint/annolint/internal/dialect"
	"github.com/annolint/annolint/php"
)

// The dialects.
//
// Deprecated: write the name as annolint.toml has it.
const (
	Minime    = dialect.Minime
	Mindplay  = dialect.Mindplay
	ItsMieger = dialect.ItsMieger
	Bulton    = dialect.Bulton
)

// Names lists the dialects.
//
// Deprecated: docs/dialects.md lists them.
var Names = dialect.Names

// Tag is one annotation, and how it was written.
//
// Deprecated: use php.Annotation.
type Tag = dialect.Tag

// Parse returns the tags of the comment at a span, except those that skip names.
//
// Deprecated: use php.Decl.Annotations.
func Parse(name, source string, comment php.Span, skip func(name string) bool) []Tag {
	return dialect.Parse(name, source, comment, skip)
}
