// Package prepare holds the changes that come before a conversion, because they move metadata between
// declarations or add code. Each is a plain edit of the old spelling. The migration then runs on the edited
// texts, and an edit stays only if it lets something convert.
package prepare

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/migrate/job"
	"github.com/annolint/annolint/internal/migrate/refusal"
	"github.com/annolint/annolint/internal/textedit"
	"github.com/annolint/annolint/php"
)

// Step is a set of changes that apply together or not at all.
type Step struct {
	Files []File
	// Created holds new files, by path.
	Created map[string]string
	// Serves holds the files of which one must then convert.
	Serves []string
}

// File is the edits of one file, which do not overlap, and what the user should know about them.
type File struct {
	*php.File
	Edits   []textedit.Edit
	Notices []refusal.Notice
}

// Steps returns those that the job's options allow.
func Steps(j *job.Job) (steps []Step) {
	if j.To != php.Attribute || j.Keep {
		return nil
	}
	if j.Unsafe {
		steps = append(steps, unsafeTags(j)...)
	}
	if j.OwnClasses {
		steps = append(steps, pluginTypes(j)...)
	}
	return steps
}

// Merged returns the edits of all steps by path, each file's in order.
func Merged(steps []Step) map[string]File {
	files := map[string]File{}
	for _, step := range steps {
		for _, one := range step.Files {
			all := files[one.Path]
			all.File = one.File
			all.Edits = append(all.Edits, one.Edits...)
			all.Notices = append(all.Notices, one.Notices...)
			slices.SortStableFunc(all.Edits, func(a, b textedit.Edit) int { return a.Span.Start - b.Span.Start })
			files[one.Path] = all
		}
	}
	return files
}

// Edited returns the file after its edits.
func (f File) Edited() string {
	var text strings.Builder
	done := 0
	for _, edit := range f.Edits {
		text.WriteString(f.Source[done:edit.Span.Start])
		text.WriteString(edit.Text)
		done = edit.Span.End
	}
	return text.String() + f.Source[done:]
}

// Original returns where an offset of the edited text is in the file. Inserted text counts as its place.
func (f File) Original(offset int) int {
	growth := 0
	for _, edit := range f.Edits {
		start := edit.Span.Start + growth
		if offset < start {
			break
		}
		if offset < start+len(edit.Text) {
			return edit.Span.Start
		}
		growth += len(edit.Text) - (edit.Span.End - edit.Span.Start)
	}
	return offset - growth
}
