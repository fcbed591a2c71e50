package php

import "strings"

func (p *parser) openScope(namespace string, start int) {
	if p.scope != nil {
		p.scope.Span.End = start
	}
	p.scope = &Scope{Namespace: namespace, Span: Span{Start: start}, Imports: p.spareImports}
	p.file.Scopes = append(p.file.Scopes, p.scope)
}

func (p *parser) topLevel() {
	for p.tok.Kind == TokenHTML {
		p.next()
	}
	if p.tok.Kind == TokenOpenTag {
		p.scope.Span.Start = p.tok.End
	}
	p.statements()
	if p.tok.Kind != TokenEOF {
		p.fail(p.tok.Span, `this "`+p.text()+`" closes nothing`)
	}
}

// statements reads the statements of a file or a namespace block.
func (p *parser) statements() {
	for p.tok.Kind != TokenEOF && !isCloser(p.tok.Char) {
		switch {
		case p.tok.Kind != TokenName || p.afterMemberAccess():
			p.pass()
		case p.is("namespace"):
			p.namespace()
		case p.is("use") && p.prev.Char != ')':
			p.imports()
		case p.is("declare"):
			p.declareStatement()
		case p.is("const"):
			p.constants(GlobalConstant, p.head())
		case p.is("__halt_compiler"):
			p.lexer.pos = len(p.lexer.src)
			p.next()
		default:
			p.pass()
		}
	}
}

func (p *parser) namespace() {
	p.next()
	name := ""
	if p.tok.Char != '{' {
		name, _ = p.name("a namespace name")
	}
	p.dropDoc()
	p.openScope(name, p.tok.End)
	if open := p.tok; p.accept("{") {
		p.descend()
		p.statements()
		p.depth--
		p.close(open)
	} else {
		p.endStatement()
	}
}

func (p *parser) declareStatement() {
	p.next()
	p.expect("(")
	for p.tok.Kind == TokenName {
		strict := p.is("strict_types")
		p.next()
		p.expect("=")
		if value := p.expression(); strict {
			p.file.StrictTypes = value.Int == 1
		}
		p.accept(",")
	}
	p.dropDoc()
	p.expect(")")
	if p.tok.Char == ';' && len(p.file.Scopes) == 1 && len(p.file.Decls) == 0 {
		p.scope.Span.Start = p.tok.End
	}
}

func (p *parser) imports() {
	start, first := p.tok.Start, len(p.scope.Imports)
	p.next()
	kind := p.importKind(ImportClass)
	for more := true; more; more = p.accept(",") {
		if p.peek().Char != '\\' {
			p.importName(kind, "")
			continue
		}
		prefix, _ := p.name("a name to import")
		p.next()
		p.expect("{")
		for more := true; more && p.tok.Char != '}'; more = p.accept(",") {
			p.importName(kind, prefix+`\`)
		}
		p.expect("}")
	}
	p.endStatement()
	for i := first; i < len(p.scope.Imports); i++ {
		p.scope.Imports[i].Statement = Span{start, p.prev.End}
	}
}

func (p *parser) importKind(otherwise ImportKind) ImportKind {
	if p.accept("function") {
		return ImportFunction
	} else if p.accept("const") {
		return ImportConstant
	}
	return otherwise
}

func (p *parser) importName(kind ImportKind, prefix string) {
	start := p.tok.Start
	kind = p.importKind(kind)
	name, _ := p.name("a name to import")
	alias := ShortName(name)
	if p.accept("as") {
		alias, _ = p.name("an alias")
	}
	p.scope.Imports = append(p.scope.Imports,
		Import{Kind: kind, Name: strings.TrimPrefix(prefix+name, `\`), Alias: alias, Span: Span{start, p.prev.End}})
}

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
	} else if p.tok.Char != closerOf(open) {
		p.unexpected(`"` + string(closerOf(open)) + `"`)
	}
	p.next()
}

// pass moves over one token, one pair of brackets or one declaration, and
// records the declarations that it meets on the way.
func (p *parser) pass() {
	for outside := len(p.brackets); ; {
		switch p.tok.Char {
		case '(', '[', '{':
			p.brackets = append(p.brackets, p.tok)
			p.next()
		case ')', ']', '}':
			p.closeInnermost()
		default:
			if p.tok.Kind == TokenEOF {
				p.closeInnermost()
			} else if p.tok.Kind == TokenAttribute || p.tok.Kind == TokenName && p.atDeclaration() || p.atDraftMark() && p.atDraftAttribute() {
				p.declaration()
			} else {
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

func (p *parser) afterMemberAccess() bool {
	text := p.file.Text(p.prev.Span)
	return text == "->" || text == "::" || text == "?->"
}

// atDeclaration reports whether the current name starts a declaration. Every
// keyword can also name a member or an argument, so its neighbours decide.
func (p *parser) atDeclaration() bool {
	switch p.file.Source[p.tok.Start] | 0x20 {
	case 'f':
		if p.is("function") {
			return !p.afterMemberAccess() && p.peek().Char != ':'
		} else if p.is("fn") {
			return !p.afterMemberAccess() && p.atArrowFunction()
		}
		return p.is("final") && p.beforeName()
	case 'c':
		return p.is("class") && !p.afterMemberAccess() && p.peek().Char != ':'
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
	if c := p.peek().Char; c != '(' {
		return c == '&'
	}
	ahead := p.lexer
	for open := 0; ; {
		switch token := ahead.Next(); {
		case token.Kind == TokenEOF:
			return false
		case token.Char == '(':
			open++
		case token.Char == ')':
			open--
		case token.Kind == TokenComment || token.Kind == TokenDocComment:
		case open == 0:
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
