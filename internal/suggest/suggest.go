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
		if nearest == "" || d < distance || d == distance && candidate < nearest {
			nearest, distance = candidate, d
		}
	}
	return nearest, distance
}
