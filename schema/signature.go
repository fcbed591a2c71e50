package schema

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/memo"
	"github.com/annolint/annolint/php"
)

// Signature is a class with all that it inherits, and what its library's profile says about it.
type Signature struct {
	*Class
	// Lineage holds the class, its traits and its parents, in the order PHP looks for a member.
	Lineage []*Class
	// Incomplete is true when the source of a parent or trait is missing.
	Incomplete bool
	// Constructor is the class that declares the constructor, or nil.
	Constructor *Class
	Parameters  []Parameter
	Properties  []Property
	// Profile is that of the class or of its nearest ancestor with one, or nil.
	Profile *Profile
	Rules   ClassRules
	// Release is the version of the library behind Profile.
	Release Release

	supertypes []string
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

// Signature returns the signature of a class, or nil if none is known. An alias gives that of its class.
func (x *Index) Signature(name string) *Signature { return x.signature(name, pin{}) }

func (x *Index) signature(name string, at pin) *Signature {
	return x.signatures.Get(classKey{name, at}, func() *Signature {
		class := x.unaliased(name, at)
		if class == nil {
			return nil
		}
		s := &Signature{Class: class}
		x.inherit(s, class, at)
		for _, ancestor := range s.Lineage {
			if s.Constructor == nil && ancestor.HasConstructor {
				s.Constructor, s.Parameters = ancestor, ancestor.Parameters
			}
			for _, property := range ancestor.Properties {
				if s.Property(property.Name) == nil && (!property.Private || ancestor == class) {
					s.Properties = append(s.Properties, property)
				}
			}
		}
		x.applyProfiles(s)
		return s
	})
}

func (x *Index) unaliased(name string, at pin) *Class {
	if profile := x.ProfileOf(name); profile != nil {
		var rules ClassRules
		profile.applyTo(&rules, name)
		if class := x.class(rules.AliasOf, at); class != nil && (at.pkg != "" || x.existsInRelease(class, profile)) {
			return class
		}
	}
	return x.class(name, at)
}

// existsInRelease tells a class of the version in use from one that only another candidate version has.
func (x *Index) existsInRelease(class *Class, profile *Profile) bool {
	if class.Origin != FromCatalogue {
		return true
	}
	release := x.Release(profile, class.Name)
	return shelfOf(release.Package).class(class.Name, release.candidates[0]) != nil
}

func (x *Index) inherit(s *Signature, class *Class, at pin) {
	if slices.ContainsFunc(s.Lineage, func(seen *Class) bool { return strings.EqualFold(seen.Name, class.Name) }) {
		return // cyclic inheritance
	}
	s.Lineage = append(s.Lineage, class)
	s.supertypes = append(append(s.supertypes, class.Name), class.Interfaces...)
	for _, name := range append(slices.Clip(class.Traits), class.Parent) {
		if base := x.unaliased(name, at); base != nil {
			s.supertypes = append(s.supertypes, name)
			x.inherit(s, base, at)
		} else if name != "" {
			s.Incomplete, s.supertypes = true, append(s.supertypes, name)
		}
	}
}

func (x *Index) applyProfiles(s *Signature) {
	for _, ancestor := range slices.Backward(s.Lineage) {
		// These speak of one class, not of its subclasses.
		s.Rules.AliasOf, s.Rules.Attribute, s.Rules.Leave, s.Rules.MovedSince = "", "", "", config.Version{}
		if profile := x.ProfileOf(ancestor.Name); profile != nil {
			// A subclass that is not moved stays with the library that it was written for.
			if profile.OptIn && profile.PackageOf(s.Name) == "" && builtinNamed(profile.Extends) != nil {
				profile = builtinNamed(profile.Extends)
			}
			profile.applyTo(&s.Rules, ancestor.Name)
			if ancestor == s.Class || ancestor.Name != MetaNamespace {
				s.Profile, s.Release = profile, x.Release(profile, ancestor.Name)
			}
		}
	}
	if usage := s.NearestUsage(); usage != nil && !usage.Multiple {
		s.Rules.ReadOnClass, s.Rules.ReadOnMember = "one", "one"
	}
	if s.Profile != nil && s.Profile.PackageOf(s.Name) == "" {
		s.Rules.Leave = s.Rules.LeaveSubclasses
	}
	for _, entry := range x.Config.Classes {
		if !strings.EqualFold(entry.Name, s.Name) {
			continue
		}
		if entry.Attribute != "" {
			s.Rules.Attribute, s.Rules.Leave, s.Rules.MovedSince = entry.Attribute, "", config.Version{}
		}
		if entry.Repeatable != nil {
			s.Rules.ReadOnClass = map[bool]string{true: "all", false: "one"}[*entry.Repeatable]
			s.Rules.ReadOnMember = s.Rules.ReadOnClass
		}
	}
}

// otherVersions returns the class's signatures in the other versions that the project may have.
func (x *Index) otherVersions(s *Signature, name string) []*Signature {
	if s.Profile == nil || s.Origin != FromCatalogue || len(s.Release.candidates) < 2 {
		return nil
	}
	return x.variants.Get(name, func() (variants []*Signature) {
		for _, version := range s.Release.candidates[1:] {
			if variant := x.signature(name, pin{s.Release.Package, version}); variant != nil {
				variants = append(variants, variant)
			}
		}
		return variants
	})
}

// LastAnnotationSignature returns the class as it was in the last catalogued
// version in which it was an annotation, or nil. That is what an annotation
// means in a project that upgraded before it migrated.
func (x *Index) LastAnnotationSignature(name string) *Signature {
	profile := x.ProfileOf(name)
	if profile == nil {
		return nil
	}
	release := x.Release(profile, name)
	for _, version := range slices.Backward(CataloguedVersions(release.Package)) {
		if s := x.signature(name, pin{release.Package, version}); s != nil && s.Annotation && release.Reached(version) {
			return s
		}
	}
	return nil
}

// Parameter returns the constructor's parameter of that name, or nil.
func (s *Signature) Parameter(name string) *Parameter {
	if i := slices.IndexFunc(s.Parameters, func(p Parameter) bool { return p.Name == name && !p.Variadic }); i >= 0 {
		return &s.Parameters[i]
	}
	return nil
}

// Variadic reports whether the constructor takes any further arguments.
func (s *Signature) Variadic() bool {
	return len(s.Parameters) > 0 && s.Parameters[len(s.Parameters)-1].Variadic
}

// Property returns the property of that name, or nil.
func (s *Signature) Property(name string) *Property {
	if i := slices.IndexFunc(s.Properties, func(p Property) bool { return p.Name == name }); i >= 0 {
		return &s.Properties[i]
	}
	return nil
}

var parsedFacts memo.Map[string, *php.Value]

// Fact returns the result of a method, by "name()", or a static property, by
// "$name". It is nil when there is none, and an Expression when it is computed.
func (s *Signature) Fact(name string) *php.Value {
	for _, class := range s.Lineage {
		if text, found := class.Facts[name]; found {
			if value := parsedFacts.Get(text, func() *php.Value { return php.ParseValue(text) }); value != nil {
				return value
			}
			return &php.Value{Kind: php.Expression}
		}
	}
	return nil
}

// Is reports whether the class is, extends, uses or directly implements the named one.
func (s *Signature) Is(name string) bool {
	return slices.ContainsFunc(s.supertypes, func(supertype string) bool { return strings.EqualFold(supertype, name) })
}

// IsA is like Signature.Is, and also follows the parents of interfaces.
// certain is false when the answer is no but a supertype has no source.
func (x *Index) IsA(class, name string) (is, certain bool) {
	certain = true
	seen := map[string]bool{}
	for queue := []string{class}; len(queue) > 0; queue = queue[1:] {
		next := queue[0]
		if strings.EqualFold(next, name) {
			return true, true
		} else if next == "" || seen[next] {
			continue
		}
		seen[next] = true
		if found := x.unaliased(next, pin{}); found == nil || found.Outline {
			certain = false
		} else {
			queue = slices.Concat(queue, []string{found.Name, found.Parent}, found.Interfaces, found.Traits)
		}
	}
	return false, certain
}

// IsOwn reports whether the class is the project's, and no copy of a library's.
func (s *Signature) IsOwn() bool {
	return s.Origin == FromProject && (s.Profile == nil || s.Profile.PackageOf(s.Name) == "")
}

// Kind returns the class that stands for all that the library treats alike.
func (s *Signature) Kind() string {
	if s.Rules.Kind != "" {
		return s.Rules.Kind
	}
	return s.Name
}

// Both says what the class's library does with both spellings.
func (s *Signature) Both() Both {
	if s.Rules.Both != "" {
		return s.Rules.Both
	} else if s.Profile == nil || s.Profile.Both == BothMerge && !s.Release.Reached(s.Profile.MergeSince) {
		return BothApply
	}
	return s.Profile.Both
}

// UnnamedKey returns the key that an unnamed value stands for, or "".
func (s *Signature) UnnamedKey() string {
	switch key := s.Rules.Unnamed; {
	case key == "$next":
		if len(s.Parameters) > 1 {
			return s.Parameters[1].Name
		} else if len(s.Properties) > 0 {
			return s.Properties[0].Name
		}
		return ""
	case key == "$none":
		return ""
	case strings.HasSuffix(key, "()"):
		if fact := s.Fact(key); fact != nil && fact.Kind == php.String {
			return fact.Text
		}
		return ""
	default:
		return key
	}
}

// TakesOptions reports whether the parameter takes a map of keys rather than one value.
func (s *Signature) TakesOptions(parameter string) bool {
	if !slices.Contains(s.Rules.Options, parameter) {
		return false
	}
	// In a constructor that has both, "data" comes first and "options" is a key like any other.
	i := slices.IndexFunc(s.Parameters, func(p Parameter) bool { return slices.Contains(s.Rules.Options, p.Name) })
	return i >= 0 && s.Parameters[i].Name == parameter
}
