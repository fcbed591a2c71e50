package rewrite

import (
	"slices"
	"strconv"

	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/php"
)

// fileState is one file and what the migration makes of it.
type fileState struct {
	file   *php.File
	groups []*group
	// rendered says which groups and classes text was made for, so that it is made again only when that changes.
	rendered string
	text     string
}

// render prints the file with its convertible groups and checks the result.
// It reports whether the check refused anything.
func (m *migration) render(state *fileState) (refused bool) {
	converting := slices.DeleteFunc(slices.Clone(state.groups), func(g *group) bool { return !m.converts(g) })
	changes, edits := m.ownClassChanges(state.file)
	key := strconv.Itoa(len(converting)) + " " + m.ownClassKey(state.file)
	if state.rendered == key {
		return false
	}
	state.rendered, state.text = key, state.file.Source
	changes = m.groupChanges(converting, changes)
	if len(changes) == 0 && len(edits) == 0 {
		return false
	}
	var removed []php.Span
	for _, change := range changes {
		removed = append(removed, change.removedSpans()...)
	}
	fix := changeFix(newNamer(m.after, state.file, removed), changes)
	fix.Edits = append(fix.Edits, edits...)
	state.text = lint.Apply(m.before, state.file, fix)
	return m.verify(state, converting)
}

// groupChanges adds the groups' changes, one for each declaration, with the calls in their order of reading.
func (m *migration) groupChanges(groups []*group, changes []*declChange) []*declChange {
	byDecl := map[*php.Decl]*declChange{}
	for _, change := range changes {
		byDecl[change.decl] = change
	}
	for _, g := range groups {
		change := byDecl[g.decl]
		if change == nil {
			change = &declChange{decl: g.decl}
			byDecl[g.decl], changes = change, append(changes, change)
		}
		if change.removed = append(change.removed, g.replaced...); !m.Keep {
			change.removed = append(change.removed, g.source...)
		}
		calls := &change.attributes
		if m.To == php.Docblock {
			calls = &change.annotations
			if len(g.existing) > 0 && (change.ahead == nil || g.existing[0].Span.Start < change.ahead.Span.Start) {
				change.ahead = g.existing[0]
			}
		}
		// A call keeps its place among those of its group, and the groups interleave as their sources did.
		place := 0
		for _, c := range g.calls {
			for place < len(*calls) && topOffset(g.decl, (*calls)[place]) <= topOffset(g.decl, c) {
				place++
			}
			*calls = slices.Insert(*calls, place, c)
			place++
		}
	}
	return changes
}

// topOffset returns where the annotation starts that a call came from, or came out of.
func topOffset(decl *php.Decl, c *call) int {
	for _, a := range decl.Annotations {
		if a.Span.Contains(c.origin.Span.Start) {
			return a.Span.Start
		}
	}
	return c.origin.Span.Start
}

// verify parses the new text and compares its metadata with what was planned.
func (m *migration) verify(state *fileState, converting []*group) (refused bool) {
	after := php.Parse(state.file.Path, state.text)
	m.after.ReadCopy(after)
	counterparts := matchDecls(state.file, after)
	byDecl := map[*php.Decl][]*group{}
	for _, g := range converting {
		byDecl[g.decl] = append(byDecl[g.decl], g)
	}
	for _, decl := range state.file.Decls {
		groups := byDecl[decl]
		why := m.mismatch(decl, counterparts[decl], groups)
		if why == nil {
			continue
		} else if len(groups) == 0 {
			groups = converting // an import changed what a name means here
		}
		for _, g := range groups {
			if g.refusal == nil {
				g.refusal, refused = why, true
			}
		}
		if len(groups) == 0 || after.Err != nil {
			m.blockOwnClassesIn(state.file, why.message)
		}
	}
	return refused
}

