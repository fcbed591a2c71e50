package prepare

import (
	"strings"

	"github.com/annolint/annolint/internal/doctext"
	"github.com/annolint/annolint/internal/textedit"
	"github.com/annolint/annolint/php"
)

// addToClass writes the moved tags, and takes them out of their docblocks.
func (m *mover) addToClass() {
	for _, decl := range m.class.Members {
		m.file.Edits = append(m.file.Edits, docblockEdits(decl, m.edits[decl], nil)...)
	}
	var lines []string
	for _, form := range m.moved {
		lines = append(lines, form.String())
	}
	// Beside an attribute, PHPUnit would not read a tag.
	if m.hasAttribute(m.class) {
		m.addAttributes()
		lines = nil
	}
	m.file.Edits = append(m.file.Edits, docblockEdits(m.class, m.edits[m.class], lines)...)
}

func (m *mover) addAttributes() {
	head := m.class.Head
	for _, form := range m.moved {
		match := m.matchOf(form)
		var args []string
		for _, arg := range match.Args {
			text := arg.Value.String()
			if arg.Value.Kind == php.ClassName {
				text = `\` + arg.Value.Class + "::class"
			}
			args = append(args, text)
		}
		attribute := `#[\` + match.Entry.Attribute + "(" + strings.Join(args, ", ") + ")]"
		if !strings.Contains(m.file.Source, attribute) {
			line := attribute + m.file.LineEnd(head) + m.file.Indentation(head)
			m.file.Edits = append(m.file.Edits, textedit.Insert(head, line))
		}
	}
}

// docblockEdits returns at most one edit, which may create the docblock or remove it.
func docblockEdits(decl *php.Decl, edits []textedit.Edit, added []string) []textedit.Edit {
	file := decl.File
	switch {
	case len(added) == 0 && len(edits) == 0:
		return nil
	case len(added) == 0:
		return []textedit.Edit{doctext.Replacement(file, decl.Doc, edits)}
	}
	text := file.Text(decl.Doc)
	if len(edits) > 0 {
		text = doctext.Edited(file, decl.Doc, edits)
	}
	text = doctext.Add(text, added, doctext.Margin(decl), "")
	if !decl.Doc.Empty() {
		return []textedit.Edit{{Span: decl.Doc, Text: text}}
	}
	at := doctext.Start(decl)
	return []textedit.Edit{textedit.Insert(at, text+file.LineEnd(at)+file.Indentation(at))}
}
