package selfcheck

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/php"
)

// cursor walks a file's tokens, apart from its docblocks and some spans.
type cursor struct {
	file  *php.File
	lexer php.Lexer
	// skipped is sorted, and holds the spans that are still to come.
	skipped []php.Span
	// docblocks collects those that were passed outside the skipped spans.
	docblocks []php.Span
	// previous is the token before the current one, comments aside.
	previous, current php.Token
}

func newCursor(file *php.File, skipped []php.Span) *cursor {
	slices.SortFunc(skipped, byStart)
	return &cursor{file: file, lexer: php.NewLexer(file.Source), skipped: skipped}
}

func byStart(a, b php.Span) int { return a.Start - b.Start }

// cursorIn walks only one declaration, without its attributes.
func cursorIn(decl *php.Decl) *cursor {
	file := decl.File
	outside := []php.Span{{End: decl.Span.Start}, {Start: decl.Span.End, End: len(file.Source)}}
	return newCursor(file, append(metadataAndImports(file), outside...))
}

// skip passes over a declaration too, which may be nil.
func (c *cursor) skip(decl *php.Decl) {
	if decl != nil {
		c.skipped = append(c.skipped, decl.Span)
		slices.SortFunc(c.skipped, byStart)
	}
}

// skipParent passes over the two words after a class's name, which are "extends" and the parent.
func (c *cursor) skipParent(class *php.Decl) {
	head := newCursor(c.file, []php.Span{{End: class.NameSpan.End}, {Start: class.Body.Start, End: len(c.file.Source)}})
	for words := 0; words < 2; {
		token := head.next()
		if token.Kind != php.TokenComment {
			c.skipped = append(c.skipped, token.Span)
			words++
		}
	}
	slices.SortFunc(c.skipped, byStart)
}

func (c *cursor) next() php.Token {
	for {
		token := c.lexer.Next()
		for len(c.skipped) > 0 && c.skipped[0].End <= token.Start {
			c.skipped = c.skipped[1:]
		}
		if token.Kind != php.TokenEOF && len(c.skipped) > 0 && c.skipped[0].Start <= token.Start {
			continue
		}
		switch token.Kind {
		case php.TokenDocComment:
			c.docblocks = append(c.docblocks, token.Span)
			continue
		case php.TokenComment:
		default:
			c.previous = c.current
			c.current = token
		}
		return token
	}
}

// text leaves out the white space that belongs to an open tag, since a new import goes after it.
func (c *cursor) text(token php.Token) string {
	if token.Kind == php.TokenOpenTag {
		return strings.TrimSpace(c.file.Text(token.Span))
	}
	return c.file.Text(token.Span)
}

// resolve returns the class that the current token would name, or "" if it can name none.
func (c *cursor) resolve(token php.Token) string {
	if token.Kind != php.TokenName {
		return ""
	}
	switch strings.ToLower(c.file.Text(c.previous.Span)) {
	case "->", "?->", "::", "function", "const", "namespace":
		return ""
	}
	for _, scope := range c.file.Scopes {
		if scope.Span.Contains(token.Start) {
			return scope.Resolve(c.file.Text(token.Span), token.Start)
		}
	}
	return ""
}

// find moves on past the next token with that text and meaning, and reports whether there is one.
func (c *cursor) find(text, class string) bool {
	for token := c.next(); token.Kind != php.TokenEOF; token = c.next() {
		if c.text(token) == text && strings.EqualFold(c.resolve(token), class) {
			return true
		}
	}
	return false
}
