package driver

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/analysis"
	"github.com/annolint/annolint/internal/project"
	"github.com/annolint/annolint/internal/textedit"
	"github.com/annolint/annolint/php"
)

// maxFixRounds bounds fixes that uncover further findings. Real chains end within three.
const maxFixRounds = 10

// Filter returns the findings that count, such as those that a baseline does not hold.
type Filter = func([]*analysis.Diagnostic) []*analysis.Diagnostic

// RunAndFix applies fixes in memory until none is left, and returns the findings that remain.
// keep filters the findings of each round; unsafe also allows the fixes that change behaviour.
func RunAndFix(scope project.Scope, selection *Selection, unsafe bool, keep Filter) (analysis.Result, error) {
	changes := map[string]textedit.Change{}
	rules := map[string][]string{}
	for round := 0; ; round++ {
		result, err := findAll(scope, selection, true)
		if err != nil {
			return analysis.Result{}, err
		}
		result.Diagnostics = keep(result.Diagnostics)
		fixed, err := fixer{scope.Project, selection}.fixAll(result.Diagnostics, unsafe)
		if err != nil {
			return analysis.Result{}, err
		}
		if len(fixed) == 0 {
			result.Diagnostics = selection.reported(result.Diagnostics)
			result.Changes = netChanges(scope.Paths, changes)
			result.Reasons = rules
			return result, nil
		}
		if round == maxFixRounds {
			const format = "%s: the fixes of %s never finish; no file was written"
			return analysis.Result{}, fmt.Errorf(format, fixed[0].Path, fixed[0].rule)
		}
		texts := map[string]string{}
		for _, file := range fixed {
			if first, seen := changes[file.Path]; seen {
				file.Before = first.Before
			}
			changes[file.Path] = file.Change
			texts[file.Path] = file.After
			ids := slices.Concat(rules[file.Path], file.ids)
			slices.Sort(ids)
			rules[file.Path] = slices.Compact(ids)
		}
		scope = project.Scope{Project: scope.WithTexts(texts), Paths: scope.Paths}
	}
}

// netChanges leaves out the files whose fixes undid each other.
func netChanges(paths []string, changes map[string]textedit.Change) (net []textedit.Change) {
	for _, path := range paths {
		if change := changes[path]; change.Before != change.After {
			net = append(net, change)
		}
	}
	return net
}

// fixer applies one round of fixes.
type fixer struct {
	project   *project.Project
	selection *Selection
}

// fixedFile is a change, and a rule that took part in it.
type fixedFile struct {
	textedit.Change
	rule *analysis.Rule
	// ids holds the rules of all its fixes.
	ids []string
}

// fixAll takes findings that are sorted by file.
func (f fixer) fixAll(diagnostics []*analysis.Diagnostic, unsafe bool) (fixed []fixedFile, err error) {
	fixable := slices.DeleteFunc(slices.Clone(diagnostics), func(d *analysis.Diagnostic) bool {
		return d.Fix == nil || d.Fix.Unsafe && !unsafe
	})
	for len(fixable) > 0 {
		file := fixable[0].File
		count := 1
		for count < len(fixable) && fixable[count].File == file {
			count++
		}
		text, err := f.fixFile(file, fixable[:count])
		if err != nil {
			return nil, err
		}
		if text != file.Source {
			change := textedit.Change{Path: file.Path, Before: file.Source, After: text}
			fixed = append(fixed, fixedFile{change, f.ruleOf(fixable[0]), rulesWithFixes(fixable[:count])})
		}
		fixable = fixable[count:]
	}
	return fixed, nil
}

// rulesWithFixes passes over the findings whose fix was withdrawn.
func rulesWithFixes(diagnostics []*analysis.Diagnostic) (ids []string) {
	for _, d := range diagnostics {
		if d.Fix != nil {
			ids = append(ids, d.Rule)
		}
	}
	return ids
}

func (f fixer) fixFile(file *php.File, diagnostics []*analysis.Diagnostic) (string, error) {
	var fixes []*textedit.Fix
	for _, d := range diagnostics {
		if !liesIn(file, d.Fix) {
			return "", f.rejection(d, errors.New("an edit lies outside it"))
		}
		fixes = append(fixes, d.Fix)
	}
	text := f.apply(file, fixes...)
	if cause, _ := f.breakage(file, text); cause != nil {
		return f.applySound(file, diagnostics)
	}
	return text, nil
}

func (f fixer) apply(file *php.File, fixes ...*textedit.Fix) string {
	return textedit.Apply(f.project.Symbols(), file, fixes...)
}

// applySound tries one file's fixes one by one. An edit that would wake a malformed annotation is withdrawn.
// An import may uncover one: Doctrine threw at it before too.
func (f fixer) applySound(file *php.File, diagnostics []*analysis.Diagnostic) (string, error) {
	var sound []*textedit.Fix
	for _, d := range diagnostics {
		cause, wasThere := f.breakage(file, f.apply(file, d.Fix))
		switch {
		case cause != nil && !wasThere:
			return "", f.rejection(d, cause)
		case cause != nil && len(d.Fix.Edits) > 0:
			d.Fix = nil
		default:
			sound = append(sound, d.Fix)
		}
	}
	text := f.apply(file, sound...)
	if cause, wasThere := f.breakage(file, text); cause != nil && !wasThere {
		return f.apply(file, sound[0]), nil // they are sound one at a time
	}
	return text, nil
}

func (f fixer) ruleOf(d *analysis.Diagnostic) *analysis.Rule {
	rule, _ := Find(f.selection.rules, d.Rule)
	return rule
}

func (f fixer) rejection(d *analysis.Diagnostic, cause error) error {
	const format = "%s:%d: the fix of %s was rejected, because it breaks the file: %w; no file was written"
	return fmt.Errorf(format, d.File.Path, d.File.Line(d.Span.Start), f.ruleOf(d), cause)
}

// breakage returns a syntax error that an edit brought up, and whether the faulty text was there before, unread.
func (f fixer) breakage(before *php.File, text string) (cause *php.SyntaxError, wasThere bool) {
	after := php.Parse(before.Path, text)
	if after.Err != nil {
		return after.Err, false
	}
	f.project.Docblocks().ScanCopy(after)
	placeOf := func(a *php.Annotation) string { return a.Decl.String() + " " + php.ShortName(a.Name) }
	known := map[string]int{}
	for _, a := range brokenAnnotations(before) {
		known[placeOf(a)]++
	}
	for _, a := range brokenAnnotations(after) {
		if known[placeOf(a)] > 0 {
			known[placeOf(a)]--
			continue
		}
		faulty := text[a.NameSpan.End:max(a.Decl.Doc.End, a.Span.End, a.NameSpan.End)]
		if !strings.Contains(before.Source, faulty) {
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
