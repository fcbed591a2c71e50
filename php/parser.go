package php

import (
	"fmt"
	"slices"
	"strings"
)

// MaxNesting limits how deep declarations, values and interpolations may nest.
// Real code stays below 30; the limit keeps the stack small on any input.
const MaxNesting = 200

// maxItems limits how many declarations, attributes and values a file may have, with the "@" and commas of its
// comments. Each takes some hundred bytes in each stage. Real files stay below 20,000.
const maxItems = 500_000

// Parse reads a file's declarations and attributes. Docblocks are located but
// not read: that is package docblock's job.
func Parse(path, source string) *File {
	file := &File{Path: path, Source: source}
	p := &parser{lexer: NewLexer(source), file: file, docComment: noComment}
	file.Err = p.attempt(p.wholeFile)
	if file.Err != nil {
		file.Decls = nil
		file.Classes = nil
		file.Comments = nil
	}
	return file
}

func (p *parser) wholeFile() {
	p.rejectWideEncodings()
	p.openScope("", 0)
	p.next()
	p.topLevel()
	p.scope.Span.End = len(p.file.Source)
}

// parser descends recursively with one token in hand. It gives up at the
// first fault: fail panics, and attempt recovers.
type parser struct {
	lexer     Lexer
	tok, prev Token
	file      *File
	scope     *Scope
	// owner is the innermost declaration around the token.
	owner *Decl
	// doc is the docblock that PHP would give to the next declaration, and
	// docComment its index in file.Comments or noComment.
	doc        Span
	docComment int
	// depth counts the levels of recursion, up to MaxNesting.
	depth int
	// items counts towards maxItems.
	items int
	// brackets holds those that pass has opened and not yet closed.
	brackets []Token
	// spare holds declarations that are allocated and not yet used.
	spare []Decl

	// These are set while skimming. The last two are memory that serves file after file.
	matters      func(comment string, scope *Scope) bool
	slab         []Decl
	spareImports []Import
}

// attempt turns the panic of fail into a result.
func (p *parser) attempt(parse func()) (err *SyntaxError) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case *SyntaxError:
			err = cause
		default:
			panic(cause)
		}
	}()
	parse()
	return nil
}

func (p *parser) fail(at Span, message string) { panic(&SyntaxError{at, message}) }

func (p *parser) unexpected(want string) {
	found := "the end of the file"
	if p.tok.Kind != TokenEOF {
		found = fmt.Sprintf("%.30q", p.text())
	}
	p.fail(p.tok.Span, "expected "+want+", found "+found)
}

// rejectWideEncodings knows such a file by its byte order mark, or by the zero byte beside its first "<".
func (p *parser) rejectWideEncodings() {
	for _, start := range [...]string{"\xff\xfe", "\xfe\xff", "<\x00", "\x00<", "\x00\x00\xfe\xff"} {
		if strings.HasPrefix(p.file.Source, start) {
			p.fail(Span{}, "the file is UTF-16 or UTF-32, which PHP does not run; save it as UTF-8")
		}
	}
}

// descend enters one level of nesting. The caller lowers depth again when it leaves.
func (p *parser) descend() {
	p.depth++
	if p.depth > MaxNesting {
		p.fail(p.tok.Span, fmt.Sprintf("nested more than %d levels deep", MaxNesting))
	}
}

func (p *parser) countItems(more int) {
	p.items += more
	if p.items > maxItems {
		p.fail(p.tok.Span, fmt.Sprintf("this file has more than %d declarations, annotations and values", maxItems))
	}
}

// next moves to the next token that is no comment.
func (p *parser) next() {
	p.prev = p.tok
	for {
		p.tok = p.lexer.Next()
		switch p.tok.Kind {
		case TokenComment, TokenDocComment:
			p.comment()
			continue
		case TokenUnclosed:
			p.failUnclosed()
		}
		// PHP forgets the last docblock at every closing brace.
		if p.tok.Char == '}' {
			p.dropDoc()
		}
		return
	}
}

// failUnclosed points at the token's first character, because the token runs to the end of the file.
func (p *parser) failUnclosed() {
	opener := Span{p.tok.Start, p.tok.Start + 1}
	switch {
	case p.lexer.tooDeep:
		p.fail(opener, fmt.Sprintf("strings nested more than %d levels deep", MaxNesting))
	case p.text()[0] == '/':
		p.fail(opener, "this comment is never closed")
	default:
		p.fail(opener, "this string is never closed")
	}
}

// peek returns the token after the current one.
func (p *parser) peek() Token {
	ahead := p.lexer
	for {
		token := ahead.Next()
		if token.Kind != TokenComment && token.Kind != TokenDocComment {
			return token
		}
	}
}

func (p *parser) text() string { return p.file.Source[p.tok.Start:p.tok.End] }

// is reports whether the token is the keyword or operator, which must be in lower case.
func (p *parser) is(word string) bool {
	return p.tok.End-p.tok.Start == len(word) && p.tok.Kind != TokenHTML && strings.EqualFold(p.text(), word)
}

// accept takes the token if it is the word, and reports whether it was.
func (p *parser) accept(word string) bool {
	found := p.is(word)
	if found {
		p.next()
	}
	return found
}

func (p *parser) expect(word string) {
	if !p.accept(word) {
		p.unexpected(`"` + word + `"`)
	}
}

// endStatement takes the ";", which may be left out before "?>".
func (p *parser) endStatement() {
	if p.tok.Kind != TokenCloseTag {
		p.expect(";")
	}
}

// name takes a name. If there is none, the error says that it expected what.
func (p *parser) name(what string) (string, Span) {
	if p.tok.Kind != TokenName {
		p.unexpected(what)
	}
	p.next()
	return p.file.Text(p.prev.Span), p.prev.Span
}

func (p *parser) className() string {
	name, at := p.name("a class name")
	return p.scope.Resolve(name, at.Start)
}

// head is what precedes a declaration's keyword or name.
type head struct {
	start, afterAttributes int
	attributes             []*Annotation
	modifiers              Modifiers
}

// declare adds a declaration to the file. The caller fills in its name and its end.
func (p *parser) declare(kind DeclKind, h head) *Decl {
	p.countItems(1)
	// Declarations are allocated in batches. These start small, because most files have few.
	if len(p.spare) == 0 {
		p.spare = make([]Decl, min(4+len(p.file.Decls)/4, 32))
	}
	if len(h.attributes) > 0 && p.skimming() {
		panic(errMatters)
	}
	d := &p.spare[0]
	p.spare = p.spare[1:]
	d.Kind = kind
	d.Modifiers = h.modifiers
	d.Span.Start = h.start
	d.Head = h.afterAttributes
	d.File = p.file
	d.Scope = p.scope
	d.Parent = p.owner
	d.Attributes = h.attributes
	// Clipping makes the append of docblock annotations copy the list, and leave Attributes alone.
	d.Annotations = slices.Clip(h.attributes)
	for _, attribute := range h.attributes {
		attribute.Walk(func(a *Annotation) { a.Decl = d })
	}
	p.file.Decls = append(p.file.Decls, d)
	return d
}

// within parses the inside of a declaration.
func (p *parser) within(d *Decl, parse func()) {
	p.descend()
	outer := p.owner
	p.owner = d
	parse()
	p.owner = outer
	p.depth--
	d.Span.End = p.prev.End
}
