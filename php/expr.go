package php

import (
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
	returned, _ := parseValue(d.File.Source, d.Body, d.Scope, (*parser).returningBody)
	return returned
}

// returningBody reads "{ return value; }". An empty body returns null, as it does in PHP.
func (p *parser) returningBody() *Value {
	p.expect("{")
	if p.tok.Char == '}' {
		p.next()
		return &Value{Kind: Null}
	}
	p.expect("return")
	value := p.expression()
	p.expect(";")
	p.expect("}")
	return value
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

// parseValue runs parse on one span of the source, and fails unless it takes the whole span.
func parseValue(source string, at Span, scope *Scope, parse func(*parser) *Value) (*Value, *SyntaxError) {
	p := &parser{
		lexer:      Lexer{src: source[:at.End], pos: at.Start, inCode: true},
		file:       &File{Source: source},
		scope:      scope,
		docComment: noComment,
	}
	var value *Value
	err := p.attempt(func() {
		p.next()
		value = parse(p)
		if p.tok.Kind != TokenEOF {
			p.unexpected("the end of the value")
		}
	})
	if err != nil {
		return nil, err
	}
	return value, nil
}

// attributeGroup reads #[A, B], which may end in a comma.
func (p *parser) attributeGroup() []*Annotation {
	open := p.tok
	outer := p.setDocAside()
	p.next()
	group := []*Annotation{p.instantiation(p.tok.Start)}
	for p.accept(",") && p.tok.Char != ']' {
		p.countItems(1)
		group = append(group, p.instantiation(p.tok.Start))
	}
	p.restoreDoc(outer)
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
	if p.tok.Char == '(' {
		a.Args = p.arguments()
	}
	a.Span = Span{start, p.prev.End}
	return a
}

// arguments reads a list such as (1, name: 2), which may end in a comma.
func (p *parser) arguments() []Argument {
	open := p.tok
	p.next()
	var args []Argument
	for p.tok.Char != ')' {
		arg := Argument{OnNewLine: p.onNewLine()}
		if p.tok.Kind == TokenName && p.peek().Char == ':' {
			arg.Name, arg.NameSpan = p.name("")
			p.next()
		}
		arg.Value = p.expression()
		args = append(args, arg)
		if !p.accept(",") {
			break
		}
	}
	p.close(open)
	return args
}

func (p *parser) onNewLine() bool {
	return strings.ContainsAny(p.file.Source[p.prev.End:p.tok.Start], "\r\n")
}

// expression reads up to the next separator. What is not understood becomes one opaque value.
// The functions that it calls return nil for such a part, for example "$a" or f(1).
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

// precedence is higher for an operator that binds tighter. It is 0 for one that is not understood.
var precedence = map[string]int{"|": 1, "^": 2, "&": 3, ".": 4, "<<": 5, ">>": 5, "+": 6, "-": 6, "*": 7}

// binary reads operands joined by operators of at least that precedence. They
// group from the left: 'a' . 'b' . 'c' is ('a' . 'b') . 'c'.
func (p *parser) binary(lowest int) *Value {
	left := p.primary()
	if left == nil {
		return nil
	}
	for length := 0; p.tok.Kind == TokenOperator && precedence[p.text()] >= lowest; length++ {
		operator := p.text()
		p.next()
		right := p.binary(precedence[operator] + 1)
		// Each operator makes the tree one level deeper, so a chain has the same limit as brackets.
		if right == nil || length > MaxNesting {
			return nil
		}
		left = &Value{
			Kind:  Operation,
			Text:  operator,
			Span:  Span{left.Span.Start, p.prev.End},
			Items: []Item{{Value: left}, {Value: right}},
		}
	}
	return left
}

// primary reads one operand.
func (p *parser) primary() (value *Value) {
	p.countItems(1)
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

// unary folds a sign into its number, so that -1 is an Int and not an Operation.
func (p *parser) unary(operator byte) *Value {
	p.next()
	p.descend()
	operand := p.primary()
	p.depth--
	if operand == nil {
		return nil
	}
	isNumber := operand.Kind == Int || operand.Kind == Float
	if operator == '~' || !isNumber {
		return &Value{Kind: Operation, Text: string(operator), Items: []Item{{Value: operand}}}
	}
	if operator == '-' {
		operand.Int = -operand.Int
		operand.Float = -operand.Float
		if operand.Kind == Float {
			operand.Text = strings.TrimPrefix("-"+operand.Text, "--")
		}
	}
	return operand
}

// named reads a value that starts with a name, such as null, array(1), new A, A::B or PHP_EOL.
func (p *parser) named() *Value {
	name, at := p.name("")
	if p.accept("::") {
		return p.classConstant(name, at.Start)
	}
	lower := strings.ToLower(strings.TrimPrefix(name, `\`))
	switch {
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
		return nil // a magic constant, such as __DIR__
	case strings.Contains(name, `\`):
		return &Value{Kind: Constant, Text: p.scope.Resolve(name, at.Start)}
	}
	return &Value{Kind: Constant, Text: p.unqualifiedConstant(name, at.Start)}
}

// classConstant reads what follows the "::" in A::B or A::class.
func (p *parser) classConstant(class string, at int) *Value {
	if p.tok.Kind != TokenName {
		return nil
	}
	value := &Value{Kind: ClassName, Class: p.scope.Resolve(class, at), Written: class}
	if !p.is("class") {
		value.Kind = Constant
		value.Text = p.text()
	}
	p.next()
	return value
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

// array reads [...] or the brackets of array(...). It returns nil for one that
// spreads another, as in [...A::ALL], because its items are then not known.
func (p *parser) array() *Value {
	array := &Value{Kind: Array}
	open := p.tok
	p.next()
	spreads := false
	for p.tok.Char != closerOf(open) {
		array.Multiline = array.Multiline || p.onNewLine()
		spreads = spreads || p.is("...")
		item := Item{Value: p.expression()}
		if p.accept("=>") {
			item.Key = item.Value
			item.Value = p.expression()
		}
		array.Items = append(array.Items, item)
		if !p.accept(",") {
			break
		}
	}
	p.close(open)
	if spreads {
		return nil
	}
	return array
}

// numberValue makes a float of an integer that is too large for 64 bits, as PHP does.
func numberValue(literal string) *Value {
	literal = strings.ReplaceAll(literal, "_", "")
	whole, ok := new(big.Int).SetString(literal, 0)
	if !ok {
		number, _ := strconv.ParseFloat(literal, 64)
		return &Value{Kind: Float, Float: number, Text: literal}
	}
	if whole.IsInt64() {
		return &Value{Kind: Int, Int: whole.Int64()}
	}
	number, _ := whole.Float64()
	return NewFloat(number)
}
