package php

import "strings"

// Before PHP 8 was released, attributes were <<Name(args)>> and then @@Name(args).

// atDraftMark reports whether the token is "<<" or the first of "@@".
func (p *parser) atDraftMark() bool {
	if p.tok.Kind != TokenOperator {
		return false
	}
	// This runs for every token in a body, and Char rules out most of them without a look at the source.
	if p.tok.Char == 0 {
		return p.text() == "<<"
	}
	return p.tok.Char == '@' && strings.HasPrefix(p.file.Source[p.tok.End:], "@")
}

// atDraftAttribute tells such an attribute among statements from a shift or a
// doubly silenced call: it follows no operand, and a declaration follows it.
func (p *parser) atDraftAttribute() bool {
	if p.afterOperand() {
		return false
	}
	// The trial has a file of its own, so that the comments it meets are not recorded twice.
	ahead := parser{
		lexer:      p.lexer,
		tok:        p.tok,
		file:       &File{Source: p.file.Source},
		scope:      p.scope,
		docComment: noComment,
		depth:      p.depth,
	}
	if err := ahead.attempt(ahead.passDraftGroups); err != nil {
		return false
	}
	if ahead.tok.Kind == TokenAttribute || ahead.is("static") || ahead.is("const") {
		return true
	}
	return ahead.tok.Kind == TokenName && ahead.atDeclaration()
}

// afterOperand reports whether the previous token can end the left side of a shift, as in "$a << B".
func (p *parser) afterOperand() bool {
	switch p.prev.Kind {
	case TokenVariable, TokenNumber, TokenString:
		return true
	case TokenName:
		// A declaration can follow these two: "new <<A>> class {}" and "return <<A>> function () {}".
		word := p.file.Text(p.prev.Span)
		return word != "new" && word != "return"
	}
	return p.prev.Char == ')' || p.prev.Char == ']'
}

// passDraftGroups moves over all the draft attributes here, and builds nothing.
func (p *parser) passDraftGroups() {
	for p.atDraftMark() {
		bracketed := p.draftOpener()
		p.passDraftAttribute()
		if !bracketed {
			continue
		}
		for p.accept(",") {
			p.passDraftAttribute()
		}
		p.expect(">>")
	}
}

// passDraftAttribute passes over the arguments by their brackets alone, which keeps nested attempts linear.
func (p *parser) passDraftAttribute() {
	p.name("a name")
	open := 0
	for p.tok.Kind != TokenEOF && (open > 0 || p.tok.Char == '(') {
		switch p.tok.Char {
		case '(':
			open++
		case ')':
			open--
		case '@':
			p.unexpected("a value")
		}
		p.next()
	}
}

// draftOpener takes the mark, and reports whether it is the one that needs closing.
func (p *parser) draftOpener() (bracketed bool) {
	if p.accept("<<") {
		return true
	}
	// "@@" is two tokens.
	p.next()
	p.next()
	return false
}

// draftGroup reads <<A, B>> or @@A. Only the first form can hold a list.
func (p *parser) draftGroup() []*Annotation {
	start := p.tok.Start
	bracketed := p.draftOpener()
	group := []*Annotation{p.instantiation(p.tok.Start)}
	if bracketed {
		for p.accept(",") {
			group = append(group, p.instantiation(p.tok.Start))
		}
		p.expect(">>")
	}
	for _, attribute := range group {
		attribute.Group = Span{start, p.prev.End}
		attribute.Draft = true
	}
	return group
}
