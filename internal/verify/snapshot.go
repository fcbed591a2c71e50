package verify

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// version is that of the stored file.
const version = 1

// Snapshot is what an application's libraries see.
type Snapshot struct {
	Version int `json:"version"`
	// Sections holds what was covered, such as "routes". Skipped says why the others were not.
	Sections map[string]Section `json:"sections"`
	Skipped  map[string]string  `json:"skipped"`
}

// Section holds items, such as routes, by name. An Item holds values by key.
type (
	Section map[string]Item
	Item    map[string]string
)

// Parse reads a stored snapshot.
func Parse(text []byte) (*Snapshot, error) {
	var stored Snapshot
	err := json.Unmarshal(bytes.TrimPrefix(text, []byte("\uFEFF")), &stored)
	switch {
	case stored.Version > version:
		return nil, fmt.Errorf("it has version %d, and this annolint reads version %d", stored.Version, version)
	case err != nil:
		return nil, fmt.Errorf("it is no file of annolint verify --save: %w", err)
	case stored.Version < 1 || stored.Sections == nil:
		return nil, errors.New("it is no file of annolint verify --save")
	}
	return &stored, nil
}

// Text returns the snapshot as JSON with sorted keys.
func (s *Snapshot) Text() (string, error) {
	var text strings.Builder
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	err := encoder.Encode(s)
	return text.String(), err
}

// IsEmpty reports whether the libraries saw nothing at all. Such a snapshot proves nothing.
func (s *Snapshot) IsEmpty() bool {
	for _, section := range s.Sections {
		if len(section) > 0 {
			return false
		}
	}
	return true
}

// Difference is an item that is lost, new or changed.
type Difference struct {
	Section, Item string
	// Kind is "lost", "added" or "changed".
	Kind string
	// Changes holds a sentence for each key that differs.
	Changes []string
}

const accessChecks = "access checks"

// Compare returns how two snapshots differ, with the access checks first.
func Compare(before, after *Snapshot) (found []Difference) {
	sections := keysOf(before.Sections, after.Sections)
	if place := slices.Index(sections, accessChecks); place > 0 {
		sections = slices.Insert(slices.Delete(sections, place, place+1), 0, accessChecks)
	}
	for _, section := range sections {
		for _, name := range keysOf(before.Sections[section], after.Sections[section]) {
			old := before.Sections[section][name]
			current := after.Sections[section][name]
			if maps.Equal(old, current) {
				continue
			}
			d := Difference{Section: section, Item: name, Kind: "changed", Changes: changes(old, current)}
			switch {
			case current == nil:
				d.Kind = "lost"
			case old == nil:
				d.Kind = "added"
			}
			found = append(found, d)
		}
	}
	return found
}

func changes(before, after Item) (sentences []string) {
	for _, key := range keysOf(before, after) {
		if before[key] != after[key] {
			sentences = append(sentences, key+": was "+cmp.Or(before[key], "absent")+", is "+cmp.Or(after[key], "absent"))
		}
	}
	return sentences
}

func keysOf[M ~map[string]V, V any](a, b M) []string {
	keys := slices.AppendSeq(slices.Collect(maps.Keys(a)), maps.Keys(b))
	slices.Sort(keys)
	return slices.Compact(keys)
}
