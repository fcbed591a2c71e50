package rewrite

import (
	"fmt"
	"slices"
	"sort"
	"strconv"
	"sync"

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

// renderSafely leaves a file whose printing panics, and with it the units that it is part of.
func (m *migration) renderSafely(state *fileState) (refused bool) {
	defer func() {
		cause := recover()
		if cause == nil {
			return
		}
		state.text = state.file.Source
		m.blockOwnClassesIn(state.file, fmt.Sprint("internal error: ", cause))
		for _, g := range state.groups {
			if m.converts(g) && g.refusal == nil {
				g.refusal, refused = refuse(g.source[0].NameSpan, "internal error: %v", cause).advise(reportBug), true
			}
		}
	}()
	return m.render(state)
}

// render prints the file with its convertible groups and checks the result.
// It reports whether the check refused anything.
func (m *migration) render(state *fileState) (refused bool) {
	converting := slices.DeleteFunc(slices.Clone(state.groups), func(g *group) bool { return !m.converts(g) })
	for _, g := range converting {
		converting = append(converting, g.satellites...)
	}
	key := strconv.Itoa(len(converting)) + " " + m.ownClassKey(state.file)
	if state.rendered == key {
		return false
	}
	state.rendered, state.text = key, state.file.Source
	changes, edits := m.ownClassChanges(state.file)
	drafts, _ := m.drafts(state.file)
	changes, edits = m.groupChanges(converting, changes), append(edits, drafts...)
	changes = dropDocblockImports(state.file, changes)
	if len(changes) == 0 && len(edits) == 0 {
		return false
	}
	fix := changeFix(newNamer(m.after, state.file, removedSpans(changes...)), changes)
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
		place, sources := 0, sortedSpans(g.decl.Annotations)
		for _, c := range g.calls {
			for place < len(*calls) && topOffset(sources, (*calls)[place]) <= topOffset(sources, c) {
				place++
			}
			*calls = slices.Insert(*calls, place, c)
			place++
		}
	}
	return changes
}

func sortedSpans(annotations []*php.Annotation) []php.Span {
	spans := make([]php.Span, len(annotations))
	for i, a := range annotations {
		spans[i] = a.Span
	}
	slices.SortFunc(spans, func(a, b php.Span) int { return a.Start - b.Start })
	return spans
}

// topOffset returns where the annotation starts that a call came from, or came out of.
func topOffset(sources []php.Span, c *call) int {
	at := c.origin.Span.Start
	if i := sort.Search(len(sources), func(i int) bool { return sources[i].End > at }); i < len(sources) && sources[i].Contains(at) {
		return sources[i].Start
	}
	return at
}

// dropDocblockImports removes each import in a class's docblock whose annotations all convert.
func dropDocblockImports(file *php.File, changes []*declChange) []*declChange {
	orphaned := map[*php.Import]bool{}
	var used []*php.Annotation
	removed := sync.OnceValue(func() map[*php.Annotation]bool {
		all := map[*php.Annotation]bool{}
		for _, change := range changes {
			for _, a := range change.removed {
				all[a] = true
			}
		}
		return all
	})
	for _, decl := range file.Decls {
		for _, a := range decl.Annotations {
			if a.Borrowed == nil || !a.Plain {
				continue
			}
			goes := removed()[a]
			if all, seen := orphaned[a.Borrowed]; seen {
				orphaned[a.Borrowed] = all && goes
			} else {
				orphaned[a.Borrowed], used = goes, append(used, a)
			}
		}
	}
	for _, a := range used {
		if orphaned[a.Borrowed] {
			change := changeOn(a.Decl.Class(), &changes)
			change.removedText = append(change.removedText, a.Borrowed.Statement)
		}
	}
	return changes
}
