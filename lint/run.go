package lint

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/parallel"
	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/schema"
)

// Project is the files of a run that belong to one Composer project.
type Project struct {
	Index *schema.Index
	// Paths are absolute and sorted.
	Paths []string
	// Progress, if set, is called after each file, from any goroutine.
	Progress func()
}

// Result is the outcome of a run.
type Result struct {
	Diagnostics []*Diagnostic
	Changes     []Change
	// Errors holds the files that could not be read or checked. The others went on.
	Errors []error
}

// Change is the new text of a file.
type Change struct{ Path, Before, After string }

// ForEachFile calls visit in parallel with each file, its docblocks read, and its place in Paths.
// A file that the index has no interest in comes as an outline.
// It returns an error for each file that cannot be read or that makes visit panic.
func (p *Project) ForEachFile(visit func(place int, file *php.File)) []error {
	errs := make([]error, len(p.Paths))
	parallel.For(len(p.Paths), p.Index.Jobs, func(i int) {
		defer func() {
			if cause := recover(); cause != nil {
				errs[i] = fmt.Errorf("%s: internal error: %v", p.Paths[i], cause)
			}
		}()
		var file *php.File
		if file, errs[i] = p.Index.Skim(p.Paths[i]); errs[i] == nil {
			visit(i, p.Index.Read(file))
		}
		if p.Progress != nil {
			p.Progress()
		}
	})
	return slices.DeleteFunc(errs, func(err error) bool { return err == nil })
}

// fileRun is what the rules share about one file.
type fileRun struct {
	file        *php.File
	settings    ruleSettings
	annotated   []*php.Decl
	instances   map[*php.Decl][]*schema.Instance
	all         []*schema.Instance
	bound       map[*php.Annotation]*schema.Instance
	diagnostics []*Diagnostic
	failure     error
}

func (r *fileRun) pass(index *schema.Index, rule *Rule) *Pass {
	return &Pass{File: r.file, Index: index, Config: index.Config, rule: rule, run: r}
}

func (r *fileRun) bindAll(pass *Pass) {
	for _, decl := range r.file.Decls {
		if len(decl.Annotations) == 0 {
			continue
		} else if r.instances == nil {
			r.instances = map[*php.Decl][]*schema.Instance{}
		}
		r.annotated, r.instances[decl] = append(r.annotated, decl), pass.On(decl)
		for _, a := range decl.Annotations {
			a.Walk(func(nested *php.Annotation) { r.all = append(r.all, pass.Bind(nested)) })
		}
	}
}

// check names the rule in a panic, which ForEachFile then reports for this file alone.
func (p *Pass) check() {
	defer func() {
		if cause := recover(); cause != nil {
			panic(fmt.Sprintf("the rule %s panicked: %v", p.rule, cause))
		}
	}()
	p.rule.Run(p)
}

// compare keeps a panic from losing what the other rules found.
func compare(rule *Rule, passes []*Pass) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("internal error: the rule %s panicked: %v", rule, cause)
		}
	}()
	rule.Compare(passes)
	return nil
}

// Run checks the project's files. The error is that of a rule that failed.
func Run(project *Project, selection *Selection) (Result, error) {
	runs := make([]*fileRun, len(project.Paths))
	project.Index.Interest.All = slices.ContainsFunc(selection.rules, func(rule *Rule) bool {
		return !rule.MetadataOnly && (selection.settings.runs(rule) || len(selection.config.Overrides) > 0)
	})
	result := Result{Errors: project.ForEachFile(func(place int, file *php.File) {
		if file.Outline {
			return
		}
		run := &fileRun{file: file, settings: selection.settingsFor(file.Path)}
		pass := run.pass(project.Index, nil)
		run.bindAll(pass)
		for _, rule := range selection.rules {
			if pass.rule = rule; rule.Run != nil && run.settings.runs(rule) && !selection.failed.Load() {
				pass.check()
			}
		}
		if run.failure != nil {
			selection.failed.Store(true)
		}
		runs[place] = run
	})}
	runs = slices.DeleteFunc(runs, func(run *fileRun) bool { return run == nil })
	for _, rule := range selection.rules {
		if rule.Compare == nil {
			continue
		}
		var passes []*Pass
		for _, run := range runs {
			if run.settings.runs(rule) {
				passes = append(passes, run.pass(project.Index, rule))
			}
		}
		if err := compare(rule, passes); err != nil {
			result.Errors = append(result.Errors, err)
		}
	}
	for _, run := range runs {
		if run.failure != nil {
			return Result{}, run.failure
		}
		run.applySuppressions(selection)
		for _, diagnostic := range run.diagnostics {
			run.settings.adjust(diagnostic)
		}
		result.Diagnostics = append(result.Diagnostics, run.diagnostics...)
	}
	Sort(result.Diagnostics)
	return result, nil
}

// Sort puts findings in the order in which they are printed.
func Sort(diagnostics []*Diagnostic) {
	slices.SortStableFunc(diagnostics, func(a, b *Diagnostic) int {
		return cmp.Or(strings.Compare(a.File.Path, b.File.Path), a.Span.Start-b.Span.Start, strings.Compare(a.Rule, b.Rule))
	})
}

// Add joins the result of another project to this one.
func (r *Result) Add(other Result) {
	r.Diagnostics, r.Errors = append(r.Diagnostics, other.Diagnostics...), append(r.Errors, other.Errors...)
	r.Changes = append(r.Changes, other.Changes...)
	Sort(r.Diagnostics)
	slices.SortFunc(r.Changes, func(a, b Change) int { return strings.Compare(a.Path, b.Path) })
}
