package symbols

import (
	"cmp"
	"strings"

	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/php"
)

// LibraryBase returns the class itself, or for one of the project's own the nearest parent that a library has.
func (t *Table) LibraryBase(s *Signature) *Signature {
	for _, ancestor := range s.Lineage {
		if ancestor.Origin != classdef.FromProject || t.Profiles.For(ancestor.Name) != nil {
			return cmp.Or(t.Signature(ancestor.Name), s)
		}
	}
	return s
}

// Names reports whether an entry of a profile's "tested" means the class, under any alias and in either spelling.
func (t *Table) Names(entry, class string) bool {
	if namespace, isWildcard := strings.CutSuffix(entry, `\*`); isWildcard {
		return php.InNamespace(class, namespace)
	}
	if entry == "*" || strings.EqualFold(entry, class) || strings.EqualFold(entry, t.AnnotationClass(class)) {
		return true
	}
	named := t.Signature(entry)
	s := t.Signature(class)
	return named != nil && s != nil && named.Name == s.Name
}
