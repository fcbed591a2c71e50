// Package compare finds how the meaning of two trees' metadata differs, whatever the spelling. It only reads.
//
// Each tree is read into facts: what one metadata object says, and whether anything reads it. Declarations are
// paired by name, and then their facts by kind.
package compare

import (
	"cmp"
	"slices"

	"github.com/annolint/annolint/internal/analysis"
	"github.com/annolint/annolint/internal/parallel"
)

// The kinds of difference.
const (
	Lost      = "lost"
	Changed   = "changed"
	Added     = "added"
	Woken     = "woken"
	Unchecked = "unchecked"
)

// Rules describes the kinds, for selecting them and for reports.
var Rules = []*analysis.Rule{
	{ID: Lost, Severity: analysis.Error, Summary: "metadata is gone, or is no longer read"},
	{ID: Changed, Severity: analysis.Error, Summary: "metadata has another value, or another order"},
	{ID: Added, Severity: analysis.Error, Summary: "metadata is new"},
	{ID: Woken, Severity: analysis.Error, Summary: "metadata that had no effect now has one"},
	{ID: Unchecked, Severity: analysis.Warning, Summary: "a value cannot be worked out, so it may differ"},
}

// Difference is one finding. It is in a file of the new tree, unless that no longer has the class.
type Difference struct {
	*analysis.Diagnostic
	// Before and After are the metadata as it is written, on one line. One of them may be empty.
	Before, After string
	// Guards is true for an access check.
	Guards bool
}

// Result is the outcome of a comparison.
type Result struct {
	// Same counts the declarations that have metadata and no finding, and Differing those with a difference.
	Same, Differing int
	// Differences has the lost access checks first, and then the other changes to access checks.
	Differences []*Difference
	// Errors holds the files that differ and cannot be parsed.
	Errors []error
}

// Trees compares two trees.
func Trees(before, after *Tree, jobs int) Result {
	pairs := pairUp(before, after)
	found := make([][]*Difference, len(pairs))
	parallel.For(len(pairs), jobs, func(i int) {
		found[i] = pairs[i].differences()
	})
	result := Result{Errors: slices.Concat(before.syntaxErrors(after), after.syntaxErrors(before))}
	for i, differences := range found {
		switch {
		case slices.ContainsFunc(differences, isCertain):
			result.Differing++
		case len(differences) == 0 && pairs[i].hasEffect():
			result.Same++
		}
		result.Differences = append(result.Differences, differences...)
	}
	result.Differences = append(result.Differences, reorderedRoutes(pairs)...)
	slices.SortStableFunc(result.Differences, func(a, b *Difference) int {
		return cmp.Or(a.rank()-b.rank(), cmp.Compare(a.File.Path, b.File.Path), a.Span.Start-b.Span.Start)
	})
	return result
}

func isCertain(d *Difference) bool { return d.Rule != Unchecked }

func (d *Difference) rank() int {
	switch {
	case !isCertain(d):
		return 3
	case d.Guards && d.Rule == Lost:
		return 0
	case d.Guards:
		return 1
	}
	return 2
}
