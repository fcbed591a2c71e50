package symbols

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/php"
)

// Many constructors take one array of options. This file says what a profile knows about its keys.

// HasLibraryConstructor reports whether a profile says how the constructor treats keys, which it
// cannot know of a constructor that a subclass brings.
func (t *Table) HasLibraryConstructor(s *Signature) bool {
	if s.Rules.Keys == "" || s.Constructor == nil {
		return false
	}
	isLibrarysClass := s.Profile != nil && s.Profile.PackageOf(s.Name) != ""
	return isLibrarysClass || t.Profiles.For(s.Constructor.Name) != nil
}

// TakesArray reports whether the first parameter takes the array that Doctrine builds from an annotation.
func (s *Signature) TakesArray() bool {
	if s.Style() != ByArray {
		return false
	}
	first := &s.Parameters[0]
	if !first.Takes("array") && !first.Takes("iterable") {
		return false
	}
	return s.Annotation && !s.Rules.NamedOnly || s.optionsPlace() >= 0 && s.Rules.Keys != "parameters"
}

// TakesOptions reports whether the parameter takes a map of keys rather than one value.
func (s *Signature) TakesOptions(parameter string) bool {
	if !slices.Contains(s.Rules.Options, parameter) {
		return false
	}
	// In a constructor that has both, "data" comes first and "options" is a key like any other.
	place := s.optionsPlace()
	return place >= 0 && s.Parameters[place].Name == parameter
}

func (s *Signature) optionsPlace() int {
	return slices.IndexFunc(s.Parameters, func(p classdef.Parameter) bool {
		return slices.Contains(s.Rules.Options, p.Name)
	})
}

// UnnamedKey returns the key that an unnamed value stands for, or "".
func (s *Signature) UnnamedKey() string {
	key := s.Rules.Unnamed
	switch {
	case key == "$next" && len(s.Parameters) > 1:
		return s.Parameters[1].Name
	case key == "$next" && len(s.Properties) > 0:
		return s.Properties[0].Name
	case key == "$next" || key == "$none":
		return ""
	case strings.HasSuffix(key, "()"):
		if fact := s.Fact(key); fact != nil && fact.Kind == php.String {
			return fact.Text
		}
		return ""
	}
	return key
}

// ValueKey returns the key that "value" stands for in an array of options, or "".
// A constraint asks getDefaultOption() for it only if it has no property of that name.
func (s *Signature) ValueKey() string {
	if s.HasDefaultOption() && s.Property("value") != nil {
		return "value"
	}
	return s.UnnamedKey()
}

// HasDefaultOption reports whether the class itself says, in a method, which key an unnamed value has.
func (s *Signature) HasDefaultOption() bool { return strings.HasSuffix(s.Rules.Unnamed, "()") }

// OptionKeys returns the keys that the library's constructor takes from an array.
func (s *Signature) OptionKeys() (keys []string) {
	switch s.Rules.Keys {
	case "properties":
		for _, property := range s.Properties {
			keys = append(keys, property.Name)
		}
		// Older libraries create these properties on first use.
		return append(keys, s.Rules.Lists...)
	case "setters":
		for _, class := range s.Lineage {
			keys = append(keys, class.Setters...)
		}
		return keys
	}
	return s.ParameterNames()
}

// AcceptsKey reports whether Doctrine's array may hold the key under that very name.
func (s *Signature) AcceptsKey(key string) bool {
	switch s.Rules.Keys {
	case "", "any":
		return true
	case "setters":
		return slices.ContainsFunc(s.OptionKeys(), func(name string) bool { return strings.EqualFold(name, key) })
	}
	return slices.Contains(s.OptionKeys(), key)
}
