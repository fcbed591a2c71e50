// Package lsp is the language server. It keeps only the unsaved texts, and reads the project afresh for each
// answer, so it never holds a stale lock file, setting or class.
package lsp

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"sync"

	"github.com/sourcegraph/jsonrpc2"
	"github.com/tliron/glsp"
	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/annolint/annolint/internal/analysis"
	"github.com/annolint/annolint/internal/project"
)

// Engine is the rest of annolint. Its methods are not called at the same time.
type Engine interface {
	// Open returns the project around a file, or nil if the file is excluded. texts holds what is unsaved, by path.
	Open(path string, texts map[string]string) (Project, error)
}

// Project is one file's project, at one moment.
type Project interface {
	// Scope covers that file.
	Scope() project.Scope
	// Lint returns what the lint command would report for it.
	Lint() ([]*analysis.Diagnostic, error)
	// Conversions returns the plugins that convert.
	Conversions() []*analysis.Rule
}

type server struct {
	engine  Engine
	version string
	handler protocol.Handler
	conn    *jsonrpc2.Conn
	// working is held while the engine is in use.
	working sync.Mutex

	mutex     sync.Mutex
	documents map[string]document
	// latest is the path of the document that changed last, which is checked first.
	latest string
	// isStale wakes the goroutine that checks the documents.
	isStale chan struct{}

	stage stage
	// complaints holds the trouble that the user was shown, by the path of each document that met it.
	complaints map[string]string

	client clientTraits
}

// stage is how far the session has come.
type stage int

const (
	starting stage = iota
	running
	shutDown
)

// These error codes are the protocol's own.
const (
	codeServerNotInitialized = -32002
	codeContentModified      = -32801
	codeRequestFailed        = -32803
)

type clientTraits struct {
	showsDisabledActions, resolvesEdits, watchesFiles bool
	// checksVersions is true if an edit may name the version of its document.
	checksVersions, createsFiles bool
}

func traitsOf(capabilities protocol.ClientCapabilities) (client clientTraits) {
	if text := capabilities.TextDocument; text != nil && text.CodeAction != nil {
		client.showsDisabledActions = isTrue(text.CodeAction.DisabledSupport)
		if resolves := text.CodeAction.ResolveSupport; resolves != nil && isTrue(text.CodeAction.DataSupport) {
			client.resolvesEdits = slices.Contains(resolves.Properties, "edit")
		}
	}
	workspace := capabilities.Workspace
	if workspace != nil && workspace.DidChangeWatchedFiles != nil {
		client.watchesFiles = isTrue(workspace.DidChangeWatchedFiles.DynamicRegistration)
	}
	if workspace != nil && workspace.WorkspaceEdit != nil {
		operations := workspace.WorkspaceEdit.ResourceOperations
		client.checksVersions = isTrue(workspace.WorkspaceEdit.DocumentChanges)
		client.createsFiles = client.checksVersions && slices.Contains(operations, protocol.ResourceOperationKindCreate)
	}
	return client
}

type document struct {
	uri, text string
	version   protocol.Integer
}

// Serve answers one client until it says "exit", or closes the input. It reports whether the client shut it down first.
func Serve(engine Engine, version string, in io.Reader, out io.Writer) (isOrderly bool) {
	s := &server{
		engine:     engine,
		version:    version,
		documents:  map[string]document{},
		complaints: map[string]string{},
		isStale:    make(chan struct{}, 1),
	}
	s.handler = protocol.Handler{
		Initialize:                     s.initialize,
		Initialized:                    s.initialized,
		Shutdown:                       s.shutDown,
		TextDocumentDidOpen:            s.didOpen,
		TextDocumentDidChange:          s.didChange,
		TextDocumentDidClose:           s.didClose,
		TextDocumentDidSave:            s.didSave,
		WorkspaceDidChangeWatchedFiles: s.didChangeFiles,
		WorkspaceExecuteCommand:        s.executeCommand,
		TextDocumentCodeAction:         s.codeActions,
		CodeActionResolve:              s.resolveAction,
		TextDocumentHover:              s.hover,
		TextDocumentCompletion:         s.completion,
	}
	isConnected := make(chan struct{})
	handle := func(_ context.Context, _ *jsonrpc2.Conn, request *jsonrpc2.Request) (any, error) {
		<-isConnected
		return s.handle(request)
	}
	s.conn = jsonrpc2.NewConn(context.Background(), newStream(in, out), jsonrpc2.HandlerWithError(handle).SuppressErrClosed())
	close(isConnected)
	go s.keepChecking()
	<-s.conn.DisconnectNotify()
	return s.currentStage() == shutDown
}

func (s *server) currentStage() stage {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.stage
}

func (s *server) enter(next stage) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.stage = next
}

