// Package driver runs lint rules over a project: it selects them, applies suppressions, and repeats
// fixes until none is left. It returns findings and new texts, and writes no file.
package driver

import (
	"fmt"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/analysis"
	"github.com/annolint/annolint/internal/plaintag"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/project"
	"github.com/annolint/annolint/internal/readers"
	"github.com/annolint/annolint/internal/sources"
	"github.com/annolint/annolint/php"
)

// checkedFile is one file's findings, and the rules that ran on it.
type checkedFile struct {
	*analysis.Sheet
	levels levels
}

// Run checks the files of a scope. The error is that of a rule that failed.
func Run(scope project.Scope, selection *Selection) (analysis.Result, error) {
	result, err := findAll(scope, selection, false)
	result.Diagnostics = selection.reported(result.Diagnostics)
	return result, err
}

// findAll is Run with the findings that only --fix acts on.
func findAll(scope project.Scope, selection *Selection, isFixing bool) (analysis.Result, error) {
	tags := tagsOfInterest(scope)
	inUse := sync.OnceValue(func() []string { return profiles.TagNames(plaintag.Profiles(scope.Symbols(), nil)) })
	for _, rule := range selection.rules {
		for _, tag := range rule.Tags {
			isKnown := slices.ContainsFunc(tags, func(other string) bool { return strings.EqualFold(other, tag) })
			if !isKnown && (isFixing || selection.narrowed || slices.Contains(inUse(), tag)) {
				tags = append(tags, tag)
			}
		}
	}
	scope = scope.For(sources.Interest{All: selection.needsEveryFile(), Tags: tags})
	files, errs := checkFiles(scope, selection)
	result := analysis.Result{Errors: errs}
	for _, rule := range selection.rules {
		if err := compareFiles(rule, files); err != nil {
			result.Errors = append(result.Errors, err)
		}
	}
	for _, file := range files {
		if file.Failure != nil {
			return analysis.Result{}, file.Failure
		}
		for _, diagnostic := range unsuppressed(file, selection) {
			file.levels.adjust(diagnostic)
			result.Diagnostics = append(result.Diagnostics, diagnostic)
		}
	}
	analysis.Sort(result.Diagnostics)
	return result, nil
}

// tagsOfInterest returns the plain tags that can be a finding by themselves. Most test suites have many
// that cannot, and those files are spared a full parse.
func tagsOfInterest(scope project.Scope) []string {
	// Parsing a few files for nothing is quicker than decoding the profiles to find out.
	const few = 20
	if len(scope.Paths) <= few {
		tags, _ := scope.Profiles.TagWords()
		return tags
	}
	hasSpelling := func(override config.Override) bool { return override.Spelling != "" }
	if scope.Config.Lint.Spelling != "" || slices.ContainsFunc(scope.Config.Overrides, hasSpelling) {
		return profiles.TagNames(plaintag.Profiles(scope.Symbols(), nil))
	}
	isRead := func(profile *profiles.Profile) bool { return !readers.HasDroppedAnnotations(scope.Symbols(), profile) }
	return profiles.TagNames(slices.DeleteFunc(plaintag.Profiles(scope.Symbols(), nil), isRead))
}

func checkFiles(scope project.Scope, selection *Selection) ([]*checkedFile, []error) {
	files := make([]*checkedFile, len(scope.Paths))
	// Once a rule has failed the run is lost, and a script without end must not run on every file.
	var failed atomic.Bool
	newSheet := analysis.Sheets(scope.Project)
	errs := scope.ForEachFile(func(place int, source *php.File) {
		if source.Outline {
			return
		}
		file := &checkedFile{newSheet(source), selection.levelsFor(source.Path)}
		for _, rule := range selection.rules {
			if rule.Run != nil && file.levels.runs(rule) && !failed.Load() {
				runRule(rule, file.Pass(rule))
			}
		}
		if file.Failure != nil {
			failed.Store(true)
		}
		withdrawHidingFixes(scope.Project, file.Diagnostics)
		files[place] = file
	})
	return slices.DeleteFunc(files, func(file *checkedFile) bool { return file == nil }), errs
}

// runRule names the rule in a panic, which ForEachFile then reports for this file alone.
func runRule(rule *analysis.Rule, pass *analysis.Pass) {
	defer func() {
		if cause := recover(); cause != nil {
			panic(fmt.Sprintf("the rule %s panicked: %v", rule, cause))
		}
	}()
	rule.Run(pass)
}

// compareFiles keeps a panic from losing what the other rules found.
func compareFiles(rule *analysis.Rule, files []*checkedFile) (err error) {
	if rule.Compare == nil {
		return nil
	}
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("internal error: the rule %s panicked: %v", rule, cause)
		}
	}()
	var passes []*analysis.Pass
	for _, file := range files {
		if file.levels.runs(rule) {
			passes = append(passes, file.Pass(rule))
		}
	}
	rule.Compare(passes)
	return nil
}
