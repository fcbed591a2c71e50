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

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/driver"
	"github.com/annolint/annolint/internal/project"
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
	outcome, err := checkDirectory(dir, rules)
	if err != nil {
		t.Error(err)
	}
	for _, failure := range outcome.Failures {
		t.Error(failure)
	}
}

func checkDirectory(dir string, rules []*lint.Rule) (Outcome, error) {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return Outcome{}, err
	}
	settings, err := settingsIn(dir)
	if err != nil {
		return Outcome{}, err
	}
	return Check(dir, settings, rules, rules)
}

// settingsIn does not look above the directory, where it would find the configuration of the project itself.
func settingsIn(dir string) (*config.Config, error) {
	path := filepath.Join(dir, config.FileName)
	if _, err := os.Stat(path); err != nil {
		return &config.Config{Dir: dir}, nil
	}
	return config.Load(path)
}

// Outcome is the result of checking one directory.
type Outcome struct {
	Fixtures, Expected int
	Failures           []string
}

// Check runs the tested rules on the fixtures in an absolute directory.
// known holds all the rules that the settings may name.
func Check(dir string, settings *config.Config, known, tested []*lint.Rule) (outcome Outcome, err error) {
	settings = forFixtures(settings)
	var ids []string
	for _, rule := range tested {
		ids = append(ids, rule.ID)
	}
	selection, err := driver.Select(known, settings, ids, nil)
	if err != nil {
		return outcome, err
	}
	w, err := workspace.New(settings, dir, 0)
	if err != nil {
		return outcome, err
	}
	if err := w.Open([]string{dir}); err != nil {
		return outcome, err
	}
	outcome.Fixtures = w.FileCount()
	if outcome.Fixtures == 0 {
		return outcome, fmt.Errorf("%s holds no PHP files", dir)
	}
	for _, scope := range w.Projects {
		if err := outcome.checkProject(w, scope, selection); err != nil {
			return outcome, err
		}
	}
	return outcome, nil
}

// forFixtures returns a copy of the settings that excludes no file and changes no severity.
// A project keeps its fixtures out of its own runs, and that must not hide them here.
func forFixtures(settings *config.Config) *config.Config {
	own := *settings
	own.Exclude = nil
	own.Lint.Severity = nil
	own.Overrides = slices.Clone(own.Overrides)
	for i := range own.Overrides {
		own.Overrides[i].Ignore = nil
		own.Overrides[i].Severity = nil
	}
	return &own
}

func (o *Outcome) checkProject(w *workspace.Workspace, scope project.Scope, selection *driver.Selection) error {
	result, err := driver.Run(scope, selection)
	if err != nil {
		return err
	}
	for _, failure := range result.Errors {
		o.failf("%v", failure)
	}
	keepAll := func(all []*lint.Diagnostic) []*lint.Diagnostic { return all }
	fixed, err := driver.RunAndFix(scope, selection, true, keepAll)
	if err != nil {
		o.failf("%v", err)
	}
	for _, path := range scope.Paths {
		file, _ := scope.File(path)
		if file == nil {
			continue // it cannot be read, which is among the errors above
		}
		name := w.Display(path)
		o.compareFindings(name, file.Source, findingsIn(file, result.Diagnostics))
		o.compareFixes(name, path, textAfter(fixed.Changes, path, file.Source))
	}
	return nil
}
