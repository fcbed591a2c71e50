package diff

import (
	"sort"
	"strings"

	"github.com/sergi/go-diff/diffmatchpatch"
)

// stretch is a part of a text that another has too, and where it starts in each.
type stretch struct{ before, after int }

// Offsets returns a function that tells where a byte of one text is in another.
// For a byte that the other lacks, the answer is only near.
func Offsets(before, after string) func(offset int) int {
	if before == after {
		return func(offset int) int { return offset }
	}
	stretches := []stretch{{}}
	var at stretch
	var removed, added strings.Builder
	// Only the lines that differ are compared by character, so the work stays linear.
	matchChanged := func() {
		matcher := diffmatchpatch.New()
		matcher.DiffTimeout = 0 // the same input must give the same output
		parts := matcher.DiffMainRunes(bytesAsRunes(removed.String()), bytesAsRunes(added.String()), false)
		for _, part := range parts {
			length := len([]rune(part.Text))
			if part.Type == diffmatchpatch.DiffEqual {
				stretches = append(stretches, at)
			}
			if part.Type != diffmatchpatch.DiffInsert {
				at.before += length
			}
			if part.Type != diffmatchpatch.DiffDelete {
				at.after += length
			}
		}
		removed.Reset()
		added.Reset()
	}
	for _, l := range append(compare(splitLines(before), splitLines(after)), line{mark: ' '}) {
		switch l.mark {
		case '-':
			removed.WriteString(l.text)
		case '+':
			added.WriteString(l.text)
		default:
			if removed.Len()+added.Len() > 0 {
				matchChanged()
				stretches = append(stretches, at)
			}
			at = stretch{at.before + len(l.text), at.after + len(l.text)}
		}
	}
	return func(offset int) int {
		last := stretches[sort.Search(len(stretches), func(i int) bool { return stretches[i].before > offset })-1]
		return last.after + offset - last.before
	}
}

// bytesAsRunes keeps the offsets of a text that is not UTF-8.
func bytesAsRunes(text string) []rune {
	runes := make([]rune, len(text))
	for i := range len(text) {
		runes[i] = rune(text[i])
	}
	return runes
}
