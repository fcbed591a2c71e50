package symbols

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/php"
)

// AttributeClass returns the class that stands in an attribute for an annotation that is written with that name.
func (s *Signature) AttributeClass(name string) string {
	rules := &s.Rules
	isAlias := !strings.EqualFold(name, s.Name)
	if isAlias && s.Profile != nil {
		rules = new(s.Rules)
		profiles.Apply(s.Profile, name, rules)
	}
	hasMoved := !rules.MovedSince.Known() || s.Release.Passed(rules.MovedSince) && !s.Release.Assumed
	if rules.Attribute != "" && (hasMoved || s.Release.Passed(rules.RemovedSince)) {
		return rules.Attribute
	}
	return s.spelledAs(name)
}

// spelledAs returns the class's name in its proper case, under the namespace of an alias that still works.
func (s *Signature) spelledAs(name string) string {
	if strings.EqualFold(php.ShortName(name), php.ShortName(s.Name)) && !strings.EqualFold(name, s.Name) {
		return php.NamespaceOf(name) + `\` + php.ShortName(s.Name)
	}
	return s.Name
}

// AnnotationClass is the reverse of Signature.AttributeClass.
func (t *Table) AnnotationClass(name string) string {
	s := t.Signature(name)
	if s == nil {
		return name
	}
	for _, entry := range t.Files.Config.Classes {
		if strings.EqualFold(entry.Attribute, name) {
			return entry.Name
		}
	}
	profile := t.Profiles.For(name)
	// A framework without imports finds its annotations by their short names, so an attribute class is never one.
	if profile == nil || s.Annotation && !s.Rules.NamedOnly && profile.Implicit == nil {
		return s.spelledAs(name)
	}
	for _, candidate := range annotationCandidates(profile, s.Name) {
		annotation := t.Signature(candidate)
		if annotation != nil && annotation.Annotation && annotation.becomes(s.Name) {
			return annotation.Name
		}
	}
	return s.spelledAs(name)
}

// annotationCandidates returns the classes whose rules might name the attribute class.
func annotationCandidates(profile *profiles.Profile, attribute string) (names []string) {
	for _, rules := range profile.Classes {
		if rules.AnnotationClass != "" {
			names = append(names, profiles.Expand(rules.AnnotationClass, attribute))
		} else if rules.Attribute != "" {
			names = append(names, profiles.Expand(rules.Name, attribute))
		}
	}
	return names
}

func (s *Signature) becomes(attribute string) bool {
	isVariant := func(variant profiles.Variant) bool { return variant.Attribute == attribute }
	return s.Rules.Attribute == attribute || slices.ContainsFunc(s.Rules.Variants, isVariant)
}

// LeaveReason returns why a profile keeps annotations of that class as they are, or "". s is nil for an unknown class.
func (t *Table) LeaveReason(name string, s *Signature) string {
	rules := t.rulesFor(name, s)
	with := rules.LeaveWith
	if rules.Leave != "" || with == nil {
		return rules.Leave
	}
	version := t.Versions.Of(with.Package)
	if !version.Known() || with.Until.Known() && !version.Before(with.Until) {
		return ""
	}
	return with.Package + " " + version.String() + " reads it only as an annotation; upgrade that package first"
}

func (t *Table) rulesFor(name string, s *Signature) *profiles.ClassRules {
	if s != nil {
		return &s.Rules
	}
	rules := &profiles.ClassRules{}
	if profile := t.Profiles.For(name); profile != nil {
		profiles.Apply(profile, name, rules)
	}
	return rules
}
