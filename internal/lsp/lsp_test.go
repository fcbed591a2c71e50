package lsp

import (
	"bytes"
	"fmt"
	"io"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/sourcegraph/jsonrpc2"
	protocol "github.com/tliron/glsp/protocol_3_16"
)

func TestPositionsCountUTF16Units(t *testing.T) {
	const text = "a\r\né😀x\ry\n"
	for offset, want := range map[int]protocol.Position{
		0: {}, 3: {Line: 1}, 5: {Line: 1, Character: 1}, 9: {Line: 1, Character: 3}, 11: {Line: 2}, 13: {Line: 3},
	} {
		if got := positionsIn(text).at(offset); got != want || offsetOf(text, want) != offset {
			t.Errorf("%d is %v and back %d, want %v", offset, got, offsetOf(text, want), want)
		}
	}
	if got := offsetOf(text, protocol.Position{Character: 99}); got != 1 {
		t.Errorf("a position beyond its line is %d", got)
	}
}

func FuzzAnEditGivesTheNewText(f *testing.F) {
	f.Add("a\nb\nc\n", "a\nx\ny\nc\n")
	f.Add("a\r\n😀\r\n", "a\r\n😁\r\n")
	f.Add("a\na\n", "a\n")
	f.Add("", "a")
	f.Fuzz(func(t *testing.T, before, after string) {
		edit := editBetween(before, after)
		got := before[:offsetOf(before, edit.Range.Start)] + edit.NewText + before[offsetOf(before, edit.Range.End):]
		if got != after {
			t.Errorf("got %q", got)
		}
	})
}

func TestCompletionKnowsWhereAKeyMayStand(t *testing.T) {
	for text, want := range map[string]string{
		`#[ORM\Column(`:                          `ORM\Column []`,
		`#[Id, Column(type: 'a(', le`:            `Column [type]`,
		`#[All([new Length(min: 1, `:             `Length [min]`,
		"/** it's (so\n * @Column(a={1, 2},\n *": `Column [a]`,
		`/** @Table(indexes={@Index(`:            `Index []`,
		`#[Column(type: `:                        "",
		`#[Column(type: 'a, `:                    "",
		`#[Column(options: [`:                    "",
		`#[Column] public function f(`:           "",
		`/** @Column */ f(`:                      "",
		`/** see f(`:                             "",
	} {
		got := ""
		if call, isAtKey := callAround(text); isAtKey {
			got = fmt.Sprint(call.name, " ", call.given)
		}
		if got != want {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}

func FuzzCallAround(f *testing.F) {
	f.Add(`/** @A(b={@C("d", `)
	f.Fuzz(func(t *testing.T, text string) {
		if call, isAtKey := callAround(text); isAtKey && !strings.HasPrefix(text[call.start:], call.name+"(") {
			t.Errorf("%+v is not in the text", call)
		}
	})
}

type panickingEngine struct{}

func (panickingEngine) Open(string, map[string]string) (Project, error) { panic("on purpose") }

func framed(bodies ...string) (text string) {
	for _, body := range bodies {
		text += fmt.Sprintf("Content-Length: %d\r\n\r\n%s", len(body), body)
	}
	return text
}

// lockedBuffer takes the writes of the goroutine that checks documents, which may outlast Serve.
type lockedBuffer struct {
	sync.Mutex
	bytes.Buffer
}

func (b *lockedBuffer) Write(data []byte) (int, error) {
	b.Lock()
	defer b.Unlock()
	return b.Buffer.Write(data)
}

func TestNoMessageEndsTheServer(t *testing.T) {
	uri := uriOf(t.TempDir() + "/A.php")
	input := framed(`{"jsonrpc":"2.0","id":1,"method":"initialize","params":{"capabilities":{}}}`) +
		framed(`{"jsonrpc":`, `[1]`, `null`, `{}`, ``) + "garbage\r\nContent-Length: many\r\n\r\n" +
		framed(
			`{"jsonrpc":"2.0","id":2,"method":"no/such"}`,
			`{"jsonrpc":"2.0","id":3,"method":"textDocument/hover","params":{"position":"here"}}`,
			`{"jsonrpc":"2.0","method":"textDocument/didOpen","params":{"textDocument":{"uri":"`+uri+`","text":"<?php"}}}`,
			`{"jsonrpc":"2.0","id":4,"method":"textDocument/hover","params":{"textDocument":{"uri":"`+uri+`"}}}`,
			`{"jsonrpc":"2.0","id":5,"method":"shutdown"}`,
			`{"jsonrpc":"2.0","method":"exit"}`,
		)
	var output lockedBuffer
	if !Serve(panickingEngine{}, "1", strings.NewReader(input), &output) {
		t.Error("the server did not get to the shutdown")
	}
	output.Lock()
	defer output.Unlock()
	for _, want := range []string{"-32700", "-32600", "-32601", "-32602", `"id":4,"error"`, "on purpose", `"id":5,"result":null`} {
		if !strings.Contains(output.String(), want) {
			t.Errorf("no %s in %s", want, output.String())
		}
	}
}

func FuzzServe(f *testing.F) {
	f.Add(framed(`{"jsonrpc":"2.0","id":1,"method":"initialize","params":{}}`, `{"id":1,"result":2}`))
	f.Fuzz(func(t *testing.T, input string) {
		if Serve(panickingEngine{}, "1", strings.NewReader(input), io.Discard) && !strings.Contains(input, "method") {
			t.Error("the server was shut down by no request")
		}
	})
}

// closingEngine stands for an editor that closes the document while it is checked.
type closingEngine struct{ *server }

func (e closingEngine) Open(path string, _ map[string]string) (Project, error) {
	closed := protocol.TextDocumentIdentifier{URI: uriOf(path)}
	return nil, e.didClose(nil, &protocol.DidCloseTextDocumentParams{TextDocument: closed})
}

func TestLateFindingsAreNotPublished(t *testing.T) {
	path := filepath.Join(t.TempDir(), "A.php")
	in, input := io.Pipe()
	defer input.Close()
	var output lockedBuffer
	s := &server{stage: running, documents: map[string]document{path: {uri: uriOf(path), version: 1}}}
	s.engine = closingEngine{s}
	s.conn = jsonrpc2.NewConn(t.Context(), newStream(in, &output), nil)
	s.check(path, s.openDocuments())
	if count := strings.Count(output.String(), "publishDiagnostics"); count != 1 {
		t.Errorf("only the close may publish: %s", output.String())
	}
}
