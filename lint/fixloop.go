package lint

import (
	"errors"
	"fmt"
	"slices"

	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/schema"
)

// maxFixRounds bounds fixes that uncover further findings. Real chains end within three.
const maxFixRounds = 10

// RunAndFix applies fixes in memory until none is left, and returns the findings that remain.
// keep filters the findings of each round; unsafe also allows the fixes that change behaviour.
func RunAndFix(project *Project, selection *Selection, unsafe bool, keep func([]*Diagnostic) []*Diagnostic) (Result, error) {
	changes := map[string]Change{}
	for round := 0; ; round++ {
		result, err := Run(project, selection)
		if err != nil {
			return Result{}, err
		}
		result.Diagnostics = keep(result.Diagnostics)
		fixed, rules, err := applyRound(project.Index, selection, result.Diagnostics, unsafe)
		if err != nil {
			return Result{}, err
		} else if len(fixed) > 0 && round == maxFixRounds {
			return Result{}, fmt.Errorf("%s: the fixes of %s never finish; no file was written", fixed[0].Path, rules[0])
		} else if len(fixed) == 0 {
			for _, path := range project.Paths {
				if change := changes[path]; change.Before != change.After {
					result.Changes = append(result.Changes, change)
				}
			}
			return result, nil
		}
		texts := map[string]string{}
		for _, change := range fixed {
			if first, seen := changes[change.Path]; seen {
				change.Before = first.Before
			}
			changes[change.Path], texts[change.Path] = change, change.After
		}
		project = &Project{Index: schema.NewIndex(project.Index.Sources.With(texts), project.Index.Profiles), Paths: project.Paths}
	}
}

// applyRound also returns, for each change, a rule that took part in it.
func applyRound(index *schema.Index, selection *Selection, diagnostics []*Diagnostic, unsafe bool) (changes []Change, rules []*Rule, err error) {
	fixable := slices.DeleteFunc(slices.Clone(diagnostics), func(d *Diagnostic) bool { return d.Fix == nil || d.Fix.Unsafe && !unsafe })
	for len(fixable) > 0 {
		file := fixable[0].File
		var fixes []*Fix
		for _, diagnostic := range fixable {
			if diagnostic.File != file {
				break
			}
			for _, edit := range diagnostic.Fix.Edits {
				if edit.Span.Start < 0 || edit.Span.End < edit.Span.Start || edit.Span.End > len(file.Source) {
					return nil, nil, rejection(selection, diagnostic, errors.New("an edit lies outside it"))
				}
			}
			fixes = append(fixes, diagnostic.Fix)
		}
		after := Apply(index, file, fixes...)
		if breakage(index, file, after) != nil {
			for _, diagnostic := range fixable[:len(fixes)] {
				if cause := breakage(index, file, Apply(index, file, diagnostic.Fix)); cause != nil {
					return nil, nil, rejection(selection, diagnostic, cause)
				}
			}
			after = Apply(index, file, fixes[0]) // they are sound one at a time
		}
		if after != file.Source {
			rule, _ := Find(selection.rules, fixable[0].Rule)
			changes, rules = append(changes, Change{file.Path, file.Source, after}), append(rules, rule)
		}
		fixable = fixable[len(fixes):]
	}
	return changes, rules, nil
}

func rejection(selection *Selection, d *Diagnostic, cause error) error {
	rule, _ := Find(selection.rules, d.Rule)
	return fmt.Errorf("%s:%d: the fix of %s was rejected, because it breaks the file: %w; no file was written", d.File.Path, d.File.Line(d.Span.Start), rule, cause)
}

// breakage returns the syntax error that an edit brought into a file.
func breakage(index *schema.Index, before *php.File, text string) error {
	after := php.Parse(before.Path, text)
	if after.Err != nil {
		return after.Err
	}
	index.ReadCopy(after)
	if old, broken := brokenAnnotations(before), brokenAnnotations(after); len(broken) > len(old) {
		return broken[len(broken)-1]
	}
	return nil
}

func brokenAnnotations(file *php.File) (errs []error) {
	for _, decl := range file.Decls {
		for _, a := range decl.Annotations {
			if a.Err != nil {
				errs = append(errs, a.Err)
			}
		}
	}
	return errs
}
