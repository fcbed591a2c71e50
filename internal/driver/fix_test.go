package driver_test

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/annolint/annolint/internal/analysis"
	"github.com/annolint/annolint/internal/driver"
	"github.com/annolint/annolint/internal/phptest"
	"github.com/annolint/annolint/internal/textedit"
	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/php"
)

// fix runs a rule on one file that offers a fix until that is nil.
func fix(t *testing.T, source string, unsafe bool, offer func(*lint.Pass) *lint.Fix) (analysis.Result, error) {
	t.Helper()
	scope := phptest.Project(map[string]string{"A.php": source})
	rule := &lint.Rule{ID: "fixer", Run: func(pass *lint.Pass) {
		if offered := offer(pass); offered != nil {
			pass.Report(php.Span{}, "found").Fix = offered
		}
	}}
	keepAll := func(all []*lint.Diagnostic) []*lint.Diagnostic { return all }
	return driver.RunAndFix(scope, selectRules(t, scope, []*lint.Rule{rule}, nil, nil), unsafe, keepAll)
}

func TestUnsafeFixesRepeatUntilDoneButOnlyOnRequest(t *testing.T) {
	const source = "<?php class Abcd {}"
	shorten := func(pass *lint.Pass) *lint.Fix {
		class := pass.File.Decls[0]
		if len(class.Name) == 1 {
			return nil
		}
		return &lint.Fix{Unsafe: true, Edits: []lint.Edit{{Span: class.NameSpan, Text: class.Name[1:]}}}
	}
	want := []textedit.Change{{Path: filepath.Join(phptest.Root, "A.php"), Before: source, After: "<?php class d {}"}}
	if got, err := fix(t, source, true, shorten); !slices.Equal(got.Changes, want) || len(got.Diagnostics) != 0 {
		t.Errorf("on request: got %+v, %v", got, err)
	}
	if got, err := fix(t, source, false, shorten); len(got.Changes) != 0 || len(got.Diagnostics) != 1 {
		t.Errorf("unasked: got %+v, %v", got, err)
	}
}

func TestAFixThatBreaksTheFileIsRejected(t *testing.T) {
	const source = `<?php /** @\Doctrine\ORM\Mapping\Table("a") */ class A {}`
	closer := strings.Index(source, ")")
	for name, cut := range map[string]php.Span{
		"the annotation": {Start: closer, End: closer + 1},
		"the code":       {Start: len(source) - 1, End: len(source)},
		"outside":        {Start: len(source), End: len(source) + 1},
	} {
		_, err := fix(t, source, false, func(*lint.Pass) *lint.Fix { return lint.Replace(cut, "") })
		if !strings.Contains(fmt.Sprint(err), "A.php:1: the fix of fixer was rejected") {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
