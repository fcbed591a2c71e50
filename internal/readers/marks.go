package readers

import (
	"slices"

	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

// isMarked reports whether a class, which may be nil, has metadata of one of the named classes.
func isMarked(table *symbols.Table, class *php.Decl, marks []string) bool {
	return class != nil && slices.ContainsFunc(class.Annotations, func(a *php.Annotation) bool {
		return slices.ContainsFunc(marks, func(mark string) bool { return fits(table, a.Class, mark) })
	})
}
