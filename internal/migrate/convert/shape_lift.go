package convert

import (
	"cmp"

	"github.com/annolint/annolint/internal/migrate/refusal"
	"github.com/annolint/annolint/internal/profiles"
)

// liftShape moves keys out of a nested annotation: an override's attribute has joinColumns beside its joinTable.
var liftShape = shape{toAttribute: liftKeys, toAnnotation: lowerKeys}

func liftKeys(r *reader, n *node) {
	lift := n.rules().Lift
	if lift == nil {
		return
	}
	inner := &node{}
	if from := n.get(lift.From); from != nil && from.object != nil {
		inner = from.object
	}
	for i, key := range lift.Keys {
		// Without the nested annotation, only the first key means the same in both spellings.
		if inner.origin == nil && (i == 0 || n.get(key) == nil) {
			continue
		}
		if inner.get(key) == nil || n.get(key) != nil {
			const format = " converts only if it has %q inside its %q, and not beside it"
			help := "write " + key + "=... inside " + lift.From + ", and only there"
			r.fail(refusal.Of(n.origin, format, key, lift.From).Advise(cmp.Or(n.rules().Advice, help)))
			return
		}
		n.fields = append(n.fields, inner.take(key))
	}
	inner.joinLines()
}

func lowerKeys(_ *speller, n *node, rules *profiles.ClassRules) {
	lift := rules.Lift
	if lift == nil {
		return
	}
	from := n.get(lift.From)
	if from == nil || from.object == nil {
		return
	}
	inner := from.object.clone()
	n.fields[n.place(lift.From)].value = objectTerm(inner)
	for _, key := range lift.Keys {
		if moved := n.take(key); moved.value != nil {
			inner.take(key)
			inner.fields = append(inner.fields, moved)
		}
	}
}
