package php

import "strings"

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
		case p.is("use") && p.prev.Char != ')': // after ")" it belongs to a closure
			p.imports()
		case p.is("declare"):
			p.declareStatement()
		case p.is("const"):
			p.constants(GlobalConstant, p.head())
		case p.is("__halt_compiler"):
			// What follows is data, not code.
			p.lexer.pos = len(p.lexer.src)
			p.next()
		default:
			p.pass()
		}
	}
}

// openScope ends the current scope at start, and begins the next one there.
func (p *parser) openScope(namespace string, start int) {
	if p.scope != nil {
		p.scope.Span.End = start
	}
	p.scope = &Scope{Namespace: namespace, Span: Span{Start: start}, Imports: p.spareImports}
	p.file.Scopes = append(p.file.Scopes, p.scope)
}

// namespace reads "namespace A;" or a whole "namespace A { ... }" block.
func (p *parser) namespace() {
	p.next()
	name := ""
	if p.tok.Char != '{' {
		name, _ = p.name("a namespace name")
	}
	p.dropDoc()
	p.openScope(name, p.tok.End)
	open := p.tok
	if !p.accept("{") {
		p.endStatement()
		return
	}
	p.descend()
	p.statements()
	p.depth--
	p.close(open)
}

func (p *parser) declareStatement() {
	p.next()
	p.expect("(")
	for p.tok.Kind == TokenName {
		strict := p.is("strict_types")
		p.next()
		p.expect("=")
		value := p.expression()
		if strict {
			p.file.StrictTypes = value.Int == 1
		}
		p.accept(",")
	}
	p.dropDoc()
	p.expect(")")
	// Nothing may come before declare(strict_types=1), so the place for imports starts after it.
	opensFile := len(p.file.Scopes) == 1 && len(p.file.Decls) == 0
	if p.tok.Char == ';' && opensFile {
		p.scope.Span.Start = p.tok.End
	}
}

// imports reads one use statement.
func (p *parser) imports() {
	start := p.tok.Start
	first := len(p.scope.Imports)
	p.next()
	kind := p.importKind(ImportClass)
	for {
		// A backslash is a token of its own only where no name follows it, as in A\{B, C}.
		if p.peek().Char == '\\' {
			p.importGroup(kind)
		} else {
			p.importName(kind, "")
		}
		if !p.accept(",") {
			break
		}
	}
	p.endStatement()
	for i := first; i < len(p.scope.Imports); i++ {
		p.scope.Imports[i].Statement = Span{start, p.prev.End}
	}
}

// importGroup reads A\{B, C as D}.
func (p *parser) importGroup(kind ImportKind) {
	prefix, _ := p.name("a name to import")
	p.next()
	p.expect("{")
	for p.tok.Char != '}' {
		p.importName(kind, prefix+`\`)
		if !p.accept(",") {
			break
		}
	}
	p.expect("}")
}

func (p *parser) importKind(otherwise ImportKind) ImportKind {
	if p.accept("function") {
		return ImportFunction
	}
	if p.accept("const") {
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
	p.scope.Imports = append(p.scope.Imports, Import{
		Kind:  kind,
		Name:  strings.TrimPrefix(prefix+name, `\`),
		Alias: alias,
		Span:  Span{start, p.prev.End},
	})
}
