package baseline_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/annolint/annolint/internal/analysis"
	"github.com/annolint/annolint/internal/baseline"
	"github.com/annolint/annolint/internal/driver"
	"github.com/annolint/annolint/internal/phptest"
	"github.com/annolint/annolint/rules"
)

// released loads testdata/released.json, which the released program wrote for testdata/src/Part.php.
// Do not write it anew: users have such files. It also returns the findings in that source after some replacements.
func released(t *testing.T, oldAndNew ...string) (*baseline.Baseline, []*analysis.Diagnostic) {
	t.Helper()
	dir, err := filepath.Abs("testdata")
	if err != nil {
		t.Fatal(err)
	}
	accepted, err := baseline.Load(filepath.Join(dir, "released.json"))
	if err != nil {
		t.Fatal(err)
	}
	source := strings.NewReplacer(oldAndNew...).Replace(read(t, "testdata/src/Part.php"))
	scope := phptest.Project(map[string]string{"Part.php": source})
	selection, err := driver.Select(rules.All(), scope.Config, nil, nil)
	if err != nil {
		t.Fatal(err)
	}
	result, err := driver.Run(scope, selection)
	if err != nil || len(result.Diagnostics) == 0 {
		t.Fatalf("no findings: %v", err)
	}
	result.Diagnostics[0].File.Path = filepath.Join(dir, "src", "Part.php")
	return accepted, result.Diagnostics
}

func read(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestAReleasedBaselineHidesItsFindingsAndNoOthers(t *testing.T) {
	for _, c := range []struct{ old, text, want string }{
		{"", "", ""},
		{"class Part", "\n\nclass Part", ""},
		{"{1,\n     *     2}", "{1, 2}", ""},
		{"lenght", "lengt", "lengt"},
		{"größe", "other", "lenght"},
		{"@Unknown() @Unknown()", "@Unknown() @Unknown() @Unknown()", "Unknown"},
	} {
		accepted, findings := released(t, c.old, c.text)
		got := ""
		for _, finding := range accepted.Filter(findings) {
			got += finding.File.Text(finding.Span)
		}
		if got != c.want {
			t.Errorf("%q: got %q", c, got)
		}
	}
}

func TestTheSameFindingsGiveTheReleasedFile(t *testing.T) {
	accepted, findings := released(t)
	accepted.Record(findings, func(string, string) bool { return true })
	if got, err := accepted.Encode(); err != nil || got != read(t, "testdata/released.json") {
		t.Errorf("got %s, %v", got, err)
	}
}

func TestRecordingKeepsWhatTheRunDidNotCover(t *testing.T) {
	accepted, findings := released(t)
	accepted.Record(nil, func(path, rule string) bool {
		return path == findings[0].File.Path && rule == "unknown-argument"
	})
	if got := accepted.Filter(findings); len(got) != 1 || got[0].Rule != "unknown-argument" {
		t.Errorf("got %v", got)
	}
}

func TestAFileThatIsNoBaselineIsRefused(t *testing.T) {
	for _, c := range []struct{ text, want string }{
		{"{\n<", ":2: not a baseline: invalid character '<' looking for beginning of object key string"},
		{`{"version": 2, "findings": {}}`, ": the baseline has version 2, which needs a newer annolint"},
		{`{"version": 1}`, `: not a baseline: it needs "version" and "findings"`},
		{`{"findings": []}`, `: not a baseline: it needs "version" and "findings"`},
	} {
		path := filepath.Join(t.TempDir(), "b.json")
		if err := os.WriteFile(path, []byte(c.text), 0o644); err != nil {
			t.Fatal(err)
		}
		if _, err := baseline.Load(path); fmt.Sprint(err) != path+c.want {
			t.Errorf("%q: got %v", c.text, err)
		}
	}
}
