package ownclass

import (
	"fmt"

	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/internal/classify"
	"github.com/annolint/annolint/internal/semver"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

// WhyNot says why one of the project's classes cannot be used in the new spelling, and what to do.
func (p *Plan) WhyNot(s *symbols.Signature) (message, help string) {
	to := p.job.To
	switch {
	case p.Blocked.Why(s.Name) != nil:
		return p.Blocked.Message(s.Name), p.Blocked.Why(s.Name).Help
	case !p.job.OwnClasses && !libraryReads(s):
		const format = "%s is the project's own class, and the code that reads it would not see an %s"
		const help = "pass --own-classes, and give that code the class that annolint reader prints"
		return fmt.Sprintf(format, s.Name, to), help
	case !p.job.Covers(s.Decl.File):
		const format = "the class %s is no %s yet, and is outside the given paths"
		return fmt.Sprintf(format, s.Name, to), "add " + p.job.Display(s.Decl.File.Path) + " to the paths"
	}
	why := p.whyNoCandidate(s)
	return fmt.Sprintf("the class %s cannot be an %s yet: %s", s.Name, to, why.Reason), why.Help
}

// whyNoCandidate says why the run does not change one of the project's classes.
func (p *Plan) whyNoCandidate(s *symbols.Signature) *Obstacle {
	library := classify.LibraryOf(p.job.Symbols(), s.Name)
	toAttribute := p.job.To == php.Attribute
	switch {
	case p.Blocked.Why(s.Name) != nil:
		return p.Blocked.Why(s.Name)
	case s.Decl == nil || !p.job.Covers(s.Decl.File):
		return obstacle("run annolint migrate on the whole project", "it is outside the given paths")
	case !p.job.Selects(library):
		return obstacle("add "+library.Name+" to --only", "--only leaves it out")
	case s.Rules.Leave != "":
		return obstacle("convert the class and its uses by hand", "%s", s.Rules.Leave)
	case s.Rules.Attribute != "":
		const format = "it is to be replaced by %s"
		return obstacle("convert its uses first, and then remove it", format, s.Rules.Attribute)
	case p.limitingPackage(s) != "":
		return p.whyLimited(s, p.limitingPackage(s))
	case !toAttribute && !s.AttributeTargets.Allows(readByDoctrine):
		return obstacle("keep the attribute", "it can stand only %s, where Doctrine reads nothing", s.AttributeTargets)
	case toAttribute && s.AnnotationTargets == classdef.InAnnotation:
		return obstacle(`add a place to its @Target, such as "PROPERTY"`, "it can stand only inside an annotation")
	case toAttribute && len(s.Parameters) == 0:
		return obstacle(writeByHand, "it has no constructor that takes these values")
	case toAttribute:
		return obstacle(`write #[\Attribute] above the class`, "it is not marked as one")
	}
	return obstacle("write @Annotation in its docblock", "it is not marked as one")
}

func (p *Plan) whyLimited(s *symbols.Signature, pkg string) *Obstacle {
	versions := p.job.ViewOf(s.Decl.File).Symbols().Versions
	if p.job.To == php.Attribute || versions.Fault(pkg) != nil {
		has, remedy := versions.Describe(pkg)
		return obstacle(remedy, "for %s, %s", pkg, has)
	}
	until := s.Profile.AnnotationsUntil
	has, remedy := versions.DescribeReach(pkg, until)
	return obstacle(remedy, "%s %s no longer reads annotations, and %s", pkg, until, has)
}

// whyNoNamedArguments finds a Doctrine that would not do what @NamedArgumentConstructor asks.
func (p *Plan) whyNoNamedArguments(s *symbols.Signature) *Obstacle {
	const help = `run composer require "doctrine/annotations:^1.14.3 || ^2.0.1"`
	table := p.job.Symbols()
	release := table.DoctrineAnnotations()
	switch {
	case !release.Reached(semver.Version{1, 12}):
		const format = "the class would need @NamedArgumentConstructor, which doctrine/annotations %s does not know"
		return obstacle(help, format, release.Version)
	case s.Variadic() && table.DoctrineRejectsVariadics():
		return obstacle(help, "doctrine/annotations %s would throw for its variadic constructor", release.Version)
	}
	return nil
}
