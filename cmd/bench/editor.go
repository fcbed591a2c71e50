//go:build unix

package main

import (
	"bufio"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"time"

	"github.com/sourcegraph/jsonrpc2"
	protocol "github.com/tliron/glsp/protocol_3_16"
)

// editor times the language server from a change of the most connected entity to its diagnostics.
func (b bench) editor(dir string) error {
	path := filepath.Join(dir, hubPath)
	text, readErr := os.ReadFile(path)
	server := exec.Command(b.binary, "lsp")
	in, inErr := server.StdinPipe()
	out, outErr := server.StdoutPipe()
	if err := errors.Join(readErr, inErr, outErr, server.Start()); err != nil {
		return err
	}
	defer server.Wait()
	defer in.Close()
	answers := bufio.NewReader(out)
	exchange := func(request jsonrpc2.Request, params any) error {
		var codec jsonrpc2.VSCodeObjectCodec
		return errors.Join(request.SetParams(params), codec.WriteObject(in, request), codec.ReadObject(answers, &struct{}{}))
	}
	if err := exchange(jsonrpc2.Request{Method: "initialize"}, struct{}{}); err != nil {
		return err
	}
	var times []time.Duration
	for i := range b.runs {
		item := protocol.TextDocumentItem{URI: "file://" + path, Text: fmt.Sprint(string(text), "// ", i)}
		start := time.Now()
		params := protocol.DidOpenTextDocumentParams{TextDocument: item}
		if err := exchange(jsonrpc2.Request{Method: "textDocument/didOpen", Notif: true}, params); err != nil {
			return err
		}
		times = append(times, time.Since(start))
	}
	fmt.Printf("| diagnostics in an editor, that entity | %.1f ms | | | |\n", medianMilliseconds(times))
	return nil
}
