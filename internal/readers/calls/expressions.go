package calls

import (
	"slices"

	"github.com/annolint/annolint/php"
)

func (c *code) isArrow(at int) bool { return c.text(at) == "->" || c.text(at) == "?->" }

// isAccess reports whether the token leads to a member.
func (c *code) isAccess(at int) bool { return c.isArrow(at) || c.text(at) == "::" }

func (c *code) isMethodCall(at int) bool {
	return c.kind(at) == php.TokenName && c.isArrow(at-1) && c.text(at+1) == "("
}

// isTerm reports whether the token is a variable, a literal, or a name that is no keyword.
func (c *code) isTerm(at int) bool {
	switch c.kind(at) {
	case php.TokenVariable, php.TokenString, php.TokenNumber:
		return true
	case php.TokenName:
		isValue := slices.Contains([]string{"array", "list", "null", "true", "false"}, c.word(at))
		return isValue || c.isAccess(at-1) || php.IsRelativeClass(c.text(at)) || !php.IsReserved(c.text(at))
	}
	return false
}

// operandBefore returns the term with its members, calls and indexes that ends before the position.
func (c *code) operandBefore(end int) run {
	from := end
	for {
		last := from - 1
		switch {
		case (c.text(last) == ")" || c.text(last) == "]") && c.partner(last) >= 0:
			from = c.partner(last)
		case c.isTerm(last) && c.isAccess(last-1):
			from = last - 1
		case c.isTerm(last) && c.word(last-1) == "new":
			return run{last - 1, end}
		case c.isTerm(last):
			return run{last, end}
		default:
			return run{from, end}
		}
	}
}

// operandAt returns the term with its members, calls and indexes that starts at the position.
func (c *code) operandAt(from int) run {
	to := c.after(from)
	for {
		switch {
		case c.text(to) == "(" || c.text(to) == "[":
			to = c.after(to)
		case c.isAccess(to):
			to += 2
		default:
			return run{from, to}
		}
	}
}

// expressionAt returns all from the position to the end of its argument or statement.
func (c *code) expressionAt(from int) run {
	to := from
	for c.has(to) && c.kind(to) != php.TokenCloseTag {
		if slices.Contains([]string{";", ",", ")", "]", "}"}, c.text(to)) {
			break
		}
		to = c.after(to)
	}
	return run{from, to}
}

// split cuts at the separators that are outside brackets. It always returns at least one part.
func (c *code) split(r run, separators ...string) (parts []run) {
	from := r.from
	for at := r.from; at < r.to; at = c.after(at) {
		if slices.Contains(separators, c.word(at)) {
			parts = append(parts, run{from, at})
			from = at + 1
		}
	}
	return append(parts, run{from, r.to})
}

// arguments returns the items between the bracket at that position and its partner.
func (c *code) arguments(open int) []run {
	return slices.DeleteFunc(c.split(c.inside(open), ","), run.isEmpty)
}

// nameOf returns the name of a named argument, or "", and the value.
func (c *code) nameOf(argument run) (name string, value run) {
	if c.kind(argument.from) == php.TokenName && c.text(argument.from+1) == ":" {
		return c.text(argument.from), run{argument.from + 2, argument.to}
	}
	return "", argument
}

// argument returns what a call passes for the parameter with that index and name, or an empty run.
func (c *code) argument(open, index int, parameter string) run {
	for i, argument := range c.arguments(open) {
		name, value := c.nameOf(argument)
		if name == "" && i == index || name != "" && name == parameter {
			return value
		}
	}
	return run{}
}

// opener returns the bracket around a position, or -1. It does not look beyond the statement.
func (c *code) opener(at int) int {
	for at--; c.has(at) && c.text(at) != ";"; at-- {
		partner := c.partner(at)
		if partner > at {
			return at
		}
		if partner >= 0 {
			at = partner
		}
	}
	return -1
}

// isBracketed reports whether the run is one pair of those brackets with their content.
func (c *code) isBracketed(r run, open string) bool {
	return c.text(r.from) == open && c.partner(r.from) == r.to-1
}

// loop is the head of a foreach. Its key may be empty.
type loop struct{ subject, key, value run }

// loopAt reads the head that the bracket at that position opens, if it is that of a foreach.
func (c *code) loopAt(open int) (loop, bool) {
	if c.word(open-1) != "foreach" {
		return loop{}, false
	}
	sides := c.split(c.inside(open), "as")
	if len(sides) != 2 {
		return loop{}, false
	}
	targets := c.split(sides[1], "=>")
	if len(targets) == 2 {
		return loop{subject: sides[0], key: targets[0], value: targets[1]}, true
	}
	return loop{subject: sides[0], value: sides[1]}, true
}
