package dialect

import (
	"strings"

	"github.com/annolint/annolint/php"
)

// text is a comment without its margins, and where each of its bytes stands in the file.
type text struct {
	s       string
	offsets []int
}

// withoutMargins drops each line's indentation, stars and one blank, and ends each line with "\n".
// The readers rely on that last "\n": a search for the end of a line always finds one.
func withoutMargins(source string, comment php.Span) *text {
	end := comment.End
	if strings.HasPrefix(source[comment.Start:], "/*") {
		beforeCloser := strings.TrimRight(source[:end-1], "* \t")
		end = max(comment.Start, len(beforeCloser))
	}
	var cleaned []byte
	var offsets []int
	marks := "/*#" // the first line holds the comment's opener
	for at := comment.Start; at < end; {
		rest := source[at:end]
		length := strings.IndexAny(rest, "\r\n")
		if length < 0 {
			length = len(rest)
		}
		content := withoutMargin(rest[:length], marks)
		marks = "*"
		cleaned = append(cleaned, content...)
		cleaned = append(cleaned, '\n')
		for i := length - len(content); i <= length; i++ {
			offsets = append(offsets, at+i)
		}
		at += length + 1
		if strings.HasPrefix(rest[length:], "\r\n") {
			at++
		}
	}
	return &text{string(cleaned), append(offsets, end)}
}

// withoutMargin turns "   * text" into "text". A line without one of the marks keeps its indentation.
func withoutMargin(line, marks string) string {
	unindented := strings.TrimLeft(line, " \t")
	content := strings.TrimLeft(unindented, marks)
	if content == unindented {
		return line
	}
	return strings.TrimPrefix(content, " ")
}

// span returns the place in the file of the bytes from start up to end.
func (t *text) span(start, end int) php.Span {
	start = min(start, len(t.s))
	end = min(end, len(t.s))
	if end <= start {
		return php.Span{Start: t.offsets[start], End: t.offsets[start]}
	}
	return php.Span{Start: t.offsets[start], End: t.offsets[end-1] + 1}
}

func isBlank(c byte) bool { return c == ' ' || c == '\t' || c == '\n' }

func isLetter(c byte) bool { return 'a' <= c|0x20 && c|0x20 <= 'z' }

func isQuote(c byte) bool { return c == '"' || c == '\'' }

func isOneOf(c byte, set string) bool { return strings.IndexByte(set, c) >= 0 }

// lineEnd returns the offset of the "\n" that ends the offset's line.
func (t *text) lineEnd(at int) int { return at + strings.IndexByte(t.s[at:], '\n') }

// trim narrows a range to what is not blank.
func (t *text) trim(start, end int) (int, int) {
	for start < end && isBlank(t.s[start]) {
		start++
	}
	for start < end && isBlank(t.s[end-1]) {
		end--
	}
	return start, end
}

// opensLine reports whether only blanks precede the offset on its line.
func (t *text) opensLine(at int) bool {
	before := strings.TrimRight(t.s[:at], " \t")
	return before == "" || before[len(before)-1] == '\n'
}

// skipWhile returns the offset of the first byte from at on that is no letter and not among the others.
func (t *text) skipWhile(at int, others string) int {
	for at < len(t.s) && (isLetter(t.s[at]) || isOneOf(t.s[at], others)) {
		at++
	}
	return at
}
