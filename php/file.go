// Package php turns PHP source into declarations, names, constant expressions
// and annotation nodes. It reads PHP 5.3 to 8.5, runs nothing and touches no file.
//
// Positions are byte offsets into File.Source. Statements are passed over by
// bracket matching, so expression syntax that is new to this package does not
// break it.
package php

import (
	"sort"
	"strings"
	"sync"
	"unicode/utf8"
)

// Span is the byte range [Start, End) of a file.
type Span struct{ Start, End int }

// Empty reports whether the span covers nothing.
func (s Span) Empty() bool { return s.End <= s.Start }

// Contains reports whether the offset lies in the span.
func (s Span) Contains(offset int) bool { return s.Start <= offset && offset < s.End }

// SyntaxError says where and why text could not be read.
type SyntaxError struct {
	Span    Span
	Message string
}

func (e *SyntaxError) Error() string { return e.Message }

// File is one parsed source file.
type File struct {
	Path   string
	Source string
	// Decls holds every declaration, nested ones too, each before its members.
	Decls []*Decl
	// Classes holds the class-likes among them.
	Classes []*Decl
	Scopes  []*Scope
	// Comments holds the comments that contain "@" or "annolint:".
	Comments    []Comment
	StrictTypes bool
	// Outline is true for what Skim returns: a file with Classes, and nothing else.
	Outline bool
	// Err is set when the declarations could not be read; there are then none.
	Err *SyntaxError

	linesOnce  sync.Once
	lineStarts []int
}

// Comment is a comment that may hold annotations or a suppression.
type Comment struct {
	Span  Span
	Scope *Scope
	// Doc is true for a docblock: "/**" followed by white space.
	Doc bool
	// Owner is the declaration whose getDocComment() returns this comment.
	Owner *Decl
	// Shadowed is true for a docblock that a later one replaced.
	Shadowed bool
	// Within is the innermost declaration around the comment.
	Within *Decl
	// Annotations holds what package docblock found here, dormant ones too.
	Annotations []*Annotation
}

// Text returns the source of a span.
func (f *File) Text(s Span) string { return f.Source[s.Start:s.End] }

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
	f.linesOnce.Do(func() {
		f.lineStarts = []int{0}
		for i := 0; i < len(f.Source); i++ {
			if c := f.Source[i]; c == '\n' || c == '\r' && !strings.HasPrefix(f.Source[i+1:], "\n") {
				f.lineStarts = append(f.lineStarts, i+1)
			}
		}
	})
	return sort.SearchInts(f.lineStarts, offset+1)
}

const byteOrderMark = "\xef\xbb\xbf"

// LineAround returns the line that holds the offset, without its line end.
func (f *File) LineAround(offset int) Span {
	// Nearly every line is shorter than this, and a search is cheaper than the table of lines.
	const near = 256
	from, to := max(offset-near, 0), min(offset+near, len(f.Source))
	line := Span{from + strings.LastIndexAny(f.Source[from:offset], "\r\n") + 1, len(f.Source)}
	if line.Start == from && from > 0 {
		number := f.Line(offset)
		line.Start = f.lineStarts[number-1]
	}
	if end := strings.IndexAny(f.Source[offset:to], "\r\n"); end >= 0 {
		line.End = offset + end
	} else if to < len(f.Source) {
		if number := f.Line(offset); number < len(f.lineStarts) {
			line.End = len(strings.TrimSuffix(f.Source[:f.lineStarts[number]-1], "\r"))
		}
	}
	return line
}

// LineEnd returns the line end in use at the offset.
func (f *File) LineEnd(offset int) string {
	at := f.LineAround(offset).End
	if at == len(f.Source) {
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
