// Package textedit merges edits into a file's new text, and keeps its use statements in step with
// them. It returns texts and writes no file.
package textedit

import (
	"cmp"
	"slices"
	"sort"
	"strings"

	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

// Fix is a set of changes to one file that apply together or not at all.
type Fix struct {
	// Unsafe is true for a fix that may change what the program does.
	Unsafe  bool
	Edits   []Edit
	Imports []Import
	// Unimports go although the new text has their alias as a word.
	Unimports []*php.Import
}

// Edit replaces a byte range. With an empty range it inserts.
type Edit struct {
	Span php.Span
	Text string
}

// Change is the new text of a file.
type Change struct {
	Path, Before, After string
	// IsNew is true for a file that does not exist yet.
	IsNew bool
}

// Replace returns a fix of one edit.
func Replace(at php.Span, text string) *Fix { return &Fix{Edits: []Edit{{at, text}}} }

// Insert returns an edit that adds text at an offset.
func Insert(offset int, text string) Edit { return Edit{php.Span{Start: offset, End: offset}, text} }

// Delete returns an edit that removes the text between two offsets.
func Delete(start, end int) Edit { return Edit{Span: php.Span{Start: start, End: end}} }

// Apply returns the file's text after the fixes. A fix that overlaps an earlier one is
// passed over. Requested imports are added, and those that the edits orphan are removed.
func Apply(table *symbols.Table, file *php.File, fixes ...*Fix) string {
	var all Fix
	for _, fix := range fixes {
		if !all.conflictsWith(fix) {
			all.add(fix)
		}
	}
	unused := append(all.Unimports, orphanedImports(table, file, all.Edits)...)
	edits := append(all.Edits, importEdits(file, all.Imports, unused)...)
	slices.SortStableFunc(edits, compareEdits)

	var out strings.Builder
	out.Grow(len(file.Source))
	done := 0
	for _, edit := range edits {
		out.WriteString(file.Source[done:max(done, edit.Span.Start)])
		out.WriteString(edit.Text)
		done = max(done, edit.Span.End)
	}
	out.WriteString(file.Source[done:])
	return out.String()
}

func compareEdits(a, b Edit) int { return cmp.Or(a.Span.Start-b.Span.Start, a.Span.End-b.Span.End) }

// add takes in another fix, and keeps the edits sorted.
func (f *Fix) add(other *Fix) {
	for _, edit := range slices.SortedStableFunc(slices.Values(other.Edits), compareEdits) {
		place := sort.Search(len(f.Edits), func(i int) bool { return compareEdits(f.Edits[i], edit) > 0 })
		f.Edits = slices.Insert(f.Edits, place, edit)
	}
	for _, request := range other.Imports {
		if !slices.Contains(f.Imports, request) {
			f.Imports = append(f.Imports, request)
		}
	}
	f.Unimports = append(f.Unimports, other.Unimports...)
}

// conflictsWith takes edits that touch for a conflict too: the next round of fixing gets to them.
func (f *Fix) conflictsWith(other *Fix) bool {
	for _, edit := range other.Edits {
		next := sort.Search(len(f.Edits), func(i int) bool { return f.Edits[i].Span.End >= edit.Span.Start })
		if next < len(f.Edits) && f.Edits[next].Span.Start <= edit.Span.End {
			return true
		}
	}
	for _, wanted := range other.Imports {
		if slices.ContainsFunc(f.Imports, wanted.clashesWith) {
			return true
		}
	}
	return false
}

// WholeLines widens a span to its lines, line end included, if it has them to itself.
// Otherwise it takes in the blanks that would be left doubled or trailing.
func WholeLines(file *php.File, span php.Span) php.Span {
	line := file.LineAround(span.End)
	rest := strings.TrimLeft(file.Source[span.End:line.End], " \t")
	if rest != "" {
		return php.Span{Start: span.Start, End: line.End - len(rest)}
	}
	widened := php.Span{Start: len(strings.TrimRight(file.Source[:span.Start], " \t")), End: line.End}
	if file.StartsLine(span.Start) && line.End < len(file.Source) {
		widened.End += len(file.LineEnd(line.End))
	}
	return widened
}

// RemoveFromList takes entries out of a list with commas, each with the comma that it would leave over.
// At least one entry must stay.
func RemoveFromList(entries []php.Span, goes func(place int) bool) (edits []Edit) {
	lastKept := len(entries) - 1
	for goes(lastKept) {
		lastKept--
	}
	for i, entry := range entries {
		switch {
		case !goes(i):
		case i < lastKept:
			edits = append(edits, Delete(entry.Start, entries[i+1].Start))
		default:
			edits = append(edits, Delete(entries[i-1].End, entry.End))
		}
	}
	return edits
}
