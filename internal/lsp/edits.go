package lsp

import (
	"maps"
	"os"
	"slices"
	"strings"
	"unicode/utf8"

	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/annolint/annolint/internal/textedit"
)

// fileEdit changes one document.
type fileEdit struct {
	uri  string
	edit protocol.TextEdit
	// version is that of the text which the edit fits. It is nil for a file that is not open.
	version *protocol.Integer
	isNew   bool
}

func (d document) editTo(text string) fileEdit {
	return fileEdit{uri: d.uri, edit: editBetween(d.text, text), version: new(d.version)}
}

// editFor returns the edit that makes a change in the editor. An obstacle is a sentence without the file's name.
func (c clientTraits) editFor(change textedit.Change, documents map[string]document) (edit fileEdit, obstacle string) {
	open := documentsOf(change.Path, documents)
	switch {
	case !utf8.ValidString(change.After):
		return edit, "is not in UTF-8; run annolint migrate --write"
	case len(open) > 1:
		return edit, "is open under two names; close one of them"
	case len(open) == 1 && change.IsNew:
		return edit, "would be created, and is open; close it first"
	case change.IsNew && !c.createsFiles:
		return edit, "is new, and this editor cannot create files; run annolint migrate --write"
	case len(open) == 1 && open[0].text == change.Before:
		return open[0].editTo(change.After), ""
	}
	// An editor does not count the byte order mark of a file that it reads.
	before := strings.TrimPrefix(change.Before, "\uFEFF")
	after := strings.TrimPrefix(change.After, "\uFEFF")
	switch {
	case len(open) == 0:
		return fileEdit{uri: uriOf(change.Path), edit: editBetween(before, after), isNew: change.IsNew}, ""
	case open[0].text == before:
		return open[0].editTo(after), ""
	}
	return edit, "is open through a link, and has changes that are not saved; save it first"
}

// documentsOf returns the open documents that show a file, also those that reach it through a link.
func documentsOf(path string, documents map[string]document) (found []document) {
	file, _ := os.Stat(path)
	for _, other := range slices.Sorted(maps.Keys(documents)) {
		otherFile, _ := os.Stat(other)
		if other == path || os.SameFile(file, otherFile) {
			found = append(found, documents[other])
		}
	}
	return found
}

// workspaceEdit names the versions if it can, so that the editor refuses the edit once a document has changed.
func (c clientTraits) workspaceEdit(edits []fileEdit) *protocol.WorkspaceEdit {
	if !c.checksVersions {
		changes := map[string][]protocol.TextEdit{}
		for _, one := range edits {
			changes[one.uri] = []protocol.TextEdit{one.edit}
		}
		return &protocol.WorkspaceEdit{Changes: changes}
	}
	whole := &protocol.WorkspaceEdit{}
	for _, one := range edits {
		if one.isNew {
			whole.DocumentChanges = append(whole.DocumentChanges, protocol.CreateFile{Kind: "create", URI: one.uri})
		}
		edit := protocol.TextDocumentEdit{Edits: []any{one.edit}}
		edit.TextDocument.URI = one.uri
		edit.TextDocument.Version = one.version
		whole.DocumentChanges = append(whole.DocumentChanges, edit)
	}
	return whole
}
