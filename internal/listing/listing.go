// Package listing collects which metadata stands on which declaration. It only reads.
package listing

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/bind"
	"github.com/annolint/annolint/internal/classify"
	"github.com/annolint/annolint/internal/plaintag"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/project"
	"github.com/annolint/annolint/internal/sources"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

// Entry is one annotation or attribute.
type Entry struct {
	*bind.Instance
	Library string
	// Declaration names what it applies to, and InheritedFrom the class that it stands in, if that is another.
	Declaration, InheritedFrom string

	table *symbols.Table
}

// Options says what to list.
type Options struct {
	// Class keeps the metadata of that class, and all that stands in a class of that name. It may be a short name.
	Class     string
	Inherited bool

	tagProfiles []*profiles.Profile
}

// Collect returns a project's entries in the order of its files, and an error for each file that cannot be read.
func Collect(scope project.Scope, options Options) (entries []Entry, broken []*php.File, errs []error) {
	// Files are visited in parallel, so each has its own place in these.
	byFile := make([][]Entry, len(scope.Paths))
	broken = make([]*php.File, len(scope.Paths))
	options.tagProfiles = plaintag.Profiles(scope.Symbols(), nil)
	scope = scope.For(sources.Interest{All: options.Inherited, Tags: profiles.TagNames(options.tagProfiles)})
	errs = scope.ForEachFile(func(place int, file *php.File) {
		if file.Err != nil {
			broken[place] = file
		}
		byFile[place] = options.entriesIn(scope.Project, file)
	})
	broken = slices.DeleteFunc(broken, func(file *php.File) bool { return file == nil })
	return slices.Concat(byFile...), broken, errs
}

func (o Options) entriesIn(p *project.Project, file *php.File) (entries []Entry) {
	for _, decl := range file.Decls {
		class := decl.Class()
		if !o.Inherited || class == nil || !isPartOf(decl, class) {
			entries = append(entries, o.entriesOn(p, decl, class)...)
			continue
		}
		if decl != class {
			continue // a member is listed together with its class
		}
		var own []Entry
		for _, member := range class.WithMembers() {
			own = append(own, o.entriesOn(p, member, class)...)
		}
		entries = append(entries, o.withInherited(p, class, own)...)
	}
	return entries
}

// entriesOn returns a declaration's metadata as the class, which may be nil or an heir, has it.
func (o Options) entriesOn(p *project.Project, decl, class *php.Decl) (entries []Entry) {
	table := p.Symbols()
	metadata := slices.Clip(decl.Annotations)
	for _, profile := range o.tagProfiles {
		metadata = append(metadata, plaintag.On(table, profile, decl)...)
	}
	for _, a := range metadata {
		if a.Class == "" && !classify.IsMetadata(table, a) {
			continue
		}
		entry := Entry{Instance: bind.Annotation(table, a), Library: classify.Title(table, a.Class), table: table}
		entry.Declaration = decl.String()
		owner := decl.Class()
		if owner != class {
			entry.InheritedFrom = owner.String()
			entry.Declaration = class.String() + strings.TrimPrefix(entry.Declaration, entry.InheritedFrom)
		}
		if o.keeps(entry, class) {
			entries = append(entries, entry)
		}
	}
	return entries
}

// keeps reports whether an entry of the class, which may be nil, passes the filter of o.Class.
func (o Options) keeps(entry Entry, class *php.Decl) bool {
	switch {
	case o.Class == "":
		return true
	case o.names(entry.Class), o.names(entry.Name):
		return true // as resolved or as written: "Mapping\Column" or "ORM\Column"
	case entry.Is(strings.TrimPrefix(o.Class, `\`)):
		return true // a subclass or an alias
	}
	return class != nil && o.names(class.Name)
}

// names reports whether o.Class is the name, or its last parts.
func (o Options) names(class string) bool {
	suffix := `\` + strings.TrimPrefix(o.Class, `\`)
	return strings.HasSuffix(strings.ToLower(`\`+class), strings.ToLower(suffix))
}

// isPartOf tells a class's members and their parameters from the closures and functions in its methods.
func isPartOf(decl, class *php.Decl) bool {
	for ; decl != class; decl = decl.Parent {
		if decl.Kind == php.Closure || decl.Kind == php.Function {
			return false
		}
		if decl.Kind == php.Parameter && decl.Parent.Kind == php.Hook {
			return false
		}
	}
	return true
}
