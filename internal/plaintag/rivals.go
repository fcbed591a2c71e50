package plaintag

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

// Overruling returns the place of the match that the library reads instead of the one at a place, or -1.
// The matches are those of one docblock, in its order.
func Overruling(matches []Match, place int) int {
	own := matches[place]
	if own.Entry == nil || own.Kind == "" {
		return -1
	}
	var equals, stronger []int
	for i, other := range matches {
		switch {
		case other.Kind != own.Kind:
		case other.Entry.Yields == own.Entry.Yields:
			equals = append(equals, i)
		case own.Entry.Yields:
			stronger = append(stronger, i)
		}
	}
	winner := place
	switch {
	case len(stronger) > 0:
		winner = stronger[len(stronger)-1]
	case own.Entry.Read == "first":
		winner = equals[0]
	case own.Entry.Read == "last":
		winner = equals[len(equals)-1]
	}
	if winner == place {
		return -1
	}
	return winner
}

// HidesBesideTag reports whether an attribute keeps the library from reading a tag that other attributes do not hide.
// outranks is true if the attribute's own tag would do so too.
func HidesBesideTag(profile *profiles.Profile, class string, tag Match) (hides, outranks bool) {
	for i := range profile.Tags {
		entry := &profile.Tags[i]
		isOwn := entry.Name == tag.Entry.Name && entry.Pattern == tag.Entry.Pattern
		isSameKind := isOwn || entry.Kind == tag.Kind
		if isSameKind && strings.EqualFold(entry.Attribute, class) {
			return true, tag.Entry.Yields && !entry.Yields
		}
	}
	return false, false
}

// FromTraits returns a tag that a class gets from one of its traits, unless it has a tag of that name itself.
// Only the traits that it names count, and only while it has no attribute. The result may be nil.
func FromTraits(table *symbols.Table, profile *profiles.Profile, class *php.Decl, own []string) *php.Annotation {
	// Of two traits with the same tag, the later one counts.
	for _, name := range slices.Backward(class.Traits) {
		trait := table.Decl(name)
		if trait == nil {
			continue
		}
		r := reader{table: table, profile: profile, decl: trait, isReadHere: true}
		for _, tag := range r.tags() {
			if r.isForUsersOfTrait(tag.Name) && !slices.Contains(own, tag.Name) {
				return tag.Annotations[0]
			}
		}
	}
	return nil
}
