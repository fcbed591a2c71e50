package printer_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/annolint/annolint/internal/phptest"
	"github.com/annolint/annolint/internal/printer"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/textedit"
	"github.com/annolint/annolint/php"
)

// changed returns a file, without its opening tag, after one change to its last declaration.
func changed(t *testing.T, source string, fill func(*printer.Change)) string {
	t.Helper()
	scope := phptest.Project(map[string]string{"A.php": "<?php\n" + source})
	file, err := scope.File(scope.Paths[0])
	if err != nil {
		t.Fatal(err)
	}
	scope.Docblocks().Scan(file)
	var changes printer.Changes
	fill(changes.On(file.Decls[len(file.Decls)-1]))
	fix := printer.NewFile(scope.Project, file, changes.RemovedSpans()).Fix(&changes)
	return strings.TrimPrefix(textedit.Apply(scope.Symbols(), file, fix), "<?php\n")
}

func termOf(value *php.Value) *printer.Term {
	if value == nil {
		return nil
	}
	term := &printer.Term{Value: value}
	if value.Kind == php.Object {
		term.Call = &printer.Call{Class: value.Object.Class}
	}
	for _, item := range value.Items {
		term.Entries = append(term.Entries, printer.Entry{Key: termOf(item.Key), Value: termOf(item.Value)})
	}
	return term
}

func inBothSpellings(call *printer.Call) func(*printer.Change) {
	return func(c *printer.Change) {
		c.Attributes = []*printer.Call{call}
		c.Annotations = []*printer.Call{call}
	}
}

func TestValuesArePrintedInEachSpelling(t *testing.T) {
	for _, c := range []struct{ value, annotation, attribute string }{
		{`'a "b"'`, `"a ""b"""`, `'a "b"'`},
		{`'it\'s'`, `"it's"`, `"it's"`},
		{`'it\'s $a'`, `"it's $a"`, `'it\'s $a'`},
		{".5", "0.5", "0.5"},
		{"['k' => [1, null]]", `{"k"={1, null}}`, "['k' => [1, null]]"},
		{"new M", "@M", "new M()"},
		{`M\B::class`, `M\B::class`, `M\B::class`},
		{`Lib\B::C`, `\Lib\B::C`, `\Lib\B::C`},
		{"self::C", "self::C", "self::C"},
		{"PHP_EOL", "PHP_EOL", `\PHP_EOL`},
	} {
		const head = "namespace N; use M; "
		call := &printer.Call{Class: "M", Args: []printer.Argument{{Name: "v", Value: termOf(php.ParseValue(c.value))}}}
		got := changed(t, head+"class A {}", inBothSpellings(call))
		if want := head + "/** @M(v=" + c.annotation + ") */ #[M(v: " + c.attribute + ")] class A {}"; got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestLinesFollowTheStyleOfTheFile(t *testing.T) {
	one := termOf(php.ParseValue("1"))
	call := &printer.Call{Class: "M", Args: []printer.Argument{{Value: one, OnNewLine: true}, {Name: "b", Value: one}}}
	got := changed(t, "class A {\n\tpublic $p;\n}", inBothSpellings(call))
	want := "class A {\n\t/**\n\t * @M(\n\t *     1,\n\t *     b=1\n\t * )\n\t */\n" +
		"\t#[M(\n\t\t1,\n\t\tb: 1,\n\t)]\n\tpublic $p;\n}"
	if got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestAClassIsNamedInTheMannerOfItsOrigin(t *testing.T) {
	for before, want := range map[string]string{
		`use Old\M; /** @M */`:                 `use Fresh\M; #[M]`,
		`use Old\M as X; /** @X */`:            `use Fresh\M as X; #[X]`,
		`use Old as O; /** @O\M */`:            `use Fresh as O; #[O\M]`,
		`/** @\Old\M */`:                       `#[\Fresh\M]`,
		`use Fresh as F; use Old\M; /** @M */`: `use Fresh as F; #[F\M]`,
		`use Old\M; new M; /** @M */`:          `use Fresh\M as MAttribute; use Old\M; new M; #[MAttribute]`,
		`use Old as OA; OA\f(); /** @OA\M */`:  `use Fresh as OAT; use Old as OA; OA\f(); #[OAT\M]`,
	} {
		got := changed(t, "namespace N; "+before+" class A {}", func(c *printer.Change) {
			c.Removed = c.Decl.Annotations
			c.Attributes = []*printer.Call{{Class: `Fresh\M`, Origin: c.Removed[0]}}
		})
		if got != "namespace N; "+want+" class A {}" {
			t.Errorf("%s: got %s", before, got)
		}
	}
}

func TestARemovedAttributeTakesItsCommaOrBrackets(t *testing.T) {
	for before, want := range map[string]string{
		"#[X, B]\n": "#[B]\n", "#[B, X, X]\n": "#[B]\n", "#[X] #[X]\n": "", "#[X] #[B]\n#[X]\n": "#[B]\n",
	} {
		got := changed(t, before+"class A {}", func(c *printer.Change) {
			c.Removed = slices.DeleteFunc(slices.Clone(c.Decl.Attributes), func(a *php.Annotation) bool {
				return a.Name != "X"
			})
		})
		if got != want+"class A {}" {
			t.Errorf("%q: got %q", before, got)
		}
	}
}

func TestTheRowsOfATagLineUp(t *testing.T) {
	rows := &profiles.Tag{Name: "with", Rows: true}
	got := changed(t, "class A {}", func(c *printer.Change) {
		c.Annotations = []*printer.Call{
			{Tag: rows, TagValue: "[1]"}, {Tag: &profiles.Tag{Name: "test"}}, {Tag: rows, TagValue: "[2]"},
		}
	})
	if want := "/**\n * @with [1]\n *       [2]\n * @test\n */\nclass A {}"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestForPHP7AnAttributeIsExactlyOneLine(t *testing.T) {
	for before, want := range map[string]string{
		"#[A(\n  1, // one\n  2,\n)]\nclass B {}": "#[A(1, /* one */ 2)]\nclass B {}",
		"#[A] class B {}":                         "#[A]\nclass B {}",
		"#[A('a\nb')] // c\nclass B {}":           `#[A("a\nb")] // c` + "\nclass B {}",
		"function f(#[A] $a) {}":                  "function f(\n    #[A]\n    $a) {}",
	} {
		if got := printer.ForPHP7("A.php", "<?php\n"+before); got != "<?php\n"+want {
			t.Errorf("%q: got %q", before, got)
		}
	}
}

func TestPreReleaseAttributesGetTodaysBrackets(t *testing.T) {
	file := php.Parse("A.php", "<?php <<A, B(1)>> @@C #[D] class E {}")
	edits, count := printer.AllDraftEdits(file)
	got := textedit.Apply(phptest.Project(nil).Symbols(), file, &textedit.Fix{Edits: edits})
	if got != "<?php #[A, B(1)] #[C] #[D] class E {}" || count != 3 {
		t.Errorf("got %q and %d", got, count)
	}
}

func TestADocblockCannotHoldEveryValue(t *testing.T) {
	for code, want := range map[string]string{
		`"a\n"`:     "",
		"self::A":   "",
		"parent::A": `Doctrine cannot resolve "parent"`,
		"A | B":     "a docblock cannot hold an expression",
		"'*/'":      `a docblock cannot hold a string with "*/"`,
		`"\xff"`:    "a docblock cannot hold a string with control characters or bytes that are not UTF-8",
	} {
		if got, _ := printer.WhyNotInDocblock(php.ParseValue(code)); got != want {
			t.Errorf("%s: got %q, want %q", code, got, want)
		}
	}
}
