package readers

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/php"
)

// whyArgumentsUnread is for a reader that takes a tag's arguments only if the brackets fill the rest of its line.
// Otherwise it sees the tag without arguments, which no attribute stands for.
func whyArgumentsUnread(e entry, q Question) *Objection {
	if !e.TightBrackets {
		return nil
	}
	file := q.Decl.File
	if file.LineEnd(q.Span.Start) != "\n" {
		return &Objection{
			Message:    e.Name + " ignores the arguments of a tag in a file with these line ends",
			Help:       "change the file's line ends to LF; the arguments of its tags then count",
			AddsEffect: q.To == php.Attribute,
		}
	}
	// compare asks about the old spelling at the place of the new one, so the place decides.
	if !q.Decl.Doc.Contains(q.Span.Start) {
		return nil
	}
	rest := file.Source[q.NameSpan.End:file.LineAround(q.NameSpan.End).End]
	if !strings.HasPrefix(rest, "(") || !strings.HasSuffix(rest, ")") {
		const format = `%s ignores these arguments, because "(" does not follow the name or ")" does not end the line`
		return &Objection{
			Message:    fmt.Sprintf(format, e.Name),
			Help:       `if they should count, remove what stands before "(" and after ")"; if not, keep the tag`,
			AddsEffect: q.To == php.Attribute,
		}
	}
	return whyInAnotherForm(e, q)
}

// whyInAnotherForm finds a second tag that only the reader takes for the same one. It would stay, and then count.
func whyInAnotherForm(e entry, q Question) *Objection {
	file := q.Decl.File
	tags := profiles.Pattern(`(?m)^[ \t]+\*[ \t]+@((?i:` + regexp.QuoteMeta(q.Name) + `)\b.?)`)
	for _, match := range tags.FindAllStringSubmatchIndex(file.Text(q.Decl.Doc), -1) {
		written := php.Span{Start: q.Decl.Doc.Start + match[2], End: q.Decl.Doc.Start + match[3]}
		if file.Text(written) != q.Name+"(" {
			return &Objection{
				Message:    fmt.Sprintf("%s takes another tag of this docblock for @%s too", e.Name, q.Name),
				Help:       "remove one of the two",
				At:         Place{file.Path, file.Line(written.Start)},
				AddsEffect: q.To == php.Attribute,
			}
		}
	}
	return nil
}
