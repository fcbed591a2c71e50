package symbols

import (
	"cmp"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/catalogue"
	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/internal/memo"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/versions"
	"github.com/annolint/annolint/php"
)

// Signature is a class with all that it inherits, and what its library's profile says about it.
type Signature struct {
	*classdef.Class
	// Lineage holds the class, its traits and its parents, in the order PHP looks for a member.
	Lineage []*classdef.Class
	// Incomplete is true when the source of a parent or trait is missing. UnknownBase is the first of those.
	Incomplete  bool
	UnknownBase string
	// Constructor is the class that declares the constructor, or nil if there is none or it is not known.
	Constructor *classdef.Class
	Parameters  []classdef.Parameter
	Properties  []classdef.Property
	// Profile is that of the class or of its nearest ancestor with one, or nil.
	Profile *profiles.Profile
	Rules   profiles.ClassRules
	// Release is the version of the library behind Profile.
	Release versions.Release

	supertypes         []string
	mayHideConstructor bool
}

// Style is the way in which Doctrine fills an annotation.
type Style uint8

// The styles: by parameter name, through one array, or by setting public properties.
const (
	ByName Style = iota
	ByArray
	ByProperty
)

// Style returns how Doctrine fills the class.
func (s *Signature) Style() Style {
	switch {
	case len(s.Parameters) == 0:
		return ByProperty
	case s.NamedArguments:
		return ByName
	}
	return ByArray
}

// Parameter returns the constructor's parameter of that name, or nil.
func (s *Signature) Parameter(name string) *classdef.Parameter {
	for i := range s.Parameters {
		if s.Parameters[i].Name == name && !s.Parameters[i].Variadic {
			return &s.Parameters[i]
		}
	}
	return nil
}

// ParameterNames returns the names by which arguments can be passed.
func (s *Signature) ParameterNames() (names []string) {
	for _, parameter := range s.Parameters {
		if !parameter.Variadic {
			names = append(names, parameter.Name)
		}
	}
	return names
}

// Variadic reports whether the constructor takes any further arguments.
func (s *Signature) Variadic() bool {
	return len(s.Parameters) > 0 && s.Parameters[len(s.Parameters)-1].Variadic
}

// Property returns the property of that name, or nil.
func (s *Signature) Property(name string) *classdef.Property {
	for i := range s.Properties {
		if s.Properties[i].Name == name {
			return &s.Properties[i]
		}
	}
	return nil
}

var parsedFacts memo.Map[string, *php.Value]

// Fact returns the result of a method, by "name()", or a static property, by
// "$name". It is nil when there is none, and an Expression when it is computed.
func (s *Signature) Fact(name string) *php.Value {
	for _, class := range s.Lineage {
		if text, found := class.Facts[name]; found {
			return parsedFacts.Get(text, func() *php.Value {
				return cmp.Or(php.ParseValue(text), &php.Value{Kind: php.Expression})
			})
		}
	}
	return nil
}

// Is reports whether the class is, extends, uses or directly implements the named one.
func (s *Signature) Is(name string) bool {
	return slices.ContainsFunc(s.supertypes, func(supertype string) bool { return strings.EqualFold(supertype, name) })
}

// IsOwn reports whether the class is the project's, and no copy of a library's.
func (s *Signature) IsOwn() bool {
	return s.Origin == classdef.FromProject && (s.Profile == nil || s.Profile.PackageOf(s.Name) == "")
}

// Kind returns the class that stands for all that the library treats alike.
func (s *Signature) Kind() string { return cmp.Or(s.Rules.Kind, s.Name) }

// Both says what the class's library does with both spellings.
func (s *Signature) Both() profiles.Both {
	switch {
	case s.Rules.Both != "":
		return s.Rules.Both
	case s.Profile == nil:
		return profiles.BothApply
	case s.Profile.Both == profiles.BothMerge && !s.Release.Reached(s.Profile.MergeSince):
		return profiles.BothApply
	}
	return s.Profile.Both
}

// ReadsWhich says which of several annotations of this class is read: "first", "last", "one" if unknown, or "all".
func (s *Signature) ReadsWhich(decl *php.Decl) string {
	if decl.IsClassLike() {
		return cmp.Or(s.Rules.ReadOnClass, "all")
	}
	return cmp.Or(s.Rules.ReadOnMember, "all")
}

// NearestUsage returns the @usage of the class or of its nearest parent with one, or nil.
func (s *Signature) NearestUsage() *classdef.Usage {
	for _, class := range s.Lineage {
		if class.Usage != nil {
			return class.Usage
		}
	}
	return nil
}

// IsInherited reports whether the library applies the metadata of a class to its subclasses.
func (s *Signature) IsInherited() bool {
	if s.Profile != nil && s.Profile.Inherited {
		return true
	}
	usage := s.NearestUsage()
	return usage != nil && usage.Inherited
}

// HasDroppedAnnotations reports whether the project's version of the library no longer reads annotations.
func (s *Signature) HasDroppedAnnotations() bool {
	return s.Profile != nil && s.Release.Passed(s.Profile.AnnotationsUntil)
}

// SurelyExists reports whether the class is in every version that the project may have.
func (s *Signature) SurelyExists() bool {
	if s.Origin != classdef.FromCatalogue {
		return true
	}
	for _, version := range s.Release.Candidates() {
		if catalogue.Of(s.Release.Package).Class(s.Name, version) == nil {
			return false
		}
	}
	return true
}
