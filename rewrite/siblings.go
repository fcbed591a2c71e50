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
	sums := map[string]*sum{}
	for _, n := range nodes {
		switch total := sums[n.signature.Name]; {
		case n.signature.Rules.Merge == "":
		case total == nil:
			sums[n.signature.Name] = &sum{node: n, place: len(result)}
		case total.add(n, index):
			result[total.place] = total.node
			continue
		}
		result = append(result, n)
	}
	return result
}

// sum is the first node of a class, with what the later ones add to it.
type sum struct {
	node  *node
	place int
	// listed holds the meanings of the list's values, once the list is a copy that may grow.
	listed map[string]bool
}

// add joins the lists or conditions of two nodes, if they agree in all else.
func (s *sum) add(n *node, index *schema.Index) bool {
	key, operator := s.node.signature.Rules.Merge, s.node.signature.Rules.MergeWith
	if s.node.place(key) < 0 || n.place(key) < 0 {
		return false
	}
	a, b := s.node.clone(), n.clone()
	left, right, decl := a.take(key).value, b.take(key).value, a.origin.Decl
	switch {
	case a.meaning(index) != b.meaning(index):
		return false
	case operator != "" && left.Kind == php.String && right.Kind == php.String:
		left = stringTerm("(" + left.Text + ") " + operator + " (" + right.Text + ")")
	case operator == "" && (s.listed != nil || left.isList()) && right.isList():
		if s.listed == nil {
			s.listed, left = map[string]bool{}, listOf(left.elements(), left.Multiline)
			for _, item := range left.items {
				s.listed[item.value.meaning(index, decl)] = true
			}
		}
		for _, item := range right.items {
			if meaning := item.value.meaning(index, decl); !s.listed[meaning] {
				s.listed[meaning], left.items = true, append(left.items, item)
			}
		}
	default:
		return false
	}
	s.node = s.node.clone()
	s.node.fields[s.node.place(key)].value = left
	return true
}

// whyNotAlone finds metadata that a class and its member both have, where the attributes combine the two differently.
func (m *migration) whyNotAlone(n *node) *refusal {
	decl, class := n.origin.Decl, n.origin.Decl.Class()
	if !n.signature.Rules.Alone || class == nil {
		return nil
	}
	others := []*php.Decl{class}
	if decl == class {
		others = class.WithMembers()[1:]
	}
	for _, other := range others {
		if slices.ContainsFunc(other.Annotations, func(a *php.Annotation) bool { return bind(m.before, a).Is(n.signature.Name) }) {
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
