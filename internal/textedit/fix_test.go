package textedit_test

import (
	"strings"
	"testing"

	"github.com/annolint/annolint/internal/phptest"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/internal/textedit"
	"github.com/annolint/annolint/php"
)

func open(source string) (*symbols.Table, *php.File) {
	return phptest.Project(map[string]string{"A.php": source}).Symbols(), php.Parse("A.php", source)
}

func spanOf(file *php.File, text string) php.Span {
	start := strings.LastIndex(file.Source, text)
	return php.Span{Start: start, End: start + len(text)}
}

func TestAFixThatMeetsAnEarlierOneIsPassedOverWhole(t *testing.T) {
	table, file := open("<?php abcdef;")
	replace := func(old, text string) *textedit.Fix { return textedit.Replace(spanOf(file, old), text) }
	twoEdits := &textedit.Fix{Edits: []textedit.Edit{textedit.Insert(12, "!"), textedit.Delete(6, 7)}}
	for want, fixes := range map[string][]*textedit.Fix{
		"<?php 2bcd1;":  {replace("ef", "1"), replace("a", "2")},
		"<?php a1def;":  {replace("bc", "1"), replace("cd", "2")},
		"<?php ab1ef;":  {replace("cd", "1"), replace("ab", "2"), replace("ef", "3")},
		"<?php bcdef!;": {twoEdits},
		"<?php 1bcdef;": {replace("a", "1"), twoEdits},
	} {
		if got := textedit.Apply(table, file, fixes...); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestAnImportGoesWhereAPersonWouldPutIt(t *testing.T) {
	for before, want := range map[string]string{
		"<?php\nuse A\\A;\nuse Z\\Z;\n":         "<?php\nuse A\\A;\nuse M\\M;\nuse Z\\Z;\n",
		"<?php\r\nuse A\\A; // a\r\n":           "<?php\r\nuse A\\A; // a\r\nuse M\\M;\r\n",
		"<?php use Z\\Z; f();":                  "<?php use M\\M; use Z\\Z; f();",
		"<?php\nuse M\\M;\n":                    "<?php\nuse M\\M;\n",
		"<?php\nuse Old\\M;\n":                  "<?php\nuse M\\M;\n",
		"<?php\nnamespace N;\n\nclass A {}":     "<?php\nnamespace N;\n\nuse M\\M;\n\nclass A {}",
		"<?php\nnamespace N {\n\tclass A {}\n}": "<?php\nnamespace N {\n\tuse M\\M;\n\n\tclass A {}\n}",
		"<?php\n/* Licence */\n\nclass A {}":    "<?php\n/* Licence */\n\nuse M\\M;\n\nclass A {}",
	} {
		table, file := open(before)
		request := func(name string) *textedit.Fix {
			scope := file.Scopes[len(file.Scopes)-1]
			return &textedit.Fix{Imports: []textedit.Import{{Scope: scope, Name: name, Alias: "M"}}}
		}
		if got := textedit.Apply(table, file, request(`M\M`), request(`M\M`), request(`Rival\M`)); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestAnImportGoesWithItsLastUse(t *testing.T) {
	for before, want := range map[string]string{
		"\n\nuse L\\M;\n\n":                       "\n\n",
		"use L\\{M, N}; ":                         "use L\\{N}; ",
		"use L\\{K, M}; ":                         "use L\\{K}; ",
		"use L\\M; $a->M; /** The M. @var $M */ ": "$a->M; /** The M. @var $M */ ",
		"use L\\M; new m; ":                       "use L\\M; new m; ",
		"use L\\M; /** @var M */ ":                "use L\\M; /** @var M */ ",
	} {
		table, file := open("<?php " + before + "#[M] class A {}")
		got := textedit.Apply(table, file, textedit.Replace(spanOf(file, "#[M] "), ""))
		if got != "<?php "+want+"class A {}" {
			t.Errorf("%q: got %q", before, got)
		}
	}
}

func TestAnImportStaysForATraitThatBorrowsIt(t *testing.T) {
	const source = `<?php use L\M; #[M] class A { use T; }`
	for head, want := range map[string]string{
		"":         `<?php use L\M; class A { use T; }`,
		`use L\M;`: `<?php class A { use T; }`,
	} {
		trait := "<?php " + head + " trait T { /** @M */ public $p; }"
		table := phptest.Project(map[string]string{"A.php": source, "T.php": trait}).Symbols()
		file := table.Decl("A").File
		if got := textedit.Apply(table, file, textedit.Replace(spanOf(file, "#[M] "), "")); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestASpanTakesItsLineOnlyIfItIsAloneThere(t *testing.T) {
	for source, want := range map[string]string{
		"a\r\n\tX \r\nb": "\tX \r\n", "a X  b": "X  ", "a  X \nb": "  X ", "a\n X": " X",
	} {
		file := php.Parse("A.php", source)
		if got := file.Text(textedit.WholeLines(file, spanOf(file, "X"))); got != want {
			t.Errorf("%q: got %q, want %q", source, got, want)
		}
	}
}
