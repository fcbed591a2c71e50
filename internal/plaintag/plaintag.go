// Package plaintag reads tags such as PHPUnit's "@group slow", which are not in Doctrine's syntax,
// as the attributes that a profile says they stand for. It changes nothing.
package plaintag

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/internal/composer"
	"github.com/annolint/annolint/internal/docblock"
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

// On returns the plain tags in a declaration's docblock as annotations. As for PHPUnit,
// a line's tag is its first name that a blank or the line's end follows.
// One that has no attribute form has Leave set, and a class in its library's namespace.
func On(table *symbols.Table, profile *profiles.Profile, decl *php.Decl) (tags []*php.Annotation) {
	r := reader{table: table, profile: profile, decl: decl}
	source := decl.File.Source[:max(decl.Doc.End-len("*/"), 0)]
	for at := decl.Doc.Start; at < len(source); at++ {
		found := strings.IndexByte(source[at:], '@')
		if found < 0 {
			break
		}
		at += found
		line := php.Span{Start: at, End: min(decl.File.LineAround(at).End, len(source))}
		name := nameAtStart(decl.File.Text(line))
		if name == "" {
			continue
		}
		if r.isLibrarysTag(name, at) {
			tags = append(tags, r.readTag(name, line)...)
		}
		at = line.End
	}
	return tags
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
}

func (r reader) isLibrarysTag(name string, at int) bool {
	if r.profile.Tagged.Loose && !docblock.OpensLine(r.decl, at) {
		return false
	}
	if !slices.ContainsFunc(r.profile.Tags, func(tag profiles.Tag) bool { return r.isNamed(&tag, name) }) {
		return false
	}
	isDoctrines := func(a *php.Annotation) bool { return a.Class != "" && a.Span.Contains(at) }
	return !slices.ContainsFunc(r.decl.Annotations, isDoctrines) && r.readsTagsOf(r.decl.Class())
}

func (r reader) isNamed(tag *profiles.Tag, name string) bool {
	return tag.Name == name || r.profile.Tagged.Loose && strings.EqualFold(tag.Name, name)
}

// readsTagsOf reports whether the library reads the tags of a class, which may be nil.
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
