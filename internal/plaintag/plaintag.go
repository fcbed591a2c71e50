// Package plaintag reads tags such as PHPUnit's "@group slow", which are not in Doctrine's syntax,
// as the attributes that a profile says they stand for. It changes nothing.
package plaintag

import (
	"slices"
	"strings"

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

// ReadAtAnyVersion is Read, but also takes the entries whose attribute needs a later version of the library.
func ReadAtAnyVersion(table *symbols.Table, profile *profiles.Profile, decl *php.Decl) []Tag {
	return reader{table: table, profile: profile, decl: decl, takesAnyVersion: true}.tags()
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
		name := nameAtStart(decl.File.Text(rest), r.profile.Tagged.Brackets)
		if name == "" || at < takenUntil && !countsAnywhere(r.profile, name) {
			continue
		}
		takenUntil = rest.End
		if r.isLibrarysTag(name, at) {
			tags = r.add(tags, name, rest)
		}
	}
	for place := range tags {
		tags[place].Refusals = refusalsBeside(tags[place].Match, tags)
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
func nameAtStart(text string, allowsBracket bool) string {
	rest := strings.TrimLeftFunc(text[1:], isNameCharacter)
	if rest != "" && rest[0] != ' ' && rest[0] != '\t' && !(allowsBracket && rest[0] == '(') {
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
	isReadHere      bool
	takesAnyVersion bool
}

func (r reader) isNamed(tag *profiles.Tag, name string) bool {
	return tag.Name == name || r.profile.Tagged.Loose && strings.EqualFold(tag.Name, name)
}

func isNameCharacter(r rune) bool { return r == '_' || r == '-' || 'a' <= r|0x20 && r|0x20 <= 'z' }
