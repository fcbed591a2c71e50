package settings

import (
	"maps"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"github.com/annolint/annolint/php"
)

// chain follows an operand, and the calls and keys after it.
func (f *frame) chain(code stretch) *Node {
	value, place := f.operand(code)
	for value != nil && place < code.to {
		value, place = f.link(value, code.from, place)
	}
	if value == nil || place != code.to {
		return f.opaque(code)
	}
	return value
}

// operand returns the value that starts the code and the place after it, or nil.
func (f *frame) operand(code stretch) (value *Node, next int) {
	place := code.from
	token := f.tokens[place]
	switch token.Kind {
	case php.TokenVariable:
		return f.variable(f.written(place)[1:], f.unknown(code)), place + 1
	case php.TokenString, php.TokenNumber:
		return f.literal(token.Span), place + 1
	case php.TokenName:
		return f.named(place)
	}
	next = f.after(place)
	switch f.spelling(place) {
	case "[":
		return f.array(f.inside(place), f.unknown(stretch{place, next})), next
	case "(":
		return f.parenthesized(code)
	case "-":
		if code.to == place+2 && f.tokens[next].Kind == php.TokenNumber {
			return f.literal(f.span(code)), code.to
		}
	}
	return nil, next
}

func (f *frame) parenthesized(code stretch) (value *Node, next int) {
	next = f.after(code.from)
	if next == code.from+3 && next < code.to {
		switch f.spelling(code.from + 1) {
		case "bool", "boolean":
			truth, known := Truth(f.value(stretch{next, code.to}))
			return boolean(f.unknown(code), truth, known), code.to
		case "string":
			return f.value(stretch{next, code.to}), code.to
		}
	}
	return f.value(f.inside(code.from)), next
}

func (f *frame) variable(name string, at *Node) *Node {
	if value := f.variables[name]; value != nil {
		return value
	}
	return at
}

func (f *frame) literal(span php.Span) *Node {
	text := f.file.Text(span)
	value := php.ParseValue(text)
	if value != nil && value.Kind != php.Expression {
		return literalNode(f.source, value, span)
	}
	return f.interpolated(text, f.node(Unknown, "", span))
}

func literalNode(file *source, value *php.Value, span php.Span) *Node {
	switch value.Kind {
	case php.Null:
		return file.node(Null, "", span)
	case php.Bool:
		return file.node(Scalar, strconv.FormatBool(value.Int != 0), span)
	case php.Int:
		return file.node(Scalar, strconv.FormatInt(value.Int, 10), span)
	case php.Float, php.String:
		return file.node(Scalar, value.Text, span)
	}
	return file.node(Unknown, "", span)
}

var interpolation = regexp.MustCompile(`\{\$(\w+)(?:->(\w+))?\}|\$(\w+)(?:->(\w+))?`)

// interpolated follows "$dir/{$this->name}". Escapes and anything more than that are unknown.
func (f *frame) interpolated(literal string, at *Node) *Node {
	isSimple := strings.HasPrefix(literal, `"`) && len(literal) >= len(`""`) && !strings.ContainsAny(literal, `\[(`)
	if !isSimple || strings.Contains(literal, "${") {
		return at
	}
	known := true
	length := 0
	text := interpolation.ReplaceAllStringFunc(literal[1:len(literal)-1], func(written string) string {
		parts := interpolation.FindStringSubmatch(written)
		value := f.variable(parts[1]+parts[3], at)
		if property := parts[2] + parts[4]; property != "" {
			value = f.call(Call{Receiver: value, Name: "$" + property, At: at})
		}
		length += len(value.Text)
		known = known && value.Kind == Scalar && length <= maxComputed
		if !known {
			return ""
		}
		return value.Text
	})
	if !known {
		return at
	}
	return at.As(Scalar, text)
}

// named follows what starts with a name: a constant, a function, "new", or a class before "::".
func (f *frame) named(place int) (value *Node, next int) {
	name := f.spelling(place)
	switch {
	case name == "new":
		return f.instance(place)
	case f.spelling(place+1) == "::":
		return f.static(place)
	case f.spelling(place+1) != "(":
		return f.constant(place), place + 1
	case name == "match" || name == "list" || name == "unset":
		return nil, place
	}
	next = f.after(place + 1)
	at := f.unknown(stretch{place, next})
	if name == "array" {
		return f.array(f.inside(place+1), at), next
	}
	call := Call{Name: php.ShortName(name), Args: f.arguments(place + 1), At: at}
	if value := f.builtin(call); value != nil {
		return value, next
	}
	f.forgetArrays(place+1, at)
	return f.call(call), next
}

// forgetArrays allows for a function that takes an array by reference, as array_push does.
func (f *frame) forgetArrays(open int, at *Node) {
	for _, argument := range f.split(f.inside(open), ",") {
		if f.tokens[argument.from].Kind != php.TokenVariable {
			continue
		}
		name := f.written(argument.from)[1:]
		if value := f.variables[name]; value.Is(List) || value.Is(Map) {
			f.variables[name] = at
		}
	}
}

