package driver_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/driver"
	"github.com/annolint/annolint/internal/phptest"
	"github.com/annolint/annolint/lint"
)

type (
	ids    = []string
	levels = map[string]string
)

var sample = []*lint.Rule{
	{ID: "a", Run: reportFirstName},
	{ID: "b", Run: reportFirstName, Severity: lint.Error},
	{ID: "opt", Run: reportFirstName, Optional: true},
	driver.UnusedSuppression,
}

func TestTheCommandLineAndTheConfigurationSelectRules(t *testing.T) {
	for i, c := range []struct {
		table             config.Lint
		override          config.Override
		selected, ignored ids
		want              string
	}{
		{want: "a:warning b:error"},
		{table: config.Lint{Select: ids{"opt"}}, want: "opt:warning"},
		{table: config.Lint{Enable: ids{"opt"}, Ignore: ids{"a"}}, want: "b:error opt:warning"},
		{table: config.Lint{Severity: levels{"a": "off", "b": "warning", "opt": "error"}}, want: "b:warning opt:error"},
		{table: config.Lint{Enable: ids{"opt"}, Ignore: ids{"a"}}, selected: ids{"a"}, want: "a:warning"},
		{table: config.Lint{Severity: levels{"a": "off"}}, selected: ids{"a"}, want: "a:warning"},
		{table: config.Lint{Severity: levels{"a": "off"}}, selected: ids{"all"}, want: "b:error opt:warning"},
		{selected: ids{"all"}, ignored: ids{"b"}, want: "a:warning opt:warning"},
		{override: config.Override{Ignore: ids{"a"}}, want: "b:error"},
		{override: config.Override{Severity: levels{"b": "off", "opt": "error"}}, want: "a:warning opt:error"},
		{override: config.Override{Severity: levels{"a": "error", "b": "error"}}, selected: ids{"a"}, want: "a:error"},
		{override: config.Override{Severity: levels{"a": "error"}}, ignored: ids{"a"}, want: "b:error"},
	} {
		c.override.Paths = ids{"A.php"}
		elsewhere := config.Override{Paths: ids{"B.php"}, Ignore: ids{"all"}}
		files := map[string]string{"A.php": "<?php class A {}", "B.php": "<?php class B {}"}
		scope := phptest.Project(files, c.override, elsewhere)
		scope.Config.Lint = c.table
		var found []string
		for _, d := range run(t, scope, selectRules(t, scope, sample, c.selected, c.ignored)).Diagnostics {
			found = append(found, d.Rule+":"+d.Severity.String())
		}
		if got := strings.Join(found, " "); got != c.want {
			t.Errorf("case %d: got %q, want %q", i, got, c.want)
		}
	}
}

func TestARunCoversTheRulesThatTheCommandLineLeavesIn(t *testing.T) {
	selection := selectRules(t, phptest.Project(nil), sample, nil, ids{"a"})
	for i, want := range []string{"off false", "error true", "off true"} {
		if got := fmt.Sprintf("%s %v", selection.Level(sample[i]), selection.Covers(sample[i].ID)); got != want {
			t.Errorf("%s: got %s, want %s", sample[i], got, want)
		}
	}
}

func TestAWrongIDIsAnError(t *testing.T) {
	for want, added := range map[string]*lint.Rule{
		`unknown rule "optt"; did you mean "opt"?`:                                     {ID: "fine"},
		`p.star: the rule id "a" is used twice; it is already that of a built-in rule`: {ID: "a", Origin: "p.star"},
		`"all" cannot be a rule id; use letters, digits and hyphens`:                   {ID: "all"},
		`"a,b" cannot be a rule id; use letters, digits and hyphens`:                   {ID: "a,b"},
	} {
		_, err := driver.Select(append(slices.Clone(sample), added), &config.Config{}, ids{"optt"}, nil)
		if fmt.Sprint(err) != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestASuppressionIsUnusedOnlyIfTheRunCanTell(t *testing.T) {
	for _, c := range []struct {
		comment string
		ignored ids
		want    string
	}{
		{"ignore a", nil, "this suppression matches no finding of a"},
		{"ignore a", ids{"a"}, ""},
		{"ignore opt", nil, ""},
		{"ignore a, unused-suppression", nil, ""},
		{"ignore all", nil, "this suppression matches no finding"},
		{"ignore all", ids{"a"}, ""},
		{"ignore", nil, "this suppression names no rule"},
		{"ignore optt", nil, `this suppression names an unknown rule "optt"; did you mean "opt"?`},
	} {
		source := "<?php\n// annolint:ignore a, b\nclass Reported {}\n// annolint:" + c.comment + "\nclass Clean {}"
		scope := phptest.Project(map[string]string{"A.php": source})
		got := ""
		for _, d := range run(t, scope, selectRules(t, scope, sample, nil, c.ignored)).Diagnostics {
			got += d.Message
		}
		if got != c.want {
			t.Errorf("%q: got %q", c, got)
		}
	}
}
