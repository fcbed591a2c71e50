package profiles

import (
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
	return own.where(func(s summary) bool { return s.HasTags })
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
// A library does that whichever profile describes it, so one that is replaced counts too.
func (own Set) IgnoredNames() (names []string) {
	for _, profile := range own {
		names = append(names, profile.IgnoredNames...)
	}
	for _, s := range summaries() {
		names = append(names, s.IgnoredNames...)
	}
	return names
}
