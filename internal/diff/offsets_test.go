package diff

import (
	"strings"
	"testing"
)

func TestOffsetsFollowTheirBytes(t *testing.T) {
	const before = "first\n/** é\xe9 */ second\nsame\ngone\nthird\nfourth"
	const after = "first\nnew\n#[😀] second\nsame\nthird\nand fourth"
	offsetIn := Offsets(before, after)
	for _, word := range []string{"first", "second", "same", "third", "fourth"} {
		if got, want := offsetIn(strings.Index(before, word)), strings.Index(after, word); got != want {
			t.Errorf("%s is at %d, want %d", word, got, want)
		}
	}
}
