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
	nearest, distance := closest(name, candidates)
	// A third of the letters allows one swap in a short name without matching unrelated words.
	limit := max(len(name)/3, min(len(name)/2, 2))
	if distance <= limit {
		return nearest
	}
	return ""
}

// Slip is a stricter Similar, for a name that may well be meant as it is. It allows one wrong letter,
// or two in a long name, and none in a short one.
func Slip(name string, candidates []string) string {
	nearest, distance := closest(name, candidates)
	if distance <= min(len(nearest)/5, 2) {
		return nearest
	}
	return ""
}

// Distance returns the number of edits between two names, whatever their case.
func Distance(a, b string) int {
	_, distance := closest(a, []string{b})
	return distance
}

// Question phrases a suggestion. It is empty when there is none.
func Question(suggestion string) string {
	if suggestion == "" {
		return ""
	}
	return "did you mean " + strings.ReplaceAll(strconv.Quote(suggestion), `\\`, `\`) + "?"
}

// longestName bounds the work, which grows with the product of the two lengths.
const longestName = 200

func closest(name string, candidates []string) (nearest string, distance int) {
	name = strings.ToLower(name[:min(len(name), longestName)])
	for _, candidate := range candidates {
		lower := strings.ToLower(candidate)
		d := levenshtein.ComputeDistance(name, lower)
		if d == 2 && isSwap(name, lower) {
			d = 1
		}
		isLikelier := d == distance && winsTie(name, candidate, nearest)
		if nearest == "" || d < distance || isLikelier {
			nearest, distance = candidate, d
		}
	}
	return nearest, distance
}

// winsTie prefers a swap, and then the first name in sorted order.
func winsTie(name, candidate, nearest string) bool {
	if isSwap(name, strings.ToLower(nearest)) {
		return false
	}
	return isSwap(name, strings.ToLower(candidate)) || candidate < nearest
}

// isSwap reports whether two neighbouring letters changed places.
// That is the likeliest slip, though it counts as two edits.
func isSwap(a, b string) bool {
	if len(a) != len(b) {
		return false
	}
	for i := range len(a) - 1 {
		if a[i] != b[i] {
			return a[i] == b[i+1] && a[i+1] == b[i] && a[i+2:] == b[i+2:]
		}
	}
	return false
}
