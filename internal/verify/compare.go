package verify

import (
	"cmp"
	"maps"
	"slices"
	"strings"
)

// Difference is an item that is lost, new or changed.
type Difference struct {
	Section, Item string
	// Kind is "lost", "added" or "changed".
	Kind string
	// Changes holds a sentence for each key that differs.
	Changes []string
}

const (
	accessChecks   = "access checks"
	unroutedChecks = "access checks without a route"
	// fatalError starts the reason for a class that ends PHP when it is loaded.
	fatalError = "fatal error"
)

// Compare returns how two snapshots differ, with the access checks first.
func Compare(before, after *Snapshot) (found []Difference) {
	if before.hide == nil && after.hide != nil {
		// A stored file may hold a secret that was not known as one when it was written.
		before = before.redacted(after.hide)
	}
	sections := keysOf(before.Sections, after.Sections)
	slices.SortStableFunc(sections, func(a, b string) int { return cmp.Compare(rankOf(a), rankOf(b)) })
	for _, section := range sections {
		if section == unroutedChecks && before.isOfFirstRelease() {
			continue
		}
		for _, name := range keysOf(before.Sections[section], after.Sections[section]) {
			old := before.Sections[section][name]
			current := after.Sections[section][name]
			d := Difference{Section: section, Item: name, Kind: "changed", Changes: changes(section, old, current)}
			switch {
			case len(d.Changes) == 0:
				continue
			case current == nil:
				d.Kind = "lost"
			case old == nil:
				d.Kind = "added"
			}
			found = append(found, d)
		}
	}
	return append(found, brokenClasses(before, after)...)
}

func rankOf(section string) int {
	if strings.HasPrefix(section, accessChecks) {
		return 0
	}
	return 1
}

// brokenClasses returns the classes that PHP could load before, and now cannot.
func brokenClasses(before, after *Snapshot) (found []Difference) {
	for _, class := range slices.Sorted(maps.Keys(after.Unloadable)) {
		reason := after.Unloadable[class]
		_, wasBroken := before.Unloadable[class]
		// A file that does not list such classes was written by a run that no fatal error ended.
		isKnown := !before.isOfFirstRelease() || strings.HasPrefix(reason, fatalError)
		if isKnown && !wasBroken {
			change := "PHP cannot load it: " + shortened(reason, 0)
			found = append(found, Difference{Section: "classes", Item: class, Kind: "lost", Changes: []string{change}})
		}
	}
	return found
}

func changes(section string, before, after Item) (sentences []string) {
	for _, key := range keysOf(before, after) {
		old, current := before[key], after[key]
		if old == current || meaningOf(section, before, key) == meaningOf(section, after, key) {
			continue
		}
		common := 0
		for common < min(len(old), len(current)) && old[common] == current[common] {
			common++
		}
		old = cmp.Or(shortened(old, common), "absent")
		current = cmp.Or(shortened(current, common), "absent")
		sentences = append(sentences, shortened(key, 0)+": was "+old+", is "+current)
	}
	return sentences
}

// shortened returns the part of a long text that is around the offset.
func shortened(text string, offset int) string {
	const longest = 240
	if len(text) <= longest {
		return text
	}
	start := cutAt(text, max(0, offset-longest/4))
	end := cutAt(text, min(len(text), start+longest))
	part := text[start:end]
	if start > 0 {
		part = ellipsis + part
	}
	if end < len(text) {
		part += ellipsis
	}
	return part
}

func keysOf[M ~map[string]V, V any](a, b M) []string {
	keys := slices.AppendSeq(slices.Collect(maps.Keys(a)), maps.Keys(b))
	slices.Sort(keys)
	return slices.Compact(keys)
}
