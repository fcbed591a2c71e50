package report

import (
	"slices"
	"testing"
)

// The values are those that GitHub's upload action gives.
func TestLineHashes(t *testing.T) {
	lines := []string{"271789c17abda88f:1", "54703d4cd895b18:1", "180aee12dab6264:1", "a23a3dc5e078b07b:1"}
	for source, want := range map[string][]string{
		"":                          {"c129715d7a2bc9a3:1"},
		" a\nb\n  \t\tc\n d":        lines,
		" a\r\nb\r  \t\tc\r\n d   ": lines,
	} {
		if got := lineHashes(source); !slices.Equal(got, want) {
			t.Errorf("%q has the hashes %q, want %q", source, got, want)
		}
	}
}
