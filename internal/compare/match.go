package compare

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/analysis"
	"github.com/annolint/annolint/php"
)

// wholeClass stands in the profile keys "guards" and "ordered" for the class itself, beside its keys.
const wholeClass = "*"

// matching pairs the facts of one declaration.
type matching struct {
	*pair
	found []*Difference
}

func (p *pair) differences() []*Difference {
	m := &matching{pair: p}
	var kinds []string
	for _, f := range slices.Concat(factsOf(p.before), factsOf(p.after)) {
		if !slices.Contains(kinds, f.kind) {
			kinds = append(kinds, f.kind)
		}
	}
	var gone, fresh []*fact
	for _, kind := range kinds {
		before, after := m.matchKind(live(p.before, kind), live(p.after, kind))
		gone = append(gone, before...)
		fresh = append(fresh, after...)
	}
	for _, f := range gone {
		m.reportGone(f)
	}
	for _, f := range fresh {
		m.reportFresh(f)
	}
	return m.found
}

func factsOf(d *declaration) []*fact {
	if d == nil {
		return nil
	}
	return d.facts
}

func live(d *declaration, kind string) (facts []*fact) {
	for _, f := range factsOf(d) {
		if f.kind == kind && f.idle == "" {
			facts = append(facts, f)
		}
	}
	return facts
}

// matchKind returns the facts that have no counterpart. Equal ones pair first, and then those that differ least.
func (m *matching) matchKind(before, after []*fact) (gone, fresh []*fact) {
	fresh = slices.Clone(after)
	var places []int
	for _, old := range before {
		place := slices.IndexFunc(fresh, func(f *fact) bool { return isSame(old, f) })
		if place < 0 {
			gone = append(gone, old)
			continue
		}
		places = append(places, slices.Index(after, fresh[place]))
		m.reportPair(old, fresh[place])
		fresh = slices.Delete(fresh, place, place+1)
	}
	if !slices.IsSorted(places) && slices.Contains(after[0].rules().Ordered, wholeClass) {
		moved := after[places[0]]
		m.add(Changed, before[0], moved, "%s on %s: their order has changed, and it counts", moved.Origin, m.name)
	}
	// An implied check is not the old or new form of another one.
	isImpliedCheck := func(f *fact) bool { return f.isImplied && f.guards() }
	gone = slices.DeleteFunc(gone, isImpliedCheck)
	fresh = slices.DeleteFunc(fresh, isImpliedCheck)
	for len(gone) > 0 && len(fresh) > 0 {
		i, j := nearest(gone, fresh)
		m.reportPair(gone[i], fresh[j])
		gone = slices.Delete(gone, i, i+1)
		fresh = slices.Delete(fresh, j, j+1)
	}
	isImplied := func(f *fact) bool { return f.isImplied }
	return slices.DeleteFunc(gone, isImplied), slices.DeleteFunc(fresh, isImplied)
}

// mostCandidates bounds the search for the nearest pair, so that a thousand changed facts take no billion steps.
const mostCandidates = 20

func nearest(before, after []*fact) (i, j int) {
	fewest := -1
	for a, old := range before[:min(len(before), mostCandidates)] {
		for b, current := range after[:min(len(after), mostCandidates)] {
			if count := len(changesBetween(old, current)); fewest < 0 || count < fewest {
				i, j, fewest = a, b, count
			}
		}
	}
	return i, j
}

func (m *matching) reportPair(before, after *fact) {
	if why := whyNoLongerRead(before, after); why != "" {
		m.add(Lost, before, after, "%s on %s has no effect any more: %s", after.Origin, m.name, why)
		return
	}
	changes := changesBetween(before, after)
	certain := slices.DeleteFunc(slices.Clone(changes), func(c change) bool { return c.doubt != "" })
	doubt := cmp.Or(before.Doubt, after.Doubt)
	switch {
	case len(certain) > 0:
		d := m.add(Changed, before, after, "%s on %s: %s", after.Origin, m.name, describe(certain))
		d.Guards = slices.ContainsFunc(certain, func(c change) bool { return after.guardsWith(c.key) })
	case len(changes) > 0:
		m.add(Unchecked, before, after, "%s on %s: %s", after.Origin, m.name, describe(changes))
	case doubt != "" && before.Origin.Spelling != after.Origin.Spelling:
		m.add(Unchecked, before, after, "%s on %s has the same values, but: %s", after.Origin, m.name, doubt)
	}
}

func describe(changes []change) string {
	texts := make([]string, len(changes))
	for i, c := range changes {
		texts[i] = c.String()
	}
	return strings.Join(texts, "; ")
}

// idleLike returns a fact without effect that is of the same kind or has the same name, or nil.
func idleLike(f *fact, d *declaration) (found *fact) {
	for _, other := range factsOf(d) {
		isAlike := other.kind == f.kind || strings.EqualFold(php.ShortName(other.Class), php.ShortName(f.Class))
		if other.idle == "" || !isAlike {
			continue
		}
		if !other.isDormant && isSame(f, other) {
			return other
		}
		found = cmp.Or(found, other)
	}
	return found
}

func (m *matching) reportGone(f *fact) {
	if idle := idleLike(f, m.after); idle != nil && !hasEqualIdle(idle, m.before) {
		m.add(Lost, f, idle, "%s on %s has no effect any more: %s", idle.Origin, m.name, idle.idle)
		return
	}
	m.add(Lost, f, nil, "%s on %s is gone", f.Origin, m.name)
}

func (m *matching) reportFresh(f *fact) {
	if idle := idleLike(f, m.before); idle != nil && !hasEqualIdle(idle, m.after) {
		m.add(Woken, idle, f, "%s on %s now has an effect; before, %s", f.Origin, m.name, idle.idle)
		return
	}
	m.add(Added, nil, f, "%s on %s is new", f.Origin, m.name)
}

// hasEqualIdle reports whether the other tree has that very text without effect too. It then explains nothing.
func hasEqualIdle(idle *fact, d *declaration) bool {
	return slices.ContainsFunc(factsOf(d), func(f *fact) bool { return f.idle != "" && f.text() == idle.text() })
}

func (m *matching) add(rule string, before, after *fact, format string, args ...any) *Difference {
	d := newDifference(rule, before, after, fmt.Sprintf(format, args...))
	if after == nil {
		if anchor := m.anchor(); anchor != nil {
			d.File = anchor.File
			d.Span = anchor.NameSpan
		} else {
			d.Message += ", with its declaration; this place is in the old tree"
		}
	}
	m.found = append(m.found, d)
	return d
}

// newDifference stands at the new fact, or without one at the old.
func newDifference(rule string, before, after *fact, message string) *Difference {
	at := cmp.Or(after, before)
	d := &Difference{
		Diagnostic: &analysis.Diagnostic{Rule: rule, Severity: analysis.Error, Message: message},
		Before:     before.text(),
		After:      after.text(),
		Guards:     at.guards() || before != nil && before.guards(),
	}
	d.File = at.on.File
	d.Span = at.Origin.NameSpan
	if rule == Unchecked {
		d.Severity = analysis.Warning
	}
	return d
}

// guards reports whether the fact is, or holds, an access check.
func (f *fact) guards() bool {
	for key := range f.Fields {
		if f.guardsWith(key) {
			return true
		}
	}
	return f.guardsWith(wholeClass)
}

func (f *fact) guardsWith(key string) bool {
	keys := slices.Concat(f.rules().Guards, f.Signature.Rules.Guards)
	isGuarding := func(part string) bool { return slices.Contains(keys, part) }
	return isGuarding(wholeClass) || slices.ContainsFunc(strings.Split(key, "."), isGuarding)
}
