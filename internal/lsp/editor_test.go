package lsp_test

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"
	"unicode/utf16"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/rogpeppe/go-internal/txtar"
	"github.com/sourcegraph/jsonrpc2"
	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/annolint/annolint"
	"github.com/annolint/annolint/rules"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"annolint": func() { annolint.Main(rules.All()...) }})
}

// The capabilities of three kinds of editor.
const (
	plainEditor     = `{}`
	versionedEditor = `{"workspace": {"workspaceEdit": {"documentChanges": true, "resourceOperations": ["create"]}}}`
	resolvingEditor = `{"textDocument": {"codeAction": {"dataSupport": true, "resolveSupport": {"properties": ["edit"]}}}}`
)

// editor is a client of the real program. It shares no code with the server, and counts positions by itself.
type editor struct {
	*testing.T
	root     string
	conn     *jsonrpc2.Conn
	buffers  map[string]string
	versions map[string]int
	// published and shown take the server's notifications.
	published chan protocol.PublishDiagnosticsParams
	shown     chan string
}

type pipes struct {
	io.Reader
	io.WriteCloser
}

// connect starts the server in a copy of the shop.
func connect(t *testing.T) *editor {
	e := &editor{
		T:         t,
		buffers:   map[string]string{},
		versions:  map[string]int{},
		published: make(chan protocol.PublishDiagnosticsParams, 1000),
		shown:     make(chan string, 1000),
	}
	root, err := filepath.EvalSymlinks(t.TempDir())
	e.must(err)
	e.root = root
	shop, err := txtar.ParseFile("testdata/shop.txtar")
	e.must(err)
	e.must(txtar.Write(shop, root))
	server := exec.Command("annolint", "lsp")
	in, err := server.StdinPipe()
	e.must(err)
	out, err := server.StdoutPipe()
	e.must(err)
	e.must(server.Start())
	stream := jsonrpc2.NewBufferedStream(pipes{out, in}, jsonrpc2.VSCodeObjectCodec{})
	e.conn = jsonrpc2.NewConn(context.Background(), stream, e)
	t.Cleanup(func() {
		_ = e.conn.Close()
		_ = server.Wait()
	})
	return e
}

func start(t *testing.T, capabilities string) *editor {
	e := connect(t)
	e.must(e.call("initialize", json.RawMessage(`{"capabilities": `+capabilities+`}`), nil))
	e.notify("initialized", struct{}{})
	return e
}

// Handle implements jsonrpc2.Handler.
func (e *editor) Handle(_ context.Context, _ *jsonrpc2.Conn, request *jsonrpc2.Request) {
	var message protocol.ShowMessageParams
	var findings protocol.PublishDiagnosticsParams
	switch {
	case request.Method == "window/showMessage" && json.Unmarshal(*request.Params, &message) == nil:
		e.shown <- message.Message
	case request.Method == "textDocument/publishDiagnostics" && json.Unmarshal(*request.Params, &findings) == nil:
		e.published <- findings
	}
}

func (e *editor) must(err error) {
	e.Helper()
	if err != nil {
		e.Fatal(err)
	}
}

func (e *editor) call(method string, params, result any) error {
	return e.conn.Call(context.Background(), method, params, result)
}

func (e *editor) notify(method string, params any) {
	e.must(e.conn.Notify(context.Background(), method, params))
}

func codeOf(err error) int64 {
	if coded, ok := errors.AsType[*jsonrpc2.Error](err); ok {
		return coded.Code
	}
	return 0
}

func (e *editor) uri(name string) string {
	path := "/" + strings.TrimPrefix(filepath.ToSlash(filepath.Join(e.root, name)), "/")
	return (&url.URL{Scheme: "file", Path: path}).String()
}

func (e *editor) onDisk(name string) string {
	text, _ := os.ReadFile(filepath.Join(e.root, name))
	return string(text)
}

func (e *editor) save(name, text string) {
	e.must(os.MkdirAll(filepath.Dir(filepath.Join(e.root, name)), 0o755))
	e.must(os.WriteFile(filepath.Join(e.root, name), []byte(text), 0o644))
}

func (e *editor) open(name, text string) {
	e.buffers[name] = text
	e.versions[name]++
	item := protocol.TextDocumentItem{URI: e.uri(name), Version: protocol.Integer(e.versions[name]), Text: text}
	e.notify("textDocument/didOpen", protocol.DidOpenTextDocumentParams{TextDocument: item})
}

func (e *editor) close(name string) {
	delete(e.buffers, name)
	e.notify("textDocument/didClose", protocol.DidCloseTextDocumentParams{TextDocument: e.id(name)})
}

func (e *editor) id(name string) protocol.TextDocumentIdentifier {
	return protocol.TextDocumentIdentifier{URI: e.uri(name)}
}

