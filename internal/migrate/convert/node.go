package convert

import (
	"slices"

	"github.com/annolint/annolint/internal/migrate/refusal"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

// node is one metadata object, in the shape that attributes give it.
type node struct {
	// class is the attribute class.
	class  string
	fields []field
	// signature is that of the class as it was written, and origin where.
	signature *symbols.Signature
	origin    *php.Annotation
	// isUnbound is true for a node of Describe whose class is not known.
	isUnbound bool
}

type field struct {
	key   string
	value *term
	// written is the key in the source, or "" for a value that had none.
	written   string
	onNewLine bool
	// direct is true for an attribute's value that went to a parameter, not into a map of options.
	direct bool
}

// namedField returns a field that is spelled with its key.
func namedField(key string, value *term, onNewLine bool) field {
	return field{key: key, written: key, value: value, onNewLine: onNewLine}
}

// term is a value whose objects are nodes.
type term struct {
	*php.Value
	// items stands in for the Items of an array.
	items  []termItem
	object *node
}

type termItem struct{ key, value *term }

func listOf(values []*term, multiline bool) *term {
	list := &term{Value: &php.Value{Kind: php.Array, Multiline: multiline}}
	for _, value := range values {
		list.items = append(list.items, termItem{value: value})
		list.Items = append(list.Items, php.Item{Value: value.Value})
	}
	return list
}

func objectTerm(n *node) *term {
	value := &php.Value{Kind: php.Object, Span: n.origin.Span, Object: &php.Annotation{Class: n.class}}
	return &term{Value: value, object: n}
}

func stringTerm(text string) *term { return &term{Value: php.NewString(text)} }

func (t *term) isList() bool {
	return t.Kind == php.Array && !slices.ContainsFunc(t.items, func(item termItem) bool { return item.key != nil })
}

// elements returns an array's values, nothing for null, or else the value alone.
func (t *term) elements() (values []*term) {
	if t.Kind != php.Array && t.Kind != php.Null {
		return []*term{t}
	}
	for _, item := range t.items {
		values = append(values, item.value)
	}
	return values
}

func (n *node) rules() *profiles.ClassRules { return &n.signature.Rules }

// place returns where a key is among the fields, or -1.
func (n *node) place(key string) int {
	return slices.IndexFunc(n.fields, func(f field) bool { return f.key == key })
}

// get returns the value of a key, or nil.
func (n *node) get(key string) *term {
	if i := n.place(key); i >= 0 {
		return n.fields[i].value
	}
	return nil
}

// take removes a field and returns it. The result's value is nil if there is none.
func (n *node) take(key string) (taken field) {
	if i := n.place(key); i >= 0 {
		taken = n.fields[i]
		n.fields = slices.Delete(slices.Clone(n.fields), i, i+1)
	}
	return taken
}

func (n *node) clone() *node {
	copied := *n
	copied.fields = slices.Clone(n.fields)
	return &copied
}

// joinLines puts what is left of an annotation on one line, after its long parts have moved out.
func (n *node) joinLines() {
	if slices.ContainsFunc(n.fields, func(f field) bool { return f.value.Multiline }) {
		return
	}
	for i := range n.fields {
		n.fields[i].onNewLine = false
	}
}

// refuseAt returns a reason about a part of the node. The message goes on from the node's name.
func (n *node) refuseAt(at php.Span, format string, args ...any) *refusal.Reason {
	why := refusal.Of(n.origin, format, args...)
	why.At = at
	return why
}
