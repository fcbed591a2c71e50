package rules

import (
	"github.com/annolint/annolint/internal/analysis"
	"github.com/annolint/annolint/internal/plaintag"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/readers"
	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/php"
)

// reportHiddenTags finds the plain tags that their library passes over because the declaration has an attribute.
func reportHiddenTags(pass *lint.Pass) {
	table := analysis.SymbolsOf(pass)
	for _, profile := range analysis.TagProfilesOf(pass) {
		// Where no tag is read at all, "unread" reports them.
		if profile.Both != profiles.BothHide || readers.HasDroppedAnnotations(table, profile) {
			continue
		}
		for decl := range pass.Declarations() {
			if attributes := attributesOf(profile, decl); len(attributes) > 0 {
				reportTagsBeside(pass, profile, attributes)
			}
		}
	}
}

func reportTagsBeside(pass *lint.Pass, profile *profiles.Profile, attributes []*php.Annotation) {
	decl := attributes[0].Decl
	for _, tag := range tagsWithoutAttribute(pass, profile, decl) {
		hider := hiderOf(profile, tag, attributes)
		if hider == nil || analysis.ReadersOf(pass).IsReadByAnother(tag.Annotations[0]) {
			continue
		}
		const format = "@%s has no effect: beside %s, %s does not read it"
		finding := pass.Report(tag.Annotations[0].NameSpan, format, tag.Name, hider, profile.Title)
		finding.Help = "write it as an attribute too, or remove it"
	}
	if decl.Kind != php.Class {
		return
	}
	var own []string
	for _, tag := range tagsOn(pass, profile, decl) {
		own = append(own, tag.Name)
	}
	lent := plaintag.FromTraits(analysis.SymbolsOf(pass), profile, decl, own)
	if lent != nil && countClass(attributes, lent.Class) == 0 {
		const format = "%s keeps %s from reading %s of the trait %s"
		finding := pass.Report(attributes[0].NameSpan, format, attributes[0], profile.Title, lent, lent.Decl)
		finding.Help = "write that tag as an attribute of this class"
	}
}

// hiderOf returns an attribute that keeps the library from reading the tag, or nil.
func hiderOf(profile *profiles.Profile, tag plaintag.Tag, attributes []*php.Annotation) *php.Annotation {
	if tag.Entry == nil || !tag.Entry.BesideAttributes {
		return attributes[0]
	}
	for _, a := range attributes {
		if hides, _ := plaintag.HidesBesideTag(profile, a.Class, tag.Match); hides {
			return a
		}
	}
	return nil
}
