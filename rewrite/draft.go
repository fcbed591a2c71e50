package rewrite

import (
	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/php"
)

// DraftLibrary is the name under which attributes in the syntaxes from before PHP 8's release are counted and selected.
const DraftLibrary = "prerelease"

var draftLibrary = library{name: DraftLibrary, title: "Pre-release attribute syntax"}

// DraftEdits turns the brackets of a pre-release attribute into #[ and ]. That needs no class definition.
func DraftEdits(a *php.Annotation) []lint.Edit {
	opener, closer := php.Span{Start: a.Group.Start, End: a.Group.Start + 2}, php.Span{Start: a.Group.End, End: a.Group.End}
	if a.Decl.File.Text(opener) == "<<" {
		closer.Start -= len(">>")
	}
	return []lint.Edit{{Span: opener, Text: "#["}, {Span: closer, Text: "]"}}
}

// drafts returns the edits for a file's pre-release attributes, and how many those are.
func (m *migration) drafts(file *php.File) (edits []lint.Edit, count int) {
	if m.To != php.Attribute || !m.selects(draftLibrary) {
		return nil, 0
	}
	for _, decl := range file.Decls {
		for i, a := range decl.Attributes {
			if !a.Draft {
				continue
			} else if count++; i == 0 || decl.Attributes[i-1].Group != a.Group {
				edits = append(edits, DraftEdits(a)...)
			}
		}
	}
	return edits, count
}
