package php

import "strings"

var modifierWords = [...]struct {
	word string
	flag Modifiers
}{{"public", Public}, {"protected", Protected}, {"private", Private}, {"static", Static},
	{"abstract", Abstract}, {"final", Final}, {"readonly", Readonly}, {"var", Public}}

func (p *parser) head() head {
	h := head{start: p.tok.Start}
	for {
		if p.tok.Kind == TokenAttribute {
			h.attributes = append(h.attributes, p.attributeGroup()...)
		} else if p.atDraftMark() {
			h.attributes = append(h.attributes, p.draftGroup()...)
		} else {
			break
		}
	}
	h.afterAttributes = p.tok.Start
	for flag := p.modifier(); flag != 0; flag = p.modifier() {
		h.modifiers |= flag
	}
	return h
}

func (p *parser) modifier() Modifiers {
	if p.tok.Kind != TokenName {
		return 0
	}
	for _, modifier := range modifierWords {
		if !p.accept(modifier.word) {
			continue
		}
		if p.tok.Char == '(' && strings.EqualFold(p.file.Text(p.peek().Span), "set") {
			p.pass()
			return AsymmetricVisibility
		}
		return modifier.flag
	}
	return 0
}

func (p *parser) classLike(kind DeclKind, h head) {
	d := p.declare(kind, h)
	d.Heritage, p.file.Classes = &Heritage{}, append(p.file.Classes, d)
	d.NameSpan = p.tok.Span
	p.next()
	if p.tok.Char == '(' {
		p.pass()
	} else if p.tok.Char != '{' && !p.is("extends") && !p.is("implements") {
		d.Name, d.NameSpan = p.name("a name")
		d.Name = p.scope.Qualify(d.Name)
	}
	if kind == Enum && p.accept(":") {
		_, d.Type = p.name("a type")
	}
	if kind != Interface && p.accept("extends") {
		d.Extends = p.className()
	}
	if p.accept("implements") || kind == Interface && p.accept("extends") {
		d.Interfaces = p.classNames()
	}
	p.takeDoc(d)
	p.braces(d, func() { p.member(d) })
}

// braces reads d's body by calling entry until the closing brace.
func (p *parser) braces(d *Decl, entry func()) {
	open := p.tok
	p.within(d, func() {
		p.expect("{")
		for p.tok.Char != '}' && p.tok.Kind != TokenEOF {
			entry()
		}
		p.owner = d.Parent
		p.close(open)
	})
	d.Body = Span{open.Start, p.prev.End}
}

func (p *parser) classNames() []string {
	names := []string{p.className()}
	for p.accept(",") {
		names = append(names, p.className())
	}
	return names
}

func (p *parser) member(class *Decl) {
	h := p.head()
	switch {
	case p.is("function"):
		p.next()
		p.accept("&")
		p.callable(p.declareMember(Method, h))
	case p.is("const"):
		p.constants(ClassConstant, h)
	case p.is("case"):
		p.next()
		d := p.declareMember(EnumCase, h)
		p.takeDoc(d)
		d.Name, d.NameSpan = p.name("a name")
		d.Default = p.initializer()
		p.endStatement()
		d.Span.End = p.prev.End
	case p.is("use"):
		p.next()
		class.Traits = append(class.Traits, p.classNames()...)
		if p.tok.Char == '{' {
			p.pass()
		} else {
			p.endStatement()
		}
	case h.modifiers != 0:
		p.properties(h)
	default:
		p.unexpected("a property, method or constant")
	}
}

func (p *parser) declareMember(kind DeclKind, h head) *Decl {
	d := p.declare(kind, h)
	if kind != GlobalConstant && !p.skimming() {
		p.owner.Members = append(p.owner.Members, d)
	}
	return d
}

// list reads the comma-separated names of one property or constant declaration.
func (p *parser) list(kind DeclKind, h head, entry func(*Decl)) *Decl {
	for previous := (*Decl)(nil); ; h.attributes = nil {
		d := p.declareMember(kind, h)
		if previous != nil {
			previous.Shared, d.Shared = true, true
		}
		entry(d)
		d.Default = p.initializer()
		p.takeDoc(d)
		d.Span.End = p.tok.End
		if previous = d; !p.accept(",") {
			return d
		}
	}
}

