package convert

import (
	"slices"

	"github.com/annolint/annolint/internal/bind"
	"github.com/annolint/annolint/internal/migrate/refusal"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

// merged joins the nodes that add up, at the place of the first: two @Groups are one attribute with both lists.
func merged(table *symbols.Table, nodes []*node) (result []*node) {
	sums := map[string]*sum{}
	for _, n := range nodes {
		if n.rules().Merge == "" {
			result = append(result, n)
			continue
		}
		total := sums[n.signature.Name]
		if total == nil {
			sums[n.signature.Name] = &sum{node: n, place: len(result)}
		} else if total.add(table, n) {
			result[total.place] = total.node
			continue
		}
		result = append(result, n)
	}
	return result
}

// mergeWithExisting also takes in the attributes that are there already and add up with the new ones.
func mergeWithExisting(table *symbols.Table, fresh, existing []*node) (all []*node, replaced []*php.Annotation) {
	for _, n := range existing {
		isSameClass := func(other *node) bool { return other.signature.Name == n.signature.Name }
		if n.rules().Merge != "" && slices.ContainsFunc(fresh, isSameClass) {
			fresh = slices.Insert(fresh, 0, n)
			replaced = append(replaced, n.origin)
		}
	}
	return merged(table, fresh), replaced
}

// sum is the first node of a class, with what the later ones add to it.
type sum struct {
	node  *node
	place int
	// listed holds the meanings of the list's values, once the list is a copy that may grow.
	listed map[string]bool
}

// add joins the lists or conditions of two nodes, if they agree in all else.
func (s *sum) add(table *symbols.Table, n *node) bool {
	key := s.node.rules().Merge
	operator := s.node.rules().MergeWith
	a := s.node.clone()
	b := n.clone()
	left := a.take(key).value
	right := b.take(key).value
	if left == nil || right == nil || a.meaning(table) != b.meaning(table) {
		return false
	}
	var joined *term
	switch {
	case operator != "" && left.Kind == php.String && right.Kind == php.String:
		joined = stringTerm("(" + left.Text + ") " + operator + " (" + right.Text + ")")
	case operator == "" && (s.listed != nil || left.isList()) && right.isList():
		joined = s.union(table, left, right)
	default:
		return false
	}
	s.node = s.node.clone()
	s.node.fields[s.node.place(key)].value = joined
	return true
}

// union copies the list only once, which keeps a thousand annotations from taking a million steps.
func (s *sum) union(table *symbols.Table, list, more *term) *term {
	decl := s.node.origin.Decl
	if s.listed == nil {
		s.listed = map[string]bool{}
		list = listOf(list.elements(), list.Multiline)
		for _, item := range list.items {
			s.listed[item.value.meaning(table, decl)] = true
		}
	}
	for _, item := range more.items {
		if meaning := item.value.meaning(table, decl); !s.listed[meaning] {
			s.listed[meaning] = true
			list.items = append(list.items, item)
		}
	}
	return list
}

// whyNotAlone finds metadata that a class and its member both have, where the attributes combine the two differently.
func (c *Converter) whyNotAlone(n *node) *refusal.Reason {
	class := n.origin.Decl.Class()
	table := c.Before.Symbols()
	rules := n.rules()
	// Where each spelling has its own class, the annotation's has the rules.
	if c.To == php.Docblock && !rules.Alone {
		if annotation := table.Signature(table.AnnotationClass(n.class)); annotation != nil {
			rules = &annotation.Rules
		}
	}
	if !rules.Alone || class == nil {
		return nil
	}
	// adds is true for an annotation that adds to that of its class, as the attribute will. Going back, none would.
	adds := func(a *php.Annotation) bool {
		if rules.AddsWith == "" || c.To == php.Docblock {
			return false
		}
		value := bind.AsMeant(table, a).Value(rules.AddsWith)
		return a.Spelling == php.Attribute || (value != nil && value.String() == "true")
	}
	others := []*php.Decl{class}
	if n.origin.Decl == class {
		others = class.WithMembers()[1:]
	}
	for _, other := range others {
		clashes := func(a *php.Annotation) bool {
			onMember := n.origin
			if other != class {
				onMember = a
			}
			return bind.AsMeant(table, a).Is(n.signature.Name) && !adds(onMember)
		}
		if slices.ContainsFunc(other.Annotations, clashes) {
			const message = " stands on both the class and a method, which the new %s combines differently"
			return refusal.Of(n.origin, message, c.To).Advise(rules.Advice)
		}
	}
	return nil
}