// outOfTurn returns the error for a method that the session's stage does not allow, or nil.
func (s *server) outOfTurn(method string) *jsonrpc2.Error {
	switch current := s.currentStage(); {
	case current == starting && method != protocol.MethodInitialize:
		return &jsonrpc2.Error{Code: codeServerNotInitialized, Message: `the first request must be "initialize"`}
	case current == running && method == protocol.MethodInitialize:
		return &jsonrpc2.Error{Code: jsonrpc2.CodeInvalidRequest, Message: "the server is already initialized"}
	case current == shutDown:
		return &jsonrpc2.Error{Code: jsonrpc2.CodeInvalidRequest, Message: "the server is shut down"}
	}
	return nil
}

// handle turns a panic into the error of that one request.
func (s *server) handle(request *jsonrpc2.Request) (result any, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = &jsonrpc2.Error{Code: jsonrpc2.CodeInternalError, Message: fmt.Sprint("internal error: ", cause)}
		}
	}()
	if request.Method == protocol.MethodExit {
		return nil, s.conn.Close()
	}
	if refusal := s.outOfTurn(request.Method); refusal != nil {
		if request.Notif {
			return nil, nil
		}
		return nil, refusal
	}
	call := &glsp.Context{Method: request.Method, Params: json.RawMessage("{}")}
	if request.Params != nil {
		call.Params = *request.Params
	}
	result, isKnown, hasValidParams, err := s.handler.Handle(call)
	coded, hasCode := errors.AsType[*jsonrpc2.Error](err)
	switch {
	case hasCode:
		return nil, coded
	case !isKnown && request.Notif:
		return nil, nil
	case !isKnown:
		return nil, &jsonrpc2.Error{Code: jsonrpc2.CodeMethodNotFound, Message: "annolint does not offer " + request.Method}
	case !hasValidParams:
		return nil, &jsonrpc2.Error{Code: jsonrpc2.CodeInvalidParams, Message: fmt.Sprint(err)}
	case err != nil:
		return nil, &jsonrpc2.Error{Code: jsonrpc2.CodeInternalError, Message: err.Error()}
	}
	return result, nil
}

func (s *server) initialize(_ *glsp.Context, params *protocol.InitializeParams) (any, error) {
	s.client = traitsOf(params.Capabilities)
	s.enter(running)
	return protocol.InitializeResult{
		ServerInfo: &protocol.InitializeResultServerInfo{Name: "annolint", Version: &s.version},
		Capabilities: protocol.ServerCapabilities{
			TextDocumentSync: protocol.TextDocumentSyncOptions{
				OpenClose: new(true),
				Change:    new(protocol.TextDocumentSyncKindFull),
				Save:      true,
			},
			CodeActionProvider: protocol.CodeActionOptions{
				CodeActionKinds: []string{quickFix, rewrite},
				ResolveProvider: new(true),
			},
			ExecuteCommandProvider: &protocol.ExecuteCommandOptions{Commands: []string{explainCommand}},
			HoverProvider:          true,
			CompletionProvider:     &protocol.CompletionOptions{TriggerCharacters: []string{"(", ","}},
		},
	}, nil
}

func isTrue(flag *bool) bool { return flag != nil && *flag }

func (s *server) initialized(*glsp.Context, *protocol.InitializedParams) error {
	if !s.client.watchesFiles {
		go s.pollSettings()
		return nil
	}
	watchers := []protocol.FileSystemWatcher{{GlobPattern: "**/*.{php,yaml,yml,xml,dist,json,lock,toml,star}"}}
	params := protocol.RegistrationParams{Registrations: []protocol.Registration{{
		ID:              "files",
		Method:          string(protocol.MethodWorkspaceDidChangeWatchedFiles),
		RegisterOptions: protocol.DidChangeWatchedFilesRegistrationOptions{Watchers: watchers},
	}}}
	// The answer comes through the loop that is running this handler.
	go func() {
		if s.conn.Call(context.Background(), string(protocol.ServerClientRegisterCapability), params, nil) != nil {
			s.pollSettings()
		}
	}()
	return nil
}

func (s *server) shutDown(*glsp.Context) error {
	s.enter(shutDown)
	return nil
}

// notify passes over a failure: the connection is then closed, and Serve returns.
func (s *server) notify(method string, params any) {
	_ = s.conn.Notify(context.Background(), method, params)
}

func (s *server) show(kind protocol.MessageType, message string) {
	s.notify(protocol.ServerWindowShowMessage, protocol.ShowMessageParams{Type: kind, Message: "annolint: " + message})
}

func (s *server) openDocuments() map[string]document {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return maps.Clone(s.documents)
}

// inProject runs some work on the project around an open document. It does nothing for any other, or an excluded one.
// Trouble is shown as a message. As the error of a request, an editor would show it at each move of the cursor.
func (s *server) inProject(path string, documents map[string]document, work func(Project) error) (isSound bool) {
	if _, isOpen := documents[path]; !isOpen {
		return false
	}
	texts := make(map[string]string, len(documents))
	for other, open := range documents {
		texts[other] = open.text
	}
	s.working.Lock()
	defer s.working.Unlock()
	opened, err := s.engine.Open(path, texts)
	if err == nil && opened != nil {
		err = work(opened)
	}
	if err != nil {
		s.complain(path, err)
	}
	return err == nil
}
