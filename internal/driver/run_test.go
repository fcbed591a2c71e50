package driver_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/annolint/annolint/internal/analysis"
	"github.com/annolint/annolint/internal/driver"
	"github.com/annolint/annolint/internal/phptest"
	"github.com/annolint/annolint/internal/project"
	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/rules"
)

func selectRules(t *testing.T, scope project.Scope, all []*lint.Rule, selected, ignored []string) *driver.Selection {
	t.Helper()
	selection, err := driver.Select(all, scope.Config, selected, ignored)
	if err != nil {
		t.Fatal(err)
	}
	return selection
}

func run(t *testing.T, scope project.Scope, selection *driver.Selection) analysis.Result {
	t.Helper()
	result, err := driver.Run(scope, selection)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func runAll(t *testing.T, files map[string]string, all ...*lint.Rule) analysis.Result {
	t.Helper()
	scope := phptest.Project(files)
	return run(t, scope, selectRules(t, scope, all, nil, nil))
}

func reportFirstName(pass *lint.Pass) { pass.Report(pass.File.Decls[0].NameSpan, "found") }

func TestAPanicCostsOnlyItsFile(t *testing.T) {
	files := map[string]string{"A.php": "<?php", "B.php": "<?php class B {}"}
	result := runAll(t, files, &lint.Rule{ID: "careless", Run: reportFirstName})
	const want = "A.php: internal error: the rule careless panicked"
	if len(result.Diagnostics) != 1 || !strings.Contains(fmt.Sprint(result.Errors), want) {
		t.Errorf("%d findings, and the errors %v", len(result.Diagnostics), result.Errors)
	}
}

func TestAPanicAcrossFilesKeepsTheFindings(t *testing.T) {
	result := runAll(t, map[string]string{"A.php": "<?php class A {}"}, &lint.Rule{
		ID:      "careless",
		Run:     reportFirstName,
		Compare: func(passes []*lint.Pass) { reportFirstName(passes[1]) },
	})
	if len(result.Diagnostics) != 1 || !strings.Contains(fmt.Sprint(result.Errors), "the rule careless panicked") {
		t.Errorf("%d findings, and the errors %v", len(result.Diagnostics), result.Errors)
	}
}

func TestARuleThatFailsStopsTheRun(t *testing.T) {
	scope := phptest.Project(map[string]string{"A.php": "<?php"})
	broken := errors.New("broken")
	rule := &lint.Rule{ID: "failing", Run: func(pass *lint.Pass) { pass.Fail(broken) }}
	if _, err := driver.Run(scope, selectRules(t, scope, []*lint.Rule{rule}, nil, nil)); !errors.Is(err, broken) {
		t.Errorf("got %v", err)
	}
}

func TestPastALimitAFileGetsAFinding(t *testing.T) {
	nested := func(opener, inner, closer string) string {
		const deep = 100_000
		return strings.Repeat(opener, deep) + inner + strings.Repeat(closer, deep)
	}
	for name, source := range map[string]string{
		"attribute": "#[A(" + nested("[", "", "]") + ")] class B {}",
		"docblock":  `/** @\Doctrine\ORM\Mapping\Table(` + nested("{", "", "}") + ") */ class B {}",
		"closures":  nested("function () {", "", "};"),
		"strings":   nested(`"{$a[`, "1", `]}"`) + ";",
	} {
		result := runAll(t, map[string]string{"A.php": "<?php " + source}, rules.All()...)
		found := result.Diagnostics
		if len(result.Errors) > 0 || len(found) != 1 || !strings.Contains(found[0].Message, "nest") {
			t.Errorf("%s: %v %+v", name, result.Errors, found)
		}
	}
}
