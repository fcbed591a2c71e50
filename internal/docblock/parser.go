package docblock

import (
	"strings"
	"unicode/utf8"

	"github.com/annolint/annolint/php"
)

type parser struct {
	lexer     lexer
	prev, tok token
	resolver  Resolver
	decl      *php.Decl
	// open holds the brackets that are not closed yet.
	open []token
	err  *php.SyntaxError
}

// Parse returns the annotations that Doctrine's parser meets in the docblock at
// the span. Where Doctrine would throw, the annotation has Err set or an empty
// Class, and parsing goes on so that the rest can be reported too.
func Parse(source string, doc php.Span, decl *php.Decl, resolver Resolver) []*php.Annotation {
	input := doctrineInput(source, doc)
	if input.Empty() || !utf8.ValidString(source[input.Start:input.End]) {
		return nil
	}
	p := newParser(source, input, decl, resolver)
	var found []*php.Annotation
	for p.tok.kind != end {
		// An "@" that touches the token before it starts nothing, as in me@example.org.
		glued := p.prev.kind != end && p.adjacent()
		if p.tok.kind != '@' || glued || !p.nameFollows() {
			p.next()
			continue
		}
		a := p.topLevel()
		if a != nil {
			found = append(found, a)
		}
	}
	return found
}

func newParser(source string, input php.Span, decl *php.Decl, resolver Resolver) *parser {
	p := &parser{lexer: lexer{source[:input.End], input.Start}, decl: decl, resolver: resolver}
	p.next()
	return p
}

// doctrineInput returns the part of a docblock that Doctrine hands to its
// lexer. That starts at the first "@" after a blank or a star.
func doctrineInput(source string, doc php.Span) php.Span {
	text := strings.TrimRight(source[doc.Start:doc.End], "* /")
	for i := 1; i < len(text); i++ {
		found := strings.IndexByte(text[i:], '@')
		if found < 0 {
			break
		}
		i += found
		before := text[i-1]
		if before == ' ' || before == '*' || before == '\t' {
			return php.Span{Start: doc.Start + i, End: doc.Start + len(text)}
		}
	}
	return php.Span{}
}

func (p *parser) next() {
	p.prev = p.tok
	p.tok = p.lexer.next()
}

func (p *parser) peek() token {
	ahead := p.lexer
	return ahead.next()
}

func (p *parser) text(t token) string { return p.lexer.src[t.Start:t.End] }

// adjacent reports whether the token touches the one before it, as Doctrine measures that.
func (p *parser) adjacent() bool { return p.tok.Start == p.prev.Start+p.prev.length }

func (p *parser) nameFollows() bool {
	name := p.peek()
	return (name.kind == identifier || name.kind == '\\') && name.Start == p.tok.End
}

// accept takes a token of the kind. After an error it takes nothing.
func (p *parser) accept(k kind) bool {
	found := p.tok.kind == k && p.err == nil
	if found {
		p.next()
	}
	return found
}

// topLevel reads an annotation that is not nested. It puts a fault on the
// annotation, and leaves the parser ready for the next one.
func (p *parser) topLevel() *php.Annotation {
	start := p.tok.Span
	a := p.annotation()
	if p.err == nil {
		return a
	}
	if a == nil {
		// The fault is in the name, so only the "@" is known.
		a = &php.Annotation{Span: start, NameSpan: start, Decl: p.decl}
	}
	a.Err = p.err
	a.Args = nil
	p.skipToNextLineAnnotation()
	p.err = nil
	p.open = nil
	return a
}

// annotation returns nil for a tag that Doctrine ignores.
func (p *parser) annotation() *php.Annotation {
	start := p.tok.Start
	p.next()
	name, nameSpan := p.identifier()
	if p.err != nil {
		return nil
	}
	// Doctrine ignores a name with a hyphen, such as @psalm-return.
	if p.tok.kind == '-' && p.adjacent() {
		return nil
	}
	meaning := p.resolver.Annotation(name)
	if meaning.Ignored {
		return nil
	}
	a := &php.Annotation{
		Name:     name,
		NameSpan: nameSpan,
		Class:    meaning.Class,
		Borrowed: meaning.Borrowed,
		Decl:     p.decl,
		Nested:   len(p.open) > 0,
	}
	switch {
	case a.Class != "" || a.Nested:
		p.arguments(a)
	case p.tok.kind == '(' && p.adjacent():
		// Prose may follow an unknown tag, so its arguments count only if they parse.
		before := *p
		p.arguments(a)
		if p.err != nil {
			*p = before
			a.Args = nil
		}
	}
	a.Span = php.Span{Start: start, End: p.prev.End}
	return a
}

func (p *parser) identifier() (string, php.Span) {
	span := p.tok.Span
	if !p.accept(identifier) {
		p.fail("a name")
		return "", span
	}
	name := p.text(p.prev)
	for p.adjacent() && p.accept('\\') {
		if !p.accept(identifier) {
			p.fail("a name")
		}
		name += `\` + p.text(p.prev)
	}
	return name, php.Span{Start: span.Start, End: p.prev.End}
}

func (p *parser) onNewLine() bool {
	return strings.ContainsAny(p.lexer.src[p.prev.End:p.tok.Start], "\r\n")
}
