package plan

import (
	"strings"

	"github.com/annolint/annolint/internal/analysis"
	"github.com/annolint/annolint/internal/classify"
	"github.com/annolint/annolint/internal/migrate/refusal"
	"github.com/annolint/annolint/php"
)

// libraryOf counts what a plugin converts under its rule, unless it belongs to the units of a known library.
func (p *planner) libraryOf(a *php.Annotation) classify.Library {
	library := classify.LibraryOf(p.job.Symbols(), a.Class)
	if rule, _ := p.job.PluginFor(a); rule != nil && library.Profile == nil {
		return classify.Library{Name: rule.ID, Title: rule.ID}
	}
	return library
}

// askPlugins fills in what the plugins make of the group's sources, or returns why one must stay.
func (p *planner) askPlugins(g *Group) *refusal.Reason {
	for _, a := range g.Source {
		rule, node := p.job.PluginFor(a)
		if rule == nil || node.Err != nil {
			continue
		}
		file := a.Decl.File
		sheet := p.sheets.Get(file, func() *analysis.Sheet { return analysis.Sheets(p.job.Project)(file) })
		sheet.Failure = nil // it is about this one call
		pass := sheet.Pass(rule)
		converted := rule.Conversion.Run(pass, pass.Bind(node))
		switch {
		case sheet.Failure != nil:
			g.failure = sheet.Failure
			return refusal.Of(a, ": the plugin %s failed", rule.ID).Advise("correct the plugin")
		case converted.Leave != "":
			return refusal.Of(a, ": %s", converted.Leave).Advise(converted.Help)
		}
		if g.Replacements == nil {
			g.Replacements = map[*php.Annotation][]*php.Annotation{}
		}
		g.Replacements[a] = inPlaceOf(a, converted.Metadata)
	}
	return nil
}

// inPlaceOf returns the new metadata as if it were written where the old is, so that findings point there.
func inPlaceOf(old *php.Annotation, metadata []analysis.Metadata) []*php.Annotation {
	replacements := []*php.Annotation{}
	for _, one := range metadata {
		class := strings.TrimPrefix(one.Class, `\`)
		replacement := &php.Annotation{
			Spelling: old.Spelling.Other(),
			Name:     php.ShortName(class),
			Class:    class,
			Args:     one.Args,
		}
		// A child that the plugin has copied keeps its own place.
		replacement.Walk(func(a *php.Annotation) {
			if a.Span.Empty() {
				a.Span, a.NameSpan, a.Decl = old.Span, old.NameSpan, old.Decl
			}
		})
		replacements = append(replacements, replacement)
	}
	return replacements
}

// Failures returns the errors of plugins that are themselves broken.
func (p *Plan) Failures() (errs []error) {
	for _, g := range p.Groups {
		if g.failure != nil && g.Asked && !g.IsKept {
			errs = append(errs, g.failure)
		}
	}
	return errs
}