func (p *parser) constants(kind DeclKind, h head) {
	p.next()
	p.list(kind, h, func(d *Decl) {
		// The name is the last word: the others are its type.
		if p.typeSpan().Empty() {
			p.unexpected("a name")
		}
		d.Name, d.NameSpan = p.file.Text(p.prev.Span), p.prev.Span
		if kind == GlobalConstant {
			d.Name = p.scope.Qualify(d.Name)
		}
	})
	p.endStatement()
}

func (p *parser) properties(h head) {
	declared := p.typeSpan()
	last := p.list(Property, h, func(d *Decl) {
		d.Type = declared
		p.variable(d)
	})
	if p.tok.Char == '{' {
		p.hooks(last)
	} else {
		p.endStatement()
	}
}

func (p *parser) variable(d *Decl) {
	if p.tok.Kind != TokenVariable {
		p.unexpected("a variable")
	}
	d.Name, d.NameSpan = p.text()[1:], p.tok.Span
	if d.Kind == Parameter {
		p.takeDoc(d)
	}
	p.next()
}

// initializer passes over "= value" and returns the value's span.
func (p *parser) initializer() Span {
	if p.tok.Char != '=' {
		return Span{}
	}
	p.next()
	start := p.tok.Start
	if p.atExpressionEnd() {
		p.unexpected("a value")
	}
	// A brace here opens the property's hooks; a modifier means that a ";" is missing.
	for !p.atExpressionEnd() && p.tok.Char != '{' {
		if (p.is("public") || p.is("protected") || p.is("private")) && p.tok.Start > start && p.prev.Kind != TokenOperator {
			p.unexpected(`";"`)
		}
		p.pass()
	}
	return Span{start, p.prev.End}
}

func (p *parser) hooks(property *Decl) {
	p.braces(property, func() {
		h := p.head()
		p.accept("&")
		p.callable(p.declareMember(Hook, h))
	})
}

func (p *parser) typeSpan() Span {
	span := Span{p.tok.Start, p.tok.Start}
	for open := 0; ; p.next() {
		switch c := p.tok.Char; {
		case c == '(':
			open++
		case c == ')' && open > 0:
			open--
		case c == '&' && p.peek().Kind == TokenName, c == '?', c == '|', p.tok.Kind == TokenName:
		default:
			return span
		}
		span.End = p.tok.End
	}
}

func (p *parser) function(h head) {
	keyword := p.tok.Span
	p.next()
	p.accept("&")
	if p.tok.Char != '(' {
		d := p.declare(Function, h)
		p.callable(d)
		d.Name = p.scope.Qualify(d.Name)
		return
	}
	d := p.declare(Closure, h)
	d.NameSpan = keyword
	p.takeDoc(d)
	p.within(d, func() {
		p.parameters()
		if p.accept("use") && p.tok.Char == '(' {
			p.pass()
		}
		// An arrow function's body is an expression, which the caller passes over.
		if keyword.End-keyword.Start > len("fn") {
			p.returnTypeAndBody(d)
		}
	})
}

// callable reads a method, function or hook from its name on.
func (p *parser) callable(d *Decl) {
	p.takeDoc(d)
	d.Name, d.NameSpan = p.name("a name")
	p.within(d, func() {
		if d.Kind != Hook || p.tok.Char == '(' {
			p.parameters()
		}
		p.returnTypeAndBody(d)
	})
}

func (p *parser) returnTypeAndBody(d *Decl) {
	if p.accept(":") {
		d.Type = p.typeSpan()
	}
	if p.tok.Char == '{' {
		d.Body.Start = p.tok.Start
		p.pass()
		d.Body.End = p.prev.End
		return
	}
	if d.Kind == Hook && p.accept("=>") {
		p.passExpression()
	}
	p.endStatement()
}

func (p *parser) parameters() {
	open := p.tok
	p.expect("(")
	for more := true; more && p.tok.Char != ')'; more = p.accept(",") {
		d := p.declareMember(Parameter, p.head())
		d.Type = p.typeSpan()
		if p.accept("&") {
			d.Modifiers |= ByReference
		}
		if p.accept("...") {
			d.Modifiers |= Variadic
		}
		p.variable(d)
		d.Default = p.initializer()
		if p.tok.Char == '{' {
			p.hooks(d)
		}
		d.Span.End = p.prev.End
	}
	p.close(open)
}
