package driver_test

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
	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/lint/linttest"
	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/rules"
)

func run(t *testing.T, files map[string]string, rules ...*lint.Rule) analysis.Result {
	scope := phptest.Project(files)
	selection, err := driver.Select(rules, scope.Config, nil, nil)
	if err != nil {
		t.Fatal(err)
	}
	result, err := driver.Run(scope, selection)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestAPanicCostsOnlyItsFile(t *testing.T) {
	result := run(t, map[string]string{"A.php": "<?php", "B.php": "<?php class B {}"}, &lint.Rule{ID: "careless", Run: func(pass *lint.Pass) {
		pass.Report(pass.File.Decls[0].NameSpan, "found")
	}})
	if len(result.Diagnostics) != 1 || !strings.Contains(fmt.Sprint(result.Errors), "A.php: internal error: the rule careless panicked") {
		t.Errorf("%d findings, and the errors %v", len(result.Diagnostics), result.Errors)
	}
}

func TestAPanicAcrossFilesKeepsTheFindings(t *testing.T) {
	result := run(t, map[string]string{"A.php": "<?php"}, &lint.Rule{ID: "careless",
		Run:     func(pass *lint.Pass) { pass.Report(php.Span{}, "found") },
		Compare: func(passes []*lint.Pass) { passes[1].Report(php.Span{}, "second") },
	})
	if len(result.Diagnostics) != 1 || !strings.Contains(fmt.Sprint(result.Errors), "the rule careless panicked") {
		t.Errorf("%d findings, and the errors %v", len(result.Diagnostics), result.Errors)
	}
}

func TestAFixThatBreaksAnAnnotationIsRejected(t *testing.T) {
	scope := phptest.Project(map[string]string{"A.php": `<?php /** @\Doctrine\ORM\Mapping\Table("a") */ class A {}`})
	selection, err := driver.Select([]*lint.Rule{{ID: "unclose", Run: func(pass *lint.Pass) {
		span := pass.Instances()[0].Span
		pass.Report(span, "closed").Fix = lint.Replace(php.Span{Start: span.End - 1, End: span.End}, "")
	}}}, scope.Config, nil, nil)
	if err == nil {
		_, err = driver.RunAndFix(scope, selection, false, baseline.New(phptest.Root).Filter)
	}
	if !strings.Contains(fmt.Sprint(err), "the fix of unclose was rejected") {
		t.Errorf("got %v", err)
	}
}

func TestPastALimitAFileGetsAFinding(t *testing.T) {
	const deep = 100_000
	for name, source := range map[string]string{
		"attribute": "<?php #[A(" + strings.Repeat("[", deep) + strings.Repeat("]", deep) + ")] class B {}",
		"docblock":  `<?php /** @\Doctrine\ORM\Mapping\Table(` + strings.Repeat("{", deep) + strings.Repeat("}", deep) + ") */ class B {}",
		"closures":  "<?php " + strings.Repeat("function () {", deep) + strings.Repeat("};", deep),
		"strings":   "<?php " + strings.Repeat(`"{$a[`, deep) + "1" + strings.Repeat(`]}"`, deep) + ";",
	} {
		result := run(t, map[string]string{"A.php": source}, rules.All()...)
		if len(result.Errors) > 0 || len(result.Diagnostics) != 1 || !strings.Contains(result.Diagnostics[0].Message, "nest") {
			t.Errorf("%s: %v %+v", name, result.Errors, result.Diagnostics)
		}
	}
}

type failures []string

func (f *failures) Helper()           {}
func (f *failures) Error(args ...any) { *f = append(*f, fmt.Sprint(args...)) }

func TestTheHarnessFails(t *testing.T) {
	for _, c := range []struct{ fixture, replacement, fixed, want string }{
		{"<?php class Old {}", "New_", "", "unexpected: rename"},
		{"<?php class Fine {} // want: rename", "New_", "", "missing: rename"},
		{"<?php class Old {} // want: rename other words", "New_", "", "missing: rename other words"},
		{"<?php class Old {} // want: rename", "New_", "<?php", "do not give A.php.fixed"},
		{"<?php class Old {} // want: rename", "OldOld", "", "never finish"},
		{"<?php class Old {} // want: rename", "{", "", "rejected"},
	} {
		dir := t.TempDir()
		for name, text := range map[string]string{"A.php": c.fixture, "A.php.fixed": c.fixed} {
			if text != "" && os.WriteFile(filepath.Join(dir, name), []byte(text), 0o644) != nil {
				t.Fatal("cannot write", name)
			}
		}
		var got failures
		linttest.Run(&got, dir, &lint.Rule{ID: "rename", Run: func(pass *lint.Pass) {
			if name := pass.File.Decls[0].NameSpan; strings.HasPrefix(pass.File.Text(name), "Old") {
				pass.Report(name, "old").Fix = lint.Replace(php.Span{Start: name.Start, End: name.Start + len("Old")}, c.replacement)
			}
		}})
		if !strings.Contains(strings.Join(got, "\n"), c.want) {
			t.Errorf("%+v: got %q", c, got)
		}
	}
}
