// Package diff prints unified diffs that git apply and patch accept.
package diff

import (
	"fmt"
	"slices"
	"strings"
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
		oldCount := countExcept(hunk, '+')
		newCount := countExcept(hunk, '-')
		oldLine += skipped
		newLine += skipped
		fmt.Fprintf(&out, "@@ -%s +%s @@\n", lineRange(oldLine, oldCount), lineRange(newLine, newCount))
		writeLines(&out, hunk)
		oldLine += oldCount
		newLine += newCount
		start += skipped + len(hunk)
	}
	return out.String()
}

// Created returns the diff that makes a new file.
func Created(path, text string) string {
	_, rest, _ := strings.Cut(Unified(path, "", text), "\n")
	return "--- /dev/null\n" + rest
}

func writeLines(out *strings.Builder, lines []line) {
	for _, l := range lines {
		out.WriteByte(l.mark)
		out.WriteString(l.text)
		if !strings.HasSuffix(l.text, "\n") {
			out.WriteString("\n\\ No newline at end of file\n")
		}
	}
}

func splitLines(text string) []string {
	return slices.AppendSeq(make([]string, 0, strings.Count(text, "\n")+1), strings.Lines(text))
}

// hunkEnd takes in each later change whose context would touch that of the one before it.
func hunkEnd(lines []line, firstChange int) int {
	last := firstChange
	for i := firstChange; i < len(lines) && i-last <= 2*contextLines+1; i++ {
		if lines[i].mark != ' ' {
			last = i
		}
	}
	return min(last+1+contextLines, len(lines))
}

func countExcept(hunk []line, mark byte) (n int) {
	for _, l := range hunk {
		if l.mark != mark {
			n++
		}
	}
	return n
}

func lineRange(first, count int) string {
	if count == 0 {
		// An empty range is named by the line before it.
		first--
	}
	return fmt.Sprintf("%d,%d", first, count)
}

// header quotes a path as git does, and ends one that holds a space with a tab, for patch.
func header(path string) string {
	if !strings.ContainsFunc(path, needsEscape) {
		if strings.Contains(path, " ") {
			return path + "\t"
		}
		return path
	}
	quoted := []byte{'"'}
	for _, c := range []byte(path) {
		if needsEscape(rune(c)) {
			quoted = fmt.Appendf(quoted, `\%03o`, c)
		} else {
			quoted = append(quoted, c)
		}
	}
	return string(quoted) + `"`
}

func needsEscape(r rune) bool {
	return r < ' ' || r == '"' || r == '\\' || r == 0x7f
}
