package php

import (
	"math"
	"math/big"
	"strconv"
	"strings"
)

// DefaultValue returns the value after a declaration's "=", or nil.
func (d *Decl) DefaultValue() *Value {
	if d.Default.Empty() {
		return nil
	}
	value, _ := parseValue(d.File.Source, d.Default, d.Scope, (*parser).expression)
	return value
}

// ReturnedValue returns the value of a body that is one return statement or empty, and otherwise nil.
func (d *Decl) ReturnedValue() *Value {
	returned, _ := parseValue(d.File.Source, d.Body, d.Scope, func(p *parser) *Value {
		if p.expect("{"); p.tok.Char == '}' {
			p.next()
			return &Value{Kind: Null}
		}
		p.expect("return")
		value := p.expression()
		p.expect(";")
		p.expect("}")
		return value
	})
	return returned
}

// ParseValue is ParseCode for text that needs no explaining: it returns nil after a fault.
func ParseValue(source string) *Value {
	value, _ := ParseCode(source)
	return value
}

// ParseCode reads one constant expression whose names are fully qualified.
func ParseCode(source string) (*Value, *SyntaxError) {
	return parseValue(source, Span{0, len(source)}, &Scope{}, (*parser).expression)
}

func parseValue(source string, at Span, scope *Scope, parse func(*parser) *Value) (value *Value, err *SyntaxError) {
	p := &parser{lexer: Lexer{src: source[:at.End], pos: at.Start, inCode: true}, file: &File{Source: source}, scope: scope, docComment: -1}
	if err = p.attempt(func() {
		p.next()
		if value = parse(p); p.tok.Kind != TokenEOF {
			p.unexpected("the end of the value")
		}
	}); err != nil {
		return nil, err
	}
	return value, nil
}

func (p *parser) attributeGroup() []*Annotation {
	open := p.tok
	p.next()
	group := []*Annotation{p.instantiation(p.tok.Start)}
	for p.accept(",") && p.tok.Char != ']' {
		group = append(group, p.instantiation(p.tok.Start))
	}
	p.close(open)
	for _, attribute := range group {
		attribute.Group = Span{open.Start, p.prev.End}
	}
	return group
}

// instantiation reads the name and arguments of an attribute or of "new".
func (p *parser) instantiation(start int) *Annotation {
	a := &Annotation{Spelling: Attribute}
	a.Name, a.NameSpan = p.name("a class name")
	a.Class = p.scope.Resolve(a.Name, start)
	if open := p.tok; p.accept("(") {
		for more := true; more && p.tok.Char != ')'; more = p.accept(",") {
			arg := Argument{OnNewLine: p.onNewLine()}
			if p.tok.Kind == TokenName && p.peek().Char == ':' {
				arg.Name, arg.NameSpan = p.name("")
				p.next()
			}
			arg.Value = p.expression()
			a.Args = append(a.Args, arg)
		}
		p.close(open)
	}
	a.Span = Span{start, p.prev.End}
	return a
}

func (p *parser) onNewLine() bool {
	return strings.ContainsAny(p.file.Source[p.prev.End:p.tok.Start], "\r\n")
}

// expression reads up to the next separator. What is not understood becomes one opaque value.
func (p *parser) expression() *Value {
	if p.atExpressionEnd() {
		p.unexpected("a value")
	}
	p.descend()
	start := p.tok.Start
	value := p.binary(1)
	for !p.atExpressionEnd() && !p.is("=>") {
		value = nil
		p.pass()
	}
	p.depth--
	if value == nil {
		span := Span{start, max(start, p.prev.End)}
		return &Value{Kind: Expression, Span: span, Text: p.file.Text(span)}
	}
	return value
}

var precedence = map[string]int{"|": 1, "^": 2, "&": 3, ".": 4, "<<": 5, ">>": 5, "+": 6, "-": 6, "*": 7}

func (p *parser) binary(lowest int) *Value {
	left := p.primary()
	for length := 0; left != nil && p.tok.Kind == TokenOperator && precedence[p.text()] >= lowest; length++ {
		operator := p.text()
		p.next()
		right := p.binary(precedence[operator] + 1)
		if right == nil || length > MaxNesting {
			return nil
		}
		left = &Value{Kind: Operation, Text: operator, Span: Span{left.Span.Start, p.prev.End}, Items: []Item{{Value: left}, {Value: right}}}
	}
	return left
}

