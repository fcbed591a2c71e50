package listing

import (
	"slices"

	"github.com/annolint/annolint/internal/dialect"
	"github.com/annolint/annolint/internal/docscan"
	"github.com/annolint/annolint/internal/project"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

// withInherited returns a class's own entries and those of its ancestors,
// as far as the library of its dialect passes them on.
func (o Options) withInherited(p *project.Project, class *php.Decl, own []Entry) []Entry {
	family := inheritance{classes: lineageWithInterfaces(p.Symbols(), class), entries: own}
	for _, ancestor := range family.classes[1:] {
		p.Docblocks().Scan(ancestor.File)
		for _, member := range ancestor.WithMembers() {
			family.entries = append(family.entries, o.entriesOn(p, member, class)...)
		}
	}
	name, _ := docscan.DialectOf(p.Config, class.File.Path)
	var kept []Entry
	for _, entry := range family.entries {
		if family.passesOn(name, entry) {
			kept = append(kept, entry)
		}
	}
	return kept
}

// lineageWithInterfaces returns the class, then its traits and parents, then its interfaces.
func lineageWithInterfaces(table *symbols.Table, class *php.Decl) []*php.Decl {
	classes := table.Lineage(class)
	_, interfaces, _ := table.Ancestry(class)
	for _, name := range interfaces {
		base := table.Decl(name)
		if base != nil && !slices.Contains(classes, base) {
			classes = append(classes, base)
		}
	}
	return classes
}

// inheritance is a class with its ancestors, and the metadata of them all.
type inheritance struct {
	classes []*php.Decl
	entries []Entry
}

// passesOn reports whether the library of the named dialect gives the entry to the class.
func (h inheritance) passesOn(name string, e Entry) bool {
	switch name {
	case dialect.ItsMieger:
		return !h.isOverridden(e)
	case dialect.Mindplay:
		if e.InheritedFrom == "" || e.Signature == nil {
			return true
		}
		// @usage on the annotation's class says whether it is inherited, and whether it adds to the child's own.
		usage := e.Signature.NearestUsage()
		if usage == nil {
			return true
		}
		return usage.Inherited && (usage.Multiple || !h.isOverridden(e))
	}
	return true
}

// isOverridden reports whether the same metadata stands in a stronger class, or later in the same one.
func (h inheritance) isOverridden(e Entry) bool {
	return slices.ContainsFunc(h.entries, func(other Entry) bool {
		if other.Declaration != e.Declaration || !isSameKind(e, other) {
			return false
		}
		if h.rank(other) != h.rank(e) {
			return h.rank(other) > h.rank(e)
		}
		return other.Span.Start > e.Span.Start
	})
}

// isSameKind compares by class, or by name for tags that have none.
func isSameKind(a, b Entry) bool {
	if a.Class == "" && b.Class == "" {
		return a.Name == b.Name
	}
	return a.Class == b.Class
}

// rank is higher for the stronger source: a class overrides its parent, and an interface overrides the class.
func (h inheritance) rank(e Entry) int {
	owner := e.Decl.Class()
	place := slices.Index(h.classes, owner)
	if owner.Kind == php.Interface {
		return place
	}
	return -place
}
