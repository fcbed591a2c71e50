package lsp

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/sourcegraph/jsonrpc2"
	"github.com/tliron/glsp"
	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/annolint/annolint/internal/analysis"
	"github.com/annolint/annolint/internal/classify"
	"github.com/annolint/annolint/internal/migrate"
	"github.com/annolint/annolint/internal/migrate/job"
	"github.com/annolint/annolint/internal/plaintag"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/project"
	"github.com/annolint/annolint/internal/textedit"
	"github.com/annolint/annolint/php"
)

const (
	quickFix = protocol.CodeActionKindQuickFix
	rewrite  = protocol.CodeActionKindRefactorRewrite
	// explainCommand shows its argument, for a client that cannot show why an action is not possible.
	explainCommand = "annolint.explain"
)

func (s *server) codeActions(_ *glsp.Context, params *protocol.CodeActionParams) (any, error) {
	documents := s.openDocuments()
	path := pathOf(params.TextDocument.URI)
	text := documents[path].text
	selected := php.Span{Start: offsetOf(text, params.Range.Start), End: offsetOf(text, params.Range.End)}
	wants := func(kind string) bool {
		only := params.Context.Only
		return len(only) == 0 || slices.ContainsFunc(only, func(asked string) bool { return strings.HasPrefix(kind, asked) })
	}
	actions := []protocol.CodeAction{}
	s.inProject(path, documents, func(opened Project) (err error) {
		if wants(quickFix) {
			actions, err = s.fixesIn(opened, documents[path], selected)
		}
		if wants(rewrite) {
			actions = append(actions, s.conversionsAt(opened, documents, path, selected.Start)...)
		}
		return err
	})
	return actions, nil
}

// fixesIn offers the fixes on the selected lines, since a cursor is seldom on the very word.
func (s *server) fixesIn(opened Project, open document, selected php.Span) ([]protocol.CodeAction, error) {
	diagnostics, err := opened.Lint()
	positions := positionsIn(open.text)
	actions := []protocol.CodeAction{}
	for _, d := range diagnostics {
		isBefore := positions.lineOf(d.Span.End) < positions.lineOf(selected.Start)
		if d.Fix == nil || isBefore || positions.lineOf(d.Span.Start) > positions.lineOf(selected.End) {
			continue
		}
		title := "Fix: " + d.Message
		if d.Fix.Unsafe {
			title = "Fix, which may change behaviour: " + d.Message
		}
		edit := open.editTo(textedit.Apply(opened.Scope().Symbols(), d.File, d.Fix))
		actions = append(actions, protocol.CodeAction{
			Title:       title,
			Kind:        new(quickFix),
			Diagnostics: []protocol.Diagnostic{diagnosticOf(d, positions)},
			IsPreferred: new(!d.Fix.Unsafe),
			Edit:        s.client.workspaceEdit([]fileEdit{edit}),
		})
	}
	return actions, err
}

// metadataAt returns that of the declaration at an offset: in its docblock, its attributes or its first line.
// What the offset is in comes first.
func metadataAt(scope project.Scope, path string, offset int) (metadata []*php.Annotation) {
	file, err := scope.File(path)
	if err != nil {
		return nil
	}
	scope.Docblocks().Scan(file)
	// At the start of a line, the cursor counts as being on what follows.
	offset += len(file.Source[offset:]) - len(strings.TrimLeft(file.Source[offset:], " \t"))
	decl := analysis.DeclarationAt(file, offset)
	if decl == nil || offset > file.LineAround(decl.NameSpan.Start).End {
		return nil
	}
	table := scope.Symbols()
	for _, profile := range plaintag.Profiles(table, nil) {
		metadata = append(metadata, plaintag.On(table, profile, decl)...)
	}
	for _, a := range decl.Annotations {
		if classify.IsMetadata(table, a) {
			metadata = append(metadata, a)
		}
	}
	if place := slices.IndexFunc(metadata, func(a *php.Annotation) bool { return a.Span.Contains(offset) }); place > 0 {
		metadata[0], metadata[place] = metadata[place], metadata[0]
	}
	return metadata
}

func (s *server) conversionsAt(
	opened Project, documents map[string]document, path string, offset int,
) (actions []protocol.CodeAction) {
	for _, from := range []php.Spelling{php.Docblock, php.Attribute} {
		a := firstIn(from, metadataAt(opened.Scope(), path, offset))
		if a == nil {
			continue
		}
		action, reason := s.conversionOf(opened, documents, a)
		switch {
		case reason != "":
			action = s.disabled(action, reason)
		case s.client.resolvesEdits:
			// The edit stays, since not every editor that can resolve an action does so.
			open := documents[path]
			action.Data = offer{URI: open.uri, Digest: digestOf(open.text), Offset: offset, From: from}
		}
		actions = append(actions, action)
	}
	return actions
}

func firstIn(spelling php.Spelling, metadata []*php.Annotation) *php.Annotation {
	for _, a := range metadata {
		if a.Spelling == spelling {
			return a
		}
	}
	return nil
}

