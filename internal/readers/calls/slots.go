package calls

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/php"
)

// slot is something that a file refers to in several places: a function's variable ("$name"),
// a class's own property ("->name") or method ("name()"), or a function ("name()", without an owner).
type slot struct {
	owner *php.Decl
	name  string
}

func propertySlot(class *php.Decl, name string) slot {
	return slot{class, "->" + strings.TrimPrefix(name, "$")}
}

func functionSlot(function *php.Decl) slot {
	name := strings.ToLower(php.ShortName(function.Name)) + "()"
	if function.Kind == php.Function {
		return slot{nil, name}
	}
	return slot{function.Class(), name}
}

// property returns the name of the property that the slot is, if it is one.
func (s slot) property() (string, bool) { return strings.CutPrefix(s.name, "->") }

func (c *code) indexUses() {
	c.uses = map[slot][]int{}
	for at := range c.tokens {
		if used, ok := c.slotAt(at); ok {
			c.uses[used] = append(c.uses[used], at)
		}
		// A promoted parameter is a variable and a property.
		if decl := c.declared[at]; decl != nil && decl.Kind == php.Parameter && decl.IsProperty() {
			property := propertySlot(decl.Class(), decl.Name)
			c.uses[property] = append(c.uses[property], at)
		}
		if c.isMethodCall(at) && c.word(at) == "getattributes" {
			c.attributeCalls = append(c.attributeCalls, at)
		}
	}
}

func (c *code) slotAt(at int) (slot, bool) {
	isVariable := c.kind(at) == php.TokenVariable
	if !isVariable && c.kind(at) != php.TokenName {
		return slot{}, false
	}
	isCall := !isVariable && c.text(at+1) == "("
	isOwnMember := c.isAccess(at-1) && (c.text(at-2) == "$this" || php.IsRelativeClass(c.text(at-2)))
	isDeclaredProperty := c.declared[at] != nil && c.declared[at].Kind == php.Property
	switch {
	case isOwnMember && isCall:
		return slot{c.class(at), c.word(at) + "()"}, true
	case isOwnMember && isVariable != c.isArrow(at-1), isDeclaredProperty:
		return propertySlot(c.class(at), c.text(at)), true
	case c.isAccess(at - 1):
		return slot{}, false
	case isVariable:
		return slot{c.owner(at), c.text(at)}, c.text(at) != "$this"
	case isCall && c.word(at-1) != "function" && c.word(at-1) != "new":
		return slot{nil, php.ShortName(c.word(at)) + "()"}, true
	}
	return slot{}, false
}

// slotOf returns the variable or own property that the run consists of.
func (c *code) slotOf(r run) (slot, bool) {
	isMember := r.to-r.from == 3 && c.isAccess(r.from+1)
	if r.to-r.from != 1 && !isMember {
		return slot{}, false
	}
	return c.slotAt(r.to - 1)
}

// lineage returns a class, which may be nil, with the traits and parents that have a source.
func (c *code) lineage(class *php.Decl) []*php.Decl {
	if class == nil {
		return nil
	}
	return c.table.Lineage(class)
}

// callee returns the own method, or the function of this file, that is called at the position, or nil.
func (c *code) callee(at int) *php.Decl {
	called, ok := c.slotAt(at)
	if !ok || !strings.HasSuffix(called.name, "()") {
		return nil
	}
	for _, class := range c.lineage(called.owner) {
		if method := class.Method(c.text(at)); method != nil {
			return method
		}
	}
	for _, decl := range c.file.Decls {
		if decl.Kind == php.Function && functionSlot(decl) == called {
			return decl
		}
	}
	return nil
}

// calledIn returns the position of the name, if the run is one call such as name() or $this->name(), and else -1.
func (c *code) calledIn(r run) int {
	name := c.partner(r.to-1) - 1
	isDirect := name == r.from || name == r.from+2 && c.isAccess(name-1)
	if c.text(r.to-1) != ")" || c.kind(name) != php.TokenName || !isDirect {
		return -1
	}
	return name
}

// assigned returns the expression that is stored in the slot, or in an element of it, at one of its uses.
func (c *code) assigned(use int) (value run, ok bool) {
	at := use + 1
	for c.text(at) == "[" {
		at = c.after(at)
	}
	if !slices.Contains([]string{"=", "??="}, c.text(at)) {
		return run{}, false
	}
	return c.expressionAt(at + 1), true
}

// returned lists the expressions after "return" in a function of this file.
func (c *code) returned(function *php.Decl) (values []run) {
	body := c.runOf(function.Body)
	for at := body.from; at < body.to; at++ {
		if c.word(at) == "return" {
			values = append(values, c.expressionAt(at+1))
		}
	}
	return values
}
