// Package settings reads an application's YAML, JSON, XML and PHP settings as one kind of tree, with byte ranges
// into each file as it is on disk. It only reads, and never runs PHP.
package settings

import (
	"fmt"
	"strings"

	"github.com/annolint/annolint/php"
)

// Kind says what a Node holds.
type Kind uint8

// The kinds. Unknown is code, or a tag, whose value cannot be known.
const (
	Null Kind = iota
	Scalar
	List
	Map
	Unknown
)

// Node is one value. Nodes may be shared, as by a YAML alias, so they must not be changed.
type Node struct {
	Kind Kind
	// Text is a scalar's value. That of a boolean is "true" or "false".
	Text    string
	Entries []Entry
	Path    string
	Line    int
	// Span includes quotes, but not a YAML anchor or tag. For an alias or a variable it is where the value is written.
	Span php.Span
	// Derived is true when Span holds code or a parameter that gives the value, and not the value itself.
	Derived bool
	// Env names the environment variable that may override the value, as in env('NAME', 'default').
	Env string
	// Namespace is the URI of an XML element's namespace.
	Namespace string
	// Repeated is the first key that a YAML map has a second time, or nil. Symfony rejects that from version 4.
	Repeated *Node

	closure   *Closure
	hasAnchor bool
}

// Entry is one value of a map or a list. In a list its Key is "".
type Entry struct {
	Key     string
	KeySpan php.Span
	Value   *Node
}

// Fault is a file or a value that cannot be read or understood. Line is 0 if there is none.
type Fault struct {
	Path    string
	Line    int
	Message string
}

// Fault returns a fault at the node's place.
func (n *Node) Fault(format string, args ...any) *Fault {
	return &Fault{Path: n.Path, Line: n.Line, Message: fmt.Sprintf(format, args...)}
}

// As returns a derived value at the node's place.
func (n *Node) As(kind Kind, text string) *Node {
	return &Node{Kind: kind, Text: text, Path: n.Path, Line: n.Line, Span: n.Span, Derived: true}
}

// Is reports whether the node exists and is of that kind.
func (n *Node) Is(kind Kind) bool { return n != nil && n.Kind == kind }

// Get returns the value below those keys, or nil. The node may be nil.
func (n *Node) Get(keys ...string) *Node {
	for _, key := range keys {
		if !n.Is(Map) {
			return nil
		}
		place := n.placeOf(key)
		if place < 0 {
			return nil
		}
		n = n.Entries[place].Value
	}
	return n
}

func (n *Node) placeOf(key string) int {
	for place, entry := range n.Entries {
		if entry.Key == key {
			return place
		}
	}
	return -1
}

// Items returns the values of a list, or else the node alone: XML does not tell one child from a list of one.
func (n *Node) Items() []*Node {
	if n == nil {
		return nil
	}
	if n.Kind != List {
		return []*Node{n}
	}
	items := make([]*Node, len(n.Entries))
	for place, entry := range n.Entries {
		items[place] = entry.Value
	}
	return items
}

// Find returns the values that a pattern such as "managers.*.meta" leads to, each once. A "*" is any key or list
// entry. A list where a key is expected is searched entry by entry. An Unknown node on the way is returned itself,
// since it may hold the value.
func (n *Node) Find(pattern string) []*Node {
	search := finder{seen: map[visit]bool{}}
	search.find(n, strings.Split(pattern, "."))
	return search.found
}

type visit struct {
	node     *Node
	keysLeft int
}

type finder struct {
	found []*Node
	// seen keeps shared nodes from multiplying the work.
	seen map[visit]bool
}

func (f *finder) find(node *Node, keys []string) {
	if node.Is(Unknown) {
		keys = nil
	}
	here := visit{node, len(keys)}
	if node == nil || f.seen[here] {
		return
	}
	f.seen[here] = true
	if len(keys) == 0 {
		f.found = append(f.found, node)
		return
	}
	for _, entry := range node.Entries {
		switch {
		case keys[0] == "*":
			f.find(entry.Value, keys[1:])
		case node.Kind == List:
			f.find(entry.Value, keys)
		case entry.Key == keys[0]:
			f.find(entry.Value, keys[1:])
		}
	}
}

// entrySet collects a map's entries in order, and finds a key without a search.
type entrySet struct {
	entries []Entry
	places  map[string]int
}

func (s *entrySet) get(key string) *Node {
	place, ok := s.places[key]
	if !ok {
		return nil
	}
	return s.entries[place].Value
}

// put adds an entry, or replaces the one that has its key.
func (s *entrySet) put(entry Entry) {
	if place, ok := s.places[entry.Key]; ok {
		s.entries[place] = entry
		return
	}
	if s.places == nil {
		s.places = map[string]int{}
	}
	s.places[entry.Key] = len(s.entries)
	s.entries = append(s.entries, entry)
}
