// Package linttest checks rules against fixtures that state their own findings. It writes nothing.
//
// A fixture is a PHP file. Each finding is announced on its line, in a comment or in the docblock:
//
//	#[Route('/')] // want: route-needs-name has no name
//
// The word after "want:" is the rule, and the rest, if any, must be part of the message. A finding
// that is not announced fails like one that is missing. All fixes, unsafe ones too, must come to an
// end and leave PHP that parses; if Name.php.fixed exists, they must give exactly that text.
package linttest

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/diff"
	"github.com/annolint/annolint/internal/workspace"
	"github.com/annolint/annolint/lint"
)

// T is the part of *testing.T that Run uses.
type T interface {
	Helper()
	Error(args ...any)
}

// Run checks the rules against the fixtures in a directory, with its annolint.toml if it has one.
func Run(t T, dir string, rules ...*lint.Rule) {
	t.Helper()
	dir, err := filepath.Abs(dir)
	settings, own := &config.Config{Dir: dir}, filepath.Join(dir, config.FileName)
	if _, missing := os.Stat(own); err == nil && missing == nil {
		settings, err = config.Load(own)
	}
	var outcome Outcome
	if err == nil {
		outcome, err = Check(dir, settings, rules, rules)
	}
	if err != nil {
		t.Error(err)
	}
	for _, failure := range outcome.Failures {
		t.Error(failure)
	}
}

// Outcome is the result of checking one directory.
type Outcome struct {
	Fixtures, Expected int
	Failures           []string
}

// Check runs the tested rules on the fixtures in an absolute directory. known holds all the rules that the settings may name.
func Check(dir string, settings *config.Config, known, tested []*lint.Rule) (outcome Outcome, err error) {
	// A project keeps its fixtures out of its own runs, and that must not hide them here.
	own := *settings
	own.Exclude, own.Overrides = nil, slices.Clone(own.Overrides)
	own.Lint.Severity = nil
	for i := range own.Overrides {
		own.Overrides[i].Ignore, own.Overrides[i].Severity = nil, nil
	}
	var ids []string
	for _, rule := range tested {
		ids = append(ids, rule.ID)
	}
	selection, err := lint.Select(known, &own, ids, nil)
	if err != nil {
		return outcome, err
	}
	w, err := workspace.New(&own, dir, 0)
	if err == nil {
		err = w.Open([]string{dir})
	}
	if err != nil {
		return outcome, err
	} else if outcome.Fixtures = w.FileCount(); outcome.Fixtures == 0 {
		return outcome, fmt.Errorf("%s holds no PHP files", dir)
	}
	for _, project := range w.Projects {
		result, err := lint.Run(project, selection)
		if err != nil {
			return outcome, err
		}
		for _, failure := range result.Errors {
			outcome.Failures = append(outcome.Failures, failure.Error())
		}
		fixed, err := lint.RunAndFix(project, selection, true, func(all []*lint.Diagnostic) []*lint.Diagnostic { return all })
		if err != nil {
			outcome.Failures = append(outcome.Failures, err.Error())
		}
		for _, path := range project.Paths {
			if file, _ := project.Index.File(path); file != nil {
				outcome.compareFindings(w.Display(path), file.Source, slices.DeleteFunc(slices.Clone(result.Diagnostics), func(d *lint.Diagnostic) bool { return d.File != file }))
				outcome.compareFixes(w.Display(path), lint.Change{Path: path, After: file.Source}, fixed.Changes)
			}
		}
	}
	return outcome, nil
}

func (o *Outcome) compareFindings(name, source string, found []*lint.Diagnostic) {
	for i, line := range strings.Split(source, "\n") {
		for _, wanted := range strings.Split(line, "want:")[1:] {
			o.Expected++
			wanted = strings.TrimSpace(strings.TrimSuffix(strings.TrimSuffix(strings.TrimSpace(wanted), "*/"), "//"))
			rule, fragment, _ := strings.Cut(wanted, " ")
			place := slices.IndexFunc(found, func(d *lint.Diagnostic) bool {
				return d.Rule == rule && d.File.Line(d.Span.Start) == i+1 && strings.Contains(d.Severity.String()+": "+d.Message+"; "+d.Help, fragment)
			})
			if place < 0 {
				o.Failures = append(o.Failures, fmt.Sprintf("%s:%d: missing: %s", name, i+1, wanted))
			} else {
				found = slices.Delete(found, place, place+1)
			}
		}
	}
	for _, d := range found {
		o.Failures = append(o.Failures, fmt.Sprintf("%s:%d: unexpected: %s %s", name, d.File.Line(d.Span.Start), d.Rule, d.Message))
	}
}

func (o *Outcome) compareFixes(name string, got lint.Change, changes []lint.Change) {
	if place := slices.IndexFunc(changes, func(change lint.Change) bool { return change.Path == got.Path }); place >= 0 {
		got = changes[place]
	}
	if want, err := os.ReadFile(got.Path + ".fixed"); err == nil && string(want) != got.After {
		o.Failures = append(o.Failures, fmt.Sprintf("%s: the fixes do not give %[1]s.fixed:\n%s", name, diff.Unified(name, string(want), got.After)))
	}
}
