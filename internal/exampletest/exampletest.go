// Package exampletest runs a rule on PHP in memory and prints the outcome, so that an example in the
// documentation shows only what a plugin author would write. Only tests import it, and it touches no file.
package exampletest

import (
	"errors"
	"fmt"
	"path/filepath"

	"github.com/annolint/annolint/internal/driver"
	"github.com/annolint/annolint/internal/phptest"
	"github.com/annolint/annolint/internal/project"
	"github.com/annolint/annolint/lint"
)

// fileName is the name of a source that is given alone.
const fileName = "Example.php"

// Lint prints the rule's findings in one file.
func Lint(rule *lint.Rule, source string) {
	LintFiles(rule, map[string]string{fileName: source})
}

// LintFiles prints the rule's findings in the files, which are given by name.
func LintFiles(rule *lint.Rule, files map[string]string) {
	scope := phptest.Project(files)
	result, err := driver.Run(scope, selectOnly(rule, scope))
	check(err, result.Errors...)
	for _, d := range result.Diagnostics {
		name := filepath.Base(d.File.Path)
		fmt.Printf("%s:%d: %s[%s]: %s\n", name, d.File.Line(d.Span.Start), d.Severity, d.Rule, d.Message)
		if d.Help != "" {
			fmt.Println("  =", d.Help)
		}
	}
}

// Fix prints the file after all the rule's fixes, unsafe ones too.
func Fix(rule *lint.Rule, source string) {
	files := map[string]string{fileName: source}
	scope := phptest.Project(files)
	keepAll := func(all []*lint.Diagnostic) []*lint.Diagnostic { return all }
	result, err := driver.RunAndFix(scope, selectOnly(rule, scope), true, keepAll)
	check(err, result.Errors...)
	fmt.Println(phptest.Changed(files, result.Changes)[fileName])
}

// Inspect calls run with the file, as if it were the Run function of a rule.
func Inspect(source string, run func(*lint.Pass)) {
	Lint(&lint.Rule{ID: "example", Summary: "an example", Run: run}, source)
}

func selectOnly(rule *lint.Rule, scope project.Scope) *driver.Selection {
	selection, err := driver.Select([]*lint.Rule{rule}, scope.Config, []string{rule.ID}, nil)
	check(err)
	return selection
}

// check panics, because an example has no *testing.T to fail.
func check(first error, more ...error) {
	if err := errors.Join(first, errors.Join(more...)); err != nil {
		panic(err)
	}
}