// matchDecls pairs declarations by name, since a class may have gained a constructor.
func matchDecls(before, after *php.File) map[*php.Decl]*php.Decl {
	pairs := make(map[*php.Decl]*php.Decl, len(before.Decls))
	next := 0
	for _, decl := range before.Decls {
		for i := next; i < len(after.Decls); i++ {
			if candidate := after.Decls[i]; candidate.Kind == decl.Kind && candidate.Name == decl.Name && candidate.Parent == pairs[decl.Parent] {
				pairs[decl], next = candidate, i+1
				break
			}
		}
	}
	return pairs
}

const reportBug = "this is a fault in annolint; please report it with this declaration"

func (m *migration) mismatch(before, after *php.Decl, groups []*group) *refusal {
	if after == nil {
		return refuse(before.NameSpan, "the converted file would not parse").advise(reportBug)
	}
	var expected []*php.Annotation
	for _, a := range before.Annotations {
		touched := func(g *group) bool { return slices.Contains(g.source, a) && !m.Keep || slices.Contains(g.existing, a) }
		if !slices.ContainsFunc(groups, touched) {
			expected = append(expected, a)
		}
	}
	others := slices.Clone(after.Annotations)
	afterGroups := groupsOn(m.after, after, m.To)
	for _, g := range groups {
		r := reader{index: m.after, attributes: m.attributeIndex()}
		var got []*php.Annotation
		for _, candidate := range afterGroups {
			if m.corresponds(g, candidate) {
				got = append(got, candidate.existing...)
			}
		}
		if meanings := meaningsOf(r.readAll(got), m.after); r.refusal != nil || !slices.Equal(meanings, g.want) {
			return m.whyDifferent(g, after, r.refusal)
		}
		others = slices.DeleteFunc(others, func(a *php.Annotation) bool { return slices.Contains(got, a) })
	}
	return firstDifference(before, expected, others)
}

// corresponds reports whether a group of the new text holds what a group of the old one became.
func (m *migration) corresponds(old, candidate *group) bool {
	if old.library == candidate.library && old.kind == candidate.kind {
		return true
	}
	return slices.ContainsFunc(old.calls, func(c *call) bool {
		return slices.ContainsFunc(candidate.existing, func(a *php.Annotation) bool { return a.Class == c.class })
	})
}

func (m *migration) whyDifferent(g *group, after *php.Decl, cause *refusal) *refusal {
	first := g.source[0]
	for _, comment := range after.File.Comments {
		for _, a := range comment.Annotations {
			if m.To == php.Docblock && comment.Owner == after && a.Dormant != php.Live {
				return refuse(first.NameSpan, "Doctrine would not see %s in this docblock: %s", a, a.Dormant).advise("reword the docblock")
			}
		}
	}
	if cause != nil {
		return refuse(first.NameSpan, "%s would be invalid as an %s: %s", first, m.To, cause.message)
	}
	return refuse(first.NameSpan, "%s would not mean the same as an %s", first, m.To).advise(reportBug)
}

// firstDifference checks that the metadata which was not converted is still there, and no more.
func firstDifference(decl *php.Decl, expected, got []*php.Annotation) *refusal {
	isIncidental := func(a *php.Annotation) bool { return a.Class != "" && !IsMetadata(a) }
	expected, got = slices.DeleteFunc(expected, isIncidental), slices.DeleteFunc(got, isIncidental)
	at := decl.NameSpan
	if len(decl.Annotations) > 0 {
		at = decl.Annotations[len(decl.Annotations)-1].NameSpan
	}
	for i := range max(len(expected), len(got)) {
		switch {
		case i < len(expected) && i < len(got) && sameAnnotation(expected[i], got[i]):
		case len(got) > len(expected):
			return refuse(at, "converting this would wake %s, which Doctrine does not see today", got[i]).advise("remove that annotation or make it count; annolint lint shows it as dormant")
		default:
			return refuse(at, "converting this would change how Doctrine reads %s", expected[i]).advise("reword the docblock")
		}
	}
	return nil
}

func sameAnnotation(a, b *php.Annotation) bool {
	text := func(a *php.Annotation) string { return (&php.Value{Kind: php.Object, Object: a}).String() }
	return a.Spelling == b.Spelling && a.Name == b.Name && text(a) == text(b)
}
