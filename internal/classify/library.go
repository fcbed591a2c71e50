package classify

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

// Library is whose an annotation is: a profile's library, the project itself, or some other package.
type Library struct {
	Name, Title string
	// Profile is nil for the project and for libraries without one.
	Profile *profiles.Profile
}

// The names of the libraries that are none: the project's own classes, and the attribute
// syntaxes from before PHP 8's release.
const (
	ProjectName = "project"
	DraftName   = "prerelease"
)

// Draft is the library under which attributes in a pre-release syntax are counted and selected.
var Draft = Library{Name: DraftName, Title: "Pre-release attribute syntax"}

// Profiled returns the library that a profile describes.
func Profiled(profile *profiles.Profile) Library {
	return Library{Name: profile.Name, Title: profile.Title, Profile: profile}
}

// LibraryOf returns the library of a class, which is "" for a name that was never imported.
func LibraryOf(table *symbols.Table, class string) Library {
	s := table.Signature(class)
	if profile := profileOf(table, class, s); profile != nil {
		return Profiled(profile)
	}
	if s != nil && s.IsOwn() {
		return Library{Name: ProjectName, Title: "The project's own classes"}
	}
	if class == "" {
		return Library{Name: "unknown", Title: "Without a class"}
	}
	// The first two parts of a namespace are usually the vendor and the package.
	parts := strings.Split(class, `\`)
	kept := max(min(len(parts)-1, 2), 1)
	name := strings.Join(parts[:kept], `\`)
	return Library{Name: name, Title: name}
}

func profileOf(table *symbols.Table, class string, s *symbols.Signature) *profiles.Profile {
	if s != nil && s.Rules.Library != "" {
		if named := table.Profiles.Named(s.Rules.Library); named != nil {
			return named
		}
	}
	if s != nil && s.Profile != nil {
		return s.Profile
	}
	return table.Profiles.For(class)
}

// Title names the library of a class, as summaries do.
func Title(table *symbols.Table, class string) string {
	if classdef.IsBuiltin(class) {
		return "PHP"
	}
	return LibraryOf(table, class).Title
}

// Unit returns how much of the library's metadata must convert together.
func (l Library) Unit() profiles.Unit {
	if l.Profile == nil {
		return profiles.UnitKind
	}
	return l.Profile.Unit
}

// Both returns what the library does when a unit has both spellings.
func (l Library) Both() profiles.Both {
	if l.Profile == nil {
		return profiles.BothApply
	}
	return l.Profile.Both
}

// HasTags reports whether the library's annotations are plain tags.
func (l Library) HasTags() bool { return l.Profile != nil && len(l.Profile.Tags) > 0 }

// AnswersTo reports whether a name from --only means this library: its profile's, or a namespace around or in its own.
func (l Library) AnswersTo(name string) bool {
	if l.Profile != nil && l.Profile.AnswersTo(name) {
		return true
	}
	namespace := strings.Trim(name, `\`)
	overlaps := func(own string) bool { return php.InNamespace(namespace, own) || php.InNamespace(own, namespace) }
	if l.Profile == nil || !strings.Contains(name, `\`) {
		return overlaps(l.Name)
	}
	for _, namespaces := range l.Profile.Packages {
		if slices.ContainsFunc(namespaces, overlaps) {
			return true
		}
	}
	return false
}
