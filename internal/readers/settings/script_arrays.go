package settings

import (
	"slices"
	"strconv"
)

// arrayBuilder collects a PHP array. It is a list until an entry has a key.
type arrayBuilder struct {
	entrySet
	nextIndex     int
	keyed, unsure bool
}

func (b *arrayBuilder) push(value *Node) {
	b.put(Entry{Key: strconv.Itoa(b.nextIndex), Value: value})
	b.nextIndex++
}

func (b *arrayBuilder) set(key, value *Node) {
	b.keyed = true
	b.unsure = b.unsure || key.Kind != Scalar
	if index, err := strconv.Atoi(key.Text); err == nil {
		b.nextIndex = max(b.nextIndex, index+1)
	}
	b.put(Entry{Key: key.Text, KeySpan: key.Span, Value: value})
}

// merge adds another array as array_merge does.
func (b *arrayBuilder) merge(other *Node) {
	if other.Kind != List && other.Kind != Map || len(b.entries)+len(other.Entries) > maxComputed {
		b.unsure = true
		return
	}
	for _, entry := range other.Entries {
		_, err := strconv.Atoi(entry.Key)
		if other.Kind == List || err == nil {
			b.push(entry.Value)
			continue
		}
		b.keyed = true
		b.put(entry)
	}
}

// finish returns the array at a place. One unknown key makes all of it unknown, since it may replace any other.
func (b *arrayBuilder) finish(at *Node) *Node {
	if b.unsure {
		return at
	}
	array := &Node{Kind: Map, Entries: b.entries, Path: at.Path, Line: at.Line, Span: at.Span}
	if !b.keyed {
		array.Kind = List
		for place := range array.Entries {
			array.Entries[place].Key = ""
		}
	}
	return array
}

func (f *frame) array(items stretch, at *Node) *Node {
	var array arrayBuilder
	for _, item := range f.split(items, ",") {
		arrow := f.first(item, "=>", "fn")
		switch {
		case f.spelling(item.from) == "...":
			array.merge(f.value(stretch{item.from + 1, item.to}))
		case arrow < item.to && f.spelling(arrow) == "=>":
			array.set(f.value(stretch{item.from, arrow}), f.stored(stretch{arrow + 1, item.to}))
		default:
			array.push(f.stored(item))
		}
	}
	return array.finish(at)
}

// stored follows a value that goes into an array, where a host's object can no longer be followed.
func (f *frame) stored(code stretch) *Node {
	value := f.value(code)
	f.escape(value, f.unknown(code))
	return value
}

// element follows $array[key].
func element(array, key, at *Node) *Node {
	if array.Kind != Map || key.Kind != Scalar {
		return at
	}
	if value := array.Get(key.Text); value != nil {
		return value
	}
	return at.As(Null, "")
}

// withValue returns a copy of an array with a value below those keys. A Null key appends.
func withValue(array *Node, keys []*Node, value, at *Node) *Node {
	if len(keys) == 0 {
		return value
	}
	if array == nil || array.Kind == Null {
		array = at.As(List, "")
	}
	changed := *array
	changed.Entries = slices.Clone(array.Entries)
	key := keys[0]
	isEmpty := array.Kind == List && len(array.Entries) == 0
	switch {
	case key.Kind == Null && array.Kind == List:
		changed.Entries = append(changed.Entries, Entry{Value: withValue(nil, keys[1:], value, at)})
	case key.Kind == Scalar && (array.Kind == Map || isEmpty):
		changed.Kind = Map
		place := array.placeOf(key.Text)
		if place < 0 {
			place = len(changed.Entries)
			changed.Entries = append(changed.Entries, Entry{Key: key.Text, KeySpan: key.Span})
		}
		changed.Entries[place].Value = withValue(changed.Entries[place].Value, keys[1:], value, at)
	default:
		return at
	}
	return &changed
}
