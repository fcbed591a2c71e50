package rewrite

import (
	"slices"

	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/schema"
)

// childrenIn returns the objects in a field if the class would put each under that key by itself, and otherwise nil.
func childrenIn(n *node, f field) []*term {
	elements := f.value.elements()
	fits := func(element *term) bool {
		if element.object == nil {
			return false
		}
		slot, found := n.signature.SlotFor(element.object.signature)
		// An attribute hands all its children over together, whichever parameter they came by.
		return found && (slot.Key == f.key || f.direct)
	}
	if f.value.Kind == php.Array && !f.value.isList() || !n.signature.IsChildKey(f.key) || slices.ContainsFunc(elements, func(e *term) bool { return !fits(e) }) {
		return nil
	}
	return elements
}

// placeChildren puts each child under the key that its parent has for its class.
func (r *reader) placeChildren(n *node) {
	given := n.fields
	n.fields = nil
	for _, f := range given {
		children := childrenIn(n, f)
		switch {
		case f.key == "value" && n.signature.Property("value") == nil:
			children = f.value.elements()
		case len(children) > 0:
		case n.origin.Spelling == php.Docblock && n.signature.IsChildKey(f.key) && f.value.Kind == php.Array &&
			(len(f.value.items) == 0 || slices.ContainsFunc(f.value.elements(), func(e *term) bool { return e.object == nil })):
			r.fail(refuse(f.value.Span, "%s: the attribute keeps only objects for %q", n.origin, f.key).advise("write each as an annotation, or remove the key if it is empty"))
		default:
			n.fields = append(n.fields, f)
		}
		for _, child := range children {
			r.placeChild(n, child, f.onNewLine || f.value.Multiline)
		}
	}
}

func (r *reader) placeChild(n *node, child *term, onNewLine bool) {
	if child.object == nil {
		r.fail(refuse(child.Span, "%s takes only annotations as unnamed values", n.origin).advise("give the value its key"))
		return
	}
	slot, found := n.signature.SlotFor(child.object.signature)
	place := n.place(slot.Key)
	switch {
	case !found && child.object.signature.Profile == n.signature.Profile && !child.object.signature.IsOwn():
		dropped := child.object.origin
		r.warn("dropped", dropped.Span, "dropped %s, which has no effect inside %s", quoted(dropped.Decl.File, dropped.Span), n.origin)
	case !found:
		r.fail(refuse(child.object.origin.NameSpan, "%s has no place for %s", n.origin, child.object.origin).advise("move it to where the library expects it"))
	case place < 0 && slot.IsList:
		n.fields = append(n.fields, field{key: slot.Key, written: slot.Key, value: listOf([]*term{child}, onNewLine), onNewLine: onNewLine})
	case place < 0:
		n.fields = append(n.fields, field{key: slot.Key, written: slot.Key, value: child, onNewLine: onNewLine})
	case n.fields[place].value.Kind == php.Array && n.fields[place].value.Span.Empty(): // a list that was made here
		list := n.fields[place].value
		list.items, list.Multiline = append(list.items, termItem{value: child}), onNewLine || n.fields[place].onNewLine
	case n.fields[place].value.isList() || n.fields[place].value.object != nil && takesSeveral(r.attributes.Signature(n.class), slot.Key):
		n.fields[place].value = listOf(append(n.fields[place].value.elements(), child), onNewLine || n.fields[place].onNewLine)
	default:
		r.fail(refuse(child.object.origin.NameSpan, "%s has room for one %q, and this is the second", n.origin, slot.Key).advise("remove the one that has no effect"))
	}
}

func takesSeveral(target *schema.Signature, key string) bool {
	return target != nil && target.Parameter(key) != nil && target.Parameter(key).Takes("array")
}

// unplaceChildren is the reverse: it makes the children unnamed values, after the named ones.
func unplaceChildren(n *node) (named []field, children []field) {
	for _, f := range n.fields {
		f.direct = false
		placed := childrenIn(n, f)
		if len(placed) == 0 || n.signature.Property("value") != nil {
			named = append(named, f)
			continue
		}
		for _, child := range placed {
			children = append(children, field{value: child, onNewLine: f.onNewLine || f.value.Multiline})
		}
	}
	return named, children
}

// whyAbsorbed finds siblings that the library keeps apart as annotations and joins as attributes.
func (m *migration) whyAbsorbed(g *group, nodes []*node) *refusal {
	profile := g.library.profile
	if profile == nil || profile.AbsorbsUnless != "" && (m.before.VersionOf(profile.AbsorbsUnless).Known() || m.before.Composer.Requires(profile.AbsorbsUnless)) {
		return nil
	}
	seen := map[*schema.Signature]bool{}
	nodes = slices.DeleteFunc(slices.Clone(nodes), func(n *node) (repeats bool) {
		repeats, seen[n.signature] = seen[n.signature], true
		return repeats
	})
	for _, parent := range nodes {
		if parent.signature.Rules.Absorbs != "siblings" {
			continue
		}
		for _, parameter := range g.decl.Members {
			for _, a := range parameter.Attributes {
				s := m.before.Signature(a.Class)
				if s == nil || g.decl.Kind != php.Method {
					continue
				} else if _, fits := parent.signature.SlotFor(s); fits {
					return refuse(parent.origin.NameSpan, "%s takes in %s of its parameter only as an attribute", parent.origin, a).advise("nest it there by hand")
				}
			}
		}
		for _, child := range nodes {
			if _, fits := parent.signature.SlotFor(child.signature); fits && parent.class != child.class {
				return refuse(child.origin.NameSpan, "%s is part of %s beside it as an attribute, and not as an annotation", child.origin, parent.origin).
					advise("nest it there if that is meant, or else move it to another declaration")
			}
		}
	}
	return nil
}
