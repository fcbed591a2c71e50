// Package rewrite builds fixes that change annotations and attributes. A rule says what is to
// change, and gets edits in the right spelling, with the imports that they need. It writes no file.
package rewrite

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/analysis"
	"github.com/annolint/annolint/internal/classify"
	"github.com/annolint/annolint/internal/printer"
	"github.com/annolint/annolint/internal/project"
	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/schema"
)

// Editor builds one fix out of operations on metadata. It prints each in the right spelling, and manages the imports.
type Editor struct {
	project *project.Project
	file    *php.File
	changes printer.Changes
	edited  []*editedInstance
	err     error
}

// NewEditor starts a fix for the pass's file.
func NewEditor(pass *lint.Pass) *Editor {
	return &Editor{project: analysis.ProjectOf(pass), file: pass.File}
}

// failf keeps the first reason why the fix cannot be made.
func (e *Editor) failf(format string, args ...any) {
	if e.err == nil {
		e.err = fmt.Errorf(format, args...)
	}
}

func (e *Editor) changeOf(decl *php.Decl) *printer.Change {
	if decl.File != e.file {
		e.failf("%s is in another file", decl)
	}
	return e.changes.On(decl)
}

func (e *Editor) edit(in *schema.Instance) *editedInstance {
	if in.Decl.File != e.file || in.Err != nil || in.Plain {
		e.failf("%s is in another file, or not in a syntax that can be edited", in.Annotation)
	}
	for _, edited := range e.edited {
		if edited.Annotation == in.Annotation {
			return edited
		}
	}
	edited := &editedInstance{Instance: in}
	e.edited = append(e.edited, edited)
	return edited
}

// Rename gives an annotation another class, by its qualified name.
func (e *Editor) Rename(in *schema.Instance, class string) {
	edited := e.edit(in)
	edited.class = e.checkClass(class)
}

// Remove takes an annotation off its declaration. Other operations on it, or inside it, then have no effect.
func (e *Editor) Remove(in *schema.Instance) {
	if in.Nested {
		e.failf("%s is a value of another annotation; set that argument instead", in.Annotation)
	}
	change := e.changeOf(in.Decl)
	change.Removed = append(change.Removed, in.Annotation)
}

// Add puts an annotation on a declaration. An argument without a name is passed by position.
func (e *Editor) Add(decl *php.Decl, class string, args []php.Argument, spelling php.Spelling) {
	added := e.newCall(class, args, spelling)
	change := e.changeOf(decl)
	if spelling == php.Attribute {
		change.Attributes = append(change.Attributes, added)
	} else {
		change.Annotations = append(change.Annotations, added)
	}
}

// SpellingFor returns the spelling that new metadata of a class should have: the only one
// that the class allows, or that of its neighbours, or the configured one.
func (e *Editor) SpellingFor(decl *php.Decl, class string) php.Spelling {
	table := e.project.Symbols()
	s := table.Signature(strings.TrimPrefix(class, `\`))
	if s != nil && s.Attribute && !s.Annotation {
		return php.Attribute
	}
	if s != nil && s.Annotation && !s.Attribute {
		return php.Docblock
	}
	for _, neighbour := range append([]*php.Decl{decl}, decl.File.Decls...) {
		for _, a := range neighbour.Annotations {
			if classify.IsMetadata(table, a) {
				return a.Spelling
			}
		}
	}
	settings := e.project.Config
	oldestPHP := cmp.Or(settings.PHP, e.project.Composer.PHP)
	if settings.Lint.Spelling == "annotations" || oldestPHP.Known() && oldestPHP[0] < 8 {
		return php.Docblock
	}
	return php.Attribute
}

// Fix returns the operations as edits, or the first reason why they cannot be made.
// It returns neither when they would lose a comment, which is for a person to edit.
func (e *Editor) Fix() (*lint.Fix, error) {
	if e.err != nil {
		return nil, e.err
	}
	removed := e.changes.RemovedSpans()
	staying := e.stayingInstances()
	for _, in := range staying {
		if in.entries != nil && in.Spelling == php.Attribute && printer.HoldsComment(e.file, in.Span) {
			return nil, nil
		}
		if in.class != "" {
			removed = append(removed, in.NameSpan)
		}
	}
	out := printer.NewFile(e.project, e.file, removed)
	var edits []lint.Edit
	for _, in := range staying {
		edits = e.addEdits(edits, in, out)
	}
	if e.err != nil {
		return nil, e.err
	}
	var inPlace []lint.Edit
	for _, edit := range edits {
		// A docblock that changes is rewritten as a whole, so the edits in it go along.
		if change := e.changeAround(edit.Span.Start); change != nil {
			change.DocEdits = append(change.DocEdits, edit)
		} else {
			inPlace = append(inPlace, edit)
		}
	}
	fix := out.Fix(&e.changes)
	fix.Edits = append(fix.Edits, inPlace...)
	return fix, nil
}

// stayingInstances returns the edited annotations that no removal takes away, each before those around it.
func (e *Editor) stayingInstances() []*editedInstance {
	removed := e.changes.RemovedSpans()
	staying := slices.DeleteFunc(slices.Clone(e.edited), func(in *editedInstance) bool {
		return slices.ContainsFunc(removed, func(span php.Span) bool { return span.Contains(in.Span.Start) })
	})
	slices.SortFunc(staying, func(a, b *editedInstance) int { return a.Span.End - b.Span.End })
	return staying
}

func (e *Editor) changeAround(offset int) *printer.Change {
	for _, change := range e.changes.All {
		if change.Decl.Doc.Contains(offset) {
			return change
		}
	}
	return nil
}
