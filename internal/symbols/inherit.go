package symbols

import (
	"cmp"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/catalogue"
	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/internal/drupal"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/semver"
	"github.com/annolint/annolint/php"
)

// Signature returns the signature of a class, or nil if none is known. An alias gives that of its class.
func (t *Table) Signature(name string) *Signature { return t.signature(name, pin{}) }

func (t *Table) signature(name string, at pin) *Signature {
	return t.signatures.Get(classKey{name, at}, func() *Signature {
		class := t.unaliased(name, at)
		if class == nil {
			return nil
		}
		class = t.withInheritedMark(class)
		s := &Signature{Class: class}
		t.addToLineage(s, class, at)
		s.inheritProperties()
		t.applyProfiles(s)
		return s
	})
}

// withInheritedMark finds the interface that came before @NamedArgumentConstructor. Unlike the tag, it is inherited.
func (t *Table) withInheritedMark(class *classdef.Class) *classdef.Class {
	if !class.Annotation || class.NamedArguments || class.Decl == nil {
		return class
	}
	if !t.BuildsOn(class.Decl, `Doctrine\Common\Annotations\NamedArgumentConstructorAnnotation`) {
		return class
	}
	marked := *class
	marked.NamedArguments = true
	return &marked
}

func (t *Table) addToLineage(s *Signature, class *classdef.Class, at pin) {
	isSame := func(seen *classdef.Class) bool { return strings.EqualFold(seen.Name, class.Name) }
	if slices.ContainsFunc(s.Lineage, isSame) {
		return // cyclic inheritance
	}
	s.Lineage = append(s.Lineage, class)
	s.supertypes = append(s.supertypes, class.Name)
	s.supertypes = append(s.supertypes, class.Interfaces...)
	// A base that is not known, and that PHP asks first, may have a constructor that hides this one.
	if s.Constructor == nil && class.HasConstructor && !s.mayHideConstructor {
		s.Constructor = class
		s.Parameters = class.Parameters
	}
	for _, name := range traitsAndParent(class.Traits, class.Parent) {
		s.supertypes = append(s.supertypes, name)
		base := t.unaliased(name, at)
		if len(s.Lineage) >= longestLineage {
			base = nil
		}
		if !isWhole(base) {
			s.Incomplete = true
			s.UnknownBase = cmp.Or(s.UnknownBase, name)
			// The catalogue leaves out another package's traits, and none of those has a constructor.
			s.mayHideConstructor = s.mayHideConstructor || class.Decl != nil
		}
		if base != nil {
			t.addToLineage(s, base, at)
		}
	}
}

// isWhole is false for a class that is missing, or of which the catalogue or the configuration has only the name.
func isWhole(class *classdef.Class) bool {
	if class == nil || class.Outline {
		return false
	}
	isVariadic := func(p classdef.Parameter) bool { return p.Variadic }
	return class.Origin != classdef.FromConfig || !slices.ContainsFunc(class.Parameters, isVariadic)
}

// traitsAndParent lists where PHP looks for a member that a class lacks, in that order.
func traitsAndParent(traits []string, parent string) []string {
	if parent == "" {
		return traits
	}
	return append(slices.Clip(traits), parent)
}

func (s *Signature) inheritProperties() {
	for _, ancestor := range s.Lineage {
		for _, property := range ancestor.Properties {
			isVisible := !property.Private || ancestor == s.Class
			if isVisible && s.Property(property.Name) == nil {
				s.Properties = append(s.Properties, property)
			}
		}
	}
}

func (s *Signature) usesTrait(name string) bool {
	isNamed := func(trait string) bool { return strings.EqualFold(trait, name) }
	uses := func(class *classdef.Class) bool { return slices.ContainsFunc(class.Traits, isNamed) }
	return slices.ContainsFunc(s.Lineage, uses)
}

