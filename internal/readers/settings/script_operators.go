package settings

import (
	"strconv"

	"github.com/annolint/annolint/php"
)

// maxComputed bounds the length of computed texts and arrays, which a few lines could double again and again.
const maxComputed = 1 << 16

// Truth returns what PHP makes of a value in a condition, if that is known.
func Truth(value *Node) (truth, known bool) {
	switch {
	case value == nil || value.Kind == Null:
		return false, true
	case value.Kind == Unknown:
		return false, false
	case value.Kind == Scalar:
		return value.Text != "" && value.Text != "0" && value.Text != "false", true
	}
	return len(value.Entries) > 0, true
}

func boolean(at *Node, truth, known bool) *Node {
	if !known {
		return at.As(Unknown, "")
	}
	return at.As(Scalar, strconv.FormatBool(truth))
}

// value follows an expression. It cuts it at the operator that binds least, and follows the parts.
func (f *frame) value(code stretch) *Node {
	if code.empty() {
		return f.node(Null, "", php.Span{})
	}
	f.depth++
	defer func() { f.depth-- }()
	if f.depth > php.MaxNesting {
		return f.opaque(code)
	}
	if closure := f.closure(code); closure != nil {
		return closure
	}
	switch f.spelling(code.from) {
	case "require", "require_once", "include", "include_once":
		path := f.value(stretch{code.from + 1, code.to})
		return f.call(Call{Name: "require", Args: []*Node{path}, At: f.unknown(code)})
	}
	for _, operators := range precedence {
		place := f.first(code, operators...)
		if place < code.to {
			return f.operation(code, place)
		}
	}
	if f.spelling(code.from) == "!" {
		truth, known := Truth(f.value(stretch{code.from + 1, code.to}))
		return boolean(f.unknown(code), !truth, known)
	}
	return f.chain(code)
}

// precedence lists the operators that are followed, from the one that binds least.
var precedence = [][]string{
	{"or"}, {"and"}, {"=", ".=", "+=", "??="}, {"?"}, {"??"}, {"||"}, {"&&"}, {"===", "!==", "==", "!="}, {"."},
}

func (f *frame) operation(code stretch, place int) *Node {
	left, right := stretch{code.from, place}, stretch{place + 1, code.to}
	if left.empty() || right.empty() {
		return f.opaque(code)
	}
	at := f.unknown(code)
	switch operator := f.spelling(place); operator {
	case "=":
		return f.assign(left, f.value(right))
	case ".=":
		// Keys are not followed here, since reading and then writing them would follow their code twice.
		if left.to == left.from+1 {
			return f.assign(left, concatenate(at, f.value(left), f.value(right)))
		}
	case "?":
		return f.ternary(code, left, right)
	case "??":
		value := f.value(left)
		return f.choose(at, value.Kind != Null, value.Kind != Unknown, value, right)
	case "||", "or":
		return f.logical(at, true, left, right)
	case "&&", "and":
		return f.logical(at, false, left, right)
	case "===", "==", "!==", "!=":
		equal, known := f.compare(f.value(left), f.value(right), len(operator) == len("==="))
		return boolean(at, equal == (operator[0] == '='), known)
	case ".":
		return concatenate(at, f.value(left), f.value(right))
	}
	return f.opaque(code)
}

func concatenate(at, left, right *Node) *Node {
	if left.Kind > Scalar || right.Kind > Scalar || len(left.Text)+len(right.Text) > maxComputed {
		return at
	}
	return at.As(Scalar, left.Text+right.Text)
}

// Comparer is a Host that wants to know which values the code compares, such as the names of environments.
type Comparer interface{ Compare(left, right *Node) }

func (f *frame) compare(left, right *Node, strict bool) (equal, known bool) {
	if comparer, ok := f.host.(Comparer); ok {
		comparer.Compare(left, right)
	}
	if left.Kind > Scalar || right.Kind > Scalar {
		return false, false
	}
	equal = left.Kind == right.Kind && left.Text == right.Text
	return equal, equal || strict || isWord(left) && isWord(right)
}

// isWord reports whether "==" compares the value as text, and not as a number or a boolean.
func isWord(value *Node) bool {
	return php.IsIdentifier(value.Text) && value.Text != "true" && value.Text != "false"
}

// choose returns the value if it is taken, and otherwise follows the other code.
func (f *frame) choose(at *Node, taken, known bool, value *Node, other stretch) *Node {
	switch {
	case !known:
		f.escape(value, at)
		f.perhaps(func() { f.escape(f.value(other), at) })
		return at
	case taken:
		return value
	}
	return f.value(other)
}

// logical follows "||", which a true side decides, or "&&", which a false one does.
func (f *frame) logical(at *Node, decisive bool, left, right stretch) *Node {
	truth, known := Truth(f.value(left))
	if known && truth == decisive {
		return boolean(at, truth, true)
	}
	if known {
		truth, known = Truth(f.value(right))
		return boolean(at, truth, known)
	}
	f.perhaps(func() { truth, known = Truth(f.value(right)) })
	return boolean(at, truth, known && truth == decisive)
}

func (f *frame) ternary(code, condition, rest stretch) *Node {
	colon := f.first(rest, ":", "?")
	if colon == rest.to || f.spelling(colon) != ":" {
		return f.opaque(code)
	}
	at := f.unknown(code)
	value := f.value(condition)
	truth, known := Truth(value)
	then := stretch{rest.from, colon}
	switch {
	case then.empty():
	case !known:
		f.perhaps(func() { value = f.value(then) })
	case truth:
		value = f.value(then)
	}
	return f.choose(at, truth, known, value, stretch{colon + 1, rest.to})
}

// assign follows $name = value and $name['key'][] = value.
func (f *frame) assign(target stretch, value *Node) *Node {
	isSimple := f.tokens[target.from].Kind == php.TokenVariable && target.to-target.from <= php.MaxNesting
	var keys []*Node
	for place := target.from + 1; place < target.to && isSimple; place = f.after(place) {
		isSimple = f.spelling(place) == "["
		keys = append(keys, f.value(f.inside(place)))
	}
	if !isSimple {
		f.escape(value, f.opaque(target))
		return value
	}
	name := f.written(target.from)[1:]
	earlier := f.variables[name]
	stored := value
	// A variable that is new may hold an object whether or not the code runs: it has no other use.
	isNewObject := earlier == nil && len(keys) == 0 && value.Kind == Unknown
	if f.isUnsure() && !isNewObject {
		stored = f.unknown(target)
		f.escape(value, stored)
		f.escape(earlier, stored)
	}
	if len(keys) > 0 {
		f.escape(stored, f.unknown(target))
	}
	f.variables[name] = withValue(earlier, keys, stored, f.unknown(target))
	return value
}
