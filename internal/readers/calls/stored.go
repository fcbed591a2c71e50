package calls

import (
	"slices"

	"github.com/annolint/annolint/php"
)

// slot returns all that a variable or a property may hold.
func (e *evaluation) slot(c *code, held slot) []value {
	return e.once(held, func() []value {
		all := e.stored(c, held)
		// A parent may give the property its value, unless the class declares it anew.
		if property := c.propertyOf(held); property != nil && property.Class() != held.owner {
			inherited := propertySlot(property.Class(), property.Name)
			all = append(all, e.stored(c.codeOf(property), inherited)...)
		}
		return all
	})
}

func (e *evaluation) stored(c *code, held slot) (all []value) {
	for _, use := range c.uses[held] {
		if value, ok := c.assigned(use); ok {
			all = append(all, e.values(c, value)...)
			all = append(all, e.index(c, use)...)
		}
		if c.text(use+1) == ".=" {
			all = concatenate(all, e.values(c, c.expressionAt(use+2)))
		}
		if decl := c.declared[use]; decl != nil && decl.Kind == php.Parameter {
			all = append(all, e.passed(c, decl)...)
			continue
		}
		all = append(all, e.looped(c, use)...)
	}
	return all
}

// index returns the key in an assignment such as $map[Id::class] = 1.
func (e *evaluation) index(c *code, use int) []value {
	if c.text(use+1) != "[" || c.inside(use+1).isEmpty() {
		return nil
	}
	return asKeys(e.values(c, c.inside(use+1)))
}

// looped returns what a foreach stores in the variable at that position.
func (e *evaluation) looped(c *code, use int) []value {
	open := c.opener(use)
	// The variable may be part of a pattern, as in "as [$class, $option]".
	if c.text(open) == "[" {
		open = c.opener(open)
	}
	head, ok := c.loopAt(open)
	switch {
	case !ok || use < head.subject.to:
		return nil
	case use < head.key.to:
		return keys(e.values(c, head.subject))
	}
	return elements(e.values(c, head.subject))
}

// passed returns what the file's own calls pass for a parameter.
func (e *evaluation) passed(c *code, parameter *php.Decl) (all []value) {
	function := parameter.Parent
	if !isFunction(function) {
		return unknown()
	}
	if function.Modifiers&php.Private == 0 {
		all = unknown() // other files may call it too
	}
	index := slices.Index(function.Members, parameter)
	for _, call := range c.uses[functionSlot(function)] {
		arguments := c.arguments(call + 1)
		if parameter.Modifiers&php.Variadic != 0 && index < len(arguments) {
			all = append(all, e.union(c, arguments[index:])...)
			continue
		}
		if argument := c.argument(call+1, index, parameter.Name); !argument.isEmpty() {
			all = append(all, e.values(c, argument)...)
		}
	}
	return all
}
