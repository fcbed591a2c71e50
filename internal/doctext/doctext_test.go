package doctext_test

import (
	"strings"
	"testing"

	"github.com/annolint/annolint/internal/doctext"
	"github.com/annolint/annolint/internal/textedit"
	"github.com/annolint/annolint/php"
)

func TestRemovingAnEntryLeavesATidyDocblock(t *testing.T) {
	for before, want := range map[string]string{
		"/** @X */\n":                               "",
		"/**\n * @X\n */\n\n":                       "",
		"/** @A @X @B */":                           "/** @A @B */",
		"/** @X, @B */":                             "/** @B */",
		"/**\n * Prose.\n *\n * @X\n */":            "/**\n * Prose.\n */",
		"/**\n * @X\n *\n * @B\n */":                "/**\n * @B\n */",
		"/**\n * Prose.\n *\n * @X\n *\n * @B\n */": "/**\n * Prose.\n *\n * @B\n */",
		"/**\r\n * @A\r\n * @X\r\n * @B\r\n */":     "/**\r\n * @A\r\n * @B\r\n */",
		"/**\n * @A\n * @X */":                      "/**\n * @A\n */",
		"/**\n * @X\n * )\n * @B\n */":              "/**\n * @B\n */",
	} {
		file := php.Parse("A.php", "<?php\n"+before+"class A {}")
		at := strings.Index(file.Source, "@X")
		cut := doctext.Cut(php.Span{Start: at, End: at + len("@X")})
		edit := doctext.Replacement(file, file.Decls[0].Doc, []textedit.Edit{cut})
		got := file.Source[:edit.Span.Start] + edit.Text + file.Source[edit.Span.End:]
		if got != "<?php\n"+want+"class A {}" {
			t.Errorf("%q: got %q", before, got)
		}
	}
}

func TestEntriesAreAddedOneToALine(t *testing.T) {
	for before, want := range map[string]string{
		"":                           "/**\n * @X\n * @Y\n */",
		"/** */":                     "/**\n * @X\n * @Y\n */",
		"/** Prose. */":              "/**\n * Prose.\n *\n * @X\n * @Y\n */",
		"/**\n * @A\n */":            "/**\n * @A\n * @X\n * @Y\n */",
		"/**\n * @A\n * @Ahead\n */": "/**\n * @A\n * @X\n * @Y\n * @Ahead\n */",
	} {
		if got := doctext.Add(before, []string{"@X", "@Y"}, "\n * ", "@Ahead"); got != want {
			t.Errorf("%q: got %q, want %q", before, got, want)
		}
	}
}

func TestEntriesAreAddedInline(t *testing.T) {
	for before, want := range map[string]string{"": "/** @X @Y */", "/** @A*/": "/** @A @X @Y */"} {
		if got := doctext.AddInline(before, []string{"@X", "@Y"}); got != want {
			t.Errorf("%q: got %q, want %q", before, got, want)
		}
	}
}

func TestMarginAndProseComeFromTheDeclaration(t *testing.T) {
	decl := php.Parse("A.php", "<?php\r\n\t/** One,\r\n\t * a@b.\r\n\t * @A no\r\n\t * no */ class A {}").Decls[0]
	margin, prose := doctext.Margin(decl), doctext.LeadingProse(decl)
	if margin != "\r\n\t * " || prose != "One, a@b." {
		t.Errorf("got %q and %q", margin, prose)
	}
}
