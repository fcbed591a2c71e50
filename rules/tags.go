package rules

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/analysis"
	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/internal/docblock"
	"github.com/annolint/annolint/internal/migrate/convert"
	"github.com/annolint/annolint/internal/plaintag"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/php"
)

// tagsOn returns a library's plain tags on a declaration, as far as they are meant to have an effect.
func tagsOn(pass *lint.Pass, profile *profiles.Profile, decl *php.Decl) []plaintag.Tag {
	if decl.Doc.Empty() {
		return nil
	}
	return slices.DeleteFunc(plaintag.Read(analysis.SymbolsOf(pass), profile, decl), func(tag plaintag.Tag) bool {
		return len(tag.Annotations) == 0 || !docblock.OpensLine(decl, tag.Span.Start)
	})
}

// tagsWithoutAttribute returns the tags whose effect would be missed: no attribute beside them says the same.
func tagsWithoutAttribute(pass *lint.Pass, profile *profiles.Profile, decl *php.Decl) []plaintag.Tag {
	tags := slices.DeleteFunc(tagsOn(pass, profile, decl), func(tag plaintag.Tag) bool { return isIdle(tag, decl) })
	attributes := attributesOf(profile, decl)
	if len(tags) == 0 || len(attributes) == 0 {
		return tags
	}
	return slices.DeleteFunc(slices.Clone(tags), func(tag plaintag.Tag) bool {
		own := tag.Annotations[0]
		if own.Leave != "" {
			// It has no exact attribute, so one of the same family is what can be asked for.
			return slices.ContainsFunc(attributes, func(a *php.Annotation) bool { return isOfFamily(a, tag) })
		}
		unmatched := convert.Unmatched(analysis.SymbolsOf(pass), slices.Concat(tag.Annotations, attributes))
		hasEqual := !slices.Contains(unmatched, own)
		// Two ways to say one thing, such as "PHP 8.1" and ">= 8.1.0", need not compare as equal.
		hasOnlyOne := countClass(attributes, own.Class) == 1 && countTags(tags, own.Class) == 1 && tag.Name != "group"
		return hasEqual || hasOnlyOne
	})
}

// isOfFamily is true of CoversClass for @covers and @coversDefaultClass.
func isOfFamily(attribute *php.Annotation, tag plaintag.Tag) bool {
	stem := strings.TrimSuffix(strings.ToLower(tag.Name), "defaultclass")
	return strings.HasPrefix(strings.ToLower(php.ShortName(attribute.Class)), stem)
}

func countClass(attributes []*php.Annotation, class string) (count int) {
	for _, a := range attributes {
		if strings.EqualFold(a.Class, class) {
			count++
		}
	}
	return count
}

func countTags(tags []plaintag.Tag, class string) (count int) {
	for _, tag := range tags {
		count += countClass(tag.Annotations, class)
	}
	return count
}

// isIdle is true for a tag without which all stays the same.
func isIdle(tag plaintag.Tag, decl *php.Decl) bool {
	return tag.Name == "test" && strings.HasPrefix(decl.Name, "test") || isAnothersMark(tag, decl)
}

// isAnothersMark is true for the @required of a JSON mapper or a schema generator.
// Symfony injects only objects, and only into what is public.
func isAnothersMark(tag plaintag.Tag, decl *php.Decl) bool {
	isPublic := decl.Modifiers&(php.Private|php.Protected) == 0
	declared := classdef.ClassTypeOf(decl)
	takesScalar := decl.IsProperty() && declared == strings.ToLower(declared)
	return strings.EqualFold(tag.Name, "required") && (!isPublic || takesScalar)
}

func attributesOf(profile *profiles.Profile, decl *php.Decl) (attributes []*php.Annotation) {
	for _, a := range decl.Annotations {
		if a.Spelling == php.Attribute && profile.PackageOf(a.Class) != "" {
			attributes = append(attributes, a)
		}
	}
	return attributes
}
