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
	if s != nil && s.Rules.Library != "" {
		all := index.Profiles.All()
		if place := slices.IndexFunc(all, func(p *schema.Profile) bool { return p.Name == s.Rules.Library }); place >= 0 {
			profile = all[place]
		}
	}
	switch {
	case profile != nil:
		return library{profile.Name, profile.Title, profile}
	case s != nil && s.IsOwn():
		return library{name: ProjectLibrary, title: "The project's own classes"}
	case a.Class == "":
		return library{name: "unknown", title: "Without a class"}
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
	both    schema.Both
	// satellites hold the attributes that go on the declaration's parameters, and owner is the group that they came from.
	satellites []*group
	owner      *group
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
func IsMetadata(index *schema.Index, a *php.Annotation) bool {
	if a.Class != "" {
		return !schema.IsBuiltin(a.Class) && php.NamespaceOf(a.Class) != schema.MetaNamespace
	} else if a.Plain || a.Err != nil || strings.Contains(a.Name, `\`) {
		return true
	}
	file := a.Decl.File
	rest := file.Source[a.NameSpan.End:min(file.LineAround(a.NameSpan.End).End, a.Decl.Doc.End)]
	return a.Name[0] < 'a' && (strings.HasPrefix(rest, "(") || strings.Trim(rest, " \t*/") == "" && len(index.MetadataNamed(a.Name)) > 0)
}

// metadataOn returns a declaration's annotations and attributes, and the plain tags that count in this run.
func (m *migration) metadataOn(index *schema.Index, decl *php.Decl) []*php.Annotation {
	all := decl.Annotations
	for _, profile := range m.tagProfiles {
		if tags := index.Tags(profile, decl); len(tags) > 0 {
			// Doctrine's reader does not know every tag, but that is no fault of the tag's.
			all = append(slices.DeleteFunc(slices.Clone(all), func(a *php.Annotation) bool {
				return a.Class == "" && slices.ContainsFunc(tags, func(tag *php.Annotation) bool { return tag.NameSpan == a.NameSpan })
			}), tags...)
		}
	}
	return all
}

// groupsOn sorts a declaration's metadata into groups.
func (m *migration) groupsOn(decl *php.Decl) (groups []*group) {
	for _, a := range m.metadataOn(m.before, decl) {
		if !IsMetadata(m.before, a) {
			continue
		}
		lib, s := libraryOf(m.before, a), bindSignature(m.before, a)
		kind, both := a.Class, lib.both()
		if s != nil {
			kind, both = s.Kind(), s.Both()
		}
		if lib.profile != nil && len(lib.profile.Tags) > 0 && !slices.Contains(m.tagProfiles, lib.profile) {
			continue
		} else if lib.unit() != schema.UnitKind {
			kind, both = "", map[bool]schema.Both{true: both, false: lib.both()}[s != nil && s.Profile == lib.profile]
		}
		place := slices.IndexFunc(groups, func(g *group) bool { return g.library == lib && g.kind == kind })
		if place < 0 {
			place, groups = len(groups), append(groups, &group{decl: decl, library: lib, kind: kind, both: both})
		}
		if g := groups[place]; a.Spelling == m.To && (m.To == php.Docblock || !changesShape(a, s)) {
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
