package listing

import (
	"slices"

	"github.com/annolint/annolint/internal/dialect"
	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/schema"
)

// withInherited returns a class's own entries and those of its ancestors, as far as its dialect's library passes them on.
func (o Options) withInherited(index *schema.Index, class *php.Decl, own []Entry) []Entry {
	ancestors := index.Lineage(class)
	_, interfaces, _ := index.Ancestry(class)
	for _, name := range interfaces {
		if base := index.Decl(name); base != nil && !slices.Contains(ancestors, base) {
			ancestors = append(ancestors, base)
		}
	}
	entries := own
	for _, ancestor := range ancestors[1:] {
		index.Read(ancestor.File)
		for _, member := range ancestor.WithMembers() {
			entries = append(entries, o.entriesOn(index, member, class)...)
		}
	}
	// rank orders the sources of one declaration's metadata, the strongest last.
	rank := func(e Entry) int {
		place := slices.Index(ancestors, e.Decl.Class())
		if e.Decl.Class().Kind == php.Interface {
			return place
		}
		return -place
	}
	name, _ := index.DialectOf(class.File.Path)
	return slices.DeleteFunc(slices.Clone(entries), func(e Entry) bool {
		overridden := name != "" && slices.ContainsFunc(entries, func(other Entry) bool {
			return other.Declaration == e.Declaration && other.Class == e.Class && (e.Class != "" || other.Name == e.Name) &&
				(rank(other) > rank(e) || rank(other) == rank(e) && other.Span.Start > e.Span.Start)
		})
		if name == dialect.Mindplay && e.Signature != nil && e.Signature.NearestUsage() != nil && e.InheritedFrom != "" {
			usage := e.Signature.NearestUsage()
			return !usage.Inherited || !usage.Multiple && overridden
		}
		return name == dialect.ItsMieger && overridden
	})
}
