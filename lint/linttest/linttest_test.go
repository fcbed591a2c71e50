package linttest_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/lint/linttest"
	"github.com/annolint/annolint/php"
)

type failures []string

func (f *failures) Helper()           {}
func (f *failures) Error(args ...any) { *f = append(*f, fmt.Sprint(args...)) }

// rename reports a class whose name starts with "Old", and replaces that part.
func rename(replacement string) *lint.Rule {
	return &lint.Rule{ID: "rename", Run: func(pass *lint.Pass) {
		if name := pass.File.Decls[0].NameSpan; strings.HasPrefix(pass.File.Text(name), "Old") {
			old := php.Span{Start: name.Start, End: name.Start + len("Old")}
			pass.Report(name, "old").Fix = lint.Replace(old, replacement)
		}
	}}
}

func TestTheHarnessFailsForEachKindOfMistake(t *testing.T) {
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
			if text == "" {
				continue
			}
			if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o644); err != nil {
				t.Fatal(err)
			}
		}
		var got failures
		linttest.Run(&got, dir, rename(c.replacement))
		if !strings.Contains(strings.Join(got, "\n"), c.want) {
			t.Errorf("%+v: got %q", c, got)
		}
	}
}
