// Package listing collects which metadata stands on which declaration. It only reads.
package listing

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/rewrite"
	"github.com/annolint/annolint/schema"
)

// Entry is one annotation or attribute.
type Entry struct {
	*schema.Instance
	Library string
	// Declaration names what it applies to, and InheritedFrom the class that it stands in, if that is another.
	Declaration, InheritedFrom string
}

// Options says what to list.
type Options struct {
	// Class keeps the metadata of that class, and all that stands in a class of that name. It may be a short name.
	Class     string
	Inherited bool

	tagProfiles []*schema.Profile
}

// Collect returns a project's entries in the order of its files, and an error for each file that cannot be read.
func Collect(project *lint.Project, options Options) (entries []Entry, broken []*php.File, errs []error) {
	// Files are visited in parallel, so each has its own place in these.
	byFile := make([][]Entry, len(project.Paths))
	broken = make([]*php.File, len(project.Paths))
	options.tagProfiles = project.Index.TagProfiles(nil)
	project.Index.Interest = schema.Interest{All: options.Inherited, Tags: schema.TagNames(options.tagProfiles)}
	errs = project.ForEachFile(func(place int, file *php.File) {
		if file.Err != nil {
			broken[place] = file
		}
		byFile[place] = options.entriesIn(project.Index, file)
	})
	broken = slices.DeleteFunc(broken, func(file *php.File) bool { return file == nil })
	return slices.Concat(byFile...), broken, errs
}

func (o Options) entriesIn(index *schema.Index, file *php.File) (entries []Entry) {
	for _, decl := range file.Decls {
		class := decl.Class()
		if !o.Inherited || class == nil || !isPartOf(decl, class) {
			entries = append(entries, o.entriesOn(index, decl, class)...)
			continue
		}
		if decl != class {
			continue // a member is listed together with its class
		}
		var own []Entry
		for _, member := range class.WithMembers() {
			own = append(own, o.entriesOn(index, member, class)...)
		}
		entries = append(entries, o.withInherited(index, class, own)...)
	}
	return entries
}

// entriesOn returns a declaration's metadata as the class, which may be nil or an heir, has it.
func (o Options) entriesOn(index *schema.Index, decl, class *php.Decl) (entries []Entry) {
	metadata := slices.Clip(decl.Annotations)
	for _, profile := range o.tagProfiles {
		metadata = append(metadata, index.Tags(profile, decl)...)
	}
	for _, a := range metadata {
		if a.Class == "" && !rewrite.IsMetadata(index, a) {
			continue
		}
		entry := Entry{Instance: index.Bind(a), Library: rewrite.LibraryTitle(index, a), Declaration: decl.String()}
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
