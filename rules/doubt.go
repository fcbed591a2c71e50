package rules

import (
	"slices"

	"github.com/annolint/annolint/internal/analysis"
	"github.com/annolint/annolint/internal/bind"
	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/internal/versions"
	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/schema"
)

// isDoubtful is true for a problem that need not be one, because of what is not known about the project.
func isDoubtful(pass *lint.Pass, in *schema.Instance, problem bind.Problem) bool {
	switch {
	case problem.Successor != "" || problem.Options != nil:
		return false
	case problem.Kind == bind.UnknownClass:
		return mayBeInAnotherVersion(pass, in, problem)
	case problem.Kind == bind.UnknownArgument && problem.Throws:
		return mayBeInAnotherVersion(pass, in, problem) || mayBeBuiltByLibrary(pass, in)
	case problem.Kind == bind.MissingArgument:
		return mayBeBuiltByLibrary(pass, in)
	}
	return false
}

// mayBeInAnotherVersion is true where only the catalogue speaks for a library, and the project allows other versions.
func mayBeInAnotherVersion(pass *lint.Pass, in *schema.Instance, problem bind.Problem) bool {
	switch releaseInCatalogue(analysis.SymbolsOf(pass), in).Reach() {
	case versions.Beyond:
		return true
	case versions.Unstated:
		return problem.Suggestion == "" && (problem.Kind == bind.UnknownClass || isNamedArgument(in, problem.Span))
	}
	return false
}

// releaseInCatalogue returns the zero value if the class is judged by its source.
func releaseInCatalogue(table *symbols.Table, in *schema.Instance) versions.Release {
	isCatalogued := func(class *classdef.Class) bool { return class.Origin == classdef.FromCatalogue }
	if s := in.Signature; s != nil {
		if s.IsOwn() || !slices.ContainsFunc(s.Lineage, isCatalogued) {
			return versions.Release{}
		}
		return s.Release
	}
	profile := table.Profiles.For(in.Class)
	if profile == nil || table.HasSourcesFor(in.Class) {
		return versions.Release{}
	}
	return table.Versions.Release(profile, in.Class)
}

func isNamedArgument(in *schema.Instance, at php.Span) bool {
	return slices.ContainsFunc(in.Args, func(arg php.Argument) bool { return arg.Name != "" && arg.NameSpan == at })
}

// mayBeBuiltByLibrary is true where Spiral's reader may pass an attribute's arguments as one array, as Doctrine would.
func mayBeBuiltByLibrary(pass *lint.Pass, in *schema.Instance) bool {
	s := in.Signature
	takesOneArray := in.Spelling == php.Attribute && s != nil && s.Profile == nil && s.Annotation && !s.NamedArguments
	return takesOneArray && analysis.SymbolsOf(pass).Versions.Has("spiral/attributes")
}
