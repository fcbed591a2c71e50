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
	for at := comment.Span.Start; ; at++ {
		found := strings.IndexByte(source[at:], '@')
		if found < 0 {
			return append(all, live...)
		}
		at += found
		if len(live) > 0 && live[0].Span.Start <= at {
			if live[0].Err != nil {
				return append(all, live...) // what a broken annotation hides cannot be told
			}
			all, at, live = append(all, live[0]), live[0].Span.End-1, live[1:]
			continue
		}
		afterAnnotation := len(all) > 0 && strings.Trim(source[all[len(all)-1].Span.End:at], ",;") == ""
		if !afterAnnotation && !opensLine(source[comment.Span.Start:at]) {
			continue
		}
		if a := parseDormant(source, at, comment, resolver); a != nil {
			if a.Dormant = unreadReason(comment); a.Dormant == php.Live {
				a.Dormant = missedReason(source, comment.Span, at)
			}
			a.Walk(func(nested *php.Annotation) { nested.Dormant = a.Dormant })
			all = append(all, a)
			// A stray quote may end inside this annotation, and Doctrine then sees what follows.
			if at = a.Span.End - 1; len(live) > 0 {
				at = min(at, live[0].Span.Start-1)
			}
		}
	}
}

// opensLine reports whether only the comment's margin ends the text. An "@" elsewhere is prose.
func opensLine(before string) bool {
	before = strings.TrimRightFunc(before, func(r rune) bool { return r == '*' || r != '\n' && r != '\r' && unicode.IsSpace(r) })
	return before == "/" || strings.HasSuffix(before, "\n") || strings.HasSuffix(before, "\r")
}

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
		a.Args, a.Span.End = nil, a.NameSpan.End
	}
	return a
}

func missedReason(source string, doc php.Span, at int) php.Dormancy {
	input := doctrineInput(source, doc)
	if input.Empty() || at < input.Start {
		return php.InFirstColumn
	} else if !utf8.ValidString(source[input.Start:input.End]) {
		return php.AfterInvalidUTF8
	}
	for tokens := (lexer{source[:input.End], input.Start}); ; {
		if t := tokens.next(); t.kind == end || t.Start >= at {
			return php.Glued
		} else if t.Contains(at) {
			return php.InsideQuotes
		}
	}
}
