// Package docblock reads annotations from docblocks as Doctrine does.
//
// Deprecated: a rule gets each file with its docblocks read; see lint.Pass.
package docblock

import (
	"github.com/annolint/annolint/internal/docblock"
	"github.com/annolint/annolint/php"
)

// Meaning is what a name after "@" stands for.
//
// Deprecated: php.Annotation.Class holds the outcome.
type Meaning = docblock.Meaning

// Resolver gives names their meaning in one comment.
//
// Deprecated: php.Annotation.Class holds the outcome.
type Resolver = docblock.Resolver

// Parse returns the annotations that Doctrine's parser meets in the docblock at the span.
//
// Deprecated: use php.Decl.Annotations.
func Parse(source string, doc php.Span, decl *php.Decl, resolver Resolver) []*php.Annotation {
	return docblock.Parse(source, doc, decl, resolver)
}

// Read fills in the annotations of the file's comments and declarations.
//
// Deprecated: lint.Pass.On reads the docblocks of any file.
func Read(file *php.File, resolverFor func(*php.Comment) Resolver) { docblock.Read(file, resolverFor) }
