package plaintag

import (
	"slices"

	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/php"
)

// Refusal is a profile's reason against writing a tag's attribute, with the tag's value filled in.
type Refusal struct {
	Reason, Advice string
	// UnsafeNote is set if --unsafe may replace the tag with Unsafe, which may be empty.
	UnsafeNote, Unsafe string

	beside []string
}

// addRemark notes what an entry says about a value that fits it.
func (r reader) addRemark(match *Match, entry *profiles.Tag, value string) {
	switch {
	case !r.mayMeet(entry):
	case entry.Note != "":
		match.Notes = append(match.Notes, expand(entry, entry.Note, value))
	case entry.Fault != "":
		match.Faults = append(match.Faults, expand(entry, entry.Fault, value))
	default:
		match.Refusals = append(match.Refusals, Refusal{
			Reason:     expand(entry, entry.Refuse, value),
			Advice:     expand(entry, entry.Advice, value),
			UnsafeNote: expand(entry, entry.UnsafeNote, value),
			Unsafe:     expand(entry, entry.Unsafe, value),
			beside:     entry.Beside,
		})
	}
}

// mayMeet reports whether the project has, or as a library allows, a version for which the remark holds.
func (r reader) mayMeet(entry *profiles.Tag) bool {
	if !entry.Since.Known() {
		return true
	}
	release := r.table.Versions.Main(r.profile)
	return release.Reached(entry.Since) || r.table.Versions.MayReach(release.Package, entry.Since)
}

// refusalsBeside returns those of a match that hold in a docblock with these tags.
func refusalsBeside(match Match, tags []Tag) []Refusal {
	return slices.DeleteFunc(match.Refusals, func(refusal Refusal) bool {
		isNamed := func(tag Tag) bool {
			return tag.Entry != nil && slices.Contains(refusal.beside, php.ShortName(tag.Entry.Attribute))
		}
		return len(refusal.beside) > 0 && !slices.ContainsFunc(tags, isNamed)
	})
}
