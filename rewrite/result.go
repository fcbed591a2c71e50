package rewrite

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/lint"
)

// Result is the outcome of a migration. Its errors mark what was left.
type Result struct {
	lint.Result
	Libraries []Tally
	// Assumptions are the versions that had to be guessed.
	Assumptions []string
	Steps       []Step
}

// Tally counts one library's annotations.
type Tally struct {
	Name, Title     string
	Converted, Left int
}

// Totals returns how many annotations of all libraries were converted and left.
func (r *Result) Totals() (converted, left int) {
	for _, tally := range r.Libraries {
		converted, left = converted+tally.Converted, left+tally.Left
	}
	return converted, left
}

// Add joins the result of another project to this one.
func (r *Result) Add(other Result) {
	r.Result.Add(other.Result)
	for _, tally := range other.Libraries {
		place, found := slices.BinarySearchFunc(r.Libraries, tally.Name, func(t Tally, name string) int { return strings.Compare(t.Name, name) })
		if !found {
			r.Libraries = slices.Insert(r.Libraries, place, Tally{Name: tally.Name, Title: tally.Title})
		}
		r.Libraries[place].Converted += tally.Converted
		r.Libraries[place].Left += tally.Left
	}
	r.Assumptions = slices.Compact(slices.Sorted(slices.Values(append(r.Assumptions, other.Assumptions...))))
	r.Steps = append(r.Steps, other.Steps...)
}
