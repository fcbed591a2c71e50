package convert

import (
	"slices"

	"github.com/annolint/annolint/internal/profiles"
)

// A shape is one way in which an attribute's arguments differ from its annotation's. Each belongs to a
// key of profiles.ClassRules, has a file of its own, and does nothing for a class without that key.
type shape struct {
	// toAttribute changes a node that was read from an annotation.
	toAttribute func(r *reader, n *node)
	// toAnnotation undoes that, by the rules of the annotation class. It is nil if there is nothing to undo.
	toAnnotation func(s *speller, n *node, rules *profiles.ClassRules)
}

// shapes apply in this order, and in reverse on the way back.
var shapes = []shape{
	caveatsShape, variantShape, valuesShape, defaultsShape, liftShape, pairsShape, moveShape, restShape,
}

// reshape moves an annotation's values to where its attribute has them.
func (r *reader) reshape(n *node) {
	for _, shape := range shapes {
		shape.toAttribute(r, n)
	}
}

// unshape is the reverse of reshape, and returns a copy.
func (s *speller) unshape(n *node, rules *profiles.ClassRules) *node {
	n = n.clone()
	for _, shape := range slices.Backward(shapes) {
		if shape.toAnnotation != nil {
			shape.toAnnotation(s, n, rules)
		}
	}
	return n
}
