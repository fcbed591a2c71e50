package plaintag

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

// This file says where a library looks for its tags.

func (r reader) isLibrarysTag(name string, at int) bool {
	if tagged := r.profile.Tagged; (tagged.Loose || tagged.OwnLine) && !OpensLine(r.decl, at) {
		return false
	}
	if !slices.ContainsFunc(r.profile.Tags, func(tag profiles.Tag) bool { return r.isNamed(&tag, name) }) {
		return false
	}
	isDoctrines := func(a *php.Annotation) bool { return a.Class != "" && a.Span.Contains(at) }
	if slices.ContainsFunc(r.decl.Annotations, isDoctrines) {
		return false
	}
	return r.isReadHere || r.readsTagsOf(r.decl.Class()) && !r.isTakenOver(name)
}

// isTakenOver reports whether a runner that builds on the library reads the tag in its place.
func (r reader) isTakenOver(name string) bool {
	return slices.ContainsFunc(r.table.Profiles.WithTags(), func(profile *profiles.Profile) bool {
		other := reader{table: r.table, profile: profile, decl: r.decl}
		return profile.TakesOver == r.profile.Name && len(other.entriesFor(name)) > 0 &&
			isInUse(r.table, profile) && other.readsTagsOf(r.decl.Class())
	})
}

// OpensLine reports whether only white space parts the offset from "/**", or from the one star that starts a line.
func OpensLine(decl *php.Decl, at int) bool {
	const space = " \t\r\n\v\f"
	before := strings.TrimRight(decl.File.Source[decl.Doc.Start:at], space)
	margin, hasStar := strings.CutSuffix(before, "*")
	gap := margin[len(strings.TrimRight(margin, space)):]
	return before == "/**" || hasStar && strings.Contains(gap, "\n")
}

// hasOwnLine reports whether the offset's line starts with blanks, a star and more blanks.
func hasOwnLine(decl *php.Decl, at int) bool {
	return profiles.Pattern(`^[ \t]+\*[ \t]+$`).MatchString(decl.File.Source[decl.File.LineAround(at).Start:at])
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
	case tagged.Extends == "" || hasSuffix(class.Name, tagged.Classes):
		return true
	case class.Kind == php.Trait:
		return r.readsTagsOfTrait(class)
	}
	mayBe := false
	for _, base := range append([]string{class.Extends}, class.Interfaces...) {
		is, certain := r.table.IsA(base, tagged.Extends)
		if is {
			return true
		}
		mayBe = mayBe || !certain && base != "" && (base == class.Extends || hasSuffix(base, tagged.Suffixes))
	}
	// A base has no source, so the names must tell.
	return mayBe && slices.ContainsFunc(r.table.Lineage(class), func(base *php.Decl) bool {
		return hasSuffix(base.Name, tagged.Suffixes) || hasSuffix(base.Extends, tagged.Suffixes)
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

func hasSuffix(name string, suffixes []string) bool {
	return slices.ContainsFunc(suffixes, func(suffix string) bool { return strings.HasSuffix(name, suffix) })
}

// appliesHere reports whether an entry is about this declaration, whatever the tag's value.
func (r reader) appliesHere(entry *profiles.Tag) bool {
	if !entry.StandsOn(r.decl) {
		return false
	}
	if class := r.decl.Class(); entry.InClasses != "" && (class == nil || !strings.HasSuffix(class.Name, entry.InClasses)) {
		return false
	}
	if entry.Methods != "" && !profiles.Pattern("^(?:"+entry.Methods+")").MatchString(r.decl.Name) {
		return false
	}
	return !entry.Overridden || r.isOverridden()
}

func (r reader) isOverridden() bool {
	if r.decl.Body.Empty() {
		return true
	}
	return slices.ContainsFunc(r.table.Files.Heirs(r.decl.Class().Name), func(heir *php.Decl) bool {
		whole := r.table.Decl(heir.Name)
		return whole != nil && whole.Method(r.decl.Name) != nil
	})
}

// Sieve returns a quick test that is false only for a file without any library's plain tags, or their attributes.
func Sieve(set profiles.Set) func(*php.File) bool {
	tags, namespaces := set.TagWords()
	slices.Sort(tags)
	isTheirs := func(a *php.Annotation) bool {
		return slices.ContainsFunc(namespaces, func(namespace string) bool { return php.InNamespace(a.Class, namespace) })
	}
	return func(file *php.File) bool {
		return slices.ContainsFunc(file.Decls, func(decl *php.Decl) bool {
			for _, rest, found := strings.Cut(file.Text(decl.Doc), "@"); found; _, rest, found = strings.Cut(rest, "@") {
				after := strings.TrimLeftFunc(rest, isNameCharacter)
				if _, isTag := slices.BinarySearch(tags, strings.ToLower(rest[:len(rest)-len(after)])); isTag {
					return true
				}
			}
			return slices.ContainsFunc(decl.Attributes, isTheirs)
		})
	}
}
