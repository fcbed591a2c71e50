package php

import "strings"

// Before PHP 8 was released, attributes were <<Name(args)>> and then @@Name(args).

// atDraftMark reports whether the token is "<<" or the first of "@@".
func (p *parser) atDraftMark() bool {
	return p.tok.Kind == TokenOperator && (p.text() == "<<" || p.tok.Char == '@' && strings.HasPrefix(p.file.Source[p.tok.End:], "@"))
}

// atDraftAttribute tells such an attribute among statements from a shift or a
// doubly silenced call: it follows no operand, and a declaration follows it.
func (p *parser) atDraftAttribute() bool {
	switch previous := p.file.Text(p.prev.Span); {
	case p.prev.Kind == TokenName && previous != "new" && previous != "return",
		p.prev.Kind == TokenVariable || p.prev.Kind == TokenNumber || p.prev.Kind == TokenString || p.prev.Char == ')' || p.prev.Char == ']':
		return false
	}
	ahead := parser{lexer: p.lexer, tok: p.tok, file: &File{Source: p.file.Source}, scope: p.scope, docComment: -1, depth: p.depth}
	// Arguments are passed over by their brackets alone, which keeps nested attempts linear.
	skipArguments := func() {
		for open := 0; ahead.tok.Kind != TokenEOF && (open > 0 || ahead.tok.Char == '('); ahead.next() {
			switch ahead.tok.Char {
			case '(':
				open++
			case ')':
				open--
			case '@':
				ahead.unexpected("a value")
			}
		}
	}
	return ahead.attempt(func() {
		for ahead.atDraftMark() {
			bracketed := ahead.draftOpener()
			for more := true; more; more = bracketed && ahead.accept(",") {
				ahead.name("a name")
				skipArguments()
			}
			if bracketed {
				ahead.expect(">>")
			}
		}
	}) == nil && (ahead.tok.Kind == TokenAttribute || ahead.is("static") || ahead.is("const") || ahead.tok.Kind == TokenName && ahead.atDeclaration())
}

// draftOpener takes the mark, and reports whether it is the one that needs closing.
func (p *parser) draftOpener() (bracketed bool) {
	if bracketed = p.accept("<<"); !bracketed {
		p.next()
		p.next()
	}
	return bracketed
}

func (p *parser) draftGroup() (group []*Annotation) {
	start := p.tok.Start
	bracketed := p.draftOpener()
	for more := true; more; more = bracketed && p.accept(",") {
		group = append(group, p.instantiation(p.tok.Start))
	}
	if bracketed {
		p.expect(">>")
	}
	for _, attribute := range group {
		attribute.Group, attribute.Draft = Span{start, p.prev.End}, true
	}
	return group
}
