package convert

import (
	"cmp"

	"github.com/annolint/annolint/internal/migrate/refusal"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/php"
)

// pairsShape makes a map of annotations: {@SlugHandlerOption(name="a", value=1)} is ['a' => 1].
var pairsShape = shape{toAttribute: pairsToMap, toAnnotation: mapToPairs}

func pairsToMap(r *reader, n *node) {
	pairs := n.rules().Pairs
	if pairs == nil || n.get(pairs.Key) == nil {
		return
	}
	list := n.get(pairs.Key)
	entries := listOf(nil, list.Multiline)
	for _, element := range list.elements() {
		child := element.object
		if child == nil || !child.signature.Is(pairs.Child) || child.get(pairs.Name) == nil {
			const format = ": %q must hold only %s with a %q"
			r.fail(refusal.Of(n.origin, format, pairs.Key, php.ShortName(pairs.Child), pairs.Name).
				Advise("give each entry " + pairs.Name + "=..., and remove any other value"))
			return
		}
		value := cmp.Or(child.get(pairs.Value), &term{Value: &php.Value{Kind: php.Null}})
		entries.items = append(entries.items, termItem{child.get(pairs.Name), value})
	}
	n.fields[n.place(pairs.Key)].value = entries
}

func mapToPairs(s *speller, n *node, rules *profiles.ClassRules) {
	pairs := rules.Pairs
	if pairs == nil || n.get(pairs.Key) == nil {
		return
	}
	var children []*term
	for _, item := range n.get(pairs.Key).items {
		if item.key == nil {
			s.fail(refusal.Of(n.origin, ": each of %q needs a key", pairs.Key).
				Advise("write each entry as '" + pairs.Name + "' => ..."))
			continue
		}
		children = append(children, objectTerm(&node{
			class:     pairs.Child,
			signature: n.signature,
			origin:    n.origin,
			fields:    []field{namedField(pairs.Name, item.key, false), namedField(pairs.Value, item.value, false)},
		}))
	}
	n.fields[n.place(pairs.Key)].value = listOf(children, len(children) > 1)
}
