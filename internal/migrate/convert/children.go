package convert

import (
	"slices"

	"github.com/annolint/annolint/internal/migrate/refusal"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

// swagger-php's annotations take their children as unnamed values, and sort them by class.
// Its attributes take each under a key: @OA\Get(@OA\Response) is Get(responses: [new Response]).

// childrenIn returns the objects in a field if the class would put each under that key by itself, and otherwise nil.
func childrenIn(n *node, f field) []*term {
	if f.value.Kind == php.Array && !f.value.isList() || !n.signature.IsChildKey(f.key) {
		return nil
	}
	elements := f.value.elements()
	for _, element := range elements {
		if element.object == nil {
			return nil
		}
		slot, found := n.signature.SlotFor(element.object.signature)
		// An attribute hands all its children over together, whichever parameter they came by.
		if !found || slot.Key != f.key && !f.direct {
			return nil
		}
	}
	return elements
}

// placeChildren puts each child under the key that its parent has for its class.
func (r *reader) placeChildren(n *node) {
	given := n.fields
	n.fields = nil
	for _, f := range given {
		children := childrenIn(n, f)
		if why := r.whyNotChildren(n, f); why != nil {
			r.fail(why)
		}
		switch {
		case f.key == "value" && n.signature.Property("value") == nil:
			children = f.value.elements()
		case len(children) > 0:
		case n.origin.Spelling == php.Docblock && n.signature.IsChildKey(f.key) && isArrayOfOtherThings(f.value):
			r.fail(n.refuseAt(f.value.Span, ": the attribute keeps only objects for %q", f.key).
				Advise("write each as an annotation, or remove the key if it is empty"))
		default:
			n.fields = append(n.fields, f)
		}
		for _, child := range children {
			r.placeChild(n, child, f.onNewLine || f.value.Multiline)
		}
	}
}

// isArrayOfOtherThings reports whether an array is empty, or holds something that is no object.
func isArrayOfOtherThings(t *term) bool {
	isOther := func(item termItem) bool { return item.value.object == nil }
	return t.Kind == php.Array && (len(t.items) == 0 || slices.ContainsFunc(t.items, isOther))
}

func (r *reader) placeChild(n *node, child *term, onNewLine bool) {
	if child.object == nil {
		r.fail(n.refuseAt(child.Span, " takes only annotations as unnamed values").Advise("give the value its key"))
		return
	}
	origin := child.object.origin
	s := child.object.signature
	slot, found := n.signature.SlotFor(s)
	switch {
	case found:
		r.addToSlot(n, slot, child, onNewLine)
	case s.Profile == n.signature.Profile && !s.IsOwn():
		text := quoted(origin.Decl.File, origin.Span)
		r.warn(refusal.Dropped, origin.Span, "dropped %s, which has no effect inside %s", text, n.origin)
	default:
		r.fail(n.refuseAt(origin.NameSpan, " has no place for %s", origin).
			Advise("move it to where the library expects it"))
	}
}

func (r *reader) addToSlot(n *node, slot symbols.Slot, child *term, onNewLine bool) {
	place := n.place(slot.Key)
	if place < 0 {
		value := child
		if slot.IsList {
			value = listOf([]*term{child}, onNewLine)
		}
		n.fields = append(n.fields, namedField(slot.Key, value, onNewLine))
		return
	}
	f := &n.fields[place]
	multiline := onNewLine || f.onNewLine
	switch {
	case f.value.Kind == php.Array && f.value.Span.Empty():
		// The list was made here, so it may grow in place.
		f.value.items = append(f.value.items, termItem{value: child})
		f.value.Multiline = multiline
	case f.value.isList(), f.value.object != nil && takesSeveral(r.target.Signature(n.class), slot.Key):
		f.value = listOf(append(f.value.elements(), child), multiline)
	default:
		r.fail(n.refuseAt(child.object.origin.NameSpan, " has room for one %q, and this is the second", slot.Key).
			Advise("remove the one that has no effect"))
	}
}

func takesSeveral(target *symbols.Signature, key string) bool {
	return target != nil && target.Parameter(key) != nil && target.Parameter(key).Takes("array")
}

// unplaceChildren is the reverse: it makes the children unnamed values, after the named ones.
func (s *speller) unplaceChildren(n *node, target *symbols.Signature) (named, children []field) {
	// A child's annotation class may count for less than its attribute: @OA\QueryParameter is no @OA\Parameter.
	lacksSlot := func(child *term) bool {
		annotation := s.table.Signature(s.table.AnnotationClass(child.object.class))
		return annotation != nil && !hasSlot(target, annotation)
	}
	for _, f := range n.fields {
		f.direct = false
		placed := childrenIn(n, f)
		keepsKey := needsItsKey(n, f.key) || slices.ContainsFunc(placed, lacksSlot)
		if len(placed) == 0 || n.signature.Property("value") != nil || keepsKey {
			named = append(named, f)
			continue
		}
		for _, child := range placed {
			children = append(children, field{value: child, onNewLine: f.onNewLine || f.value.Multiline})
		}
	}
	return named, children
}

func hasSlot(parent, child *symbols.Signature) bool {
	if parent == nil || child == nil {
		return false
	}
	_, found := parent.SlotFor(child)
	return found
}

// whyAbsorbed finds siblings that the library keeps apart as annotations and joins as attributes.
func (c *Converter) whyAbsorbed(input Input, nodes []*node) *refusal.Reason {
	absorbs := func(n *node) bool { return n.rules().Absorbs == "siblings" }
	if input.Profile == nil || !slices.ContainsFunc(nodes, absorbs) || c.hasPackage(input.Profile.AbsorbsUnless) {
		return nil
	}
	nodes = oneOfEachClass(nodes)
	if nodes[0].rules().Document == routed {
		return c.whyRouteLoses(input.Decl, nodes)
	}
	for _, parent := range nodes {
		if !absorbs(parent) {
			continue
		}
		if a := c.childOnParameter(parent.signature, input.Decl); a != nil {
			return refusal.Of(parent.origin, " takes in %s of its parameter only as an attribute", a).
				Advise("nest it there by hand")
		}
		for _, child := range nodes {
			if hasSlot(parent.signature, child.signature) && parent.class != child.class {
				return refusal.Of(child.origin, absorbedFormat, parent.origin).
					Advise("nest it there if that is meant, or else move it to another declaration")
			}
		}
	}
	return nil
}

const absorbedFormat = " is part of %s beside it as an attribute, and not as an annotation"

func (c *Converter) hasPackage(pkg string) bool {
	return pkg != "" && (c.versions().Of(pkg).Known() || c.versions().Has(pkg))
}

func oneOfEachClass(nodes []*node) (firsts []*node) {
	seen := map[*symbols.Signature]bool{}
	for _, n := range nodes {
		if !seen[n.signature] {
			seen[n.signature] = true
			firsts = append(firsts, n)
		}
	}
	return firsts
}

// childOnParameter returns an attribute of a method's parameter that the parent has a place for, or nil.
func (c *Converter) childOnParameter(parent *symbols.Signature, method *php.Decl) *php.Annotation {
	if method.Kind != php.Method {
		return nil
	}
	for _, parameter := range method.Members {
		for _, a := range parameter.Attributes {
			if hasSlot(parent, c.Before.Symbols().Signature(a.Class)) {
				return a
			}
		}
	}
	return nil
}