// retype replaces some texts, each followed by its new one, and sends only their ranges, in one notification.
func (e *editor) retype(name string, pairs ...string) {
	var params protocol.DidChangeTextDocumentParams
	for ; len(pairs) > 0; pairs = pairs[2:] {
		before, after, isThere := strings.Cut(e.buffers[name], pairs[0])
		if !isThere {
			e.Fatalf("%s has no %q", name, pairs[0])
		}
		changed := protocol.Range{Start: endOf(before), End: endOf(before + pairs[0])}
		change := protocol.TextDocumentContentChangeEvent{Range: &changed, Text: pairs[1]}
		params.ContentChanges = append(params.ContentChanges, change)
		e.buffers[name] = before + pairs[1] + after
	}
	e.versions[name]++
	params.TextDocument.URI = e.uri(name)
	params.TextDocument.Version = protocol.Integer(e.versions[name])
	e.notify("textDocument/didChange", params)
}

var lineEnd = regexp.MustCompile(`\r\n|\r|\n`)

func endOf(text string) protocol.Position {
	lines := lineEnd.Split(text, -1)
	units := utf16.Encode([]rune(lines[len(lines)-1]))
	return protocol.Position{Line: protocol.UInteger(len(lines) - 1), Character: protocol.UInteger(len(units))}
}

func (e *editor) offsetOf(text string, position protocol.Position) int {
	for offset := range text + " " {
		isInLineEnd := strings.HasSuffix(text[:offset], "\r") && strings.HasPrefix(text[offset:], "\n")
		if !isInLineEnd && endOf(text[:offset]) == position {
			return offset
		}
	}
	e.Fatalf("%v is not in %q", position, text)
	return 0
}

func (e *editor) await(isWanted func(protocol.PublishDiagnosticsParams) bool) []protocol.Diagnostic {
	e.Helper()
	for {
		select {
		case params := <-e.published:
			if isWanted(params) {
				return params.Diagnostics
			}
		case <-time.After(time.Minute):
			e.Fatal("the server does not publish the findings")
		}
	}
}

// findings waits for those of a document's present version, and returns the text that each is about.
func (e *editor) findings(name string) (marked []string) {
	e.Helper()
	isCurrent := func(params protocol.PublishDiagnosticsParams) bool {
		return params.URI == e.uri(name) && params.Version != nil && int(*params.Version) == e.versions[name]
	}
	text := e.buffers[name]
	for _, d := range e.await(isCurrent) {
		marked = append(marked, text[e.offsetOf(text, d.Range.Start):e.offsetOf(text, d.Range.End)])
	}
	return marked
}

// action is a code action. The library's type cannot tell the kinds of document change apart.
type action struct {
	Title string          `json:"title"`
	Data  json.RawMessage `json:"data,omitempty"`
	Edit  *struct {
		Changes         map[string][]protocol.TextEdit
		DocumentChanges []struct {
			Kind, URI    string
			TextDocument struct {
				URI     string
				Version *int
			}
			Edits []protocol.TextEdit
		}
	} `json:"edit,omitempty"`
}

func (e *editor) actionsAt(name, text string) (actions []action) {
	e.Helper()
	before, _, _ := strings.Cut(e.buffers[name], text)
	at := protocol.Range{Start: endOf(before), End: endOf(before)}
	e.must(e.call("textDocument/codeAction", protocol.CodeActionParams{TextDocument: e.id(name), Range: at}, &actions))
	return actions
}

// apply returns the texts, by name, of the files that an action changes.
func (e *editor) apply(a action) map[string]string {
	e.Helper()
	if a.Edit == nil {
		e.Fatalf("%q has no edit", a.Title)
	}
	texts := map[string]string{}
	nameOf := func(uri string) string { return strings.TrimPrefix(uri, e.uri("")+"/") }
	edit := func(name string, edits []protocol.TextEdit) {
		text, isOpen := e.buffers[name]
		if _, isCreated := texts[name]; !isOpen && !isCreated {
			_, err := os.Stat(filepath.Join(e.root, name))
			e.must(err)
			text = strings.TrimPrefix(e.onDisk(name), "\uFEFF")
		}
		at := edits[0].Range
		texts[name] = text[:e.offsetOf(text, at.Start)] + edits[0].NewText + text[e.offsetOf(text, at.End):]
	}
	for uri, edits := range a.Edit.Changes {
		edit(nameOf(uri), edits)
	}
	for _, change := range a.Edit.DocumentChanges {
		if change.Kind == "create" {
			texts[nameOf(change.URI)] = ""
			continue
		}
		name, version := nameOf(change.TextDocument.URI), change.TextDocument.Version
		_, isOpen := e.buffers[name]
		if isOpen != (version != nil) || (isOpen && *version != e.versions[name]) {
			e.Errorf("the edit of %s is for another version", name)
		}
		edit(name, change.Edits)
	}
	return texts
}
