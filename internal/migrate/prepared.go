package migrate

import (
	"maps"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/analysis"
	"github.com/annolint/annolint/internal/migrate/job"
	"github.com/annolint/annolint/internal/migrate/prepare"
	"github.com/annolint/annolint/internal/migrate/selfcheck"
	"github.com/annolint/annolint/internal/project"
	"github.com/annolint/annolint/internal/textedit"
	"github.com/annolint/annolint/php"
)

// runPrepared migrates the texts that the steps give. A step that loses a statement, or that lets nothing convert,
// is taken back.
func runPrepared(scope project.Scope, options job.Options, steps []prepare.Step) Result {
	var losses []*analysis.Diagnostic
	for {
		files := prepare.Merged(steps)
		texts := map[string]string{}
		for path, file := range files {
			texts[path] = file.Edited()
		}
		created := map[string]string{}
		for _, step := range steps {
			maps.Copy(created, step.Created)
		}
		maps.Copy(texts, created)
		prepared := scope
		prepared.Project = scope.WithTexts(texts)
		j, errs := job.Load(prepared, options)
		if sound, found := soundSteps(j, steps); len(found) > 0 {
			steps = sound
			losses = append(losses, found...)
			continue
		}
		result := run(j, errs)
		changed := map[string]bool{}
		for _, change := range result.Changes {
			changed[change.Path] = true
		}
		isLeft := map[string]bool{}
		for _, d := range result.Diagnostics {
			isLeft[d.File.Path] = isLeft[d.File.Path] || d.Severity == analysis.Error
		}
		gains := func(path string) bool { return changed[path] || !isLeft[path] }
		useful := slices.DeleteFunc(slices.Clone(steps), func(step prepare.Step) bool {
			return !slices.ContainsFunc(step.Serves, gains)
		})
		if len(useful) == len(steps) {
			result.rebase(files, created)
			result.Diagnostics = append(result.Diagnostics, losses...)
			analysis.Sort(result.Diagnostics)
			return result
		}
		steps = useful
	}
}

// soundSteps returns the steps that pass the self-check, and a finding for each of the others.
func soundSteps(j *job.Job, steps []prepare.Step) (sound []prepare.Step, losses []*analysis.Diagnostic) {
	for _, step := range steps {
		var files []selfcheck.Preparation
		for _, file := range prepare.Merged([]prepare.Step{step}) {
			files = append(files, selfcheck.Preparation{Before: file.File, Text: file.Edited(), Notices: file.Notices})
		}
		slices.SortFunc(files, func(a, b selfcheck.Preparation) int { return strings.Compare(a.Before.Path, b.Before.Path) })
		file, why := selfcheck.WhyPreparedLoses(j, files)
		if why == nil {
			sound = append(sound, step)
			continue
		}
		losses = append(losses, &analysis.Diagnostic{
			Rule:     Left,
			Severity: analysis.Error,
			Message:  why.Message,
			Help:     why.Help,
			File:     file,
			Span:     why.At,
		})
	}
	return sound, losses
}

// rebase turns a result for prepared texts into one for the files as they are.
func (r *Result) rebase(files map[string]prepare.File, created map[string]string) {
	after := map[string]textedit.Change{}
	for path, file := range files {
		after[path] = textedit.Change{Path: path, Before: file.Source, After: file.Edited()}
	}
	for path, text := range created {
		after[path] = textedit.Change{Path: path, After: text, IsNew: true}
	}
	for _, change := range r.Changes {
		if file, isPrepared := files[change.Path]; isPrepared {
			change.Before = file.Source
		}
		after[change.Path] = change
	}
	byPath := func(a, b textedit.Change) int { return strings.Compare(a.Path, b.Path) }
	r.Changes = slices.SortedFunc(maps.Values(after), byPath)
	for _, d := range r.Diagnostics {
		if file, isPrepared := files[d.File.Path]; isPrepared {
			d.File = file.File
			d.Span = php.Span{Start: file.Original(d.Span.Start), End: file.Original(d.Span.End)}
		}
	}
	for _, file := range files {
		for _, notice := range file.Notices {
			finding := &analysis.Diagnostic{Rule: notice.Rule, Message: notice.Message, File: file.File, Span: notice.At}
			r.Diagnostics = append(r.Diagnostics, finding)
		}
	}
}
