package suggest

import (
	"strings"
	"testing"
)

func TestNearestAndSimilar(t *testing.T) {
	for _, test := range []struct{ name, candidates, nearest, similar string }{
		{"lenght", "name length", "length", "length"},
		{"NAME", "same Name", "Name", "Name"},
		{"colour", "type", "type", ""},
		{"x", "y", "y", ""},
		{"name", "", "", ""},
		// A swap wins a tie, and then the order of the alphabet does.
		{"tpye", "tpe type", "type", "type"},
		{"tpye", "type tpe", "type", "type"},
		{"cat", "hat bat mat", "bat", "bat"},
		// Nine letters allow three edits.
		{"abcdefghi", "abcdefxyz", "abcdefxyz", "abcdefxyz"},
		{"abcdefghi", "abcdewxyz", "abcdewxyz", ""},
	} {
		candidates := strings.Fields(test.candidates)
		got := [2]string{Nearest(test.name, candidates), Similar(test.name, candidates)}
		want := [2]string{test.nearest, test.similar}
		if got != want {
			t.Errorf("%s among %q: got %q, want %q", test.name, candidates, got, want)
		}
	}
}

func TestQuestion(t *testing.T) {
	for suggestion, want := range map[string]string{
		"":           "",
		`ORM\Column`: `did you mean "ORM\Column"?`,
		"a\nb":       `did you mean "a\nb"?`,
	} {
		got := Question(suggestion)
		if got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
