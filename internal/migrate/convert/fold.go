package convert

import (
	"slices"

	"github.com/annolint/annolint/internal/bind"
	"github.com/annolint/annolint/internal/migrate/refusal"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

// fold moves the key of each annotation that has no attribute of its own into its siblings:
// Sensio's @Method becomes the methods of each route.
func (r *reader) fold(nodes []*node) []*node {
	isFolded := func(n *node) bool { return n.rules().Fold != nil }
	for _, n := range nodes {
		if isFolded(n) {
			r.foldInto(n, nodes)
		}
	}
	return slices.DeleteFunc(nodes, isFolded)
}

func (r *reader) foldInto(n *node, siblings []*node) {
	fold := n.rules().Fold
	place := n.place(fold.Key)
	folded := false
	for _, other := range siblings {
		if place < 0 || !other.signature.Is(fold.Into) {
			continue
		}
		if other.get(fold.Key) != nil || classGivesKey(r.written, n.origin.Decl, fold.Key) {
			r.fail(refusal.Of(n.origin, " replaces the %q given elsewhere, which an attribute would add to", fold.Key).
				Advise("keep one of them"))
		}
		moved := n.fields[place]
		moved.written = fold.Key
		other.fields = append(other.fields, moved)
		folded = true
	}
	if !folded {
		r.fail(refusal.Of(n.origin, " has no attribute form, and no %s beside it to join", php.ShortName(fold.Into)).
			Advise("remove it, or add a " + php.ShortName(fold.Into) + " with its value as " + fold.Key))
	}
}

// classGivesKey reports whether any metadata on a member's class has the key.
func classGivesKey(table *symbols.Table, member *php.Decl, key string) bool {
	class := member.Class()
	if class == nil || class == member {
		return false
	}
	return slices.ContainsFunc(class.Annotations, func(a *php.Annotation) bool {
		return bind.AsMeant(table, a).Value(key) != nil
	})
}
