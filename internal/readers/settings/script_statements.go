package settings

import (
	"maps"

	"github.com/annolint/annolint/php"
)

// frame follows one function, or the top level of a file.
type frame struct {
	*Script
	host      Host
	variables map[string]*Node
	// unsure is true in code that may or may not run.
	unsure bool
	// result is set by the first "return". If that was unsure, so is all that follows it.
	result   *Node
	returned bool
	depth    int
}

func (s *Script) newFrame(host Host, variables map[string]*Node) *frame {
	fresh := &frame{Script: s, host: host, variables: map[string]*Node{}}
	maps.Copy(fresh.variables, variables)
	return fresh
}

func (f *frame) isUnsure() bool { return f.unsure || f.result != nil }

func (f *frame) body(code stretch) *Node {
	f.block(code)
	if f.result == nil {
		return f.node(Null, "", php.Span{})
	}
	return f.result
}

func (f *frame) block(code stretch) {
	for !code.empty() && !f.returned {
		end := f.statementEnd(code, 0)
		f.statement(stretch{code.from, end})
		code.from = end
	}
}

// perhaps follows code that may or may not run.
func (f *frame) perhaps(follow func()) {
	before := f.unsure
	f.unsure = true
	follow()
	f.unsure = before
}

// statementEnd returns the place after the first statement. The syntax with "endif" and its like takes all the rest.
func (s *Script) statementEnd(code stretch, depth int) int {
	if code.empty() || depth > php.MaxNesting {
		return code.to
	}
	kind := s.tokens[code.from].Kind
	if kind == php.TokenHTML || kind == php.TokenOpenTag {
		return code.from + 1
	}
	end := 0
	switch s.spelling(code.from) {
	case "{":
		end = s.after(code.from)
	case ":":
		end = code.to
	case "if", "elseif":
		end = s.statementEnd(stretch{s.after(code.from + 1), code.to}, depth+1)
		if next := s.spelling(end); next == "else" || next == "elseif" {
			end = s.statementEnd(stretch{end, code.to}, depth+1)
		}
	case "foreach", "for", "while", "switch", "catch", "declare":
		end = s.statementEnd(stretch{s.after(code.from + 1), code.to}, depth+1)
	case "else", "do", "try", "finally":
		end = s.statementEnd(stretch{code.from + 1, code.to}, depth+1)
	case "case", "default":
		end = s.first(code, ":", ";") + 1
	case "namespace", "function", "class", "final", "abstract", "readonly", "interface", "trait", "enum":
		end = s.after(s.first(code, "{", ";"))
	case "#[":
		end = s.after(code.from)
	default:
		end = s.first(code, ";") + 1
	}
	return min(end, code.to)
}

func (f *frame) statement(code stretch) {
	if code.empty() {
		return
	}
	f.depth++
	defer func() { f.depth-- }()
	keyword := f.spelling(code.from)
	if f.depth > php.MaxNesting || keyword == ":" || keyword == "goto" {
		f.giveUp(code)
		return
	}
	switch keyword {
	case "{":
		f.block(f.inside(code.from))
	case "namespace", "try", "finally", "else":
		f.statement(stretch{f.blockStart(code), code.to})
	case "if", "elseif":
		f.conditional(code)
	case "foreach", "for", "while", "switch", "catch":
		f.opaque(f.inside(code.from + 1))
		f.perhaps(func() { f.statement(stretch{f.after(code.from + 1), code.to}) })
	case "do":
		f.perhaps(func() { f.statement(stretch{code.from + 1, code.to}) })
	case "declare":
		f.statement(stretch{f.after(code.from + 1), code.to})
	case "return":
		f.leave(f.withoutSemicolon(stretch{code.from + 1, code.to}))
	case "use", "case", "default", "#[", "throw":
	case "function", "class", "final", "abstract", "readonly", "interface", "trait", "enum":
	default:
		f.value(f.withoutSemicolon(code))
	}
}

// blockStart returns where the statement after a keyword starts. A namespace has its name before it.
func (f *frame) blockStart(code stretch) int {
	if f.spelling(code.from) == "namespace" {
		return f.first(code, "{")
	}
	return code.from + 1
}

func (f *frame) withoutSemicolon(code stretch) stretch {
	if !code.empty() && f.spelling(code.to-1) == ";" {
		code.to--
	}
	return code
}

// giveUp passes over statements, any of which may return.
func (f *frame) giveUp(code stretch) {
	unknown := f.opaque(code)
	if f.result == nil || f.result.Kind == Null {
		f.result = unknown
	}
}

func (f *frame) conditional(code stretch) {
	truth, known := Truth(f.value(f.inside(code.from + 1)))
	then := stretch{f.after(code.from + 1), code.to}
	then.to = f.statementEnd(then, 0)
	otherwise := stretch{then.to, code.to}
	switch {
	case f.spelling(then.from) == ":":
		f.giveUp(then)
	case !known:
		f.perhaps(func() {
			f.statement(then)
			f.statement(otherwise)
		})
	case truth:
		f.statement(then)
	default:
		f.statement(otherwise)
	}
}

func (f *frame) leave(code stretch) {
	value := f.value(code)
	f.returned = !f.unsure
	// However many bare returns there are, the result is still null.
	if f.isUnsure() && !code.empty() {
		f.escape(value, value)
		value = f.unknown(code)
	}
	if f.result == nil || f.result.Kind == Null {
		f.result = value
	}
}

// opaque stands for code that is not understood. It may have changed any variable that it mentions.
func (f *frame) opaque(code stretch) *Node {
	unknown := f.unknown(code)
	for place := code.from; place < code.to; place++ {
		if f.tokens[place].Kind == php.TokenVariable {
			f.forget(f.written(place)[1:], unknown)
		}
	}
	return unknown
}

// forget keeps a host's object, since code seldom replaces one, and the host is told.
func (f *frame) forget(variable string, at *Node) {
	value := f.variables[variable]
	f.escape(value, at)
	if !value.Is(Unknown) {
		f.variables[variable] = at
	}
}

// escape hands a value to unknown code, which may call it if it is a closure.
func (f *frame) escape(value, at *Node) {
	closure := value.Closure()
	switch {
	case closure != nil && !closure.escaped:
		closure.escaped = true
		closure.run(f.host, nil, true)
	case value.Is(Unknown):
		f.host.Escape(value, at)
	}
}

func (f *frame) unknown(code stretch) *Node { return f.node(Unknown, "", f.span(code)) }