// unitOf returns the files and the options that convert the unit of some metadata. Where one setting picks the
// spelling, or a unit spans classes, that is all of its library.
func unitOf(opened Project, a *php.Annotation) (project.Scope, job.Options) {
	scope := opened.Scope()
	table := scope.Symbols()
	options := job.Options{To: a.Spelling.Other(), Plugins: opened.Conversions()}
	options.Display = func(path string) string {
		relative, _ := filepath.Rel(scope.Composer.Root, path)
		return filepath.ToSlash(relative)
	}
	isWide := func(library classify.Library) bool {
		return library.Both() == profiles.BothBySetting || library.Unit() == profiles.UnitHierarchy
	}
	own := classify.LibraryOf(table, a.Class)
	if isWide(own) {
		scope.Paths = slices.DeleteFunc(slices.Clone(scope.ProjectPaths()), func(path string) bool {
			return scope.Config.Matches(scope.Config.Exclude, path)
		})
	}
	options.Focus = func(decl *php.Decl, library classify.Library) bool {
		switch {
		case isWide(own):
			return library.Name == own.Name || library.Profile != nil && slices.Contains(library.Profile.Follows, own.Name)
		case isWide(library):
			return false
		case library.Unit() == profiles.UnitClass:
			return decl.Class() != nil && a.Decl.Class() != nil && decl.Class().Span == a.Decl.Class().Span
		}
		return decl.NameSpan == a.Decl.NameSpan
	}
	return scope, options
}

// conversionOf returns the action with its edit, or else why it is not possible.
func (s *server) conversionOf(
	opened Project, documents map[string]document, a *php.Annotation,
) (action protocol.CodeAction, reason string) {
	scope, options := unitOf(opened, a)
	result := migrate.Run(scope, options)
	action = protocol.CodeAction{Title: fmt.Sprintf("Convert to %ss", options.To), Kind: new(rewrite)}
	if reason := whyNot(result, a, options.Display); reason != "" {
		return action, reason
	}
	var edits []fileEdit
	for _, change := range result.Changes {
		edit, obstacle := s.client.editFor(change, documents)
		if obstacle != "" {
			return action, options.Display(change.Path) + " " + obstacle
		}
		edits = append(edits, edit)
	}
	if len(edits) > 1 {
		action.Title += fmt.Sprintf(" (%d files)", len(edits))
	}
	action.Edit = s.client.workspaceEdit(edits)
	var remarks []string
	for _, step := range result.Steps {
		if !step.IsReminder {
			remarks = append(remarks, step.Advice)
		}
	}
	for _, d := range result.Diagnostics {
		remarks = append(remarks, d.Message)
	}
	if len(remarks) > 0 {
		action.Command = explanation(strings.Join(remarks[:min(len(remarks), 5)], "\n"))
	}
	return action, ""
}

// whyNot returns "" if the result converts the metadata.
func whyNot(result migrate.Result, a *php.Annotation, display func(string) string) string {
	if len(result.Errors) > 0 {
		return result.Errors[0].Error()
	}
	isError := func(d *analysis.Diagnostic) bool { return d.Severity == analysis.Error }
	isAboutIt := func(d *analysis.Diagnostic) bool {
		return isError(d) && d.File.Path == a.Decl.File.Path && a.Span.Contains(d.Span.Start)
	}
	changesIt := slices.ContainsFunc(result.Changes, func(c textedit.Change) bool { return c.Path == a.Decl.File.Path })
	place := slices.IndexFunc(result.Diagnostics, isAboutIt)
	if place < 0 && !changesIt {
		place = slices.IndexFunc(result.Diagnostics, isError)
	}
	switch {
	case place >= 0:
		d := result.Diagnostics[place]
		reason := strings.TrimSuffix(d.Message+"; "+d.Help, "; ")
		if !isAboutIt(d) {
			return fmt.Sprintf("%s:%d: %s", display(d.File.Path), d.File.Line(d.Span.Start), reason)
		}
		return reason
	case !changesIt:
		return "nothing here is to be converted"
	}
	return ""
}

func (s *server) disabled(action protocol.CodeAction, reason string) protocol.CodeAction {
	if s.client.showsDisabledActions {
		action.Disabled = &struct {
			Reason string `json:"reason"`
		}{reason}
		return action
	}
	action.Title = "Cannot " + strings.ToLower(action.Title[:1]) + action.Title[1:] + ": " + reason
	action.Command = explanation(reason)
	return action
}

func explanation(text string) *protocol.Command {
	return &protocol.Command{Title: "Explain", Command: explainCommand, Arguments: []any{text}}
}

func (s *server) executeCommand(_ *glsp.Context, params *protocol.ExecuteCommandParams) (any, error) {
	if params.Command != explainCommand || len(params.Arguments) != 1 {
		message := fmt.Sprintf("annolint has no command %s with these arguments", params.Command)
		return nil, &jsonrpc2.Error{Code: jsonrpc2.CodeInvalidParams, Message: message}
	}
	s.show(protocol.MessageTypeInfo, fmt.Sprint(params.Arguments[0]))
	return nil, nil
}
