// Package diff prints unified diffs that git apply and patch accept.
package diff

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sergi/go-diff/diffmatchpatch"
)

const contextLines = 3

// line is one line of a hunk; mark is ' ', '-' or '+'.
type line struct {
	mark byte
	text string
}

// Unified returns the diff of one file, whose path has forward slashes. Lines end
// at "\n" alone, as they do to git, so every other byte passes through unchanged.
func Unified(path, before, after string) string {
	if before == after {
		return ""
	}
	var out strings.Builder
	fmt.Fprintf(&out, "--- %s\n+++ %s\n", header("a/"+path), header("b/"+path))
	lines := compare(splitLines(before), splitLines(after))
	oldLine, newLine := 1, 1
	for start := 0; start < len(lines); {
		changed := slices.IndexFunc(lines[start:], func(l line) bool { return l.mark != ' ' })
		if changed < 0 {
			break
		}
		skipped := max(changed-contextLines, 0)
		hunk := lines[start+skipped : hunkEnd(lines, start+changed)]
		oldCount, newCount := count(hunk, '+'), count(hunk, '-')
		oldLine, newLine = oldLine+skipped, newLine+skipped
		fmt.Fprintf(&out, "@@ -%s +%s @@\n", lineRange(oldLine, oldCount), lineRange(newLine, newCount))
		for _, l := range hunk {
			out.WriteByte(l.mark)
			out.WriteString(l.text)
			if !strings.HasSuffix(l.text, "\n") {
				out.WriteString("\n\\ No newline at end of file\n")
			}
		}
		oldLine, newLine, start = oldLine+oldCount, newLine+newCount, start+skipped+len(hunk)
	}
	return out.String()
}

func splitLines(text string) []string {
	return slices.AppendSeq(make([]string, 0, strings.Count(text, "\n")+1), strings.Lines(text))
}

func hunkEnd(lines []line, firstChange int) int {
	last := firstChange
	for i := firstChange; i < len(lines) && i-last <= 2*contextLines+1; i++ {
		if lines[i].mark != ' ' {
			last = i
		}
	}
	return min(last+1+contextLines, len(lines))
}

func count(hunk []line, except byte) (n int) {
	for _, l := range hunk {
		if l.mark != except {
			n++
		}
	}
	return n
}

func lineRange(first, count int) string {
	if count == 0 {
		first--
	}
	return fmt.Sprintf("%d,%d", first, count)
}

// header quotes a path as git does, and ends one that holds a space with a tab, for patch.
func header(path string) string {
	if !strings.ContainsFunc(path, func(r rune) bool { return r < ' ' || r == '"' || r == '\\' || r == 0x7f }) {
		if strings.Contains(path, " ") {
			return path + "\t"
		}
		return path
	}
	quoted := []byte{'"'}
	for _, c := range []byte(path) {
		if c < ' ' || c == '"' || c == '\\' || c == 0x7f {
			quoted = fmt.Appendf(quoted, `\%03o`, c)
		} else {
			quoted = append(quoted, c)
		}
	}
	return string(quoted) + `"`
}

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
		if p, found := seen[text]; found {
			seen[text] = places{p.inBefore, p.inAfter + 1, int32(j)}
		}
	}
	doneBefore, doneAfter := 0, 0
	for i, text := range before {
		// Edits never move a line, so one that is out of order is a coincidence.
		if p := seen[text]; p.inBefore == 1 && p.inAfter == 1 && int(p.place) >= doneAfter {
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
	// The library compares characters, so each distinct line becomes one, past the surrogates.
	const firstCode, lastCode = 0xe000, 0x10ffff
	if slices.Equal(before, after) {
		add(' ', before)
		return lines
	} else if len(before) == 0 || len(after) == 0 || len(before)+len(after) > lastCode-firstCode {
		add('-', before)
		add('+', after)
		return lines
	}
	codes := map[string]rune{}
	encode := func(texts []string) (runes []rune) {
		for _, text := range texts {
			if codes[text] == 0 {
				codes[text] = firstCode + rune(len(codes))
			}
			runes = append(runes, codes[text])
		}
		return runes
	}
	matcher := diffmatchpatch.New()
	matcher.DiffTimeout = 0 // the same input must give the same output
	for _, part := range matcher.DiffMainRunes(encode(before), encode(after), false) {
		switch n := len([]rune(part.Text)); part.Type {
		case diffmatchpatch.DiffEqual:
			add(' ', before[:n])
			before, after = before[n:], after[n:]
		case diffmatchpatch.DiffDelete:
			add('-', before[:n])
			before = before[n:]
		case diffmatchpatch.DiffInsert:
			add('+', after[:n])
			after = after[n:]
		}
	}
	return lines
}
