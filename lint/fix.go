package lint

import (
	"cmp"
	"slices"
	"sort"
	"strings"

	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/schema"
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

// Import asks for a use statement. It replaces one that has the same alias.
type Import struct {
	Scope       *php.Scope
	Name, Alias string
}

// Replace returns a fix of one edit.
func Replace(at php.Span, text string) *Fix { return &Fix{Edits: []Edit{{at, text}}} }

// Insert returns an edit that adds text at an offset.
func Insert(offset int, text string) Edit { return Edit{php.Span{Start: offset, End: offset}, text} }

// Apply returns the file's text after the fixes. A fix that overlaps an earlier one is
// passed over. Requested imports are added, and those that the edits orphan are removed.
func Apply(index *schema.Index, file *php.File, fixes ...*Fix) string {
	var edits []Edit
	var imports []Import
	var unimports []*php.Import
	for _, fix := range fixes {
		if conflicts(fix, edits, imports) {
			continue
		}
		for _, edit := range slices.SortedStableFunc(slices.Values(fix.Edits), compareEdits) {
			place := sort.Search(len(edits), func(i int) bool { return compareEdits(edits[i], edit) > 0 })
			edits = slices.Insert(edits, place, edit)
		}
		for _, request := range fix.Imports {
			if !slices.Contains(imports, request) {
				imports = append(imports, request)
			}
		}
		unimports = append(unimports, fix.Unimports...)
	}
	edits = append(edits, importEdits(file, imports, append(unimports, orphanedImports(index, file, edits)...))...)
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

// conflicts takes edits that touch for a conflict too: the next round of fixing gets to them.
func conflicts(fix *Fix, sorted []Edit, imports []Import) bool {
	for _, edit := range fix.Edits {
		next, _ := slices.BinarySearchFunc(sorted, edit.Span.Start, func(e Edit, start int) int { return e.Span.End - start })
		if next < len(sorted) && sorted[next].Span.Start <= edit.Span.End {
			return true
		}
	}
	return slices.ContainsFunc(fix.Imports, func(wanted Import) bool {
		return slices.ContainsFunc(imports, func(other Import) bool {
			return other.Scope == wanted.Scope && strings.EqualFold(other.Alias, wanted.Alias) && other.Name != wanted.Name
		})
	})
}
