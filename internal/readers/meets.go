package readers

import (
	"slices"

	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/internal/classify"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/sources"
	"github.com/annolint/annolint/php"
)

// Meets reports whether Doctrine's reader parses the docblock of a declaration, and so throws at a tag that it
// does not know. It says so only on evidence: what the class has, what builds on it, or where it lies.
func (m *Model) Meets(decl *php.Decl) bool {
	class := decl.Class()
	switch {
	case class == nil:
		return m.drawsReader(decl)
	case m.drawsReader(class):
		return true
	case decl == class:
		return m.isScannedByDriver(class)
	}
	isPassedOn := class.Kind == php.Trait || class.Kind == php.Class && decl.Modifiers&php.Private == 0
	return isPassedOn && m.hasHeirThatDrawsReader(class)
}

// drawsReader reports whether a class or function has metadata for which a library asks Doctrine's reader.
func (m *Model) drawsReader(owner *php.Decl) bool {
	return m.drawing.Get(owner, func() bool {
		m.project.Docblocks().Scan(owner.File)
		return slices.ContainsFunc(owner.WithMembers(), func(member *php.Decl) bool {
			return slices.ContainsFunc(member.Annotations, m.bringsReader)
		})
	})
}

func (m *Model) bringsReader(a *php.Annotation) bool {
	if a.Class == "" || a.Plain || classdef.IsMeta(a.Class) {
		return false
	}
	if a.Spelling == php.Attribute {
		return m.isReadBesideDocblocks(a)
	}
	table := m.project.Symbols()
	if s := table.Signature(a.Class); s != nil && s.HasDroppedAnnotations() {
		return false
	}
	// swagger-php and Drupal have parsers of their own, which pass over what is not imported.
	profile := table.Profiles.For(a.Class)
	hasOwnReader := profile != nil && profile.OwnReader || sources.FrameworkOf(table.Files, a.Decl.Scope) != nil
	return !hasOwnReader && classify.IsMeant(a)
}

// isReadBesideDocblocks is true for an attribute of Symfony before 7, whose loaders ask for annotations too
// as long as the application has Doctrine's reader.
func (m *Model) isReadBesideDocblocks(a *php.Annotation) bool {
	const framework = "symfony/framework-bundle"
	records := m.project.Composer
	s := m.project.Symbols().Signature(a.Class)
	switch {
	case s == nil || s.Profile == nil || s.Release.Assumed || s.HasDroppedAnnotations():
		return false
	case !s.Annotation || !s.Profile.AnswersTo("symfony"):
		return false
	case !records.RunsWith("doctrine/annotations") || !records.Holds(framework):
		return false
	}
	return m.whySwitchedOff(a, php.Docblock) == nil
}

func (m *Model) hasHeirThatDrawsReader(class *php.Decl) bool {
	return m.inherited.Get(class, func() bool {
		return isOrServes(m.project.Symbols(), class, func(heir *php.Decl) bool {
			return !heir.File.Outline && m.drawsReader(heir)
		})
	})
}

// isScannedByDriver is true in a directory whose classes a mapping's driver asks whether they are entities.
func (m *Model) isScannedByDriver(class *php.Decl) bool {
	if class.Kind != php.Class || !m.project.Composer.Holds("doctrine/annotations") {
		return false
	}
	for _, extension := range m.project.Profiles.Mappers() {
		for _, s := range m.mappingsOf(extension, m.project).states.covering(class.File.Path) {
			isCertain := s.fault == nil && len(s.dirs) > 0
			if isCertain && s.sight == profiles.SeesAnnotations {
				return true
			}
		}
	}
	return false
}

// MayMeet reports whether the declaration is data that the validator or a serializer would read with Doctrine's
// reader. They read the class of any object that they are given, whether it has metadata or not.
func (m *Model) MayMeet(decl *php.Decl) bool {
	isData := decl.IsProperty() && decl.Modifiers&(php.Private|php.Protected|php.Static) == 0
	records := m.project.Composer
	if !isData || m.project.IsTestFile(decl.File.Path) || !records.RunsWith("doctrine/annotations") {
		return false
	}
	return slices.ContainsFunc([]string{"symfony-validator", "symfony-serializer", "jms-serializer"}, func(name string) bool {
		table := m.project.Symbols()
		profile := table.Profiles.Named(name)
		return profile != nil && !table.Versions.Main(profile).Assumed && !HasDroppedAnnotations(table, profile)
	})
}
