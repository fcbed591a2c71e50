package diff

import (
	"slices"
	"strings"
	"testing"
)

// asLines gives each letter a line.
func asLines(letters string) (text string) {
	for _, letter := range letters {
		text += string(letter) + "\n"
	}
	return text
}

func TestRevert(t *testing.T) {
	for _, test := range []struct{ before, after, edited, want string }{
		{"aOcde", "aNcde", "aNcde", "aOcde"},
		{"aOcde", "aNcde", "aNcdeX", "aOcdeX"},
		{"aOcde", "aNcde", "XaNce", "XaOce"},
		{"aOOcdePg", "acdeNNg", "acXeNNg", "aOOcXePg"},
		{"abcd", "abNcd", "XbNcd", "Xbcd"},
		// An edit of the changed lines, or right next to them, is not certain to fit.
		{"aOcde", "aNcde", "aXcde", ""},
		{"aOcde", "aNcde", "aNXde", ""},
		{"aOcde", "aNcde", "aXNcde", ""},
		{"aOcde", "aNcde", "aOcdeX", ""},
		{"Oab", "ab", "Xab", ""},
	} {
		got, ok := Revert(asLines(test.before), asLines(test.after), asLines(test.edited))
		if got = strings.ReplaceAll(got, "\n", ""); got != test.want || ok != (test.want != "") {
			t.Errorf("%+v: got %q, %v", test, got, ok)
		}
	}
}

func TestGainedCountsLinesWithoutTheirBlanks(t *testing.T) {
	got := Gained("a\nb\n", "  b\r\n\na\nc\n\ta")
	if want := []string{"c", "a"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
