package rewrite

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/schema"
)

// Editor builds one fix out of operations on metadata. It prints each in the right spelling, and manages the imports.
type Editor struct {
	index   *schema.Index
	file    *php.File
	changes []*declChange
	edited  []*editedInstance
	err     error
}

// editedInstance is an annotation whose class or arguments change.
type editedInstance struct {
	*schema.Instance
	class string
	// entries is nil while the arguments are unchanged.
	entries []entry
	// inMap is true for an attribute that takes Doctrine's array, whose entries are then what is edited.
	inMap bool
}

// entry is one argument. Its value is either as written or new.
type entry struct {
	key, name string
	written   php.Span
	value     *term
	onNewLine bool
}

// NewEditor starts a fix for the pass's file.
func NewEditor(pass *lint.Pass) *Editor { return &Editor{index: pass.Index, file: pass.File} }

func (e *Editor) failf(format string, args ...any) {
	e.err = cmp.Or(e.err, fmt.Errorf(format, args...))
}

func (e *Editor) changeOf(decl *php.Decl) *declChange {
	if decl.File != e.file {
		e.failf("%s is in another file", decl)
	}
	return changeOn(decl, &e.changes)
}

func (e *Editor) edit(in *schema.Instance) *editedInstance {
	if in.Decl.File != e.file || in.Err != nil || in.Plain {
		e.failf("%s is in another file, or not in a syntax that can be edited", in.Annotation)
	}
	place := slices.IndexFunc(e.edited, func(other *editedInstance) bool { return other.Annotation == in.Annotation })
	if place < 0 {
		place, e.edited = len(e.edited), append(e.edited, &editedInstance{Instance: in})
	}
	return e.edited[place]
}

func (e *Editor) checkClass(class string) string {
	class = strings.TrimPrefix(class, `\`)
	if !php.IsClassName(class) {
		e.failf("%q is not a class name", class)
	}
	return class
}

// Rename gives an annotation another class, by its qualified name.
func (e *Editor) Rename(in *schema.Instance, class string) { e.edit(in).class = e.checkClass(class) }

// Remove takes an annotation off its declaration.
func (e *Editor) Remove(in *schema.Instance) {
	if in.Nested {
		e.failf("%s is a value of another annotation; set that argument instead", in.Annotation)
	}
	change := e.changeOf(in.Decl)
	change.removed = append(change.removed, in.Annotation)
}

// Add puts an annotation on a declaration. An argument without a name is passed by position.
func (e *Editor) Add(decl *php.Decl, class string, args []php.Argument, spelling php.Spelling) {
	added := e.newCall(&php.Annotation{Class: class, Args: args}, spelling)
	if change := e.changeOf(decl); spelling == php.Attribute {
		change.attributes = append(change.attributes, added)
	} else {
		change.annotations = append(change.annotations, added)
	}
}

// SpellingFor returns the spelling that new metadata of a class should have: the only one
// that the class allows, or that of its neighbours, or the configured one.
func (e *Editor) SpellingFor(decl *php.Decl, class string) php.Spelling {
	if s := e.index.Signature(strings.TrimPrefix(class, `\`)); s != nil && s.Annotation != s.Attribute {
		return map[bool]php.Spelling{true: php.Attribute, false: php.Docblock}[s.Attribute]
	}
	for _, neighbour := range append([]*php.Decl{decl}, decl.File.Decls...) {
		if place := slices.IndexFunc(neighbour.Annotations, func(a *php.Annotation) bool { return IsMetadata(e.index, a) }); place >= 0 {
			return neighbour.Annotations[place].Spelling
		}
	}
	if version := cmp.Or(e.index.Config.PHP, e.index.Composer.PHP); e.index.Config.Lint.Spelling == "annotations" || version.Known() && version[0] < 8 {
		return php.Docblock
	}
	return php.Attribute
}

func (e *Editor) newCall(a *php.Annotation, spelling php.Spelling) *call {
	c := &call{class: e.checkClass(a.Class)}
	for _, arg := range a.Args {
		if arg.Name != "" && !isDocblockIdentifier(arg.Name) {
			e.failf("%q is not an argument name", arg.Name)
		}
		c.args = append(c.args, argument{name: arg.Name, value: e.newTerm(arg.Value, spelling)})
	}
	return c
}

func (e *Editor) newTerm(value *php.Value, spelling php.Spelling) *term {
	t := &term{Value: value}
	if value.Kind == php.Object {
		t.call = e.newCall(value.Object, spelling)
	} else if value.Class != "" {
		e.checkClass(value.Class)
	}
	for _, item := range value.Items {
		added := termItem{value: e.newTerm(item.Value, spelling)}
		if item.Key != nil {
			added.key = e.newTerm(item.Key, spelling)
		}
		t.items = append(t.items, added)
	}
	if checker := (speller{}); spelling == php.Docblock {
		if checker.checkDocblockValue(t); checker.refusal != nil {
			e.failf("%s", checker.refusal.message)
		}
	}
	return t
}

// Fix returns the operations as edits, or the first reason why they cannot be made.
func (e *Editor) Fix() (*lint.Fix, error) {
	if e.err != nil {
		return nil, e.err
	}
	removed := removedSpans(e.changes...)
	for _, in := range e.edited {
		if in.class != "" {
			removed = append(removed, in.NameSpan)
		}
	}
	names := newNamer(e.index, e.file, removed)
	var inPlace []lint.Edit
	for _, in := range e.edited {
		if in.class != "" {
			inPlace = append(inPlace, lint.Edit{Span: in.NameSpan, Text: names.metadata(in.class, nil, in.Decl, in.Spelling)})
		}
		if in.entries != nil && in.Spelling == php.Attribute && holdsComment(e.file, in.Span) {
			return nil, nil // the comment would be lost, so this is for a person to edit
		} else if in.entries != nil {
			inPlace = append(inPlace, lint.Edit{Span: php.Span{Start: in.NameSpan.End, End: in.Span.End}, Text: in.arguments(names)})
		}
	}
	for _, change := range e.changes {
		// A docblock is rewritten as a whole, so the edits in it go along.
		inPlace = slices.DeleteFunc(inPlace, func(edit lint.Edit) bool {
			inDoc := change.decl.Doc.Contains(edit.Span.Start)
			if inDoc {
				change.docEdits = append(change.docEdits, edit)
			}
			return inDoc
		})
	}
	fix := changeFix(names, e.changes)
	fix.Edits = append(fix.Edits, inPlace...)
	return fix, nil
}
