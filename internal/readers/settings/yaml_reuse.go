package settings

import (
	"slices"

	"github.com/annolint/annolint/php"
)

// This file follows YAML's anchors, aliases and merge keys.

// spareAliased is how many values aliases may add to a file, beyond one for each of its bytes.
// Real settings stay below a thousand.
const spareAliased = 100_000

type anchors struct {
	byName map[string]anchor
	// open holds the names whose values are being read.
	open []string
	// written counts the values in the text so far, and aliased those that aliases add.
	written, aliased int
}

// anchor is a value that an alias may name, and how many values it holds once its own aliases are expanded.
type anchor struct {
	node *Node
	size int
}

// anchored reads a value, and remembers it if an anchor stands before it. One of the delimiters ends the name.
func (r *yamlReader) anchored(delimiters string, read func() *Node) *Node {
	r.skip(" \t")
	if r.peek() != '&' || r.isBlankAt(r.at+1) {
		return read()
	}
	name := r.document[r.at+len("&") : r.until(r.at, delimiters)]
	r.at += len("&") + len(name)
	r.end = r.at
	all := &r.anchors
	before := all.written + all.aliased
	all.open = append(all.open, name)
	node := read()
	all.open = all.open[:len(all.open)-1]
	node.hasAnchor = true
	if all.byName == nil {
		all.byName = map[string]anchor{}
	}
	all.byName[name] = anchor{node, 1 + all.written + all.aliased - before}
	return node
}

func (r *yamlReader) alias(delimiters string) *Node {
	start := r.at
	r.at = r.until(start, delimiters)
	r.end = r.at
	name := r.document[start+len("*") : r.at]
	target, isKnown := r.anchors.byName[name]
	r.anchors.aliased += target.size
	switch {
	case !isKnown && slices.Contains(r.anchors.open, name):
		return r.fail(start, "the alias *"+name+" is inside the value that it names")
	case !isKnown:
		return r.fail(start, "the alias *"+name+" has no anchor &"+name+" above it")
	case r.anchors.aliased > spareAliased+len(r.document):
		return r.fail(start, "the file's aliases stand for too many values")
	}
	return target.node
}

// mapBuilder collects the entries of a YAML map.
type mapBuilder struct {
	entrySet
	hasMerged bool
	repeated  *Node
	// isUnknown is true once a key, or a map that is merged in, is not known.
	isUnknown bool
}

func (b *mapBuilder) add(key, value *Node) {
	earlier := b.get(key.Text)
	switch {
	case key.Kind != Scalar:
		b.isUnknown = true
	case key.Text == "<<":
		b.merge(value)
	case earlier == nil || earlier.Kind == Null || b.hasMerged:
		// Of two equal keys, the versions of Symfony that accept them keep the first. After a merge, all keep the last.
		b.put(Entry{Key: key.Text, KeySpan: key.Span, Value: value})
	case b.repeated == nil:
		b.repeated = key
	}
}

func (b *mapBuilder) merge(maps *Node) {
	b.hasMerged = true
	for _, other := range maps.Items() {
		if other.Kind != Map {
			b.isUnknown = true
			return
		}
		for _, entry := range other.Entries {
			if b.get(entry.Key) == nil {
				b.put(entry)
			}
		}
	}
}

func (b *mapBuilder) node(file *source, span php.Span) *Node {
	if b.isUnknown {
		return file.node(Unknown, "", span)
	}
	node := file.node(Map, "", span)
	node.Entries = b.entries
	node.Repeated = b.repeated
	return node
}
