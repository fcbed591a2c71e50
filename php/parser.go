package php

import (
	"fmt"
	"slices"
	"strings"
)

// MaxNesting limits how deep declarations, values and interpolations may nest.
// Real code stays below 30; the limit keeps the stack small on any input.
const MaxNesting = 200

// Parse reads a file's declarations and attributes. Docblocks are located but
// not read: that is package docblock's job.
func Parse(path, source string) *File {
	file := &File{Path: path, Source: source}
	p := &parser{lexer: NewLexer(source), file: file, docComment: -1}
	file.Err = p.attempt(p.wholeFile)
	if file.Err != nil {
		file.Decls, file.Classes, file.Comments = nil, nil, nil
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

type parser struct {
	lexer     Lexer
	tok, prev Token
	file      *File
	scope     *Scope
	owner     *Decl
	// doc is the docblock that PHP would give to the next declaration, and
	// docComment its index in file.Comments or -1.
	doc        Span
	docComment int
	depth      int
	brackets   []Token
	spare      []Decl

	// These are set while skimming.
	matters      func(comment string, scope *Scope) bool
	slab         []Decl
	spareImports []Import
}

// attempt turns the panic of fail into a result.
func (p *parser) attempt(parse func()) (err *SyntaxError) {
	defer func() {
		if cause := recover(); cause != nil {
			var ok bool
			if err, ok = cause.(*SyntaxError); !ok {
				panic(cause)
			}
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

func (p *parser) rejectWideEncodings() {
	for _, start := range [...]string{"\xff\xfe", "\xfe\xff", "<\x00", "\x00<", "\x00\x00\xfe\xff"} {
		if strings.HasPrefix(p.file.Source, start) {
			p.fail(Span{}, "the file is UTF-16 or UTF-32, which PHP does not run; save it as UTF-8")
		}
	}
}

func (p *parser) descend() {
	if p.depth++; p.depth > MaxNesting {
		p.fail(p.tok.Span, fmt.Sprintf("nested more than %d levels deep", MaxNesting))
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
			if p.lexer.tooDeep {
				p.fail(Span{p.tok.Start, p.tok.Start + 1}, fmt.Sprintf("strings nested more than %d levels deep", MaxNesting))
			}
			what := "string"
			if p.text()[0] == '/' {
				what = "comment"
			}
			p.fail(Span{p.tok.Start, p.tok.Start + 1}, "this "+what+" is never closed")
		}
		if p.tok.Char == '}' {
			p.dropDoc()
		}
		return
	}
}

// peek returns the token after the current one.
func (p *parser) peek() Token {
	for ahead := p.lexer; ; {
		if token := ahead.Next(); token.Kind != TokenComment && token.Kind != TokenDocComment {
			return token
		}
	}
}

func (p *parser) comment() {
	isDoc, index := p.tok.Kind == TokenDocComment, -1
	if p.skimming() {
		if p.matters(p.text(), p.scope) {
			panic(errMatters)
		}
	} else if text := p.text(); strings.IndexByte(text, '@') >= 0 || strings.Contains(text, "annolint:") {
		index = len(p.file.Comments)
		p.file.Comments = append(p.file.Comments, Comment{Span: p.tok.Span, Scope: p.scope, Doc: isDoc, Within: p.owner})
	}
	if isDoc {
		if p.docComment >= 0 {
			p.file.Comments[p.docComment].Shadowed = true
		}
		p.doc, p.docComment = p.tok.Span, index
	}
}

// takeDoc is called where PHP's grammar takes the last docblock that its lexer saw.
func (p *parser) takeDoc(d *Decl) {
	d.Doc = p.doc
	if p.docComment >= 0 {
		p.file.Comments[p.docComment].Owner = d
	}
	p.dropDoc()
}

func (p *parser) dropDoc() { p.doc, p.docComment = Span{}, -1 }

func (p *parser) text() string { return p.file.Source[p.tok.Start:p.tok.End] }

// is reports whether the token is the keyword or operator, which must be in lower case.
func (p *parser) is(word string) bool {
	return p.tok.End-p.tok.Start == len(word) && p.tok.Kind != TokenHTML && strings.EqualFold(p.text(), word)
}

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

func (p *parser) endStatement() {
	if p.tok.Kind != TokenCloseTag {
		p.expect(";")
	}
}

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

func (p *parser) declare(kind DeclKind, h head) *Decl {
	if len(p.spare) == 0 {
		p.spare = make([]Decl, min(4+len(p.file.Decls)/4, 32))
	}
	if len(h.attributes) > 0 && p.skimming() {
		panic(errMatters)
	}
	d := &p.spare[0]
	p.spare = p.spare[1:]
	d.Kind, d.Modifiers, d.Span.Start, d.Head = kind, h.modifiers, h.start, h.afterAttributes
	d.File, d.Scope, d.Parent = p.file, p.scope, p.owner
	d.Attributes, d.Annotations = h.attributes, slices.Clip(h.attributes)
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
