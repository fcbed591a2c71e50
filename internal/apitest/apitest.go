// Package apitest describes the exported API of Go packages as text, and finds what a
// later version has broken. Only tests import it, and it touches only memory.
package apitest

import (
	"fmt"
	"maps"
	"slices"
	"strings"
)

// Facts holds what a user's code may rely on. A key is a name such as "lint.Rule.ID",
// and its value says what that name is, such as "field string".
type Facts map[string]string

// String returns one fact to a line, sorted.
func (f Facts) String() string {
	var out strings.Builder
	for _, name := range slices.Sorted(maps.Keys(f)) {
		fmt.Fprintf(&out, "%s: %s\n", name, f[name])
	}
	return out.String()
}

// Parse reads what Facts.String wrote.
func Parse(text string) Facts {
	facts := Facts{}
	for line := range strings.Lines(text) {
		name, fact, _ := strings.Cut(strings.TrimRight(line, "\r\n"), ": ")
		facts[name] = fact
	}
	return facts
}

// Breaks returns a message for each released fact that no longer holds. Additions are no break.
func Breaks(released, current Facts) (messages []string) {
	for _, name := range slices.Sorted(maps.Keys(released)) {
		was := released[name]
		now, exists := current[name]
		switch {
		case !exists:
			messages = append(messages, fmt.Sprintf("%s is gone; it was %s", name, was))
		case !keeps(now, was):
			messages = append(messages, fmt.Sprintf("%s changed from %s to %s", name, was, now))
		}
	}
	return messages
}
