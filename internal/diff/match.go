package diff

import (
	"slices"

	"github.com/sergi/go-diff/diffmatchpatch"
)

// compare first matches the lines that are unique on both sides. That keeps the
// work linear for a large file with changes all over, and hunks close to the code they touch.
func compare(before, after []string) (lines []line) {
	type places struct{ inBefore, inAfter, place int32 }
	lines = make([]line, 0, len(before)+len(after)/2)
	seen := make(map[string]places, len(before))
	for _, text := range before {
		seen[text] = places{inBefore: seen[text].inBefore + 1}
	}
	for j, text := range after {
		if p, ok := seen[text]; ok {
			seen[text] = places{p.inBefore, p.inAfter + 1, int32(j)}
		}
	}
	doneBefore, doneAfter := 0, 0
	for i, text := range before {
		p := seen[text]
		isUnique := p.inBefore == 1 && p.inAfter == 1
		// Edits never move a line, so one that is out of order is a coincidence.
		if isUnique && int(p.place) >= doneAfter {
			lines = appendDiff(lines, before[doneBefore:i], after[doneAfter:p.place])
			lines = append(lines, line{' ', text})
			doneBefore, doneAfter = i+1, int(p.place)+1
		}
	}
	return appendDiff(lines, before[doneBefore:], after[doneAfter:])
}

func appendDiff(lines []line, before, after []string) []line {
	add := func(mark byte, texts []string) {
		for _, text := range texts {
			lines = append(lines, line{mark, text})
		}
	}
	if slices.Equal(before, after) {
		add(' ', before)
		return lines
	}
	doneBefore, doneAfter := 0, 0
	for _, kept := range keptLines(before, after) {
		add('-', before[doneBefore:kept.before])
		add('+', after[doneAfter:kept.after])
		lines = append(lines, line{' ', before[kept.before]})
		doneBefore, doneAfter = kept.before+1, kept.after+1
	}
	add('-', before[doneBefore:])
	add('+', after[doneAfter:])
	return lines
}

// pair is where one line stands on each side.
type pair struct{ before, after int }

// keptLines shows the library only the lines that both sides have,
// because its time grows with the square of the differences.
func keptLines(before, after []string) (kept []pair) {
	// The library compares characters, so each distinct line becomes one, past the surrogates.
	const firstCode, lastCode = 0xe000, 0x10ffff
	if len(before) == 0 || len(after) == 0 || len(before) > lastCode-firstCode {
		return nil
	}
	inBefore := map[string]bool{}
	for _, text := range before {
		inBefore[text] = true
	}
	codes := map[string]rune{}
	for _, text := range after {
		if inBefore[text] && codes[text] == 0 {
			codes[text] = firstCode + rune(len(codes))
		}
	}
	encode := func(texts []string) (runes []rune, places []int) {
		for place, text := range texts {
			if code, ok := codes[text]; ok {
				runes = append(runes, code)
				places = append(places, place)
			}
		}
		return runes, places
	}
	oldRunes, oldPlaces := encode(before)
	newRunes, newPlaces := encode(after)
	matcher := diffmatchpatch.New()
	matcher.DiffTimeout = 0 // the same input must give the same output
	for _, part := range matcher.DiffMainRunes(oldRunes, newRunes, false) {
		for range part.Text {
			if part.Type == diffmatchpatch.DiffEqual {
				kept = append(kept, pair{oldPlaces[0], newPlaces[0]})
			}
			if part.Type != diffmatchpatch.DiffInsert {
				oldPlaces = oldPlaces[1:]
			}
			if part.Type != diffmatchpatch.DiffDelete {
				newPlaces = newPlaces[1:]
			}
		}
	}
	return kept
}
