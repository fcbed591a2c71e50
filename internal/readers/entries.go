package readers

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/internal/classify"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/project"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

// entry is a [[reader]] of a profile.
type entry struct {
	*profiles.Reader
	profile *profiles.Profile
	// isInstalled is false for a reader that only a setting of its own can show to be there.
	isInstalled bool
}

type entriesKey struct {
	view       *project.Project
	class, tag string
	// isSwitched keeps only the readers whose spelling a setting picks.
	isSwitched bool
}

// entriesFor returns the readers that may be in the project and that read the metadata's class, wherever it stands.
func (m *Model) entriesFor(view *project.Project, a *php.Annotation) []entry {
	return m.entriesOf(keyOf(view, a))
}

// switchedEntriesFor returns those of entriesFor that a setting can switch. It needs no search of the project's code.
func (m *Model) switchedEntriesFor(a *php.Annotation) []entry {
	key := keyOf(m.project, a)
	key.isSwitched = true
	return m.entriesOf(key)
}

func keyOf(view *project.Project, a *php.Annotation) entriesKey {
	key := entriesKey{view: view, class: a.Class}
	if a.Plain {
		key.tag = a.Name
	}
	return key
}

func (e entry) isSwitched() bool {
	hasSetting := e.Switch != nil || e.Mappings != ""
	return hasSetting && e.Step != "" && len(e.Used)+len(e.Unused) == 0
}

func (m *Model) entriesOf(key entriesKey) []entry {
	view := key.view
	return m.entries.Get(key, func() (found []entry) {
		table := view.Symbols()
		related := relatedProfiles(table, key.class)
		// A user's profile may describe a reader of any library.
		for _, profile := range append(slices.Clip(related), unrelated(table, related)...) {
			for i := range profile.Readers {
				e := entry{Reader: &profile.Readers[i], profile: profile}
				if key.isSwitched && !e.isSwitched() {
					continue
				}
				if e.readsClass(table, key, slices.Contains(related, profile)) && m.mayBeThere(&e, view) {
					found = append(found, e)
				}
			}
		}
		return found
	})
}

// relatedProfiles returns those of the class's library, and of all that the class builds on.
func relatedProfiles(table *symbols.Table, class string) []*profiles.Profile {
	all := []*profiles.Profile{classify.LibraryOf(table, class).Profile, table.Profiles.For(class)}
	if s := table.Signature(class); s != nil {
		for _, ancestor := range s.Lineage {
			for _, name := range append([]string{ancestor.Name}, ancestor.Interfaces...) {
				all = append(all, profileOfBase(table, s, name))
			}
		}
	}
	var distinct []*profiles.Profile
	for _, profile := range all {
		if profile != nil && !slices.Contains(distinct, profile) {
			distinct = append(distinct, profile)
		}
	}
	return distinct
}

// profileOfBase passes over a profile that moves a library's own classes, since a subclass does not move.
func profileOfBase(table *symbols.Table, s *symbols.Signature, base string) *profiles.Profile {
	profile := table.Profiles.For(base)
	if profile != nil && profile.OptIn && profile.PackageOf(s.Name) == "" {
		return table.Profiles.Limit(profiles.Builtin(profile.Extends))
	}
	return profile
}

func unrelated(table *symbols.Table, related []*profiles.Profile) (others []*profiles.Profile) {
	for _, own := range table.Profiles.Set {
		if profile := table.Profiles.Limit(own); !profile.OptIn && !slices.Contains(related, profile) {
			others = append(others, profile)
		}
	}
	return others
}

func (e entry) readsClass(table *symbols.Table, key entriesKey, isRelated bool) bool {
	isMeant := func(pattern string) bool { return fits(table, key.class, pattern) }
	if e.Subclasses && table.Profiles.For(key.class) != nil || slices.ContainsFunc(e.Except, isMeant) {
		return false
	}
	if len(e.Reads)+len(e.Tags) == 0 {
		return isRelated
	}
	if isRelated && slices.ContainsFunc(e.Tags, func(name string) bool { return e.isTag(name, key) }) {
		return true
	}
	return slices.ContainsFunc(e.Reads, isMeant)
}

// isTag reports whether the metadata is the plain tag of that name, or an attribute that stands for it.
func (e entry) isTag(name string, key entriesKey) bool {
	if key.tag != "" {
		return key.tag == name
	}
	return slices.ContainsFunc(e.profile.Tags, func(tag profiles.Tag) bool {
		return tag.Name == name && strings.EqualFold(tag.Attribute, key.class)
	})
}

// fits reports whether a class is or builds on the named one, or with "Namespace\*" on any class in there.
func fits(table *symbols.Table, class, pattern string) bool {
	namespace, isWildcard := strings.CutSuffix(pattern, `\*`)
	if !isWildcard {
		is, _ := table.IsA(class, pattern)
		return is || isSameClass(table, class, pattern)
	}
	if php.InNamespace(class, namespace) {
		return true
	}
	s := table.Signature(class)
	return s != nil && slices.ContainsFunc(s.Lineage, func(ancestor *classdef.Class) bool {
		return php.InNamespace(ancestor.Name, namespace)
	})
}

// isSameClass sees through aliases, and through the attribute class that takes an annotation's place.
func isSameClass(table *symbols.Table, class, other string) bool {
	s := table.Signature(class)
	named := table.Signature(other)
	return s != nil && named != nil && (s.Is(named.Name) || strings.EqualFold(named.Rules.Attribute, s.Name))
}

// mayBeThere also sets isInstalled.
func (m *Model) mayBeThere(e *entry, view *project.Project) bool {
	table := view.Symbols().Versions
	if !table.Holds(e.profile, e.When) {
		return false
	}
	e.isInstalled = true
	if e.Package != "" {
		_, e.isInstalled = table.Likely(e.profile, e.Package)
		e.isInstalled = e.isInstalled && !view.Symbols().Lacks(e.profile, e.Package)
	}
	if !e.isInstalled && e.Switch == nil && e.Mappings == "" {
		return false
	}
	isUsed := func(class string) bool { return m.ownCode().mention(class).Path != "" }
	isUnused := func(class string) bool { return !isUsed(class) }
	return !slices.ContainsFunc(e.Used, isUnused) && !slices.ContainsFunc(e.Unused, isUsed)
}
