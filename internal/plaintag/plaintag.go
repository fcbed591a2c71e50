// Package plaintag reads tags such as PHPUnit's "@group slow", which are not in Doctrine's syntax,
// as the attributes that a profile says they stand for. It changes nothing.
package plaintag

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/internal/composer"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

// Profiles returns the profiles whose tags are metadata in this project, or that the names ask for.
func Profiles(table *symbols.Table, requested []string) (found []*profiles.Profile) {
	for _, profile := range table.Profiles.WithTags() {
		if slices.ContainsFunc(requested, profile.AnswersTo) || isInUse(table, profile) {
			found = append(found, profile)
		}
	}
	return found
}

func isInUse(table *symbols.Table, profile *profiles.Profile) bool {
	records := table.Files.Composer
	release := table.Versions.Main(profile)
	if release.Assumed {
		release.Version = records.Requirement(release.Package).Lowest()
	}
	if profile.Tagged.NeedsVersion && !release.Passed(profile.AttributesSince) {
		return false
	}
	if len(records.Packages) == 0 || !release.Assumed {
		return true
	}
	return slices.ContainsFunc(records.Packages, func(locked composer.Package) bool {
		return slices.Contains(profile.Tagged.NeedsPackage, locked.Name)
	})
}

// Tag is one tag in a docblock.
type Tag struct {
	Name string
	Span php.Span
	// Annotations holds what the tag stands for: one for each row, and none if the library passes over its value.
	Annotations []*php.Annotation
	Match
}

// On returns the plain tags in a declaration's docblock as annotations.
// One that has no attribute form has Leave set, and a class in its library's namespace.
func On(table *symbols.Table, profile *profiles.Profile, decl *php.Decl) (annotations []*php.Annotation) {
	for _, tag := range Read(table, profile, decl) {
		annotations = append(annotations, tag.Annotations...)
	}
	return annotations
}

// Read returns the library's tags in a declaration's docblock. As for PHPUnit,
// a line's tag is its first name that a blank or the line's end follows.
func Read(table *symbols.Table, profile *profiles.Profile, decl *php.Decl) []Tag {
	return reader{table: table, profile: profile, decl: decl}.tags()
}

func (r reader) tags() (tags []Tag) {
	decl := r.decl
	source := decl.File.Source[:max(decl.Doc.End-len("*/"), 0)]
	// takenUntil is the end of the last line that has its tag.
	takenUntil := 0
	var line php.Span
	for at := decl.Doc.Start; at < len(source); at++ {
		found := strings.IndexByte(source[at:], '@')
		if found < 0 {
			break
		}
		at += found
		if at >= line.End {
			line = decl.File.LineAround(at)
		}
		rest := php.Span{Start: at, End: min(line.End, len(source))}
		name := nameAtStart(decl.File.Text(rest))
		if name == "" || at < takenUntil && !countsAnywhere(r.profile, name) {
			continue
		}
		takenUntil = rest.End
		if r.isLibrarysTag(name, at) {
			tags = r.add(tags, name, rest)
		}
	}
	return tags
}

func countsAnywhere(profile *profiles.Profile, name string) bool {
	return slices.ContainsFunc(profile.Tags, func(entry profiles.Tag) bool {
		return entry.Anywhere && entry.Name == name
	})
}

// add appends the tag that starts the span, if the library reads it on such a declaration.
func (r reader) add(tags []Tag, name string, line php.Span) []Tag {
	tag, isRead := r.readTag(name, line)
	if !isRead {
		return tags
	}
	isInside := slices.ContainsFunc(tags, func(outer Tag) bool {
		return len(outer.Annotations) > 0 && outer.Span.Contains(line.Start)
	})
	if isInside && len(tag.Annotations) > 0 {
		tag = r.left(name, line, "it stands in the value of another tag, and "+r.profile.Title+" reads both; "+
			"reword that value")
	}
	return append(tags, tag)
}

// nameAtStart returns the name after the "@" that starts the text, or "" if no blank or end follows it.
func nameAtStart(text string) string {
	rest := strings.TrimLeftFunc(text[1:], func(r rune) bool {
		return r == '_' || r == '-' || 'a' <= r|0x20 && r|0x20 <= 'z'
	})
	if rest != "" && rest[0] != ' ' && rest[0] != '\t' {
		return ""
	}
	return text[1 : len(text)-len(rest)]
}

// reader reads one library's tags on one declaration.
type reader struct {
	table   *symbols.Table
	profile *profiles.Profile
	decl    *php.Decl
	// isReadHere is true when the caller knows that the library reads this docblock.
	isReadHere bool
}

func (r reader) isLibrarysTag(name string, at int) bool {
	if r.profile.Tagged.Loose && !OpensLine(r.decl, at) {
		return false
	}
	if !slices.ContainsFunc(r.profile.Tags, func(tag profiles.Tag) bool { return r.isNamed(&tag, name) }) {
		return false
	}
	isDoctrines := func(a *php.Annotation) bool { return a.Class != "" && a.Span.Contains(at) }
	return !slices.ContainsFunc(r.decl.Annotations, isDoctrines) && (r.isReadHere || r.readsTagsOf(r.decl.Class()))
}

// OpensLine reports whether only white space parts the offset from "/**", or from the one star that starts a line.
func OpensLine(decl *php.Decl, at int) bool {
	const space = " \t\r\n\v\f"
	before := strings.TrimRight(decl.File.Source[decl.Doc.Start:at], space)
	margin, hasStar := strings.CutSuffix(before, "*")
	gap := margin[len(strings.TrimRight(margin, space)):]
	return before == "/**" || hasStar && strings.Contains(gap, "\n")
}

func (r reader) isNamed(tag *profiles.Tag, name string) bool {
	return tag.Name == name || r.profile.Tagged.Loose && strings.EqualFold(tag.Name, name)
}

// ReadsTagsOf reports whether the library reads the tags in a class, which may be nil.
func ReadsTagsOf(table *symbols.Table, profile *profiles.Profile, class *php.Decl) bool {
	return reader{table: table, profile: profile}.readsTagsOf(class)
}

func (r reader) readsTagsOf(class *php.Decl) bool {
	tagged := r.profile.Tagged
	switch {
	case class == nil || classdef.DeclaresMetadata(class):
		return false
	case tagged.Extends == "":
		return true
	case class.Kind == php.Trait:
		return r.readsTagsOfTrait(class)
	}
	is, certain := r.table.IsA(class.Extends, tagged.Extends)
	if is || certain || class.Extends == "" {
		return is
	}
	// A parent has no source, so the names must tell.
	return slices.ContainsFunc(r.table.Lineage(class), func(base *php.Decl) bool {
		return r.hasSuffix(base.Name) || r.hasSuffix(base.Extends)
	})
}

func (r reader) readsTagsOfTrait(trait *php.Decl) bool {
	users := r.table.Files.Heirs(trait.Name)
	users = slices.DeleteFunc(users, func(user *php.Decl) bool { return user.Kind == php.Trait })
	if len(users) > 0 {
		return slices.ContainsFunc(users, r.readsTagsOf)
	}
	suffixes := r.profile.Tagged.Suffixes
	return len(suffixes) > 0 && strings.Contains(trait.Name, suffixes[0])
}

func (r reader) hasSuffix(name string) bool {
	return slices.ContainsFunc(r.profile.Tagged.Suffixes, func(suffix string) bool {
		return strings.HasSuffix(name, suffix)
	})
}