func (f *frame) constant(place int) *Node {
	at := f.unknown(stretch{place, place + 1})
	switch name := strings.TrimPrefix(f.spelling(place), `\`); name {
	case "true", "false", "null":
		return f.word(name, at.Span)
	case "__dir__":
		return at.As(Scalar, filepath.Dir(f.path))
	case "__file__":
		return at.As(Scalar, f.path)
	case "__namespace__":
		return at.As(Scalar, f.scope(at.Span.Start).Namespace)
	case "directory_separator":
		return at.As(Scalar, "/")
	}
	return at
}

// instance gives the name of the class, which is what settings mean by an object.
func (f *frame) instance(place int) (value *Node, next int) {
	next = place + 2
	if next > len(f.tokens) || f.tokens[place+1].Kind != php.TokenName || f.spelling(place+1) == "class" {
		return nil, next
	}
	var arguments []*Node
	if f.spelling(next) == "(" {
		arguments = f.arguments(next)
		next = f.after(next)
	}
	at := f.unknown(stretch{place, next})
	for _, argument := range arguments {
		f.escape(argument, at)
	}
	return at.As(Scalar, f.resolve(f.written(place+1), at.Span.Start)), next
}

func (f *frame) static(place int) (value *Node, next int) {
	class := f.resolve(f.written(place), f.tokens[place].Start)
	if f.spelling(place+2) == "class" && !php.IsRelativeClass(class) {
		return f.unknown(stretch{place, place + 3}).As(Scalar, class), place + 3
	}
	return f.member(Call{Class: class}, place, place+2)
}

// link follows one "->name(...)", "[key]" or "(...)" after a value whose code starts at start.
func (f *frame) link(value *Node, start, place int) (result *Node, next int) {
	next = f.after(place)
	switch f.spelling(place) {
	case "->", "?->":
		return f.member(Call{Receiver: value}, start, next)
	case "[":
		return element(value, f.value(f.inside(place)), f.unknown(stretch{start, next})), next
	case "(":
		at := f.unknown(stretch{start, next})
		for _, given := range append(f.arguments(place), value) {
			f.escape(given, at)
		}
		return at, next
	}
	return nil, next
}

// member completes a call with the name at that place, and any arguments.
func (f *frame) member(call Call, start, place int) (value *Node, next int) {
	next = place + 1
	if place >= len(f.tokens) || f.tokens[place].Kind != php.TokenName {
		return nil, next
	}
	call.Name = f.written(place)
	call.NameSpan = f.tokens[place].Span
	if f.spelling(next) == "(" {
		call.Args = f.arguments(next)
		next = f.after(next)
	} else if call.Receiver != nil {
		call.Name = "$" + call.Name
	}
	call.At = f.unknown(stretch{start, next})
	return f.call(call), next
}

// arguments takes named arguments in the order in which they are written.
func (f *frame) arguments(open int) (values []*Node) {
	for _, argument := range f.split(f.inside(open), ",") {
		if f.tokens[argument.from].Kind == php.TokenName && f.spelling(argument.from+1) == ":" {
			argument.from += 2
		}
		values = append(values, f.value(argument))
	}
	return values
}

func (f *frame) call(call Call) *Node {
	call.Unsure = f.isUnsure()
	if result := f.host.Call(call); result != nil {
		return result
	}
	for _, argument := range call.Args {
		f.escape(argument, call.At)
	}
	return call.At
}

// closure returns the function that the code is, or nil.
func (f *frame) closure(code stretch) *Node {
	place := code.from
	for place < code.to && (f.spelling(place) == "#[" || f.spelling(place) == "static") {
		place = f.after(place)
	}
	keyword := f.spelling(place)
	if keyword != "function" && keyword != "fn" {
		return nil
	}
	open := f.first(stretch{place, code.to}, "(")
	body := f.first(stretch{open, code.to}, "{", "=>")
	if body == code.to || keyword == "function" && f.after(body) != code.to {
		return nil
	}
	closure := &Closure{script: f.Script, body: stretch{body, code.to}, captured: maps.Clone(f.variables)}
	if keyword == "fn" {
		closure.isArrow = true
		closure.body.from++
	}
	closure.Parameters = f.parameters(open)
	if f.spelling(code.from) == "#[" {
		closure.Attributes = f.attributesIn(f.span(stretch{code.from, place}))
	}
	node := f.unknown(code)
	node.closure = closure
	return node
}

func (s *Script) parameters(open int) (parameters []Parameter) {
	for _, code := range s.split(s.inside(open), ",") {
		var parameter Parameter
		for place := code.from; place < code.to && parameter.Name == ""; place = s.after(place) {
			switch token := s.tokens[place]; token.Kind {
			case php.TokenName:
				parameter.Class = s.resolve(s.written(place), token.Start)
			case php.TokenVariable:
				parameter.Name = s.written(place)[1:]
			}
		}
		parameters = append(parameters, parameter)
	}
	return parameters
}

func (s *Script) attributesIn(span php.Span) []*php.Annotation {
	for _, decl := range s.file.Decls {
		if len(decl.Attributes) > 0 && span.Contains(decl.Attributes[0].Span.Start) {
			return decl.Attributes
		}
	}
	return nil
}
