package lint

import (
	"errors"
	"fmt"
	"slices"
	"strings"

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
		if cause, _ := breakage(index, file, after); cause != nil {
			if after, err = applySound(index, selection, fixable[:len(fixes)]); err != nil {
				return nil, nil, err
			}
		}
		if after != file.Source {
			rule, _ := Find(selection.rules, fixable[0].Rule)
			changes, rules = append(changes, Change{file.Path, file.Source, after}), append(rules, rule)
		}
		fixable = fixable[len(fixes):]
	}
	return changes, rules, nil
}

// applySound tries one file's fixes one by one. An edit that would wake a malformed annotation is withdrawn.
// An import may uncover one: Doctrine threw at it before too.
func applySound(index *schema.Index, selection *Selection, diagnostics []*Diagnostic) (string, error) {
	file := diagnostics[0].File
	var sound []*Fix
	for _, d := range diagnostics {
		switch cause, wasThere := breakage(index, file, Apply(index, file, d.Fix)); {
		case cause != nil && !wasThere:
			return "", rejection(selection, d, cause)
		case cause != nil && len(d.Fix.Edits) > 0:
			d.Fix = nil
		default:
			sound = append(sound, d.Fix)
		}
	}
	after := Apply(index, file, sound...)
	if cause, wasThere := breakage(index, file, after); cause != nil && !wasThere {
		return Apply(index, file, sound[0]), nil // they are sound one at a time
	}
	return after, nil
}

func rejection(selection *Selection, d *Diagnostic, cause error) error {
	rule, _ := Find(selection.rules, d.Rule)
	return fmt.Errorf("%s:%d: the fix of %s was rejected, because it breaks the file: %w; no file was written", d.File.Path, d.File.Line(d.Span.Start), rule, cause)
}

// breakage returns a syntax error that an edit brought up, and whether the faulty text was there before, unread.
func breakage(index *schema.Index, before *php.File, text string) (cause *php.SyntaxError, wasThere bool) {
	after := php.Parse(before.Path, text)
	if after.Err != nil {
		return after.Err, false
	}
	index.ReadCopy(after)
	place := func(a *php.Annotation) string { return a.Decl.String() + " " + php.ShortName(a.Name) }
	known := map[string]int{}
	for _, a := range brokenAnnotations(before) {
		known[place(a)]++
	}
	for _, a := range brokenAnnotations(after) {
		if known[place(a)]--; known[place(a)] >= 0 {
			continue
		} else if !strings.Contains(before.Source, text[a.NameSpan.End:max(a.Decl.Doc.End, a.Span.End, a.NameSpan.End)]) {
			return a.Err, false
		}
		cause = a.Err
	}
	return cause, cause != nil
}

func brokenAnnotations(file *php.File) (broken []*php.Annotation) {
	for _, decl := range file.Decls {
		for _, a := range decl.Annotations {
			if a.Err != nil {
				broken = append(broken, a)
			}
		}
	}
	return broken
}