func (p *parser) primary() (value *Value) {
	start := p.tok.Start
	switch c := p.tok.Char; {
	case p.tok.Kind == TokenNumber:
		value = numberValue(p.text())
		p.next()
	case p.tok.Kind == TokenString:
		if text, ok := decodeString(p.text()); ok {
			value = NewString(text)
		}
		p.next()
	case c == '[':
		value = p.array()
	case c == '(':
		open := p.tok
		p.next()
		value = p.expression()
		p.close(open)
	case c == '-' || c == '+' || c == '~':
		value = p.unary(c)
	case p.tok.Kind == TokenName && !p.atDeclaration():
		value = p.named()
	}
	if value != nil {
		value.Span = Span{start, p.prev.End}
	}
	return value
}

func (p *parser) unary(operator byte) *Value {
	p.next()
	p.descend()
	operand := p.primary()
	p.depth--
	switch {
	case operand == nil:
	case operator == '~' || operand.Kind != Int && operand.Kind != Float:
		return &Value{Kind: Operation, Text: string(operator), Items: []Item{{Value: operand}}}
	case operator == '-':
		operand.Int, operand.Float = -operand.Int, -operand.Float
		if operand.Kind == Float {
			operand.Text = strings.TrimPrefix("-"+operand.Text, "--")
		}
	}
	return operand
}

func (p *parser) named() *Value {
	name, at := p.name("")
	switch lower := strings.ToLower(strings.TrimPrefix(name, `\`)); {
	case p.accept("::"):
		if p.tok.Kind != TokenName {
			return nil
		}
		value := &Value{Kind: Constant, Class: p.scope.Resolve(name, at.Start), Written: name, Text: p.text()}
		if p.is("class") {
			value.Kind, value.Text = ClassName, ""
		}
		p.next()
		return value
	case lower == "null":
		return &Value{Kind: Null}
	case lower == "true" || lower == "false":
		return NewBool(lower == "true")
	case lower == "array" && p.tok.Char == '(':
		return p.array()
	case lower == "new" && p.tok.Kind == TokenName && !p.atDeclaration():
		object := p.instantiation(at.Start)
		object.Nested = true
		return &Value{Kind: Object, Object: object}
	case strings.HasPrefix(name, "__") && strings.HasSuffix(name, "__"):
		return nil // a magic constant
	case strings.Contains(name, `\`):
		name = p.scope.Resolve(name, at.Start)
	default:
		name = p.unqualifiedConstant(name, at.Start)
	}
	return &Value{Kind: Constant, Text: name}
}

// unqualifiedConstant falls back to the global constant, as PHP does, unless this file says otherwise.
func (p *parser) unqualifiedConstant(name string, at int) string {
	if imported := p.scope.Import(ImportConstant, name, at); imported != nil {
		return imported.Name
	}
	if p.scope.Namespace != "" && strings.Contains(p.file.Source[p.scope.Span.Start:at], "\nconst "+name+" ") {
		return p.scope.Qualify(name)
	}
	return name
}

func (p *parser) array() *Value {
	array, open := &Value{Kind: Array}, p.tok
	p.next()
	spreads := false
	for more := true; more && p.tok.Char != closerOf(open); more = p.accept(",") {
		array.Multiline = array.Multiline || p.onNewLine()
		spreads = spreads || p.is("...")
		item := Item{Value: p.expression()}
		if p.accept("=>") {
			item = Item{item.Value, p.expression()}
		}
		array.Items = append(array.Items, item)
	}
	p.close(open)
	if spreads {
		return nil
	}
	return array
}

func numberValue(literal string) *Value {
	literal = strings.ReplaceAll(literal, "_", "")
	if whole, ok := new(big.Int).SetString(literal, 0); ok && whole.IsInt64() {
		return &Value{Kind: Int, Int: whole.Int64()}
	} else if ok {
		number, _ := whole.Float64()
		return NewFloat(number)
	}
	number, _ := strconv.ParseFloat(literal, 64)
	return &Value{Kind: Float, Float: number, Text: literal}
}

// NewFloat returns a float value with a literal that both spellings accept.
func NewFloat(number float64) *Value {
	literal := strconv.FormatFloat(number, 'g', -1, 64)
	if math.IsInf(number, 0) {
		literal = strings.Replace(strings.TrimPrefix(literal, "+"), "Inf", "1e999", 1)
	} else if !strings.ContainsAny(literal, ".e") {
		literal += ".0"
	}
	return &Value{Kind: Float, Float: number, Text: literal}
}
