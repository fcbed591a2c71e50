package php

import "strings"

var modifierWords = [...]struct {
	word string
	flag Modifiers
}{
	{"public", Public},
	{"protected", Protected},
	{"private", Private},
	{"static", Static},
	{"abstract", Abstract},
	{"final", Final},
	{"readonly", Readonly},
	{"var", Public},
}

// head reads the attributes and modifiers before a declaration. There may be none.
func (p *parser) head() head {
	h := head{start: p.tok.Start}
	for p.tok.Kind == TokenAttribute || p.atDraftMark() {
		if p.tok.Kind == TokenAttribute {
			h.attributes = append(h.attributes, p.attributeGroup()...)
		} else {
			h.attributes = append(h.attributes, p.draftGroup()...)
		}
	}
	h.afterAttributes = p.tok.Start
	for {
		flag := p.modifier()
		if flag == 0 {
			return h
		}
		h.modifiers |= flag
	}
}

// modifier takes one modifier, such as "static" or "private(set)". It returns 0 if there is none.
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

// classLike reads a class, interface, trait or enum from its keyword on.
func (p *parser) classLike(kind DeclKind, h head) {
	d := p.declare(kind, h)
	d.Heritage = &Heritage{}
	p.file.Classes = append(p.file.Classes, d)
	// An anonymous class has no name, so messages point at its keyword.
	d.NameSpan = p.tok.Span
	p.next()
	switch {
	case p.tok.Char == '(':
		p.pass() // the arguments of "new class(1)"
	case p.tok.Char == '{' || p.is("extends") || p.is("implements"):
		// This is an anonymous class without arguments.
	default:
		d.Name, d.NameSpan = p.name("a name")
		d.Name = p.scope.Qualify(d.Name)
	}
	if kind == Enum && p.accept(":") {
		_, d.Type = p.name("a type")
	}
	if kind != Interface && p.accept("extends") {
		d.Extends = p.className()
	}
	// What an interface extends are interfaces, and there may be several.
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
		// Taking the brace also reads the comments after it, and those lie outside d.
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

// member reads one entry in the body of a class-like.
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
			p.pass() // rules such as "A::f insteadof B"
		} else {
			p.endStatement()
		}
	case h.modifiers != 0:
		p.properties(h)
	default:
		p.unexpected("a property, method or constant")
	}
}

// declareMember declares something and adds it to the members of the declaration around it.
func (p *parser) declareMember(kind DeclKind, h head) *Decl {
	d := p.declare(kind, h)
	if kind != GlobalConstant && !p.skimming() {
		p.owner.Members = append(p.owner.Members, d)
	}
	return d
}

// list reads the comma-separated names of one property or constant declaration, and returns the last.
func (p *parser) list(kind DeclKind, h head, entry func(*Decl)) *Decl {
	var previous *Decl
	for {
		d := p.declareMember(kind, h)
		if previous != nil {
			previous.Shared = true
			d.Shared = true
		}
		entry(d)
		d.Default = p.initializer()
		p.takeDoc(d)
		d.Span.End = p.tok.End
		if !p.accept(",") {
			return d
		}
		previous = d
		// Only the first name holds the attributes, so that each is seen once.
		h.attributes = nil
	}
}

func (p *parser) constants(kind DeclKind, h head) {
	p.next()
	p.list(kind, h, func(d *Decl) {
		// The name is the last word: the others are its type.
		if p.typeSpan().Empty() {
			p.unexpected("a name")
		}
		d.Name = p.file.Text(p.prev.Span)
		d.NameSpan = p.prev.Span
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
	d.Name = p.text()[len("$"):]
	d.NameSpan = p.tok.Span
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
	// A brace here opens the property's hooks.
	for !p.atExpressionEnd() && p.tok.Char != '{' {
		if p.tok.Start > start && p.atNextMember() {
			p.unexpected(`";"`)
		}
		p.pass()
	}
	return Span{start, p.prev.End}
}

// atNextMember finds the missing ";" in "$a = 1 public $b". After an operator the word is a name, as in A::PUBLIC.
func (p *parser) atNextMember() bool {
	return p.prev.Kind != TokenOperator && (p.is("public") || p.is("protected") || p.is("private"))
}

func (p *parser) hooks(property *Decl) {
	p.braces(property, func() {
		h := p.head()
		p.accept("&")
		p.callable(p.declareMember(Hook, h))
	})
}

// typeSpan passes over a type such as ?int or (A&B)|null. The span is empty if there is none.
func (p *parser) typeSpan() Span {
	span := Span{p.tok.Start, p.tok.Start}
	open := 0
	for {
		switch c := p.tok.Char; {
		case c == '(':
			open++
		case c == ')' && open > 0:
			open--
		case c == '&' && p.peek().Kind == TokenName:
			// This joins two types. Before a variable it would mark a reference.
		case c == '?' || c == '|' || p.tok.Kind == TokenName:
		default:
			return span
		}
		span.End = p.tok.End
		p.next()
	}
}
