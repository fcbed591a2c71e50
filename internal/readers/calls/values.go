package calls

import (
	"regexp"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/eval"
	"github.com/annolint/annolint/php"
)

// value is one string that an expression may give. An array gives all the strings in it.
type value struct {
	text string
	// isOpen says that unknown text follows, as in 'App\Rules\' . $name.
	isOpen bool
	// isClass says that it was written as a class, not as a string.
	isClass bool
	isKey   bool
}

func unknown() []value { return []value{{isOpen: true}} }

// These bounds keep generated or circular code cheap. The longest real lists have about 50 classes.
const (
	maxSteps  = 2000
	maxValues = 1000
	maxLength = 500
)

// evaluation ignores the order of statements: a variable may hold all that is ever assigned to it.
type evaluation struct {
	steps int
	// known holds the slots that were met. It is nil for one that is being worked out, since
	// a slot that refers to itself adds nothing new.
	known map[slot][]value
}

// once works a slot out the first time that it is asked for. The caller may change the result.
func (e *evaluation) once(held slot, work func() []value) []value {
	if values, isMet := e.known[held]; isMet {
		return slices.Clone(values)
	}
	e.known[held] = nil
	var distinct []value
	for _, v := range work() {
		if !slices.Contains(distinct, v) {
			distinct = append(distinct, v)
		}
	}
	if len(distinct) == 0 {
		distinct = unknown()
	}
	e.known[held] = distinct
	return slices.Clone(distinct)
}

func (c *code) valuesOf(r run) []value {
	e := evaluation{known: map[slot][]value{}}
	return e.values(c, r)
}

func (e *evaluation) values(c *code, r run) []value {
	e.steps++
	if r.isEmpty() || e.steps > maxSteps {
		return unknown()
	}
	if branches := c.split(r, "?"); len(branches) > 1 {
		return e.ternary(c, branches[0], run{branches[1].from, r.to})
	}
	if choices := c.split(r, "??", "+"); len(choices) > 1 {
		return e.union(c, choices)
	}
	if parts := c.split(r, "."); len(parts) > 1 {
		joined := []value{{}}
		for _, part := range parts {
			joined = concatenate(joined, e.values(c, part))
		}
		return joined
	}
	return e.operand(c, r)
}

func (e *evaluation) union(c *code, runs []run) (all []value) {
	for _, r := range runs {
		all = append(all, e.values(c, r)...)
	}
	return all
}

func (e *evaluation) ternary(c *code, condition, branches run) []value {
	choices := c.split(branches, ":")
	if choices[0].isEmpty() {
		choices[0] = condition
	}
	return e.union(c, choices)
}

func concatenate(heads, tails []value) (joined []value) {
	for _, head := range heads {
		if head.isOpen || len(tails) == 0 || len(joined) > maxValues || len(head.text) > maxLength {
			joined = append(joined, value{text: head.text, isOpen: true})
			continue
		}
		for _, tail := range tails {
			joined = append(joined, value{text: head.text + tail.text, isOpen: tail.isOpen})
		}
	}
	return joined
}

func (e *evaluation) operand(c *code, r run) []value {
	last := r.to - 1
	isSingle := r.from == last
	switch {
	case c.text(r.from) == "...":
		return e.values(c, run{r.from + 1, r.to})
	case c.isBracketed(r, "("):
		return e.values(c, c.inside(r.from))
	case c.isBracketed(r, "["):
		return e.array(c, r.from)
	case c.text(last) == "]" && c.partner(last) > r.from:
		return elements(e.values(c, run{r.from, c.partner(last)}))
	case isSingle && c.kind(last) == php.TokenString:
		return e.literal(c, last)
	case isSingle && c.word(last) == "null":
		return nil
	case isSingle && c.word(last) == "__namespace__":
		return []value{{text: c.scope(last).Namespace}}
	case isSingle && c.kind(last) == php.TokenName:
		return e.globalConstant(c, c.text(last))
	case c.calledIn(r) >= 0:
		return e.call(c, c.calledIn(r))
	case last == r.from+2 && c.text(last-1) == "::" && c.kind(last) == php.TokenName:
		return e.constant(c, r.from, last)
	}
	if held, ok := c.slotOf(r); ok {
		return e.slot(c, held)
	}
	return unknown()
}

func (e *evaluation) array(c *code, open int) (all []value) {
	for _, item := range c.arguments(open) {
		sides := c.split(item, "=>")
		if len(sides) > 1 {
			all = append(all, asKeys(e.values(c, sides[0]))...)
		}
		all = append(all, e.values(c, sides[len(sides)-1])...)
	}
	return all
}

func asKeys(values []value) (marked []value) {
	for _, v := range values {
		v.isKey = true
		marked = append(marked, v)
	}
	return marked
}

func elements(array []value) []value {
	return slices.DeleteFunc(array, func(v value) bool { return v.isKey })
}

