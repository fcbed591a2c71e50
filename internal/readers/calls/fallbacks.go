package calls

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/php"
)

// withoutFallbacks takes away what the code around a call of the Reader also asks reflection for.
func (c *code) withoutFallbacks(call int, sought targets) targets {
	if sought.isEmpty() {
		return sought
	}
	helpers := c.helpersOf(call)
	for _, other := range c.filesOf(helpers) {
		for _, at := range other.attributeCalls {
			isNear := slices.Contains(helpers, other.owner(at))
			isSameClass := other == c && c.class(at) == c.class(call)
			if !isNear && !isSameClass {
				continue
			}
			asked, isAll := other.askedOfReflection(at)
			if isNear && (isAll || other == c && c.asksTheSame(call, at)) {
				return targets{}
			}
			sought = c.without(sought, asked, other.takesSubclasses(at))
		}
	}
	return sought
}

// helpersOf returns the function around a call, which may be nil, and the own methods that it calls at any remove.
func (c *code) helpersOf(call int) []*php.Decl {
	functions := []*php.Decl{c.owner(call)}
	for i := 0; i < len(functions); i++ {
		home := c
		body := run{0, len(c.tokens)}
		if functions[i] != nil {
			home = c.codeOf(functions[i])
			body = home.runOf(functions[i].Span)
		}
		for at := body.from; at < body.to; at++ {
			if home.owner(at) != functions[i] {
				continue
			}
			if helper := home.callee(at); helper != nil && !slices.Contains(functions, helper) {
				functions = append(functions, helper)
			}
		}
	}
	return functions
}

func (c *code) filesOf(functions []*php.Decl) []*code {
	files := []*code{c}
	for _, function := range functions {
		if function != nil && !slices.Contains(files, c.codeOf(function)) {
			files = append(files, c.codeOf(function))
		}
	}
	return files
}

// askedOfReflection returns what a call of getAttributes() looks for. Code that fetches all attributes
// but keeps only some classes is a fallback for those alone.
func (c *code) askedOfReflection(call int) (asked targets, isAll bool) {
	filter := c.argument(call+1, 0, "name")
	if !filter.isEmpty() && c.word(filter.from) != "null" {
		asked, _ = c.named(filter)
		return asked, false
	}
	if !c.isReflection(call) {
		return targets{}, false
	}
	asked = c.comparedWith(call)
	return asked, asked.isEmpty()
}

func (c *code) takesSubclasses(call int) bool {
	isFiltered := !c.argument(call+1, 0, "name").isEmpty()
	return !isFiltered || !c.argument(call+1, 1, "flags").isEmpty()
}

// asksTheSame reports whether both calls are given the same expression, whose value need not be known.
func (c *code) asksTheSame(readerCall, attributeCall int) bool {
	class := c.textOf(c.classArgument(readerCall))
	isSameFunction := c.owner(readerCall) == c.owner(attributeCall)
	return isSameFunction && class != "" && class == c.textOf(c.argument(attributeCall+1, 0, "name"))
}

// isReflection tells reflection's getAttributes() from that of a request, a token or a node.
func (c *code) isReflection(call int) bool {
	receiver := c.operandBefore(call - 1)
	written := c.textOf(receiver)
	if strings.Contains(strings.ToLower(written), "refl") {
		return true
	}
	held, _ := c.slotOf(receiver)
	for _, use := range c.uses[held] {
		if decl := c.declared[use]; decl != nil && !decl.Type.Empty() {
			return strings.Contains(c.file.Text(decl.Type), "Reflect")
		}
	}
	for at := range c.tokens {
		if c.owner(at) != c.owner(call) || !c.isMethodCall(at) {
			continue
		}
		isGivenToReader := isReaderMethod(c.word(at)) && c.textOf(c.argument(at+1, 0, "")) == written
		if isGivenToReader || c.word(at) == "newinstance" {
			return true
		}
	}
	return false
}

func (c *code) without(sought, asked targets, withSubclasses bool) targets {
	isInAskedNamespace := func(name string) bool {
		return slices.ContainsFunc(asked.namespaces, func(prefix string) bool { return php.InNamespace(name, prefix) })
	}
	isAsked := func(name string) bool {
		return isInAskedNamespace(name) || slices.ContainsFunc(asked.classes, func(class string) bool {
			if !withSubclasses {
				return strings.EqualFold(name, class)
			}
			is, _ := c.table.IsA(name, class)
			return is
		})
	}
	return targets{
		classes:    slices.DeleteFunc(sought.classes, isAsked),
		namespaces: slices.DeleteFunc(sought.namespaces, isInAskedNamespace),
	}
}
