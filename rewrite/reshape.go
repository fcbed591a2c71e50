package rewrite

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/schema"
)

func (r *reader) lift(n *node, lift *schema.Lift) {
	inner := &node{}
	if i := n.place(lift.From); i >= 0 && n.fields[i].value.object != nil {
		inner = n.fields[i].value.object
	}
	for i, key := range lift.Keys {
		// Without the nested annotation, only the first key means the same in both spellings.
		if inner.origin == nil && (i == 0 || n.place(key) < 0) {
			continue
		} else if inner.place(key) < 0 || n.place(key) >= 0 {
			r.fail(refuse(n.origin.NameSpan, "%s means the same as an attribute only with %q inside its %q, and not beside it", n.origin, key, lift.From))
			return
		}
		n.fields = append(n.fields, inner.take(key))
	}
	inner.joinLines()
}

// joinLines puts what is left of an annotation on one line, after its long parts have moved out.
func (n *node) joinLines() {
	if !slices.ContainsFunc(n.fields, func(f field) bool { return f.value.Multiline }) {
		for i := range n.fields {
			n.fields[i].onNewLine = false
		}
	}
}

// flatten returns the node and then the children that attributes have as its siblings.
func (r *reader) flatten(n *node, neighbours []*schema.Instance) []*node {
	rules := &n.signature.Rules
	var children []*node
	for _, rule := range rules.Flatten {
		taken := n.take(rule.Key)
		if taken.value == nil {
			continue
		}
		for _, element := range taken.value.elements() {
			child := element.object
			if child == nil || !child.signature.Is(rule.Child) {
				r.fail(refuse(n.origin.NameSpan, "%s: %q must hold only %s", n.origin, rule.Key, php.ShortName(rule.Child)))
				return nil
			} else if n.origin.Spelling == php.Attribute && slices.ContainsFunc(neighbours, func(in *schema.Instance) bool { return in.Is(rule.Sibling()) }) {
				r.fail(refuse(n.origin.NameSpan, "%s has %s both inside it and beside it", n.origin, php.ShortName(rule.Sibling())))
			}
			if rule.As != "" {
				child.class = rule.As
			}
			children = append(children, child)
		}
		n.joinLines()
	}
	if rules.Wrapper || rules.DropEmpty && len(n.fields) == 0 {
		return children
	}
	return append([]*node{n}, children...)
}

// nest is the reverse of flatten: it puts siblings where annotations have them, creating a parent if need be.
func (s *speller) nest(nodes []*node, profile *schema.Profile) []*node {
	if profile == nil || len(nodes) == 0 {
		return nodes
	}
	present := func(class string) bool {
		return slices.ContainsFunc(nodes, func(n *node) bool { return strings.EqualFold(n.class, class) })
	}
	for _, rules := range profile.Classes {
		if len(rules.Flatten) == 0 || len(rules.Annotation.Beside) > 0 && !slices.ContainsFunc(rules.Annotation.Beside, present) {
			continue
		}
		for _, rule := range rules.Flatten {
			nodes = s.nestUnder(nodes, rules, rule)
		}
	}
	return nodes
}

func (s *speller) nestUnder(nodes []*node, rules schema.ClassRules, rule schema.Flatten) []*node {
	isChild := func(n *node) bool { return strings.EqualFold(n.class, rule.Sibling()) }
	first := slices.IndexFunc(nodes, isChild)
	if first < 0 {
		return nodes
	}
	var children []*term
	for _, n := range nodes {
		if isChild(n) {
			child := n.clone()
			child.class = rule.Child
			children = append(children, objectTerm(child))
		}
	}
	sample := nodes[first]
	if child := s.index.Signature(rule.Child); rules.Wrapper && child != nil && child.AnnotationTargets.Allows(schema.TargetOf(s.decl)) &&
		(len(children) == 1 || child.ReadsWhich(s.decl) == "all") {
		return nodes // they are read as siblings too
	}
	nodes = slices.Clone(nodes)
	place := slices.IndexFunc(nodes, func(n *node) bool { return strings.EqualFold(n.class, rules.Name) })
	if place < 0 {
		place, nodes = first, slices.Insert(nodes, first, &node{class: rules.Name, signature: sample.signature, origin: sample.origin})
	}
	parent := nodes[place].clone()
	parent.fields = append(parent.fields, field{key: rule.Key, value: listOf(children, len(children) > 1), written: rule.Key, onNewLine: !rules.Wrapper})
	if rules.Wrapper {
		parent.fields[0].written = ""
	}
	nodes[place] = parent
	return slices.DeleteFunc(nodes, isChild)
}

// lower is the reverse of lift.
func lower(n *node, lift *schema.Lift) *node {
	i := n.place(lift.From)
	if i < 0 || n.fields[i].value.object == nil {
		return n
	}
	inner := n.fields[i].value.object.clone()
	n = n.clone()
	n.fields[i].value = objectTerm(inner)
	for _, key := range lift.Keys {
		if moved := n.take(key); moved.value != nil {
			inner.take(key)
			inner.fields = append(inner.fields, moved)
		}
	}
	return n
}
