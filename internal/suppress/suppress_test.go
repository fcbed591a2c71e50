package suppress_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/annolint/annolint/internal/analysis"
	"github.com/annolint/annolint/internal/suppress"
	"github.com/annolint/annolint/php"
)

func TestACommentListsItsRules(t *testing.T) {
	for comment, want := range map[string]string{
		"// annolint:ignore a, b,c for a reason, too":      "a b c",
		"/* annolint:ignore a*/":                           "a",
		"/* annolint:ignore a\n annolint:ignore-file b */": "a file:b",
		"# annolint:ignore-file":                           "file:",
		"// annolint:ignored a":                            "",
		"'annolint:ignore a';":                             "",
	} {
		var found []string
		for _, c := range suppress.Find(php.Parse("A.php", "<?php "+comment)) {
			if c.WholeFile {
				c.Rule = "file:" + c.Rule
			}
			found = append(found, c.Rule)
		}
		if got := strings.Join(found, " "); got != want {
			t.Errorf("%q: got %q, want %q", comment, got, want)
		}
	}
}

// Each declaration gets a finding of the rule r at its name.
func TestACommentHidesOnlyTheFindingsOfItsDeclaration(t *testing.T) {
	for source, want := range map[string]string{
		"/* annolint:ignore r */ class A { public $b; }":                      "b, 1 used",
		"class A { /** annolint:ignore all */ function f($p) {} public $b; }": "Ab, 1 used",
		"class A {\n public $a; // annolint:ignore r\n public $b; }":          "Ab, 1 used",
		"class A {\n public $a;\n // annolint:ignore r\n public $b; }":        "Aa, 1 used",
		"/* annolint:ignore other, r */ class A {} class B {}":                "B, 1 used",
		"/* annolint:ignore */ class A {}":                                    "A, 0 used",
		"class A {} class B {} // annolint:ignore-file":                       ", 1 used",
		"class A {} // annolint:ignore-file other":                            "A, 0 used",
	} {
		file := php.Parse("A.php", "<?php\n"+source)
		var findings []*analysis.Diagnostic
		for _, decl := range file.Decls {
			findings = append(findings, &analysis.Diagnostic{Rule: "r", Span: decl.NameSpan, Message: decl.Name})
		}
		kept, used := suppress.Filter(findings, suppress.Find(file))
		got := ""
		for _, finding := range kept {
			got += finding.Message
		}
		got += fmt.Sprintf(", %d used", len(used))
		if got != want {
			t.Errorf("%q: got %q, want %q", source, got, want)
		}
	}
}
