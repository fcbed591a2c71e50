package php

import (
	"sort"
	"strings"
	"unicode/utf8"
)

const byteOrderMark = "\xef\xbb\xbf"

// Position returns the line and column of an offset. Both count from 1, columns in characters.
func (f *File) Position(offset int) (line, column int) {
	line = f.Line(offset)
	before := f.Source[f.lineStarts[line-1]:offset]
	if line == 1 {
		before = strings.TrimPrefix(before, byteOrderMark)
	}
	return line, utf8.RuneCountInString(before) + 1
}

// Line returns the line of an offset, counted from 1.
func (f *File) Line(offset int) int {
	f.linesOnce.Do(f.findLineStarts)
	return sort.SearchInts(f.lineStarts, offset+1)
}

// findLineStarts takes "\n", "\r\n" and a lone "\r" for line ends, as PHP does.
func (f *File) findLineStarts() {
	f.lineStarts = []int{0}
	for i := 0; i < len(f.Source); i++ {
		c := f.Source[i]
		if c == '\n' || c == '\r' && !strings.HasPrefix(f.Source[i+1:], "\n") {
			f.lineStarts = append(f.lineStarts, i+1)
		}
	}
}

// LineAround returns the line that holds the offset, without its line end.
func (f *File) LineAround(offset int) Span {
	return Span{f.startOfLine(offset), f.endOfLine(offset)}
}

// nearby is how far to search for a line end. Nearly every line is shorter
// than this, and a search is cheaper than the table of lines.
const nearby = 256

func (f *File) startOfLine(offset int) int {
	from := max(offset-nearby, 0)
	found := strings.LastIndexAny(f.Source[from:offset], "\r\n")
	if found >= 0 {
		return from + found + 1
	}
	if from == 0 {
		return 0
	}
	line := f.Line(offset)
	return f.lineStarts[line-1]
}

func (f *File) endOfLine(offset int) int {
	to := min(offset+nearby, len(f.Source))
	found := strings.IndexAny(f.Source[offset:to], "\r\n")
	if found >= 0 {
		return offset + found
	}
	if to == len(f.Source) {
		return to
	}
	line := f.Line(offset)
	if line == len(f.lineStarts) {
		return len(f.Source)
	}
	// The line end before the next line has one byte, or two if it is "\r\n".
	nextStart := f.lineStarts[line]
	return len(strings.TrimSuffix(f.Source[:nextStart-1], "\r"))
}

// LineEnd returns the line end in use at the offset.
func (f *File) LineEnd(offset int) string {
	at := f.LineAround(offset).End
	if at == len(f.Source) {
		// The last line has no line end, so the file's first one stands in for it.
		at = strings.IndexAny(f.Source, "\r\n")
	}
	switch {
	case at < 0 || f.Source[at] == '\n':
		return "\n"
	case strings.HasPrefix(f.Source[at:], "\r\n"):
		return "\r\n"
	}
	return "\r"
}

// Indentation returns the white space that starts the offset's line.
func (f *File) Indentation(offset int) string {
	line := f.Text(f.LineAround(offset))
	return line[:len(line)-len(strings.TrimLeft(line, " \t"))]
}

// StartsLine reports whether only indentation precedes the offset on its line.
func (f *File) StartsLine(offset int) bool {
	before := strings.TrimRight(f.Source[:offset], " \t")
	return strings.HasSuffix(before, "\n") || strings.HasSuffix(before, "\r")
}
