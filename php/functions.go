package php

// function reads a named function, a closure or an arrow function from its keyword on.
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
		isArrow := keyword.End-keyword.Start == len("fn")
		if !isArrow {
			p.returnTypeAndBody(d)
		}
	})
}

// callable reads a method, function or hook from its name on.
func (p *parser) callable(d *Decl) {
	p.takeDoc(d)
	d.Name, d.NameSpan = p.name("a name")
	p.within(d, func() {
		// Only a hook may go without parameters, as in "get => 1".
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
	for p.tok.Char != ')' {
		p.parameter()
		if !p.accept(",") {
			break
		}
	}
	p.close(open)
}

func (p *parser) parameter() {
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
	// A promoted parameter is a property, and so may have hooks.
	if p.tok.Char == '{' {
		p.hooks(d)
	}
	d.Span.End = p.prev.End
}
