package rewrite

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/schema"
)

// library is who reads an annotation: a profile's library, the project itself, or some other package.
type library struct {
	name, title string
	// profile is nil for the project and for libraries without one.
	profile *schema.Profile
}

// ProjectLibrary is the name under which a project's own classes are counted and selected.
const ProjectLibrary = "project"

func libraryOf(index *schema.Index, a *php.Annotation) library {
	s, profile := index.Signature(a.Class), index.ProfileOf(a.Class)
	if s != nil && s.Profile != nil {
		profile = s.Profile
	}
	switch {
	case profile != nil:
		return library{profile.Name, profile.Title, profile}
	case s != nil && s.IsOwn():
		return library{name: ProjectLibrary, title: "The project's own classes"}
	case a.Class == "":
		return library{name: "unknown", title: "Never imported"}
	}
	parts := strings.Split(a.Class, `\`)
	vendor := strings.Join(parts[:max(min(len(parts)-1, 2), 1)], `\`)
	return library{name: vendor, title: vendor}
}

func (l library) unit() schema.Unit {
	if l.profile == nil {
		return schema.UnitKind
	}
	return l.profile.Unit
}

func (l library) both() schema.Both {
	if l.profile == nil {
		return schema.BothApply
	}
	return l.profile.Both
}

// group is the metadata of one library, or of one kind in it, on one declaration.
type group struct {
	decl    *php.Decl
	library library
	kind    string
	// source is in the old spelling, and existing already in the new one.
	source, existing []*php.Annotation

	// fresh is a source without an equal in the new spelling, and extra the reverse. Each may be nil.
	fresh, extra *php.Annotation
	calls        []*call
	// replaced holds what was already in the new spelling and is merged into a call.
	replaced []*php.Annotation
	// want is the meaning that the result must have.
	want    []string
	notices []notice
	refusal *refusal
	unit    *unit
}

// IsMetadata tells class-style metadata from prose tags, PHP's own attributes, and the tags that describe annotation classes.
func IsMetadata(a *php.Annotation) bool {
	if a.Class != "" {
		return !schema.IsBuiltin(a.Class) && php.NamespaceOf(a.Class) != schema.MetaNamespace
	}
	file := a.Decl.File
	rest := strings.Trim(file.Source[a.NameSpan.End:min(file.LineAround(a.NameSpan.End).End, a.Decl.Doc.End)], " \t*/")
	capital := a.Name != "" && a.Name[0] < 'a'
	return a.Err != nil || strings.Contains(a.Name, `\`) || capital && (rest == "" || strings.HasPrefix(file.Source[a.NameSpan.End:], "("))
}

// groupsOn sorts a declaration's metadata into groups.
func groupsOn(index *schema.Index, decl *php.Decl, to php.Spelling) (groups []*group) {
	for _, a := range decl.Annotations {
		if !IsMetadata(a) {
			continue
		}
		lib, kind := libraryOf(index, a), ""
		if s := index.Signature(a.Class); lib.unit() == schema.UnitKind && s != nil {
			kind = s.Kind()
		} else if lib.unit() == schema.UnitKind {
			kind = a.Class
		}
		place := slices.IndexFunc(groups, func(g *group) bool { return g.library == lib && g.kind == kind })
		if place < 0 {
			place, groups = len(groups), append(groups, &group{decl: decl, library: lib, kind: kind})
		}
		if g := groups[place]; a.Spelling == to {
			g.existing = append(g.existing, a)
		} else {
			g.source = append(g.source, a)
		}
	}
	return groups
}

// LibraryTitle names who reads an annotation, as summaries do.
func LibraryTitle(index *schema.Index, a *php.Annotation) string {
	if schema.IsBuiltin(a.Class) {
		return "PHP"
	}
	return libraryOf(index, a).title
}
