package convert

import (
	"cmp"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/bind"
	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/internal/eval"
	"github.com/annolint/annolint/internal/migrate/refusal"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

// flatten returns the node and then the children that attributes have as its siblings:
// the indexes of a Table stand beside it.
func (r *reader) flatten(n *node, neighbours []*bind.Instance) []*node {
	rules := n.rules()
	var children []*node
	for _, rule := range rules.Flatten {
		nested := n.take(rule.Key).value
		if nested == nil {
			continue
		}
		isSibling := func(in *bind.Instance) bool { return in.Is(rule.Sibling()) }
		for _, element := range nested.elements() {
			child := r.childFor(n, rule, element)
			if child == nil || !child.signature.Is(rule.Child) && child.class != attributeOf(r.target, rule.Child) {
				r.fail(refusal.Of(n.origin, ": %q must hold only %s", rule.Key, php.ShortName(rule.Child)).
					Advise("remove the other values from " + rule.Key))
				return nil
			}
			if why := whyOwnClassStays(n, child); why != nil {
				r.fail(why)
			}
			if n.origin.Spelling == php.Attribute && slices.ContainsFunc(neighbours, isSibling) {
				r.fail(refusal.Of(n.origin, " has %s both inside it and beside it", php.ShortName(rule.Sibling())).
					Advise("move those inside it out, each as an attribute of its own"))
			}
			child.class = cmp.Or(rule.As, child.class)
			children = append(children, child)
		}
		n.joinLines()
	}
	switch {
	case rules.Wrapper && len(n.fields) > 0:
		r.fail(n.refuseAt(n.fields[0].value.Span, " only holds others, and none of them has a place for this value").
			Advise("remove the value, or convert this one by hand"))
	case !rules.Wrapper && (!rules.DropEmpty || len(n.fields) > 0):
		return append([]*node{n}, children...)
	case len(children) == 0:
		text := quoted(n.origin.Decl.File, n.origin.Span)
		r.warn(refusal.Dropped, n.origin.NameSpan, "dropped %s, which has no effect: it is empty", text)
	}
	return children
}

// childFor returns the child that an element is, or that a class name in an attribute stands for, or nil.
func (r *reader) childFor(parent *node, rule profiles.Flatten, element *term) *node {
	origin := parent.origin
	if element.object != nil || parent.rules().Variadic != "children" || origin.Spelling != php.Attribute {
		return element.object
	}
	if actual := eval.Value(r.written, element.Value, origin.Decl); actual == nil || actual.Kind != php.String {
		return nil
	}
	child := *origin
	child.Class = rule.Child
	child.Name = strings.TrimSuffix(origin.Name, php.ShortName(origin.Name)) + php.ShortName(rule.Child)
	child.Nested = true
	child.Args = []php.Argument{{Value: element.Value}}
	return r.read(bind.AsMeant(r.written, &child))
}

// whyOwnClassStays refuses to take a wrapper apart if the project has its own class for it or for a child.
// A library may look for the exact class in one place, and take any subclass in the other.
func whyOwnClassStays(parent, child *node) *refusal.Reason {
	for _, n := range []*node{parent, child} {
		if parent.rules().Wrapper && n.signature.IsOwn() {
			const format = " would be taken apart, and its library may then read %s differently, which is a subclass"
			return refusal.Of(parent.origin, format, n.signature.Name).
				Advise("use the library's own class, or convert this one by hand")
		}
	}
	return nil
}

// nest is the reverse of flatten: it puts siblings where annotations have them, creating a parent if need be.
func nest(table *symbols.Table, input Input, nodes []*node) []*node {
	if input.Profile == nil {
		return nodes
	}
	for i := range input.Profile.Classes {
		parent := &input.Profile.Classes[i]
		if len(parent.Flatten) == 0 || !wouldBeRead(table, parent, nodes) {
			continue
		}
		for _, rule := range parent.Flatten {
			if !areReadAsSiblings(table, input.Decl, parent, rule, nodes) {
				nodes = nestUnder(table, parent, rule, nodes)
			}
		}
	}
	return nodes
}

// attributeOf returns the class that nodes have for one that a profile names.
func attributeOf(table *symbols.Table, class string) string {
	if s := table.Signature(class); s != nil {
		return s.AttributeClass(class)
	}
	return class
}

func ofClass(class string) func(*node) bool {
	return func(n *node) bool { return strings.EqualFold(n.class, class) }
}

// wouldBeRead tells @JoinTable, which counts beside a ManyToMany, from @JoinColumns, which counts beside the others.
func wouldBeRead(table *symbols.Table, parent *profiles.ClassRules, nodes []*node) bool {
	companions := parent.Annotation.Beside
	isPresent := func(class string) bool { return slices.ContainsFunc(nodes, ofClass(attributeOf(table, class))) }
	return len(companions) == 0 || slices.ContainsFunc(companions, isPresent)
}

// areReadAsSiblings reports whether the children can do without a parent that only wraps them.
func areReadAsSiblings(
	table *symbols.Table, decl *php.Decl, parent *profiles.ClassRules, rule profiles.Flatten, nodes []*node,
) bool {
	child := table.Signature(rule.Child)
	if !parent.Wrapper || child == nil || !child.AnnotationTargets.Allows(classdef.TargetOf(decl)) {
		return false
	}
	others := slices.DeleteFunc(slices.Clone(nodes), ofClass(attributeOf(table, rule.Sibling())))
	// What a wrapper held stays in one, since some reader may take only one that stands alone.
	wereWrapped := slices.ContainsFunc(nodes, func(n *node) bool { return n.origin.Nested })
	return len(nodes)-len(others) == 1 || (child.ReadsWhich(decl) == "all" && !wereWrapped)
}

func nestUnder(table *symbols.Table, rules *profiles.ClassRules, rule profiles.Flatten, nodes []*node) []*node {
	isChild := ofClass(attributeOf(table, rule.Sibling()))
	first := slices.IndexFunc(nodes, isChild)
	if first < 0 {
		return nodes
	}
	var children []*term
	for _, n := range nodes {
		if isChild(n) {
			child := n.clone()
			child.class = attributeOf(table, rule.Child)
			children = append(children, objectTerm(child))
		}
	}
	nodes = slices.Clone(nodes)
	parentClass := attributeOf(table, rules.Name)
	place := slices.IndexFunc(nodes, ofClass(parentClass))
	if place < 0 {
		place = first
		created := &node{class: parentClass, signature: nodes[first].signature, origin: nodes[first].origin}
		nodes = slices.Insert(nodes, place, created)
	}
	parent := nodes[place].clone()
	parent.fields = append(parent.fields, namedField(rule.Key, listOf(children, len(children) > 1), !rules.Wrapper))
	if rules.Wrapper {
		parent.fields[0].written = ""
	}
	nodes[place] = parent
	return slices.DeleteFunc(nodes, isChild)
}
