package verify

import (
	"bytes"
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
	// Unloadable says why PHP cannot load some classes of the project.
	Unloadable map[string]string `json:"unloadable"`
	// Printed is a little of what the application printed while it was read.
	Printed string `json:"-"`
	// hide knows the application's secrets. It is nil in a stored snapshot.
	hide *redactor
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

// isOfFirstRelease reports whether the file has neither the classes that cannot be loaded nor the access checks
// without a route, because annolint did not record them yet.
func (s *Snapshot) isOfFirstRelease() bool {
	return s.Unloadable == nil
}

// throws is the key of an item whose metadata the library cannot read. Its value is the error.
const throws = "throws"

// Unread returns the classes and the items of which only an error is known, each with that error.
func (s *Snapshot) Unread() map[string]string {
	unread := map[string]string{}
	for name, section := range s.Sections {
		for item, values := range section {
			if message, isFound := values[throws]; isFound {
				unread[name+" of "+item] = message
			}
		}
	}
	maps.Copy(unread, s.Unloadable)
	return unread
}

// redacted returns a copy without secrets.
func (s *Snapshot) redacted(hide *redactor) *Snapshot {
	// Most keys and values occur many times.
	known := map[string]string{}
	value := func(text string) string {
		if _, isKnown := known[text]; !isKnown {
			known[text] = hide.value(text)
		}
		return known[text]
	}
	result := &Snapshot{Version: s.Version, Sections: map[string]Section{}, Skipped: map[string]string{}, hide: hide}
	for name, section := range s.Sections {
		result.Sections[name] = redactedMap(section, value, func(_ string, item Item) Item {
			return redactedMap(item, value, func(key, text string) string {
				if key == throws {
					return hide.message(text)
				}
				return value(text)
			})
		})
	}
	for name, reason := range s.Skipped {
		result.Skipped[name] = hide.paths(reason)
	}
	if s.Unloadable != nil {
		result.Unloadable = redactedMap(s.Unloadable, value,
			func(_, reason string) string { return hide.message(reason) })
	}
	return result
}

// redactedMap numbers the keys that become equal, so that no entry is lost.
func redactedMap[M ~map[string]V, V any](entries M, redactKey func(string) string, redactValue func(string, V) V) M {
	result := M{}
	for _, key := range slices.Sorted(maps.Keys(entries)) {
		name := redactKey(key)
		for number := 2; ; number++ {
			if _, isTaken := result[name]; !isTaken {
				break
			}
			name = fmt.Sprintf("%s #%d", redactKey(key), number)
		}
		result[name] = redactValue(key, entries[key])
	}
	return result
}
