package convert

import (
	"maps"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/php"
)

// moveShape renames keys, and moves them into and out of arrays: options={"id"="slug"} is id: 'slug'.
var moveShape = shape{toAttribute: moveKeys, toAnnotation: moveKeysBack}

// restShape gathers the keys that the attribute has no parameter for in one array.
var restShape = shape{toAttribute: gatherRest, toAnnotation: spreadRest}

func moveKeys(_ *reader, n *node) {
	moves := n.rules().Move
	for _, from := range slices.Sorted(maps.Keys(moves)) {
		n.move(from, moves[from])
	}
}

func moveKeysBack(_ *speller, n *node, rules *profiles.ClassRules) {
	for _, from := range slices.Sorted(maps.Keys(rules.Move)) {
		n.move(rules.Move[from], from)
	}
}

func gatherRest(r *reader, n *node) {
	rest := n.rules().Rest
	if rest == "" {
		return
	}
	target := r.target.Signature(n.class)
	for _, f := range slices.Clone(n.fields) {
		if target != nil && target.Parameter(f.key) == nil && !slices.Contains(n.rules().Unmoved, f.key) {
			n.move(f.key, rest+"."+f.key)
		}
	}
}

func spreadRest(_ *speller, n *node, rules *profiles.ClassRules) {
	if rules.Rest == "" || n.get(rules.Rest) == nil {
		return
	}
	// Such a key would mean something else outside the array, and the array would replace the keys beside it.
	mustStay := func(item termItem) bool { return item.key != nil && slices.Contains(rules.Unmoved, item.key.Text) }
	if slices.ContainsFunc(n.get(rules.Rest).items, mustStay) {
		return
	}
	for _, item := range n.get(rules.Rest).items {
		if item.key != nil && item.key.Kind == php.String {
			n.move(rules.Rest+"."+item.key.Text, item.key.Text)
		}
	}
}

// move renames a key. Either name may be "outer.inner", a key in the map under another.
func (n *node) move(from, to string) {
	outer, inner, isInner := strings.Cut(from, ".")
	place := n.place(outer)
	if place < 0 {
		return
	}
	moved := n.fields[place]
	if isInner {
		moved.value = n.takeEntry(place, inner)
	} else {
		n.take(outer)
	}
	if moved.value == nil {
		return
	}
	if outer, inner, isInner := strings.Cut(to, "."); isInner {
		n.addEntry(outer, inner, moved)
		return
	}
	moved.key = to
	if moved.written != "" {
		moved.written = to
	}
	n.fields = slices.Insert(slices.Clone(n.fields), min(place, len(n.fields)), moved)
}

// addEntry puts a field's value into the map under a key, which it creates if need be.
func (n *node) addEntry(mapKey, key string, f field) {
	if n.get(mapKey) == nil {
		n.fields = append(n.fields, namedField(mapKey, listOf(nil, false), f.onNewLine))
	}
	earlier := n.get(mapKey).items
	entries := listOf(nil, len(earlier) > 0 && f.onNewLine)
	entries.items = append(slices.Clone(earlier), termItem{stringTerm(key), f.value})
	n.fields[n.place(mapKey)].value = entries
}

// takeEntry removes a key from the map in a field, and the field if that empties it. It returns nil if there is none.
func (n *node) takeEntry(place int, key string) *term {
	entries := n.fields[place].value
	i := slices.IndexFunc(entries.items, func(item termItem) bool {
		return item.key != nil && item.key.Kind == php.String && item.key.Text == key
	})
	if i < 0 {
		return nil
	}
	others := slices.Delete(slices.Clone(entries.items), i, i+1)
	n.fields = slices.Clone(n.fields)
	n.fields[place].value = &term{Value: entries.Value, items: others}
	if len(others) == 0 {
		n.take(n.fields[place].key)
	}
	return entries.items[i].value
}
