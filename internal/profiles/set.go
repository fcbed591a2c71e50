package profiles

import (
	"iter"
	"slices"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/textfile"
	"github.com/annolint/annolint/internal/tomlfile"
	"github.com/annolint/annolint/php"
)

// Set is the profiles that apply to a run. It lists a user's own, which come before the built-in ones.
type Set []*Profile

// Load reads the profiles that the configuration names.
func Load(settings *config.Config) (Set, error) {
	var own Set
	for _, path := range settings.Profiles {
		if profile := OptIn(path); profile != nil {
			own = append(own, profile)
			continue
		}
		text, err := textfile.ReadSettings(settings.Abs(path))
		if err != nil {
			return nil, settings.Errorf(path, "cannot read the profile %v", err)
		}
		profile, err := Decode(tomlfile.File{Path: settings.Abs(path), Text: text})
		if err != nil {
			return nil, err
		}
		own = append(own, profile)
	}
	return own, nil
}

// All returns every profile that applies.
func (own Set) All() []*Profile {
	return own.where(func(summary) bool { return true })
}

// where returns the profiles that fit, and decodes no others.
func (own Set) where(fits func(summary) bool) (found []*Profile) {
	for _, profile := range own {
		if fits(summarize(profile)) {
			found = append(found, profile)
		}
	}
	for _, s := range summaries() {
		if !s.OptIn && fits(s) && !own.replaces(s.Name) {
			found = append(found, Builtin(s.Name))
		}
	}
	return found
}

func (own Set) first(fits func(summary) bool) *Profile {
	if found := own.where(fits); len(found) > 0 {
		return found[0]
	}
	return nil
}

func (own Set) replaces(builtin string) bool {
	return slices.ContainsFunc(own, func(p *Profile) bool { return p.Name == builtin || p.Extends == builtin })
}

// For returns the profile whose namespaces hold the class, or nil.
func (own Set) For(class string) *Profile {
	for _, profile := range own {
		if profile.PackageOf(class) != "" {
			return profile
		}
	}
	for namespace := class; namespace != ""; namespace = php.NamespaceOf(namespace) {
		if name := builtinByNamespace()[namespace]; name != "" && !own.replaces(name) {
			return Builtin(name)
		}
	}
	return nil
}

// Named returns the profile of that name, or nil.
func (own Set) Named(name string) *Profile {
	return own.first(func(s summary) bool { return s.Name == name })
}

// WithTags returns the profiles that map plain tags to attributes.
func (own Set) WithTags() []*Profile {
	return own.where(func(s summary) bool { return len(s.Tags) > 0 })
}

// TagWords returns the names of all plain tags in lower case, and the namespaces of their attributes.
// That takes no decoding of a profile.
func (own Set) TagWords() (tags, namespaces []string) {
	own.where(func(s summary) bool {
		if len(s.Tags) > 0 {
			tags = append(tags, s.Tags...)
			namespaces = append(namespaces, s.Namespaces...)
		}
		return false
	})
	return tags, namespaces
}

// Imported returns the namespace that some library's reader knows under the alias without an import, or "".
func (own Set) Imported(alias string) string {
	profile := own.first(func(s summary) bool { return slices.Contains(s.Imports, alias) })
	if profile == nil {
		return ""
	}
	return profile.Imports[alias]
}

// Implicit returns the profile of a framework whose reader knows no imports, or nil. Code belongs
// to it by the first part of its namespace, or because the project is one of its packages.
func (own Set) Implicit(namespace, pkg string) *Profile {
	return own.first(func(s summary) bool {
		return slices.Contains(s.Implicit, namespace) || slices.Contains(s.Implicit, pkg)
	})
}

// IgnoredNames returns the tags that libraries tell Doctrine's reader to pass over.
func (own Set) IgnoredNames() (names []string) {
	for _, s := range own.summaries() {
		names = append(names, s.IgnoredNames...)
	}
	return names
}

// summaries returns those of the user's profiles and of the built-in ones, also where one is replaced:
// a package reads what it reads, whichever profile says so.
func (own Set) summaries() (all []summary) {
	for _, profile := range own {
		all = append(all, summarize(profile))
	}
	return append(all, summaries()...)
}

// Describes reports whether a profile says how the package reads metadata.
func (own Set) Describes(pkg string) bool {
	return slices.ContainsFunc(own.summaries(), func(s summary) bool { return slices.Contains(s.Packages, pkg) })
}

// Packages returns every package whose version matters to a profile.
func (own Set) Packages() (packages []string) {
	for _, s := range own.summaries() {
		packages = slices.Concat(packages, s.Packages, s.Conditions)
	}
	return distinct(packages)
}

// TellingClasses returns the classes whose use in a project shows a reader.
func (own Set) TellingClasses() (classes []string) {
	for _, s := range own.summaries() {
		classes = append(classes, s.Telling...)
	}
	return classes
}

// Mappers yields the name of each profile whose drivers a Symfony extension sets up, with that extension.
func (own Set) Mappers() iter.Seq2[string, string] {
	return func(yield func(profile, extension string) bool) {
		var seen []string
		for _, s := range own.summaries() {
			if s.Mappings == "" || slices.Contains(seen, s.Name) {
				continue
			}
			seen = append(seen, s.Name)
			if !yield(s.Name, s.Mappings) {
				return
			}
		}
	}
}
