package lsp

import (
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/tliron/glsp"
	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/annolint/annolint/internal/analysis"
	"github.com/annolint/annolint/internal/discover"
)

func (s *server) didOpen(_ *glsp.Context, params *protocol.DidOpenTextDocumentParams) error {
	item := params.TextDocument
	return s.store(document{uri: item.URI, text: item.Text, version: item.Version})
}

// didChange also takes ranges, which a client may send although it was asked for whole texts.
func (s *server) didChange(_ *glsp.Context, params *protocol.DidChangeTextDocumentParams) error {
	open, isOpen := s.openDocuments()[pathOf(params.TextDocument.URI)]
	if !isOpen {
		return nil
	}
	text := open.text
	for _, change := range params.ContentChanges {
		switch change := change.(type) {
		case protocol.TextDocumentContentChangeEventWhole:
			text = change.Text
		case protocol.TextDocumentContentChangeEvent:
			start := offsetOf(text, change.Range.Start)
			text = text[:start] + change.Text + text[max(start, offsetOf(text, change.Range.End)):]
		}
	}
	return s.store(document{uri: params.TextDocument.URI, text: text, version: params.TextDocument.Version})
}

// store passes over a document that is no file, since it has no project.
func (s *server) store(changed document) error {
	if path := pathOf(changed.uri); path != "" {
		s.mutex.Lock()
		s.documents[path] = changed
		s.latest = path
		s.mutex.Unlock()
	}
	return s.recheck()
}

func (s *server) didClose(_ *glsp.Context, params *protocol.DidCloseTextDocumentParams) error {
	uri := params.TextDocument.URI
	s.mutex.Lock()
	delete(s.documents, pathOf(uri))
	s.publish(protocol.PublishDiagnosticsParams{URI: uri, Diagnostics: []protocol.Diagnostic{}})
	s.mutex.Unlock()
	return s.recheck()
}

func (s *server) didSave(*glsp.Context, *protocol.DidSaveTextDocumentParams) error {
	return s.recheck()
}

func (s *server) didChangeFiles(*glsp.Context, *protocol.DidChangeWatchedFilesParams) error {
	return s.recheck()
}

func (s *server) publish(params protocol.PublishDiagnosticsParams) {
	s.notify(protocol.ServerTextDocumentPublishDiagnostics, params)
}

// recheck has all open documents checked again, since one may depend on another. Calls in a burst count once.
func (s *server) recheck() error {
	select {
	case s.isStale <- struct{}{}:
	default:
	}
	return nil
}

func (s *server) keepChecking() {
	for {
		select {
		case <-s.conn.DisconnectNotify():
			return
		case <-s.isStale:
		}
		s.mutex.Lock()
		documents := maps.Clone(s.documents)
		latest := s.latest
		s.mutex.Unlock()
		others := slices.DeleteFunc(slices.Sorted(maps.Keys(documents)), func(path string) bool { return path == latest })
		for _, path := range append([]string{latest}, others...) {
			s.check(path, documents)
			// Typing goes first. The others get their turn in the next round.
			if len(s.isStale) > 0 {
				break
			}
		}
	}
}

func (s *server) check(path string, documents map[string]document) {
	defer func() {
		if cause := recover(); cause != nil {
			s.complain(path, fmt.Errorf("%s: internal error: %v", path, cause))
		}
	}()
	checked, isOpen := documents[path]
	found := []protocol.Diagnostic{}
	root := filepath.Dir(path)
	isSound := s.inProject(path, documents, func(opened Project) error {
		root = opened.Scope().Composer.Root
		diagnostics, err := opened.Lint()
		positions := positionsIn(checked.text)
		for _, d := range diagnostics {
			found = append(found, diagnosticOf(d, positions))
		}
		return err
	})
	if isSound {
		s.forgetComplaints(path, root)
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if isOpen && s.documents[path] == checked && s.stage == running {
		version := protocol.UInteger(max(checked.version, 0))
		s.publish(protocol.PublishDiagnosticsParams{URI: checked.uri, Version: &version, Diagnostics: found})
	}
}

// complain shows trouble once, and not again at each key or for each file of the project.
func (s *server) complain(path string, err error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	isShown := slices.Contains(slices.Collect(maps.Values(s.complaints)), err.Error())
	s.complaints[path] = err.Error()
	if !isShown && s.stage == running {
		s.show(protocol.MessageTypeError, err.Error())
	}
}

// forgetComplaints is for a document that was checked without trouble, so that a fault is shown if it comes back.
// The document speaks for the closed ones of its project, which are not checked any more.
func (s *server) forgetComplaints(path, root string) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	maps.DeleteFunc(s.complaints, func(other, _ string) bool {
		_, isOpen := s.documents[other]
		return other == path || (!isOpen && discover.Within(other, root))
	})
}

func diagnosticOf(d *analysis.Diagnostic, positions positions) protocol.Diagnostic {
	severity := protocol.DiagnosticSeverityWarning
	if d.Severity == analysis.Error {
		severity = protocol.DiagnosticSeverityError
	}
	message := d.Message
	if d.Help != "" {
		message += "\n" + d.Help
	}
	return protocol.Diagnostic{
		Range:    positions.rangeOf(d.Span),
		Severity: &severity,
		Code:     &protocol.IntegerOrString{Value: d.Rule},
		Source:   new("annolint"),
		Message:  message,
	}
}

// pollSettings is for a client that does not watch files. Other files count from the next change or save.
func (s *server) pollSettings() {
	ticker := time.NewTicker(time.Second)
	defer ticker.Stop()
	last := ""
	for {
		select {
		case <-s.conn.DisconnectNotify():
			return
		case <-ticker.C:
		}
		if state := settingsState(s.openDocuments()); state != last {
			last = state
			_ = s.recheck()
		}
	}
}

var polledFiles = []string{"composer.json", "composer.lock", "annolint.toml", "annolint-baseline.json", "config/packages/*"}

// settingsState returns a text that changes with the settings above the documents.
func settingsState(documents map[string]document) (state string) {
	seen := map[string]bool{}
	for _, path := range slices.Sorted(maps.Keys(documents)) {
		for dir := filepath.Dir(path); !seen[dir]; dir = filepath.Dir(dir) {
			seen[dir] = true
			for _, pattern := range polledFiles {
				matches, _ := fs.Glob(os.DirFS(dir), pattern)
				for _, match := range matches {
					if info, err := os.Stat(filepath.Join(dir, match)); err == nil {
						state += fmt.Sprint(dir, match, info.Size(), info.ModTime().UnixNano())
					}
				}
			}
		}
	}
	return state
}
