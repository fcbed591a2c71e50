package job

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/analysis"
	"github.com/annolint/annolint/internal/plaintag"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

// pluginTags returns a profile that reads the tags which plugins convert, each with its text as one value.
func pluginTags(options Options) *profiles.Profile {
	profile := &profiles.Profile{Tagged: profiles.Tagged{Brackets: true}}
	for _, rule := range options.Plugins {
		if tag := rule.Conversion.Tag; tag != "" && options.To == php.Attribute {
			on := []string{"class", "trait", "method", "property"}
			profile.Tags = append(profile.Tags, profiles.Tag{Name: tag, On: on, Pattern: "(.*)", Arguments: []string{"$1"}})
		}
	}
	return profile
}

// withPluginTags adds the tags that only a plugin reads to a declaration's metadata.
func (j *Job) withPluginTags(table *symbols.Table, decl *php.Decl, all []*php.Annotation) []*php.Annotation {
	if j.pluginTags == nil || len(j.pluginTags.Tags) == 0 {
		return all
	}
	for _, tag := range plaintag.On(table, j.pluginTags, decl) {
		place := slices.IndexFunc(all, func(a *php.Annotation) bool { return a.NameSpan == tag.NameSpan })
		switch {
		case place < 0:
			all = append(slices.Clip(all), tag)
		case !all[place].Plain:
			all = slices.Clone(all)
			all[place] = tag
		}
	}
	return all
}

// PluginFor returns the first rule that converts the metadata, with the node to give it, or nils.
func (j *Job) PluginFor(a *php.Annotation) (*analysis.Rule, *php.Annotation) {
	for _, rule := range j.Plugins {
		conversion := rule.Conversion
		switch {
		case conversion.From != a.Spelling || conversion.From == j.To:
		case a.Plain && conversion.Tag == a.Name:
			tags := plaintag.On(j.Symbols(), j.pluginTags, a.Decl)
			isSame := func(tag *php.Annotation) bool { return tag.NameSpan == a.NameSpan }
			if place := slices.IndexFunc(tags, isSame); place >= 0 {
				return rule, tags[place]
			}
		case !a.Plain && a.Class != "" && strings.EqualFold(strings.TrimPrefix(conversion.Class, `\`), a.Class):
			return rule, a
		}
	}
	return nil, nil
}

// NamesPluginOf reports whether --only has the id of the rule that converts the metadata.
func (j *Job) NamesPluginOf(a *php.Annotation) bool {
	rule, _ := j.PluginFor(a)
	return rule != nil && slices.Contains(j.Only, rule.ID)
}
