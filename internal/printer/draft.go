package printer

import (
	"github.com/annolint/annolint/internal/textedit"
	"github.com/annolint/annolint/php"
)

// DraftEdits turns the brackets of a pre-release attribute into #[ and ]. That needs no class definition.
func DraftEdits(a *php.Annotation) []textedit.Edit {
	opener := php.Span{Start: a.Group.Start, End: a.Group.Start + len("<<")}
	closer := php.Span{Start: a.Group.End, End: a.Group.End}
	if a.Decl.File.Text(opener) == "<<" {
		closer.Start -= len(">>")
	}
	return []textedit.Edit{{Span: opener, Text: "#["}, {Span: closer, Text: "]"}}
}

// AllDraftEdits returns the edits for a file's pre-release attributes, and how many those attributes are.
func AllDraftEdits(file *php.File) (edits []textedit.Edit, count int) {
	for _, decl := range file.Decls {
		for members := range attributeGroups(decl) {
			if members[0].Draft {
				edits = append(edits, DraftEdits(members[0])...)
				count += len(members)
			}
		}
	}
	return edits, count
}