// applyProfiles gathers the rules from the most distant ancestor to the class itself, so that the nearest wins.
func (t *Table) applyProfiles(s *Signature) {
	for _, ancestor := range slices.Backward(s.Lineage) {
		// These speak of one class, not of its subclasses.
		s.Rules.AliasOf = ""
		s.Rules.Attribute = ""
		s.Rules.Leave = ""
		s.Rules.MovedSince = semver.Version{}
		s.Rules.RemovedSince = semver.Version{}
		profile := t.profileOfAncestor(s, ancestor)
		if profile == nil {
			continue
		}
		inherited := s.Rules
		profiles.Apply(profile, ancestor.Name, &s.Rules)
		// A trait lends its code, and not its library's reader, which may pass over all but one of a kind.
		if s.usesTrait(ancestor.Name) {
			s.Rules.ReadOnClass = inherited.ReadOnClass
			s.Rules.ReadOnMember = inherited.ReadOnMember
		}
		// Extending Doctrine's base class does not make a class Doctrine's.
		if ancestor == s.Class || ancestor.Name != classdef.MetaNamespace {
			s.Profile = profile
			s.Release = t.Versions.Release(profile, ancestor.Name)
		}
	}
	if usage := s.NearestUsage(); usage != nil && !usage.Multiple {
		s.Rules.ReadOnClass = "one"
		s.Rules.ReadOnMember = "one"
	}
	if s.Profile != nil && s.Profile.PackageOf(s.Name) == "" {
		s.Rules.Leave = s.Rules.LeaveSubclasses
		t.askPluginManagers(s)
	}
	if s.Profile != nil && s.Profile.ReadsSubclasses && t.HasForeignConstructor(s) {
		s.forgetOptionRules()
	}
	configureRules(t.Files.Config.Classes, s.Name, &s.Rules)
}

// forgetOptionRules drops what a profile says about the library's constructor, for a subclass that has its own.
// That one gets each value as it was written, and its $options may be a parameter like any other.
func (s *Signature) forgetOptionRules() {
	s.Rules.Keys = ""
	s.Rules.Lists = nil
	s.Rules.Direct = ""
	if s.Style() != ByArray {
		s.Rules.Options = nil
	}
}

func (t *Table) profileOfAncestor(s *Signature, ancestor *classdef.Class) *profiles.Profile {
	profile := t.Profiles.For(ancestor.Name)
	if profile == nil || !profile.OptIn || profile.PackageOf(s.Name) != "" {
		return profile
	}
	// A subclass is not moved to another library, so it stays with the one that it was written for.
	return cmp.Or(t.Profiles.Limit(profiles.Builtin(profile.Extends)), profile)
}

// OtherVersions returns the signatures of the named class in the other versions that the project may have.
func (t *Table) OtherVersions(s *Signature, name string) []*Signature {
	candidates := s.Release.Candidates()
	if s.Profile == nil || s.Origin != classdef.FromCatalogue || len(candidates) < 2 {
		return nil
	}
	return t.variants.Get(name, func() (variants []*Signature) {
		for _, version := range candidates[1:] {
			if variant := t.signature(name, pin{s.Release.Package, version}); variant != nil {
				variants = append(variants, variant)
			}
		}
		return variants
	})
}

// LastAnnotationSignature returns the class as it was in the last catalogued
// version in which it was an annotation, or nil.
func (t *Table) LastAnnotationSignature(name string) *Signature {
	profile := t.Profiles.For(name)
	if profile == nil {
		return nil
	}
	release := t.Versions.Release(profile, name)
	shelf := catalogue.Of(release.Package)
	if shelf == nil {
		return nil
	}
	for _, version := range slices.Backward(shelf.Versions) {
		s := t.signature(name, pin{release.Package, version})
		if s != nil && s.Annotation && release.Reached(version) {
			return s
		}
	}
	return nil
}

// Meant returns the signature that metadata was written for, or nil. In a project that upgraded
// before it migrated, an annotation means what it did when its library last read it.
func (t *Table) Meant(a *php.Annotation) *Signature {
	s := t.Signature(a.Class)
	if a.Spelling == php.Attribute || a.Plain || s != nil && s.Annotation {
		return s
	}
	return cmp.Or(t.LastAnnotationSignature(a.Class), s)
}

// askPluginManagers gives a Drupal module's annotation the attribute class that all of its managers name beside it.
func (t *Table) askPluginManagers(s *Signature) {
	if s.Profile.Implicit == nil || s.Decl == nil || !s.Annotation {
		return
	}
	managers := drupal.ManagersOf(s.Decl, t.Files.File)
	differs := func(manager drupal.Manager) bool { return manager.Attribute != managers[0].Attribute }
	if len(managers) > 0 && managers[0].Attribute != "" && !slices.ContainsFunc(managers, differs) {
		s.Rules.Attribute = managers[0].Attribute
		s.Rules.Leave = ""
	}
}
