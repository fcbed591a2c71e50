package rewrite

import (
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/schema"
)

// reshape moves an annotation's values to where its attribute has them.
func (r *reader) reshape(n *node) {
	rules := &n.signature.Rules
	for _, variant := range rules.Variants {
		if i := n.place(variant.Key); i >= 0 && n.fields[i].value.Kind != php.String {
			r.fail(refuse(n.origin.NameSpan, "%s: %q picks the class, and must be a plain string", n.origin, variant.Key))
		} else if i >= 0 && regexp.MustCompile(variant.Pattern).MatchString(n.fields[i].value.Text) {
			n.class = variant.Attribute
		}
	}
	r.checkValues(n)
	if rules.Lift != nil {
		r.lift(n, rules.Lift)
	}
	if rules.Pairs != nil {
		r.pairsToMap(n, rules.Pairs)
	}
	for _, from := range slices.Sorted(maps.Keys(rules.Move)) {
		n.move(from, rules.Move[from])
	}
	if target := r.attributes.Signature(n.class); rules.Rest != "" && target != nil {
		for _, f := range slices.Clone(n.fields) {
			if target.Parameter(f.key) == nil {
				n.move(f.key, rules.Rest+"."+f.key)
			}
		}
	}
}

// checkValues refuses what a profile does not allow, and drops what it says to omit.
func (r *reader) checkValues(n *node) {
	rules := &n.signature.Rules
	for _, f := range slices.Clone(n.fields) {
		text := f.value.String()
		if f.value.Kind == php.String {
			text = f.value.Text
		}
		if pattern, limited := rules.Allow[f.key]; limited && !regexp.MustCompile(pattern).MatchString(text) {
			r.fail(refuse(f.value.Span, "%s: the attribute would not mean the same with this %q", n.origin, f.key).advise(rules.Advice))
		}
		if omitted := rules.Omit[f.key]; omitted != "" && php.ParseValue(omitted).String() == f.value.String() {
			n.take(f.key)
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
	if !isInner {
		n.take(outer)
	} else if moved.value = n.takeEntry(place, inner); moved.value == nil {
		return
	}
	place = min(place, len(n.fields))
	if outer, inner, isInner = strings.Cut(to, "."); !isInner {
		if moved.key = to; moved.written != "" {
			moved.written = to
		}
		n.fields = slices.Insert(slices.Clone(n.fields), place, moved)
		return
	}
	if n.place(outer) < 0 {
		n.fields = append(n.fields, field{key: outer, written: outer, value: listOf(nil, false), onNewLine: moved.onNewLine})
	}
	entries := &n.fields[n.place(outer)]
	entries.value = &term{Value: &php.Value{Kind: php.Array, Multiline: len(entries.value.items) > 0 && moved.onNewLine},
		items: append(slices.Clone(entries.value.items), termItem{stringTerm(inner), moved.value})}
}

// takeEntry removes a key from the map in a field, and the field if that empties it.
func (n *node) takeEntry(place int, key string) *term {
	entries := n.fields[place].value
	i := slices.IndexFunc(entries.items, func(item termItem) bool {
		return item.key != nil && item.key.Kind == php.String && item.key.Text == key
	})
	if i < 0 {
		return nil
	}
	n.fields = slices.Clone(n.fields)
	if n.fields[place].value = (&term{Value: entries.Value, items: slices.Delete(slices.Clone(entries.items), i, i+1)}); len(entries.items) == 1 {
		n.take(n.fields[place].key)
	}
	return entries.items[i].value
}

func (r *reader) pairsToMap(n *node, pairs *schema.Pairs) {
	place := n.place(pairs.Key)
	if place < 0 {
		return
	}
	list := n.fields[place].value
	entries := &term{Value: &php.Value{Kind: php.Array, Multiline: list.Multiline}}
	for _, element := range list.elements() {
		child := element.object
		if child == nil || !child.signature.Is(pairs.Child) || child.place(pairs.Name) < 0 {
			r.fail(refuse(n.origin.NameSpan, "%s: %q must hold only %s with a %q", n.origin, pairs.Key, php.ShortName(pairs.Child), pairs.Name))
			return
		}
		value := child.take(pairs.Value).value
		if value == nil {
			value = &term{Value: &php.Value{Kind: php.Null}}
		}
		entries.items = append(entries.items, termItem{child.take(pairs.Name).value, value})
	}
	n.fields[place].value = entries
}

// asArray returns the map that stands for an annotation without a class of its own.
func asArray(n *node, keys []string) *term {
	entries := &term{Value: &php.Value{Kind: php.Array, Span: n.origin.Span}}
	for _, f := range n.fields {
		if slices.Contains(keys, f.key) {
			entries.items, entries.Multiline = append(entries.items, termItem{stringTerm(f.key), f.value}), entries.Multiline || f.onNewLine
		}
	}
	return entries
}

// unshape is the reverse of reshape, by the rules of the annotation class.
func (s *speller) unshape(n *node, target *schema.Signature) *node {
	rules := &target.Rules
	n = n.clone()
	if place := n.place(rules.Rest); place >= 0 && rules.Rest != "" {
		for _, item := range n.fields[place].value.items {
			if item.key != nil && item.key.Kind == php.String {
				n.move(rules.Rest+"."+item.key.Text, item.key.Text)
			}
		}
	}
	for _, from := range slices.Sorted(maps.Keys(rules.Move)) {
		n.move(rules.Move[from], from)
	}
	if pairs := rules.Pairs; pairs != nil && n.place(pairs.Key) >= 0 {
		entries := &n.fields[n.place(pairs.Key)]
		var children []*term
		for _, item := range entries.value.items {
			if item.key == nil {
				s.fail(refuse(n.origin.NameSpan, "%s: each of %q needs a key", n.origin, pairs.Key))
				continue
			}
			children = append(children, objectTerm(&node{class: pairs.Child, signature: n.signature, origin: n.origin,
				fields: []field{{key: pairs.Name, written: pairs.Name, value: item.key}, {key: pairs.Value, written: pairs.Value, value: item.value}}}))
		}
		entries.value = listOf(children, len(children) > 1)
	}
	if rules.Lift != nil {
		return lower(n, rules.Lift)
	}
	return n
}
