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
	byFile, files := make([][]Entry, len(project.Paths)), make([]*php.File, len(project.Paths))
	options.tagProfiles = project.Index.TagProfiles(nil)
	project.Index.Interest = schema.Interest{All: options.Inherited, Tags: schema.TagNames(options.tagProfiles)}
	errs = project.ForEachFile(func(place int, file *php.File) {
		if file.Err != nil {
			files[place] = file
		}
		for _, decl := range file.Decls {
			switch class := decl.Class(); {
			case !options.Inherited || class == nil || !isPartOf(decl, class):
				byFile[place] = append(byFile[place], options.entriesOn(project.Index, decl, class)...)
			case decl == class:
				var own []Entry
				for _, member := range class.WithMembers() {
					own = append(own, options.entriesOn(project.Index, member, class)...)
				}
				byFile[place] = append(byFile[place], options.withInherited(project.Index, class, own)...)
			}
		}
	})
	return slices.Concat(byFile...), slices.DeleteFunc(files, func(file *php.File) bool { return file == nil }), errs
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
		if owner := decl.Class(); owner != class {
			entry.InheritedFrom = owner.String()
			entry.Declaration = class.String() + strings.TrimPrefix(entry.Declaration, entry.InheritedFrom)
		}
		if o.Class == "" || o.names(a.Class) || o.names(a.Name) || entry.Is(strings.TrimPrefix(o.Class, `\`)) || class != nil && o.names(class.Name) {
			entries = append(entries, entry)
		}
	}
	return entries
}

func (o Options) names(class string) bool {
	return strings.HasSuffix(strings.ToLower(`\`+class), strings.ToLower(`\`+strings.TrimPrefix(o.Class, `\`)))
}

// isPartOf tells a class's members and their parameters from the closures and functions in its methods.
func isPartOf(decl, class *php.Decl) bool {
	for ; decl != class; decl = decl.Parent {
		if decl.Kind == php.Closure || decl.Kind == php.Function || decl.Kind == php.Parameter && decl.Parent.Kind == php.Hook {
			return false
		}
	}
	return true
}
