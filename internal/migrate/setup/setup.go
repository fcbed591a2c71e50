// Package setup changes an application's settings along with its metadata, so that it works after one run.
// It edits byte ranges, and only where the result is certain. It returns texts and writes no file.
package setup

import (
	"cmp"
	"maps"
	"path/filepath"
	"slices"

	"github.com/annolint/annolint/internal/diff"
	"github.com/annolint/annolint/internal/discover"
	"github.com/annolint/annolint/internal/migrate/job"
	"github.com/annolint/annolint/internal/readers/settings"
	"github.com/annolint/annolint/internal/textedit"
	"github.com/annolint/annolint/php"
)

// Change is one setting that gets another value.
type Change struct {
	Path string
	Line int
	// Summary says what changes, as in `"annotation" to "attribute"`.
	Summary string

	edits []settings.Edit
	// imports holds the classes that the edits name by their short names.
	imports []string
	// created is the text of a new file.
	created string
}

// Editor makes the changes of one migration.
type Editor struct {
	job *job.Job
	// converted holds the new text of each file whose metadata changes.
	converted map[string]string
	files     map[string]*settings.File
	names     map[classIn]className
	realRoot  string
}

// NewEditor starts to edit the settings of a job. converted holds the new texts of its files, by path.
func NewEditor(j *job.Job, converted map[string]string) *Editor {
	e := &Editor{job: j, converted: converted, files: map[string]*settings.File{}, names: map[classIn]className{}}
	e.realRoot, _ = filepath.EvalSymlinks(j.Project.Composer.Root)
	return e
}

// open returns a file as it is before the migration, or nil for one that is not the project's to change.
func (e *Editor) open(path string) *settings.File {
	file, isKnown := e.files[path]
	if isKnown {
		return file
	}
	real, err := filepath.EvalSymlinks(path)
	if err == nil && e.mayChange(path, real) {
		if text, fault := settings.ReadIn(e.job.Project.Sources, path); fault == nil {
			file = settings.NewFile(path, text)
		}
	}
	e.files[path] = file
	return file
}

// mayCreate looks at the nearest directory that exists, which may be a link.
func (e *Editor) mayCreate(path string) bool {
	for dir := filepath.Dir(path); dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if real, err := filepath.EvalSymlinks(dir); err == nil {
			return e.mayChange(path, real+path[len(dir):])
		}
	}
	return false
}

// mayChange reports whether a file is in the project, is no dependency's, and is not excluded under either name.
func (e *Editor) mayChange(path, real string) bool {
	if !discover.Within(real, e.realRoot) {
		return false
	}
	p := e.job.Project
	inRoot := filepath.Join(p.Composer.Root, real[len(e.realRoot):])
	isExcluded := p.Config.Matches(p.Config.Exclude, path) || p.Config.Matches(p.Config.Exclude, inRoot)
	return p.IsProjectFile(inRoot) && !isExcluded
}

// Make returns each file that has a changed setting, with its converted metadata too, and says which of the changes
// it made. It leaves out one after which its file would not parse, or would have other values than intended.
func (e *Editor) Make(changes []Change) (files []textedit.Change, isMade []bool) {
	byPath := map[string]*batch{}
	for _, change := range changes {
		if byPath[change.Path] == nil {
			byPath[change.Path] = &batch{editor: e, path: change.Path, isMade: map[string]bool{}}
		}
		byPath[change.Path].add(change)
	}
	for _, path := range slices.Sorted(maps.Keys(byPath)) {
		b := byPath[path]
		if b.try(b.wanted); len(b.made) > 0 {
			files = append(files, b.result)
		}
	}
	for _, change := range changes {
		isMade = append(isMade, byPath[change.Path].isMade[change.identity()])
	}
	return files, isMade
}

// result returns a file after some of its changes, and whether that is right.
func (e *Editor) result(path string, changes []Change) (result textedit.Change, ok bool) {
	if created := changes[0].created; created != "" {
		return textedit.Change{Path: path, After: created, IsNew: true}, len(changes) == 1 && e.mayCreate(path)
	}
	file := e.open(path)
	if file == nil {
		return result, false
	}
	result = textedit.Change{Path: path, Before: file.Text()}
	text := cmp.Or(e.converted[path], file.Text())
	var edits []settings.Edit
	var imports []string
	for _, change := range changes {
		edits = append(edits, change.edits...)
		imports = append(imports, change.imports...)
	}
	switch edits, ok = relocated(edits, file.Text(), text); {
	case !ok:
	case settings.Format(path) == "php":
		result.After = e.applyToPHP(path, text, edits, imports)
		ok = php.Parse(path, result.After).Err == nil
	default:
		result.After, ok = file.Apply(edits)
	}
	return result, ok
}

// relocated sorts edits of one text, and moves them to where their bytes are in another.
func relocated(edits []settings.Edit, from, to string) (moved []settings.Edit, ok bool) {
	slices.SortStableFunc(edits, func(a, b settings.Edit) int { return a.Span.Start - b.Span.Start })
	offsetIn := diff.Offsets(from, to)
	end := 0
	for _, edit := range edits {
		start := offsetIn(edit.Span.Start)
		span := php.Span{Start: start, End: start + edit.Span.End - edit.Span.Start}
		if span.Start < end || span.End > len(to) || to[span.Start:span.End] != from[edit.Span.Start:edit.Span.End] {
			return nil, false
		}
		edit.Span = span
		moved = append(moved, edit)
		end = span.End
	}
	return moved, true
}

// applyToPHP also removes the imports that nothing needs any more.
func (e *Editor) applyToPHP(path, text string, edits []settings.Edit, imports []string) string {
	file := php.Parse(path, text)
	fix := &textedit.Fix{}
	for _, edit := range edits {
		fix.Edits = append(fix.Edits, textedit.Edit{Span: edit.Span, Text: edit.Text})
	}
	for _, class := range slices.Compact(slices.Sorted(slices.Values(imports))) {
		scope := scopeAt(file, edits[0].Span.Start)
		fix.Imports = append(fix.Imports, textedit.Import{Scope: scope, Name: class, Alias: php.ShortName(class)})
	}
	return textedit.Apply(e.job.Symbols(), file, fix)
}

func scopeAt(file *php.File, offset int) *php.Scope {
	for _, scope := range slices.Backward(file.Scopes) {
		if scope.Span.Start <= offset {
			return scope
		}
	}
	return file.Scopes[0]
}
