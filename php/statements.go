package php

import "strings"

func isCloser(c byte) bool { return c == ')' || c == ']' || c == '}' }

func closerOf(open Token) byte {
	switch open.Char {
	case '(':
		return ')'
	case '{':
		return '}'
	}
	return ']'
}

// close takes the bracket that matches open.
func (p *parser) close(open Token) {
	if p.tok.Kind == TokenEOF {
		p.fail(open.Span, `this "`+p.file.Text(open.Span)+`" is never closed`)
	}
	if p.tok.Char != closerOf(open) {
		p.unexpected(`"` + string(closerOf(open)) + `"`)
	}
	p.next()
}

// pass moves over one token, one pair of brackets or one declaration, and
// records the declarations that it meets on the way. It keeps the open
// brackets in a list and does not recurse, so statements may nest to any depth.
func (p *parser) pass() {
	outside := len(p.brackets)
	for {
		switch p.tok.Char {
		case '(', '[', '{':
			p.brackets = append(p.brackets, p.tok)
			p.next()
		case ')', ']', '}':
			p.closeInnermost()
		default:
			switch {
			case p.tok.Kind == TokenEOF:
				p.closeInnermost() // fails, and names the bracket that is still open
			case p.tok.Kind == TokenAttribute:
				p.declaration()
			case p.tok.Kind == TokenName && p.atDeclaration():
				p.declaration()
			case p.atDraftMark() && p.atDraftAttribute():
				p.declaration()
			default:
				p.next()
			}
		}
		if len(p.brackets) <= outside {
			return
		}
	}
}

func (p *parser) closeInnermost() {
	last := len(p.brackets) - 1
	p.close(p.brackets[last])
	p.brackets = p.brackets[:last]
}

// passExpression moves to the "," or ";" or closing bracket that ends an expression.
func (p *parser) passExpression() {
	for !p.atExpressionEnd() {
		p.pass()
	}
}

func (p *parser) atExpressionEnd() bool {
	c := p.tok.Char
	return c == ',' || c == ';' || isCloser(c) || p.tok.Kind == TokenEOF || p.tok.Kind == TokenCloseTag
}

// afterMemberAccess reports whether the token names a member, as "class" does in $a->class and A::class.
func (p *parser) afterMemberAccess() bool {
	text := p.file.Text(p.prev.Span)
	return text == "->" || text == "::" || text == "?->"
}

// atDeclaration reports whether the current name starts a declaration. Every
// keyword can also name a member or an argument, so its neighbours decide.
func (p *parser) atDeclaration() bool {
	// This runs for every name in a body. The first letter rules out most of them.
	switch p.file.Source[p.tok.Start] | 0x20 {
	case 'f':
		if p.is("function") {
			return p.usedAsKeyword()
		}
		if p.is("fn") {
			return !p.afterMemberAccess() && p.atArrowFunction()
		}
		return p.is("final") && p.beforeName()
	case 'c':
		return p.is("class") && p.usedAsKeyword()
	case 'a':
		return p.is("abstract") && p.beforeName()
	case 'i':
		return p.is("interface") && p.beforeName()
	case 't':
		return p.is("trait") && p.beforeName()
	case 'r':
		return p.is("readonly") && p.beforeName() && !p.beforeOperatorWord()
	case 'e':
		return p.is("enum") && p.beforeName() && !p.beforeOperatorWord()
	}
	return false
}

// usedAsKeyword rules out a member's name, as in A::class, and an argument's, as in f(class: 1).
func (p *parser) usedAsKeyword() bool { return !p.afterMemberAccess() && p.peek().Char != ':' }

func (p *parser) beforeName() bool { return !p.afterMemberAccess() && p.peek().Kind == TokenName }

// beforeOperatorWord finds older code that has a class or constant named like a newer keyword.
func (p *parser) beforeOperatorWord() bool {
	switch strings.ToLower(p.file.Text(p.peek().Span)) {
	case "and", "or", "xor", "as", "instanceof":
		return true
	}
	return false
}

// atArrowFunction tells "fn(...) =>" from a call of a function named fn, which is legal before PHP 7.4.
func (p *parser) atArrowFunction() bool {
	following := p.peek().Char
	if following != '(' {
		return following == '&' // fn&(...) returns a reference
	}
	ahead := p.lexer
	open := 0
	for {
		token := ahead.Next()
		switch {
		case token.Kind == TokenEOF:
			return false
		case token.Char == '(':
			open++
		case token.Char == ')':
			open--
		case token.Kind == TokenComment || token.Kind == TokenDocComment:
		case open == 0:
			// After the parameters comes a return type or the arrow.
			return token.Char == ':' || p.file.Text(token.Span) == "=>"
		case token.Kind == TokenName && p.file.Text(token.Span) == "fn":
			// Stopping here keeps nested calls linear; parameters cannot hold an arrow function.
			return false
		}
	}
}

// declaration reads a declaration that stands among statements.
func (p *parser) declaration() {
	h := p.head()
	switch {
	case p.is("function") || p.is("fn"):
		p.function(h)
	case p.is("const"):
		p.constants(GlobalConstant, h)
	case p.is("class"):
		p.classLike(Class, h)
	case p.is("interface"):
		p.classLike(Interface, h)
	case p.is("trait"):
		p.classLike(Trait, h)
	case p.is("enum"):
		p.classLike(Enum, h)
	default:
		p.unexpected("a declaration")
	}
}
