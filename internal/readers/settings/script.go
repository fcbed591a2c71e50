package settings

import (
	"maps"
	"slices"
	"strings"

	"github.com/annolint/annolint/php"
)

// Script is a PHP file whose simple statements can be followed: assignments, conditions, calls and returns.
// Nothing is run. What cannot be followed gives Unknown values.
type Script struct {
	*source
	file *php.File
	// tokens leaves out comments. closers holds, for each opening bracket, the place of its partner.
	tokens  []php.Token
	closers []int
}

// Host gives meaning to the calls that PHP itself does not explain. Its objects are Unknown nodes,
// which it tells apart by their address.
type Host interface {
	// Call returns the result, or nil if the host does not know the call.
	Call(call Call) *Node
	// Escape says that code which cannot be followed, at that place, may do anything with the value.
	Escape(value, at *Node)
}

// Call is a call of a function or method, a read of a property or class constant, or "require".
type Call struct {
	// Receiver is the object before "->". Class is the resolved name before "::".
	Receiver *Node
	Class    string
	// Name starts with "$" for a property. A function's has no namespace.
	Name     string
	NameSpan php.Span
	Args     []*Node
	// At is an Unknown node that covers the call.
	At *Node
	// Unsure is true in a loop, or under a condition that cannot be decided.
	Unsure bool
}

// Arg returns the argument at a place, or nil.
func (c Call) Arg(place int) *Node {
	if place < len(c.Args) {
		return c.Args[place]
	}
	return nil
}

// ParseScript reads a PHP file.
func ParseScript(path, text string) (*Script, *Fault) { return NewScript(php.Parse(path, text)) }

// NewScript is ParseScript for a file that is parsed already.
func NewScript(file *php.File) (*Script, *Fault) {
	script := &Script{source: newSource(file.Path, file.Source), file: file}
	if file.Err != nil {
		return nil, script.fault(file.Err.Span.Start, "the PHP is not valid: "+file.Err.Message)
	}
	var open []int
	lexer := php.NewLexer(file.Source)
	for token := lexer.Next(); token.Kind != php.TokenEOF; token = lexer.Next() {
		if token.Kind == php.TokenComment || token.Kind == php.TokenDocComment {
			continue
		}
		place := len(script.tokens)
		script.tokens = append(script.tokens, token)
		script.closers = append(script.closers, place)
		switch script.spelling(place) {
		case "(", "[", "{", "#[":
			open = append(open, place)
		case ")", "]", "}":
			if len(open) > 0 {
				script.closers[open[len(open)-1]] = place
				open = open[:len(open)-1]
			}
		}
	}
	return script, nil
}

// Run follows the file with those variables, named without "$", and gives what it returns.
func (s *Script) Run(host Host, variables map[string]*Node) *Node {
	return s.newFrame(host, variables).body(stretch{0, len(s.tokens)})
}

// Method returns one of the file's methods as a closure.
func (s *Script) Method(method *php.Decl) *Closure {
	closure := &Closure{script: s, body: s.within(method.Body)}
	for _, parameter := range method.Members {
		class := s.resolve(strings.TrimPrefix(s.file.Text(parameter.Type), "?"), parameter.Span.Start)
		closure.Parameters = append(closure.Parameters, Parameter{Name: parameter.Name, Class: class})
	}
	return closure
}

// ClassesIn returns the classes that follow "new" or precede "::class" in a span, whatever the conditions.
func (s *Script) ClassesIn(span php.Span) (classes []string) {
	all := s.within(span)
	for place := all.from; place < all.to; place++ {
		token := s.tokens[place]
		isNamed := s.spelling(place-1) == "new" || s.spelling(place+1) == "::" && s.spelling(place+2) == "class"
		if token.Kind == php.TokenName && isNamed {
			classes = append(classes, s.resolve(s.written(place), token.Start))
		}
	}
	return classes
}

// Closure is a function that a host may follow.
type Closure struct {
	Parameters []Parameter
	Attributes []*php.Annotation

	script  *Script
	body    stretch
	isArrow bool
	// captured holds the variables around the closure when it was made.
	captured map[string]*Node
	escaped  bool
}

// Parameter is a closure's parameter, with its resolved type if it has one.
type Parameter struct{ Name, Class string }

// Closure returns the function that an Unknown node stands for, or nil.
func (n *Node) Closure() *Closure {
	if n == nil {
		return nil
	}
	return n.closure
}

// Run follows the closure with those variables added to the ones around it, and gives what it returns.
func (c *Closure) Run(host Host, variables map[string]*Node) *Node {
	return c.run(host, variables, false)
}

func (c *Closure) run(host Host, variables map[string]*Node, unsure bool) *Node {
	inner := c.script.newFrame(host, c.captured)
	inner.unsure = unsure
	for _, parameter := range c.Parameters {
		delete(inner.variables, parameter.Name)
	}
	maps.Copy(inner.variables, variables)
	if c.isArrow {
		return inner.value(c.body)
	}
	return inner.body(c.body)
}

// stretch is the tokens from one place up to, and not including, another.
type stretch struct{ from, to int }

func (s stretch) empty() bool { return s.from >= s.to }

func (s *Script) within(span php.Span) stretch {
	byStart := func(token php.Token, offset int) int { return token.Start - offset }
	from, _ := slices.BinarySearchFunc(s.tokens, span.Start, byStart)
	to, _ := slices.BinarySearchFunc(s.tokens, span.End, byStart)
	return stretch{from, to}
}

func (s *Script) span(code stretch) php.Span {
	if code.empty() {
		return php.Span{}
	}
	return php.Span{Start: s.tokens[code.from].Start, End: s.tokens[code.to-1].End}
}

func (s *Script) written(place int) string { return s.file.Text(s.tokens[place].Span) }

// spelling returns an operator, or a name in lower case. For other tokens, and outside the file, it returns "".
func (s *Script) spelling(place int) string {
	if place < 0 || place >= len(s.tokens) {
		return ""
	}
	switch s.tokens[place].Kind {
	case php.TokenName:
		return strings.ToLower(s.written(place))
	case php.TokenOperator, php.TokenAttribute:
		return s.written(place)
	case php.TokenCloseTag:
		return ";"
	}
	return ""
}

// after returns the place that follows a token, or the brackets that it opens.
func (s *Script) after(place int) int {
	if place >= len(s.closers) {
		return place + 1
	}
	return s.closers[place] + 1
}

// inside returns what lies between a bracket and its partner.
func (s *Script) inside(place int) stretch { return stretch{place + 1, s.after(place) - 1} }

// first returns the place of the first of those spellings outside any brackets, or the end of the stretch.
func (s *Script) first(code stretch, spellings ...string) int {
	for place := code.from; place < code.to; place = s.after(place) {
		if slices.Contains(spellings, s.spelling(place)) {
			return place
		}
	}
	return code.to
}

// split cuts a stretch at each separator outside any brackets, and leaves out empty parts.
func (s *Script) split(code stretch, separator string) (parts []stretch) {
	for !code.empty() {
		end := s.first(code, separator)
		if end > code.from {
			parts = append(parts, stretch{code.from, end})
		}
		code.from = end + 1
	}
	return parts
}

func (s *Script) scope(offset int) *php.Scope {
	for _, scope := range slices.Backward(s.file.Scopes) {
		if scope.Span.Start <= offset {
			return scope
		}
	}
	return &php.Scope{}
}

func (s *Script) resolve(name string, offset int) string {
	if name == "" || php.IsRelativeClass(name) {
		return strings.ToLower(name)
	}
	return s.scope(offset).Resolve(name, offset)
}
