// Package dialect reads the docblock syntaxes of annotation libraries other than
// Doctrine's. Each yields plain php.Annotation nodes, whose arguments are those of
// the attribute that they stand for. It resolves no names and touches no file.
package dialect

import (
	"strings"

	"github.com/annolint/annolint/php"
)

// The dialects.
const (
	Minime    = "minime"
	Mindplay  = "mindplay"
	ItsMieger = "its-mieger"
	Bulton    = "bulton"
)

// Names lists the dialects.
var Names = []string{Minime, Mindplay, ItsMieger, Bulton}

// Tag is one annotation, and how it was written.
type Tag struct {
	*php.Annotation
	// Builds is true where the syntax itself says that the name is a class.
	Builds bool
	// FreeText is true when the one argument is text that the annotation's class would parse.
	FreeText bool
}

// Parse returns the tags of the comment at a span. Those that skip names are not read further, and not returned.
func Parse(dialect, source string, comment php.Span, skip func(name string) bool) []Tag {
	t := withoutMargins(source, comment)
	switch dialect {
	case Minime:
		return t.minime(skip)
	case Mindplay:
		return t.mindplay(skip)
	case ItsMieger:
		return t.itsMieger(skip)
	}
	return t.bulton(skip)
}

// text is a comment without its margins, and where each of its bytes stands in the file.
type text struct {
	s       string
	offsets []int
}

// withoutMargins drops each line's indentation, stars and one blank, and ends each line with "\n".
func withoutMargins(source string, comment php.Span) *text {
	end := comment.End
	if strings.HasPrefix(source[comment.Start:], "/*") {
		end = max(comment.Start, len(strings.TrimRight(source[:end-1], "* \t")))
	}
	var cleaned []byte
	var offsets []int
	for at := comment.Start; at < end; {
		line := source[at:end]
		length := strings.IndexAny(line, "\r\n")
		if length < 0 {
			length = len(line)
		}
		content, marks := strings.TrimLeft(line[:length], " \t"), "*"
		if at == comment.Start {
			marks = "/*#"
		}
		if rest := strings.TrimLeft(content, marks); rest != content {
			content = strings.TrimPrefix(rest, " ")
		} else {
			content = line[:length]
		}
		for i := length - len(content); i <= length; i++ {
			offsets = append(offsets, at+i)
		}
		cleaned = append(append(cleaned, content...), '\n')
		if at += length + 1; strings.HasPrefix(line[length:], "\r\n") {
			at++
		}
	}
	return &text{string(cleaned), append(offsets, end)}
}

// span returns the place in the file of the bytes from start up to end.
func (t *text) span(start, end int) php.Span {
	start, end = min(start, len(t.s)), min(end, len(t.s))
	if end <= start {
		return php.Span{Start: t.offsets[start], End: t.offsets[start]}
	}
	return php.Span{Start: t.offsets[start], End: t.offsets[end-1] + 1}
}

func isBlank(c byte) bool { return c == ' ' || c == '\t' || c == '\n' }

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
	for at < len(t.s) && ('a' <= t.s[at]|0x20 && t.s[at]|0x20 <= 'z' || strings.IndexByte(others, t.s[at]) >= 0) {
		at++
	}
	return at
}

func (t *text) newTag(at, nameEnd int) Tag {
	return Tag{Annotation: &php.Annotation{Plain: true, Name: t.s[at+1 : nameEnd], NameSpan: t.span(at+1, nameEnd), Span: t.span(at, nameEnd)}}
}

// add appends an argument whose value stands in the range.
func (t *text) add(tag Tag, name string, value *php.Value, start, end int) {
	value.Walk(func(v *php.Value) { v.Span = t.span(start, end) })
	tag.Args = append(tag.Args, php.Argument{Name: name, NameSpan: t.span(start, start+min(len(name), end-start)), Value: value})
}

func (t *text) fail(tag Tag, start, end int, message string) {
	if tag.Err == nil {
		tag.Err, tag.Args = &php.SyntaxError{Span: t.span(start, end), Message: message}, nil
	}
}

// json reads the range as one JSON value. After a fault it returns nil.
func (t *text) json(tag Tag, start, end int) *php.Value {
	value, err := php.ParseJSON(t.s[start:end])
	if err != nil {
		t.fail(tag, start+err.Span.Start, start+err.Span.End, err.Message)
	}
	return value
}
