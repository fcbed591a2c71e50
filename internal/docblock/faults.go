package docblock

import (
	"fmt"

	"github.com/annolint/annolint/php"
)

// fail records the first error. Every loop stops once there is one.
func (p *parser) fail(want string) {
	if p.err == nil {
		p.err = p.explain(want)
	}
}

// explain names the likely cause of a fault. The token at which parsing stopped is the last resort.
func (p *parser) explain(want string) *php.SyntaxError {
	found := p.text(p.tok)
	afterLoneQuote := p.prev.kind == quoted && p.prev.End-p.prev.Start == 1
	switch {
	case afterLoneQuote:
		return &php.SyntaxError{Span: p.prev.Span, Message: "this string is never closed"}
	case found == "'":
		return &php.SyntaxError{Span: p.tok.Span, Message: "annotations take strings in double quotes, not single ones"}
	case found == "[":
		return &php.SyntaxError{Span: p.tok.Span, Message: "annotations take arrays in { }, not in [ ]"}
	}
	if unclosed, ok := p.unclosedBracket(); ok {
		return &php.SyntaxError{Span: unclosed.Span, Message: fmt.Sprintf("this %q is never closed", p.text(unclosed))}
	}
	return &php.SyntaxError{Span: p.tok.Span, Message: fmt.Sprintf("expected %s, found %.30q", want, found)}
}

// unclosedBracket finds a bracket that the rest of the docblock does not close.
func (p *parser) unclosedBracket() (token, bool) {
	open := p.open
	inner := 0 // brackets that open after the fault
	ahead := p.lexer
	t := p.tok
	for len(open) > 0 {
		innermost := open[len(open)-1]
		closes := t.kind == ')' || t.kind == '}'
		switch {
		case t.kind == '(' || t.kind == '{':
			inner++
		case closes && inner > 0:
			inner--
		case t.kind == end, t.kind == ')' && innermost.kind == '{':
			return innermost, true
		case t.kind == '}' && innermost.kind == '(':
			// In "@A(1}" nothing else is open, so the brace itself is the fault.
			return innermost, len(open) > 1
		case closes:
			open = open[:len(open)-1]
		}
		t = ahead.next()
	}
	return token{}, false
}

// skipToNextLineAnnotation passes over the rest of a broken annotation.
func (p *parser) skipToNextLineAnnotation() {
	_, unclosed := p.unclosedBracket()
	depth := len(p.open)
	for p.tok.kind != end {
		switch p.tok.kind {
		case '(', '{':
			depth++
		case ')', '}':
			depth--
		case '@':
			// If the brackets never close, an "@" that opens a line is the best guess.
			if depth <= 0 || unclosed && p.onNewLine() {
				return
			}
		}
		p.next()
	}
}
