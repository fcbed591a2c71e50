// Package rewrite converts metadata between its two spellings without changing
// its meaning, and offers the printers and edits that lint fixes share. It
// returns new texts and writes no file.
//
// Either spelling is read into nodes, whose keys and shape do not depend on the
// spelling. Nodes are then spelled as calls and printed. The result is parsed
// and read again, and must give the same nodes.
package rewrite

import (
	"fmt"
	"slices"
	"strings"

	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/schema"
)

// node is one metadata object, in the shape that attributes give it.
type node struct {
	// class is the attribute class.
	class  string
	fields []field
	// signature is that of the class as it was written, and origin where.
	signature *schema.Signature
	origin    *php.Annotation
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

// term is a value whose objects are nodes or, once spelled, calls.
type term struct {
	*php.Value
	items  []termItem
	object *node
	call   *call
}

type termItem struct{ key, value *term }

func listOf(values []*term, multiline bool) *term {
	list := &term{Value: &php.Value{Kind: php.Array, Multiline: multiline}}
	for _, value := range values {
		list.items = append(list.items, termItem{value: value})
	}
	return list
}

func objectTerm(n *node) *term {
	return &term{Value: &php.Value{Kind: php.Object, Span: n.origin.Span, Object: &php.Annotation{Class: n.class}}, object: n}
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

func (n *node) place(key string) int {
	return slices.IndexFunc(n.fields, func(f field) bool { return f.key == key })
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

// meaning returns a text that is equal for two nodes if the library cannot tell them apart.
func (n *node) meaning(index *schema.Index) string {
	class := n.class
	if s := index.Signature(class); s != nil {
		class = s.Name
	}
	var fields []string
	for _, f := range n.fields {
		value, decl := f.value, n.origin.Decl
		if slices.Contains(n.signature.Rules.ClassKeys, f.key) && decl.Class() != nil && decl.Class().Kind != php.Trait {
			value = value.withQualifiedStrings(decl)
		}
		fields = append(fields, f.key+": "+value.meaning(index, decl))
	}
	slices.SortStableFunc(fields, func(a, b string) int {
		return strings.Compare(a[:strings.IndexByte(a, ':')], b[:strings.IndexByte(b, ':')])
	})
	return strings.ToLower(class) + "(" + strings.Join(fields, ", ") + ")"
}

func (t *term) withQualifiedStrings(decl *php.Decl) *term {
	if t.Kind == php.String {
		return stringTerm(schema.RelativeClass(t.Text, decl))
	}
	qualified := *t
	qualified.items = nil
	for _, item := range t.items {
		qualified.items = append(qualified.items, termItem{item.key, item.value.withQualifiedStrings(decl)})
	}
	return &qualified
}

func (t *term) meaning(index *schema.Index, decl *php.Decl) string {
	switch t.Kind {
	case php.Object:
		return t.object.meaning(index)
	case php.Float:
		return php.NewFloat(t.Float).Text
	case php.ClassName, php.Constant:
		if actual := index.Evaluate(t.Value, decl); actual != nil && actual.Kind == php.Object {
			return actual.Object.Class + "::" + t.Text
		} else if actual != nil && (actual.Kind == php.Int || actual.Kind == php.String && actual.Text != "") {
			return actual.String()
		}
	case php.Array:
		var items []string
		for i, item := range t.items {
			text := item.value.meaning(index, decl)
			if item.key != nil && (item.key.Kind != php.Int || item.key.Int != int64(i)) {
				text = item.key.meaning(index, decl) + " => " + text
			}
			items = append(items, text)
		}
		return "[" + strings.Join(items, ", ") + "]"
	}
	return t.String()
}

// refusal is why metadata cannot be converted with certainty.
type refusal struct {
	at            php.Span
	message, help string
}

func refuse(at php.Span, format string, args ...any) *refusal {
	return &refusal{at: at, message: fmt.Sprintf(format, args...)}
}

func (r *refusal) advise(help string) *refusal {
	r.help = help
	return r
}

// notice is a warning that goes with a conversion.
type notice struct {
	rule    string
	at      php.Span
	message string
}
