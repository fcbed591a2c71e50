package rewrite

import (
	"slices"

	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/schema"
)

// fold moves the key of each annotation that has no attribute of its own into its siblings.
func (r *reader) fold(nodes []*node) []*node {
	for _, n := range nodes {
		fold := n.signature.Rules.Fold
		if fold == nil {
			continue
		}
		folded := false
		for _, other := range nodes {
			if !other.signature.Is(fold.Into) || n.place(fold.Key) < 0 {
				continue
			} else if other.place(fold.Key) >= 0 || givesKey(r.index, n.origin.Decl, fold.Key) {
				r.fail(refuse(n.origin.NameSpan, "%s replaces the %q given elsewhere, which an attribute would add to", n.origin, fold.Key).advise("keep one of them"))
			}
			moved := n.fields[n.place(fold.Key)]
			moved.written, folded = fold.Key, true
			other.fields = append(other.fields, moved)
		}
		if !folded {
			r.fail(refuse(n.origin.NameSpan, "%s has no attribute form, and no %s beside it to join", n.origin, php.ShortName(fold.Into)))
		}
	}
	return slices.DeleteFunc(nodes, func(n *node) bool { return n.signature.Rules.Fold != nil })
}

// givesKey reports whether any metadata on a member's class has the key.
func givesKey(index *schema.Index, member *php.Decl, key string) bool {
	class := member.Class()
	return class != nil && class != member && slices.ContainsFunc(class.Annotations, func(a *php.Annotation) bool { return bind(index, a).Value(key) != nil })
}

// merged joins the nodes that add up, at the place of the first.
func merged(nodes []*node, index *schema.Index) (result []*node) {
	for _, n := range nodes {
		first := slices.IndexFunc(result, func(other *node) bool { return other.signature.Name == n.signature.Name })
		var sum *term
		key := n.signature.Rules.Merge
		if first >= 0 && key != "" && n.place(key) >= 0 && result[first].place(key) >= 0 {
			sum = add(result[first], n, key, index)
		}
		if sum == nil {
			result = append(result, n)
			continue
		}
		result[first] = result[first].clone()
		result[first].fields[result[first].place(key)].value = sum
	}
	return result
}

// add returns the joined lists or conditions of two nodes that agree in all else, or nil.
func add(a, b *node, key string, index *schema.Index) *term {
	a, b = a.clone(), b.clone()
	left, right, decl := a.take(key).value, b.take(key).value, a.origin.Decl
	switch operator := a.signature.Rules.MergeWith; {
	case a.meaning(index) != b.meaning(index):
	case operator != "" && left.Kind == php.String && right.Kind == php.String:
		return stringTerm("(" + left.Text + ") " + operator + " (" + right.Text + ")")
	case operator == "" && left.isList() && right.isList():
		values := left.elements()
		for _, value := range right.elements() {
			if !slices.ContainsFunc(values, func(v *term) bool { return v.meaning(index, decl) == value.meaning(index, decl) }) {
				values = append(values, value)
			}
		}
		return listOf(values, left.Multiline)
	}
	return nil
}

// whyNotAlone finds metadata that a class and its member both have, where the attributes combine the two differently.
func (m *migration) whyNotAlone(n *node) *refusal {
	decl, class := n.origin.Decl, n.origin.Decl.Class()
	if !n.signature.Rules.Alone || class == nil {
		return nil
	}
	for _, other := range class.WithMembers() {
		has := slices.ContainsFunc(other.Annotations, func(a *php.Annotation) bool { return bind(m.before, a).Is(n.signature.Name) })
		if has && other != decl && (other == class || decl == class) {
			return refuse(n.origin.NameSpan, "%s stands on both the class and a method, which the new attribute combines differently", n.origin).advise(n.signature.Rules.Advice)
		}
	}
	return nil
}

// parameterFor returns the parameter that a node's attribute goes on, and takes the key that names it.
func (m *migration) parameterFor(n *node) (*php.Decl, *refusal) {
	onto, method := n.signature.Rules.Onto, n.origin.Decl
	name := n.take(onto.Key).value
	place := slices.IndexFunc(method.Members, func(p *php.Decl) bool { return name != nil && name.Kind == php.String && p.Name == name.Text })
	if method.Kind != php.Method || place < 0 {
		return nil, refuse(n.origin.NameSpan, "%s names no parameter of this declaration", n.origin).advise(n.signature.Rules.Advice)
	}
	parameter := method.Members[place]
	class := m.before.Decl(schema.ClassTypeOf(parameter))
	if class != nil {
		m.before.Read(class.File)
	}
	if onto.TypeHas != "" && (class == nil || !slices.ContainsFunc(class.Annotations, func(a *php.Annotation) bool { return a.Class == onto.TypeHas })) {
		return nil, refuse(n.origin.NameSpan, "%s: the type of $%s is not known to be an %s", n.origin, parameter.Name, php.ShortName(onto.TypeHas)).advise(n.signature.Rules.Advice)
	}
	return parameter, nil
}
