// Package suggest finds the name that a misspelt one most likely means.
package suggest

import (
	"strconv"
	"strings"

	"github.com/agnivade/levenshtein"
)

// Nearest returns the candidate with the fewest edits from name, however many that are.
func Nearest(name string, candidates []string) string {
	nearest, _ := closest(name, candidates)
	return nearest
}

// Similar returns the nearest candidate if a slip of the fingers explains the difference.
func Similar(name string, candidates []string) string {
	// A third of the letters allows one swap in a short name without matching unrelated words.
	if nearest, distance := closest(name, candidates); distance <= max(len(name)/3, min(len(name)/2, 2)) {
		return nearest
	}
	return ""
}

// Question phrases a suggestion. It is empty when there is none.
func Question(suggestion string) string {
	if suggestion == "" {
		return ""
	}
	return "did you mean " + strings.ReplaceAll(strconv.Quote(suggestion), `\\`, `\`) + "?"
}

func closest(name string, candidates []string) (nearest string, distance int) {
	name = strings.ToLower(name[:min(len(name), 200)])
	for _, candidate := range candidates {
		d := levenshtein.ComputeDistance(name, strings.ToLower(candidate))
		if d == 2 && isSwap(name, strings.ToLower(candidate)) {
			d = 1
		}
		isLikelier := d == distance && !isSwap(name, strings.ToLower(nearest)) && (isSwap(name, strings.ToLower(candidate)) || candidate < nearest)
		if nearest == "" || d < distance || isLikelier {
			nearest, distance = candidate, d
		}
	}
	return nearest, distance
}

// isSwap reports whether two neighbouring letters changed places. That is the likeliest slip, though it counts as two edits.
func isSwap(a, b string) bool {
	for i := 0; i+1 < len(a) && len(a) == len(b); i++ {
		if a[i] != b[i] {
			return a[i] == b[i+1] && a[i+1] == b[i] && a[i+2:] == b[i+2:]
		}
	}
	return false
}
