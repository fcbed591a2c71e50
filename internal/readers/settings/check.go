package settings

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/php"
)

// intent is what an edit is meant to change in the tree of its file.
type intent struct {
	// at is the span of the scalar, the key or the map.
	at         php.Span
	value, key *string
	added      []Entry
}

// intents holds those of all edits, by the spans in the text before them.
type intents struct {
	values, keys map[php.Span]string
	added        map[php.Span][]Entry
}

// Apply returns the text after edits that are sorted and do not overlap. ok is false unless that text parses,
// and has the values of the file with just the changes that the edits were made for. It is not for PHP.
func (f *File) Apply(edits []Edit) (text string, ok bool) {
	meant := intents{values: map[php.Span]string{}, keys: map[php.Span]string{}, added: map[php.Span][]Entry{}}
	var out strings.Builder
	done := 0
	for _, edit := range edits {
		out.WriteString(f.text[done:edit.Span.Start])
		out.WriteString(edit.Text)
		done = edit.Span.End
		meant.note(edit.intent)
	}
	out.WriteString(f.text[done:])
	before := f.tree()
	after, _ := Parse(f.path, out.String())
	return out.String(), before != nil && after != nil && meant.leadTo(before, after)
}

func (all intents) note(one *intent) {
	switch {
	case one == nil:
	case one.value != nil:
		all.values[one.at] = *one.value
	case one.key != nil:
		all.keys[one.at] = *one.key
	default:
		all.added[one.at] = append(all.added[one.at], one.added...)
	}
}

func (all intents) leadTo(before, after *Node) bool {
	text, isReplaced := all.values[before.Span]
	if !isReplaced || before.Kind != Scalar {
		text = before.Text
	}
	if after.Kind != before.Kind || after.Text != text {
		return false
	}
	if before.Kind != Map {
		becomes := func(a, b Entry) bool { return all.leadTo(a.Value, b.Value) }
		return slices.EqualFunc(before.Entries, after.Entries, becomes)
	}
	added := all.added[before.Span]
	if len(after.Entries) != len(before.Entries)+len(added) {
		return false
	}
	// What is added may stand anywhere, and the other entries keep their order.
	kept := before.Entries
	for _, entry := range after.Entries {
		isAdded := func(other Entry) bool {
			return other.Key == entry.Key && intents{}.leadTo(other.Value, entry.Value)
		}
		switch {
		case len(kept) > 0 && all.keyOf(kept[0]) == entry.Key && all.leadTo(kept[0].Value, entry.Value):
			kept = kept[1:]
		case !slices.ContainsFunc(added, isAdded):
			return false
		}
	}
	return len(kept) == 0
}

func (all intents) keyOf(entry Entry) string {
	if key, isRenamed := all.keys[entry.KeySpan]; isRenamed {
		return key
	}
	return entry.Key
}
