// Package dialect reads the docblock syntaxes of annotation libraries other than
// Doctrine's. Each yields plain php.Annotation nodes, whose arguments are those of
// the attribute that they stand for. It resolves no names and touches no file.
package dialect

import "github.com/annolint/annolint/php"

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

// newTag returns a tag without arguments, whose "@" is at the offset.
func (t *text) newTag(at, nameEnd int) Tag {
	return Tag{Annotation: &php.Annotation{
		Plain:    true,
		Name:     t.s[at+1 : nameEnd],
		NameSpan: t.span(at+1, nameEnd),
		Span:     t.span(at, nameEnd),
	}}
}

// add appends an argument whose value stands in the range.
func (t *text) add(tag Tag, name string, value *php.Value, start, end int) {
	value.Walk(func(v *php.Value) { v.Span = t.span(start, end) })
	nameEnd := min(start+len(name), end)
	tag.Args = append(tag.Args, php.Argument{Name: name, NameSpan: t.span(start, nameEnd), Value: value})
}

// fail records the tag's first fault, and drops the arguments read so far.
func (t *text) fail(tag Tag, start, end int, message string) {
	if tag.Err != nil {
		return
	}
	tag.Err = &php.SyntaxError{Span: t.span(start, end), Message: message}
	tag.Args = nil
}

// json reads the range as one JSON value. After a fault it returns nil.
func (t *text) json(tag Tag, start, end int) *php.Value {
	value, err := php.ParseJSON(t.s[start:end])
	if err != nil {
		t.fail(tag, start+err.Span.Start, start+err.Span.End, err.Message)
	}
	return value
}
