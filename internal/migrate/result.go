package migrate

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/analysis"
	"github.com/annolint/annolint/internal/classify"
	"github.com/annolint/annolint/internal/profiles"
)

// The ids of a migration's errors. Blockers are Left; what waits for them is HeldBack.
const (
	Left     = "left"
	HeldBack = "held-back"
)

// KeptParent is the id of the warning that a converted class still needs doctrine/annotations.
const KeptParent = "kept-parent"

// ReaderCall is the id of the warning at the project's code that reads the old spelling itself.
const ReaderCall = "reader-call"

// Result is the outcome of a migration. Its errors mark what was left.
type Result struct {
	analysis.Result
	// Libraries is sorted by name.
	Libraries []Tally
	// Assumptions are the versions that had to be guessed.
	Assumptions []string
	// Settings holds those that the Changes include, and Steps what is left to do by hand.
	Settings, Steps []Step
}

// Tally counts one library's annotations.
type Tally struct {
	Name, Title     string
	Converted, Left int
}

// Step is something beside the code that must change with it.
type Step struct {
	Library, Advice string
	// Path is empty when the place was not found.
	Path string
	Line int
	// IsReminder is true for advice that asks for no change.
	IsReminder bool
	// isVague is true for a step that stands in for a setting which was not found.
	isVague bool
}

func (r *Result) converts(profile *profiles.Profile) bool {
	return slices.ContainsFunc(r.Libraries, func(tally Tally) bool {
		return tally.Name == profile.Name && tally.Converted > 0
	})
}

// Totals returns how many annotations of all libraries were converted and left.
func (r *Result) Totals() (converted, left int) {
	for _, tally := range r.Libraries {
		converted += tally.Converted
		left += tally.Left
	}
	return converted, left
}

// Add joins the result of another project to this one.
func (r *Result) Add(other Result) {
	r.Result.Add(other.Result)
	for _, tally := range other.Libraries {
		own := r.tally(tally.Name, tally.Title)
		own.Converted += tally.Converted
		own.Left += tally.Left
	}
	for _, assumption := range other.Assumptions {
		r.assume(assumption)
	}
	r.Settings = append(r.Settings, other.Settings...)
	r.Steps = append(r.Steps, other.Steps...)
}

// tally returns a library's counts, which start at nothing. The pointer holds until the next call.
func (r *Result) tally(name, title string) *Tally {
	byName := func(t Tally, name string) int { return strings.Compare(t.Name, name) }
	place, found := slices.BinarySearchFunc(r.Libraries, name, byName)
	if !found {
		r.Libraries = slices.Insert(r.Libraries, place, Tally{Name: name, Title: title})
	}
	return &r.Libraries[place]
}

func (r *Result) count(library classify.Library, count int, converted bool) {
	tally := r.tally(library.Name, library.Title)
	if converted {
		tally.Converted += count
	} else {
		tally.Left += count
	}
}

func (r *Result) assume(version string) {
	if place, found := slices.BinarySearch(r.Assumptions, version); !found {
		r.Assumptions = slices.Insert(r.Assumptions, place, version)
	}
}
