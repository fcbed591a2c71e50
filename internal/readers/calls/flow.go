package calls

import (
	"strings"

	"github.com/annolint/annolint/php"
)

// flow is where the results of one call may get to within one file. It errs towards too much:
// all that is computed from a result counts as one, except for the annotation's own values.
type flow struct {
	*code
	// carries holds the positions of the call and of all that may hold its results.
	carries map[int]bool
	queue   []int
	// filled holds the slots that are already added.
	filled map[slot]bool
	// exits holds where the results go on in a parent or a trait.
	exits []exit
}

// exit is a slot in some file.
type exit struct {
	code *code
	held slot
}

// maxFlows bounds the slots that are followed into parents and traits. Real drivers need fewer than five.
const maxFlows = 50

// flowsFrom follows a call's results through its file, and on into the class's parents and traits.
func (c *code) flowsFrom(call int) []*flow {
	first := newFlow(c)
	first.add(call)
	flows := []*flow{first}
	seen := map[exit]bool{}
	for i := 0; i < len(flows) && i < maxFlows; i++ {
		flows[i].spread()
		for _, next := range flows[i].exits {
			if seen[next] {
				continue
			}
			seen[next] = true
			onward := newFlow(next.code)
			onward.addSlot(next.held)
			flows = append(flows, onward)
		}
	}
	return flows
}

func newFlow(c *code) *flow { return &flow{code: c, carries: map[int]bool{}, filled: map[slot]bool{}} }

func (f *flow) spread() {
	for i := 0; i < len(f.queue); i++ {
		f.follow(f.queue[i])
	}
}

// reaches reports whether the expression may be, or be made from, a result.
func (f *flow) reaches(r run) bool {
	for at := r.from; at < r.to; at++ {
		if f.carries[at] {
			return true
		}
	}
	return false
}

func (f *flow) add(at int) {
	if !f.carries[at] && !f.readsValue(at) {
		f.carries[at] = true
		f.queue = append(f.queue, at)
	}
}

// readsValue reports whether the code takes one of an annotation's values, as in $param->requirements.
// What that is compared with says nothing about which annotations are read.
func (f *flow) readsValue(at int) bool {
	arrow := at + 1
	if f.text(arrow) == "(" {
		arrow = f.after(arrow)
	}
	if !f.isArrow(arrow) {
		return false
	}
	member := f.word(arrow + 1)
	switch member {
	case "name", "getname", "getnamespacename", "getiterator", "getvalues":
		return false // those of reflection and of collections
	}
	isGetter := f.text(arrow+2) != "(" || strings.HasPrefix(member, "get")
	return isGetter && !strings.Contains(member, "annot")
}

// addCallers adds the calls of a function that returns results. A parent may call a method that a child supplies.
func (f *flow) addCallers(function *php.Decl) {
	called := functionSlot(function)
	if f.filled[called] {
		return
	}
	f.addSlot(called)
	for _, base := range f.lineage(called.owner) {
		if base != called.owner {
			f.exits = append(f.exits, exit{f.codeOf(base), slot{base, called.name}})
		}
	}
}

func (f *flow) addSlot(held slot) {
	if f.filled[held] {
		return
	}
	f.filled[held] = true
	for _, use := range f.uses[held] {
		f.add(use)
	}
}

// addTargets adds the variables and properties that are written to, but not those in an index.
func (f *flow) addTargets(r run) {
	for at := r.from; at < r.to; at++ {
		if f.text(at) == "[" && f.isTerm(at-1) {
			at = f.after(at) - 1
			continue
		}
		held, ok := f.slotAt(at)
		if ok && !strings.HasSuffix(held.name, "()") {
			f.addSlot(held)
		}
	}
}

// follow goes from a result to the start of its statement, to see where the statement puts it.
func (f *flow) follow(from int) {
	for at := from - 1; f.has(at); at-- {
		switch f.word(at) {
		case ";", "{", "}":
			return
		case "=", "??=", "+=":
			f.addTargets(f.operandBefore(at))
		case "return", "yield":
			if function := f.owner(at); isFunction(function) {
				f.addCallers(function)
			}
		case ")", "]":
			if f.partner(at) >= 0 {
				at = f.partner(at)
			}
		case ",":
			// The arguments before this one have nothing to do with it.
			at = f.opener(at) + 1
		case "(":
			f.enter(at, from)
		}
	}
}

// enter follows a result that stands within the parentheses of a loop or a call.
func (f *flow) enter(open, result int) {
	if head, ok := f.loopAt(open); ok {
		if result < head.subject.to {
			f.addTargets(run{head.subject.to, head.value.to})
		}
		return
	}
	if f.word(open-1) == "array_push" {
		f.addTargets(f.argument(open, 0, ""))
	}
	for _, argument := range f.arguments(open) {
		if !argument.contains(result) {
			f.enterCallback(argument)
		}
	}
	function := f.callee(open - 1)
	if function == nil {
		return
	}
	for index, parameter := range function.Members {
		argument := f.argument(open, index, parameter.Name)
		if !argument.contains(result) {
			continue
		}
		passed := slot{function, "$" + parameter.Name}
		if function.File == f.file {
			f.addSlot(passed)
		} else {
			f.exits = append(f.exits, exit{f.codeOf(function), passed})
		}
	}
}

// enterCallback follows results into the function that array_filter and its like call with them.
func (f *flow) enterCallback(argument run) {
	_, argument = f.nameOf(argument)
	at := argument.from
	if f.word(at) == "static" && f.text(at+1) != "::" {
		at++
	}
	var method *php.Decl
	switch {
	case f.word(at) == "fn" || f.word(at) == "function":
		f.addTargets(f.inside(at + 1))
	case f.text(at) == "[" && f.text(at+1) == "$this" && f.class(at) != nil:
		method = f.class(at).Method(strings.Trim(f.text(at+3), `'"`))
	case f.text(argument.to-2) == "...":
		method = f.callee(f.calledIn(argument))
	}
	if method != nil && len(method.Members) > 0 {
		f.addSlot(slot{method, "$" + method.Members[0].Name})
	}
}
