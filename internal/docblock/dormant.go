package docblock

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/annolint/annolint/php"
)

// withDormant merges the live annotations of a comment with those that look
// like annotations to a person and that Doctrine does not see.
func withDormant(file *php.File, comment *php.Comment, live []*php.Annotation, resolver Resolver) []*php.Annotation {
	source := file.Source[:comment.Span.End]
	if !strings.HasPrefix(source[comment.Span.Start:], "/*") {
		return nil // a line comment is how people switch an annotation off
	}
	var all []*php.Annotation
	from := comment.Span.Start
	for {
		found := strings.IndexByte(source[from:], '@')
		if found < 0 {
			return append(all, live...)
		}
		at := from + found
		if len(live) > 0 && live[0].Span.Start <= at {
			if live[0].Err != nil {
				return append(all, live...) // what a broken annotation hides cannot be told
			}
			all = append(all, live[0])
			from = live[0].Span.End
			live = live[1:]
			continue
		}
		from = at + 1
		if !followsAnnotation(source[:at], all) && !opensLine(source[comment.Span.Start:at]) {
			continue
		}
		a := parseDormant(source, at, comment, resolver)
		if a == nil {
			continue
		}
		reason := unreadReason(comment)
		if reason == php.Live {
			reason = missedReason(source, comment.Span, at)
		}
		a.Walk(func(each *php.Annotation) { each.Dormant = reason })
		all = append(all, a)
		from = a.Span.End
		// A stray quote may end inside this annotation, and Doctrine then sees what follows.
		if len(live) > 0 {
			from = min(from, live[0].Span.Start)
		}
	}
}

// followsAnnotation reports whether the text ends with the last annotation
// found, and perhaps a separator. That is the place of @B in "@A(),@B".
func followsAnnotation(before string, found []*php.Annotation) bool {
	if len(found) == 0 {
		return false
	}
	last := found[len(found)-1]
	return strings.Trim(before[last.Span.End:], ",;") == ""
}

// opensLine reports whether only the comment's margin ends the text. An "@" elsewhere is prose.
func opensLine(before string) bool {
	before = strings.TrimRightFunc(before, isMargin)
	return before == "/" || strings.HasSuffix(before, "\n") || strings.HasSuffix(before, "\r")
}

func isMargin(r rune) bool {
	if r == '\n' || r == '\r' {
		return false
	}
	return r == '*' || unicode.IsSpace(r)
}

// parseDormant reads the annotation at an "@" that Doctrine passed over. It
// returns nil unless the name is that of a class, because the rest may be prose.
func parseDormant(source string, at int, comment *php.Comment, resolver Resolver) *php.Annotation {
	p := newParser(source, php.Span{Start: at, End: comment.Span.End - len("*/")}, comment.Owner, resolver)
	if !p.nameFollows() {
		return nil
	}
	a := p.annotation()
	if a == nil || a.Class == "" {
		return nil
	}
	if p.err != nil {
		// Doctrine never gets to these arguments, so a fault in them is not reported.
		a.Args = nil
		a.Span.End = a.NameSpan.End
	}
	return a
}

// missedReason says why Doctrine passes over the "@" at the offset, in a docblock that it does read.
func missedReason(source string, doc php.Span, at int) php.Dormancy {
	input := doctrineInput(source, doc)
	if input.Empty() || at < input.Start {
		return php.InFirstColumn
	}
	if !utf8.ValidString(source[input.Start:input.End]) {
		return php.AfterInvalidUTF8
	}
	tokens := lexer{source[:input.End], input.Start}
	for {
		t := tokens.next()
		if t.kind == end || t.Start >= at {
			return php.Glued
		}
		if t.Contains(at) {
			return php.InsideQuotes
		}
	}
}
