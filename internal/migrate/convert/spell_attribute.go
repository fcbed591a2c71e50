package convert

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/internal/migrate/refusal"
	"github.com/annolint/annolint/internal/printer"
	"github.com/annolint/annolint/internal/semver"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

func (s *speller) attribute(n *node, nested bool) (*printer.Call, *refusal.Reason) {
	target := s.table.Signature(n.class)
	if why := cmp.Or(s.whyTooOld(n, nested), s.whyNoAttribute(n, target, nested)); why != nil {
		return nil, why
	}
	args, why := s.attributeArguments(n, target)
	if why != nil {
		return nil, why
	}
	return &printer.Call{Class: n.class, Origin: namingOrigin(n), Args: positionalFirst(args)}, nil
}

// whyTooOld finds a version of PHP or of the library that would not read the attribute.
func (s *speller) whyTooOld(n *node, nested bool) *refusal.Reason {
	at := n.origin.NameSpan
	release := n.signature.Release
	since := n.rules().AttributesSince
	if !since.Known() && n.signature.Profile != nil {
		since = n.signature.Profile.AttributesSince
	}
	isAskedForAnyway := s.Requested && n.origin.Plain
	switch {
	case s.PHP.Before(semver.Version{8}):
		has, remedy := s.versions().Describe("php")
		return refusal.At(at, "attributes need PHP 8.0, and %s", has).Advise(remedy)
	case !release.Reached(since) && !isAskedForAnyway:
		const format = "%s reads this as an attribute from version %s, and %s"
		has, remedy := s.versions().Describe(release.Package)
		return refusal.At(at, format, release.Package, since, has).Advise(remedy)
	case nested && s.PHP.Before(semver.Version{8, 1}):
		has, remedy := s.versions().Describe("php")
		return refusal.At(at, `a nested annotation becomes "new", which needs PHP 8.1, and %s`, has).Advise(remedy)
	}
	return nil
}

func (s *speller) whyNoAttribute(n *node, target *symbols.Signature, nested bool) *refusal.Reason {
	if target == nil || target.Outline {
		why := refusal.Of(n.origin, ": the class %s does not exist in this version of its library", n.class)
		return s.withFloor(why.Advise("upgrade the library first"), n.signature.Release.Package)
	}
	from := n.signature.Profile
	movesToOtherLibrary := from != nil && from.OptIn && target.Profile != from
	lacksConstructor := len(target.Parameters) == 0 && len(n.fields) > 0
	switch {
	case movesToOtherLibrary && !target.SurelyExists():
		return refusal.Of(n.origin, ": it is not certain that the project has %s", target.Name).
			Advise("give the version of " + target.Release.Package + " under [versions]")
	case target.IsOwn() && (!target.Attribute && !nested || lacksConstructor):
		return s.whyNotOwn(n, target)
	case nested:
		return nil // "new" takes any class
	case !target.Attribute:
		why := refusal.Of(n.origin, ": the class %s is no attribute in this version of its library", target.Name)
		return s.withFloor(why.Advise("upgrade the library, or replace the annotation by hand"), target.Release.Package)
	case !mayStandOn(target.AttributeTargets, s.decl):
		const format = "as an attribute, %s can stand only %s"
		return refusal.At(n.origin.NameSpan, format, n.origin, target.AttributeTargets).
			Advise(adviceOnPlace(target, `#[\Attribute(...)]`, "annotation"))
	}
	return nil
}

// adviceOnPlace is for metadata that may not stand where it does in the new spelling. mark is what lists the places.
func adviceOnPlace(target *symbols.Signature, mark, oldSpelling string) string {
	if target.IsOwn() {
		return "move it there, or add this place to " + mark + " of " + target.Name
	}
	return "move it there, or keep this " + oldSpelling
}

// mayStandOn takes a promoted parameter for a property, since that is where its annotation was read.
func mayStandOn(targets classdef.Targets, decl *php.Decl) bool {
	if decl.IsProperty() {
		return targets.Allows(classdef.OnProperty)
	}
	return targets.Allows(classdef.TargetOf(decl))
}

// attributeArguments prefers parameters, then a map of options for what is left over, then Doctrine's whole array.
func (s *speller) attributeArguments(n *node, target *symbols.Signature) ([]printer.Argument, *refusal.Reason) {
	canPassArray := takesSameArray(n, target)
	if canPassArray && !s.table.HasLibraryConstructor(target) {
		return s.asOneArray(n, target), nil
	}
	var args []printer.Argument
	var leftOver []field
	for _, f := range n.fields {
		if name, fits := s.parameterFor(n, f, target, len(args)); fits {
			args = append(args, s.argument(name, f))
		} else {
			leftOver = append(leftOver, f)
		}
	}
	missing := missingParameter(target, args)
	switch {
	case missing == "" && len(leftOver) == 0:
		return args, nil
	case missing == "" && canUseOptions(target, args, leftOver):
		return append(args, s.optionsArgument(target, leftOver, len(args) > 0)), nil
	case canPassArray:
		return s.asOneArray(n, target), nil
	case len(leftOver) == 0:
		return nil, refusal.At(n.origin.NameSpan, "the attribute %s needs the argument %q", target.Name, missing).
			Advise(cmp.Or(n.rules().Advice, "add it to the annotation"))
	}
	return nil, whyNoParameter(n, leftOver[0], target)
}

func missingParameter(target *symbols.Signature, args []printer.Argument) string {
	positional := 0
	for _, arg := range args {
		if arg.Name == "" {
			positional++
		}
	}
	for i, parameter := range target.Parameters {
		isNamed := slices.ContainsFunc(args, func(arg printer.Argument) bool { return arg.Name == parameter.Name })
		if parameter.Required && i >= positional && !isNamed {
			return parameter.Name
		}
	}
	return ""
}

func whyNoParameter(n *node, f field, target *symbols.Signature) *refusal.Reason {
	what := fmt.Sprintf("%q", f.key)
	if f.key == "" || f.key == "value" && f.written == "" {
		what = "its unnamed value"
	}
	at := f.value.Span
	if at.Empty() {
		at = n.origin.NameSpan
	}
	if parameter := target.Parameter(f.key); parameter != nil {
		return n.refuseAt(at, ": the attribute takes %s only as %s", what, parameter.Type).
			Advise(cmp.Or(n.rules().Advice, "change the value"))
	}
	return n.refuseAt(at, ": the attribute %s has no parameter for %s", target.Name, what).
		Advise(cmp.Or(n.rules().Advice, "remove it, or convert this one by hand"))
}
