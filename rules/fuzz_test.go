package rules_test

import (
	"path/filepath"
	"testing"

	"github.com/annolint/annolint/internal/baseline"
	"github.com/annolint/annolint/internal/driver"
	"github.com/annolint/annolint/internal/phptest"
	"github.com/annolint/annolint/rules"
)

// FuzzFixes checks that no rule panics, and that the fixes come to an end without breaking the file.
func FuzzFixes(f *testing.F) {
	phptest.Seed(f, "testdata/builtin/*.php")
	f.Fuzz(func(t *testing.T, source string) {
		scope := phptest.Project(map[string]string{"A.php": source})
		selection, err := driver.Select(rules.All(), scope.Config, nil, nil)
		if err != nil {
			t.Fatal(err)
		}
		empty := baseline.New(filepath.Join(phptest.Root, "baseline.json"))
		result, err := driver.RunAndFix(scope, selection, true, empty.Filter)
		if err != nil || len(result.Errors) > 0 {
			t.Fatalf("%v %v\n%s", err, result.Errors, source)
		}
	})
}
