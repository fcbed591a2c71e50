// Package setup changes an application's settings along with its metadata, so that it works after one run.
// It edits byte ranges, and only where the result is certain. It returns texts and writes no file.
package setup

import (
	"cmp"
	"maps"
	"path/filepath"
	"slices"

	"github.com/sergi/go-diff/diffmatchpatch"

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

// Editor collects the changes of one migration.
type Editor struct {
	job *job.Job
	// converted holds the new text of each file whose metadata changes.
	converted map[string]string
	byPath    map[string][]Change
	texts     map[string]string
}

// NewEditor starts to edit the settings of a job. converted holds the new texts of its files, by path.
func NewEditor(j *job.Job, converted map[string]string) *Editor {
	return &Editor{job: j, converted: converted, byPath: map[string][]Change{}, texts: map[string]string{}}
}

// textOf returns a file as it is before the migration, or "" for one that is not the project's to change.
func (e *Editor) textOf(path string) string {
	if text, isRead := e.texts[path]; isRead {
		return text
	}
	root, _ := filepath.EvalSymlinks(e.job.Project.Composer.Root)
	real, err := filepath.EvalSymlinks(path)
	inRoot, _ := filepath.Rel(root, real)
	isOwn := err == nil && discover.Within(real, root) &&
		e.job.Project.IsProjectFile(filepath.Join(e.job.Project.Composer.Root, inRoot))
	e.texts[path] = ""
	if config := e.job.Project.Config; isOwn && !config.Matches(config.Exclude, path) {
		e.texts[path], _ = settings.ReadIn(e.job.Project.Sources, path)
	}
	return e.texts[path]
}

// Make takes all of the changes, or none if a file would not parse with them.
func (e *Editor) Make(changes ...Change) bool {
	trial := maps.Clone(e.byPath)
	for _, change := range changes {
		isMade := func(other Change) bool {
			return slices.Equal(other.edits, change.edits) && other.created == change.created
		}
		if slices.ContainsFunc(trial[change.Path], isMade) {
			continue
		}
		trial[change.Path] = append(slices.Clip(trial[change.Path]), change)
		if _, ok := e.result(change.Path, trial[change.Path]); !ok {
			return false
		}
	}
	e.byPath = trial
	return true
}

// Files returns each file that has a changed setting, with its converted metadata too.
func (e *Editor) Files() (files []textedit.Change) {
	for _, path := range slices.Sorted(maps.Keys(e.byPath)) {
		after, _ := e.result(path, e.byPath[path])
		isNew := e.byPath[path][0].created != ""
		files = append(files, textedit.Change{Path: path, Before: e.texts[path], After: after, IsNew: isNew})
	}
	return files
}

func (e *Editor) result(path string, changes []Change) (text string, ok bool) {
	if created := changes[0].created; created != "" {
		return created, len(changes) == 1
	}
	text = cmp.Or(e.converted[path], e.textOf(path))
	var edits []settings.Edit
	var imports []string
	for _, change := range changes {
		edits = append(edits, change.edits...)
		imports = append(imports, change.imports...)
	}
	edits, ok = relocated(edits, e.texts[path], text)
	if !ok {
		return "", false
	}
	if settings.Format(path) == "php" {
		text = e.applyToPHP(path, text, edits, imports)
		return text, php.Parse(path, text).Err == nil
	}
	for _, edit := range slices.Backward(edits) {
		text = edit.Apply(text)
	}
	_, fault := settings.Parse(path, text)
	return text, fault == nil
}

// relocated sorts edits of one text, and moves them to where their bytes are in another.
func relocated(edits []settings.Edit, from, to string) (moved []settings.Edit, ok bool) {
	slices.SortStableFunc(edits, func(a, b settings.Edit) int { return a.Span.Start - b.Span.Start })
	differ := diffmatchpatch.New()
	differ.DiffTimeout = 0
	differences := differ.DiffMain(from, to, true)
	end := 0
	for _, edit := range edits {
		start := edit.Span.Start
		if from != to {
			start = differ.DiffXIndex(differences, start)
		}
		span := php.Span{Start: start, End: start + edit.Span.End - edit.Span.Start}
		if span.Start < end || span.End > len(to) || to[span.Start:span.End] != from[edit.Span.Start:edit.Span.End] {
			return nil, false
		}
		moved = append(moved, settings.Edit{Span: span, Text: edit.Text})
		end = span.End
	}
	return moved, true
}

// applyToPHP also removes the imports that nothing needs any more.
func (e *Editor) applyToPHP(path, text string, edits []settings.Edit, imports []string) string {
	file := php.Parse(path, text)
	fix := &textedit.Fix{}
	for _, edit := range edits {
		fix.Edits = append(fix.Edits, textedit.Edit(edit))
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
