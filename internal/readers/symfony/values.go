package symfony

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/readers/settings"
	"github.com/annolint/annolint/php"
)

// Values returns the distinct values that one setting has in the application's environments, with nil once if some
// environment does not set it. The keys are the setting's alternative paths, such as "framework.annotations" and
// "framework.annotations.enabled"; the last value that is not a map wins.
//
// The fault is that of a file which may hold the extension and could not be understood. The values are then those
// of the other files.
func (a *App) Values(keys ...string) (values []*settings.Node, fault *settings.Fault) {
	for _, key := range keys {
		extension, _, _ := strings.Cut(key, ".")
		if fault == nil {
			fault = a.fault(extension)
		}
	}
	known := map[nodePlace][]*settings.Node{}
	for _, env := range a.environments {
		for _, winner := range env.values(keys) {
			at := placeOf(winner)
			if !slices.ContainsFunc(known[at], func(other *settings.Node) bool { return sameValue(winner, other) }) {
				known[at] = append(known[at], winner)
				values = append(values, winner)
			}
		}
	}
	return values, fault
}

// Section returns the first block of an extension's settings, or nil.
func (a *App) Section(extension string) *settings.Node {
	for _, env := range a.environments {
		if blocks := env.blocks[extension]; len(blocks) > 0 {
			return blocks[0]
		}
	}
	return nil
}

// values returns the winner, which is nil if nothing is set. Keys with "*" stand for many settings, so all count.
func (e *environment) values(keys []string) []*settings.Node {
	var winner *settings.Node
	var many []*settings.Node
	latest := -1
	for _, key := range keys {
		extension, pattern, isBelow := strings.Cut(key, ".")
		for place, block := range e.blocks[extension] {
			found := []*settings.Node{block}
			if isBelow {
				found = block.Find(pattern)
			}
			for _, value := range found {
				switch {
				case value.Kind == settings.Map:
				case strings.Contains(pattern, "*"):
					many = append(many, value)
				case place >= latest:
					winner, latest = value, place
				}
			}
		}
	}
	if len(many) > 0 {
		return many
	}
	return []*settings.Node{winner}
}

// sameValue reports whether two nodes have the same place and value. Each environment has its own copies.
func sameValue(a, b *settings.Node) bool {
	if a == nil || b == nil {
		return a == b
	}
	sameEntry := func(x, y settings.Entry) bool { return x.Key == y.Key && sameValue(x.Value, y.Value) }
	return samePlace(a, b) && a.Kind == b.Kind && a.Text == b.Text && slices.EqualFunc(a.Entries, b.Entries, sameEntry)
}

func samePlace(a, b *settings.Node) bool { return placeOf(a) == placeOf(b) }

// nodePlace is the same for all copies of a node.
type nodePlace struct {
	path string
	span php.Span
}

func placeOf(node *settings.Node) nodePlace {
	if node == nil {
		return nodePlace{}
	}
	return nodePlace{node.Path, node.Span}
}