// keys keeps what is unknown, because that may be an array with any keys.
func keys(array []value) (found []value) {
	for _, v := range array {
		if v.isKey || v.isOpen && v.text == "" {
			v.isKey = false
			found = append(found, v)
		}
	}
	return found
}

// interpolation matches an escape, which must be passed over, or a variable with what may follow it.
var interpolation = regexp.MustCompile(`\\[\\$"]|\{\$[^}]*\}|\$\w+(?:->\w+|\[[^\]]*\])?`)

func (e *evaluation) literal(c *code, at int) []value {
	text := c.text(at)
	if !strings.HasPrefix(text, `"`) {
		return stringsIn(php.ParseValue(text))
	}
	text = text[1 : len(text)-1]
	joined := []value{{}}
	done := 0
	for _, match := range interpolation.FindAllStringIndex(text, -1) {
		joined = concatenate(joined, []value{{text: text[done:match[0]]}})
		done = match[1]
		part := text[match[0]:match[1]]
		if escaped, ok := strings.CutPrefix(part, `\`); ok {
			joined = concatenate(joined, []value{{text: escaped}})
			continue
		}
		held := slot{c.owner(at), strings.Trim(part, "{}")}
		if name, ok := strings.CutPrefix(held.name, "$this->"); ok {
			held = propertySlot(c.class(at), name)
		}
		joined = concatenate(joined, e.slot(c, held))
	}
	return concatenate(joined, []value{{text: text[done:]}})
}

func stringsIn(parsed *php.Value) []value {
	if parsed == nil || parsed.Kind != php.String {
		return unknown()
	}
	return []value{{text: parsed.Text}}
}

func (e *evaluation) globalConstant(c *code, name string) []value {
	for _, decl := range c.file.Decls {
		if decl.Kind == php.GlobalConstant && php.ShortName(decl.Name) == name {
			return e.values(c, c.runOf(decl.Default))
		}
	}
	return unknown()
}

func (e *evaluation) constant(c *code, classAt, nameAt int) []value {
	name := c.className(classAt)
	if c.word(nameAt) == "class" {
		return []value{{text: name, isClass: true, isOpen: name == ""}}
	}
	class := c.class(classAt)
	if !php.IsRelativeClass(c.text(classAt)) || c.word(classAt) == "parent" {
		class = c.classNamed(name)
	}
	if class == nil {
		// The catalogue has the constants of a library that is not installed.
		reference := &php.Value{Kind: php.Constant, Class: name, Text: c.text(nameAt)}
		return stringsIn(eval.Value(c.table, reference, nil))
	}
	constant := c.constantOf(class, c.text(nameAt))
	if constant == nil {
		return unknown()
	}
	other := c.codeOf(constant)
	return e.values(other, other.runOf(constant.Default))
}

func (c *code) constantOf(class *php.Decl, name string) *php.Decl {
	holders := c.lineage(class)
	_, interfaces, _ := c.table.Ancestry(class)
	for _, implemented := range interfaces {
		if holder := c.classNamed(implemented); holder != nil {
			holders = append(holders, holder)
		}
	}
	for _, holder := range holders {
		for _, member := range holder.Members {
			if member.Kind == php.ClassConstant && member.Name == name {
				return member
			}
		}
	}
	return nil
}

func (e *evaluation) call(c *code, name int) []value {
	if function := c.callee(name); function != nil {
		return e.result(c.codeOf(function), function)
	}
	arguments := c.arguments(name + 1)
	if c.isAccess(name - 1) {
		return unknown()
	}
	first := c.argument(name+1, 0, "")
	switch c.word(name) {
	case "array":
		return e.array(c, name+1)
	case "array_merge":
		return e.union(c, arguments)
	case "array_values", "array_unique", "array_filter", "array_reverse", "ltrim", "trim":
		return e.values(c, first)
	case "array_keys":
		return keys(e.values(c, first))
	case "array_flip", "array_fill_keys":
		return asKeys(elements(e.values(c, first)))
	case "sprintf":
		return e.formatted(c, arguments)
	}
	return unknown()
}

func (e *evaluation) result(c *code, function *php.Decl) []value {
	return e.once(functionSlot(function), func() []value { return e.union(c, c.returned(function)) })
}

// formatted is sprintf for a format that has only %s.
func (e *evaluation) formatted(c *code, arguments []run) (all []value) {
	if len(arguments) == 0 {
		return unknown()
	}
	for _, format := range e.values(c, arguments[0]) {
		joined := []value{{}}
		for i, piece := range strings.Split(format.text, "%s") {
			if 0 < i && i < len(arguments) {
				joined = concatenate(joined, e.values(c, arguments[i]))
			}
			plain, _, hasOtherVerb := strings.Cut(piece, "%")
			joined = concatenate(joined, []value{{text: plain, isOpen: hasOtherVerb}})
		}
		all = append(all, concatenate(joined, []value{{isOpen: format.isOpen}})...)
	}
	return all
}
