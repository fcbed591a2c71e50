package eval_test

import (
	"fmt"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/annolint/annolint/internal/eval"
	"github.com/annolint/annolint/internal/phptest"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

const classes = `<?php
	interface I { const OF_I = 'i'; }
	class P implements I { const NAME = 'p'; const TWICE = self::NAME . self::NAME; }
	class A extends P { const NAME = 'a'; const UP = parent::NAME . '/'; const LOOP = self::LOOP . 'x'; }
	class Orphan extends Lost {}
	class Text { function __toString() { return ''; } }
	enum Suit { case Hearts; }`

// open returns the table of the classes above, and the class A.
func open() (*symbols.Table, *php.Decl) {
	table := phptest.Project(map[string]string{"A.php": classes}).Symbols()
	return table, table.Decl("A")
}

func checkValues(t *testing.T, cases map[string]string) {
	t.Helper()
	table, class := open()
	for code, want := range cases {
		if got := fmt.Sprint(eval.Value(table, php.ParseValue(code), class)); got != want {
			t.Errorf("%s: got %s, want %s", code, got, want)
		}
	}
}

func TestAConcatenationKeepsTheOrderOfItsOperands(t *testing.T) {
	checkValues(t, map[string]string{
		"self::NAME . 'b'":               "'ab'",
		"'b' . self::NAME":               "'ba'",
		"self::NAME . 1 . P::NAME . -2":  "'a1p-2'",
		"'x' . (A::UP . A::class) . 'y'": "'xp/Ay'",
	})
}

func TestAConstantIsReadWhereItWasDeclared(t *testing.T) {
	checkValues(t, map[string]string{
		"A::TWICE": "'pp'", "A::OF_I": "'i'", "parent::NAME": "'p'", "self::class": "'A'", "Suit::Hearts": "new Suit()",
	})
}

func TestWhatCannotBeKnownHasNoValue(t *testing.T) {
	checkValues(t, map[string]string{
		"A::LOOP": "<nil>", "A::NONE . 'x'": "<nil>", "PHP_EOL": "<nil>", "A::NAME | 'b'": "<nil>",
	})
}

func TestAConstantIsCertainlyAbsentOnlyIfAllSourcesAreThere(t *testing.T) {
	table, _ := open()
	found := eval.FindConstant(table, "P", "NONE")
	slices.Sort(found.Others)
	if got := fmt.Sprint(found.Certain, found.Others); got != "true [NAME OF_I TWICE]" {
		t.Errorf("got %s", got)
	}
	if eval.FindConstant(table, "Orphan", "NONE").Certain {
		t.Error("a parent without source may declare it")
	}
}

func TestObjectsAndUnknownValuesFitByWhatIsKnown(t *testing.T) {
	table, class := open()
	for _, c := range []struct {
		code, declared string
		want           eval.Fit
	}{
		{"new A", "int|I", eval.Fits}, {"new A", "object", eval.Fits}, {"A::NONE", "", eval.Fits},
		{"new A", "string", eval.Mismatch}, {"new A", `Lib\B`, eval.Mismatch}, {"A::NAME", "int", eval.Mismatch},
		{"new Text", "string", eval.Unsure}, {"new Orphan", `Lib\B`, eval.Unsure},
		{"A::NONE", "int", eval.Unsure}, {"'strlen'", "callable", eval.Unsure},
	} {
		if _, got := eval.Coerce(table, php.ParseValue(c.code), c.declared, class); got != c.want {
			t.Errorf("%+v: got %v", c, got)
		}
	}
}

var scalars = []string{
	"true", "false", "0", "1", "-7", "0.0", "2.0", "1.5", "-0.25", "1e20", "1e-7", "1e14", "0.00001",
	"''", "'0'", "'1'", "'01'", "'1.5'", "'2.0'", "' 1'", "'1 '", "'1e2'", "'1x'", "'false'", "'99999999999999999999'",
}

// expectTrue has PHP work out each expression, with strict_types set to 0 or 1.
func expectTrue(t *testing.T, strict int, expressions []string) {
	t.Helper()
	phptest.Need(t, "php")
	script := fmt.Sprintf("<?php declare(strict_types=%d); error_reporting(0);\n", strict) +
		"function attempt($f, $v) { try { return $f($v); } catch (TypeError) { return 'throws'; } }\n"
	for _, expression := range expressions {
		script += fmt.Sprintf("if (!(%s)) echo %s, PHP_EOL;\n", expression, php.Quote(expression))
	}
	command := exec.Command("php", "-n")
	command.Stdin = strings.NewReader(script + "echo 'done';")
	if printed, err := command.CombinedOutput(); err != nil || string(printed) != "done" {
		t.Errorf("false in PHP (%v):\n%s", err, printed)
	}
}

// edges are where PHP changes how it writes a float, or whether it takes it for an integer.
var edges = []string{
	"-0.0", "0.0001", "-1.25e-10", "1.5e300", "1e999", "-1e999", "0.30000000000000004", "1e13", "99999999999999.9",
	"100000000000005.0", "100000000000015.0", "9223372036854775808.0", "'-1.5'", "'1e1000'",
}

func TestCoercionsAreThoseOfPHP(t *testing.T) {
	table, class := open()
	var loose, strict []string
	for _, declared := range []string{
		"int", "float", "string", "bool", "array", "iterable", "int|null", "int|float", "int|string",
		"int|bool", "float|string", "float|bool", "string|bool", "string|false", "int|string|bool",
	} {
		for _, code := range slices.Concat([]string{"null", "[]"}, scalars, edges) {
			value, fit := eval.Coerce(table, php.ParseValue(code), declared, class)
			call := fmt.Sprintf("attempt(fn(%s $v) => $v, %s)", declared, code)
			want := value.String()
			switch {
			case fit == eval.Mismatch:
				want = "'throws'"
			case value.Kind == php.Int && !strings.Contains(declared, "int"):
				want = "(float) " + want // an integer stays as it is written where a float is wanted
			}
			loose = append(loose, call+" === "+want)
			strict = append(strict, fmt.Sprintf("(%s !== 'throws') === %v", call, fit == eval.Fits))
		}
	}
	expectTrue(t, 0, loose)
	expectTrue(t, 1, strict)
}

func TestLooseEqualityIsThatOfPHP(t *testing.T) {
	var expressions []string
	for _, a := range scalars {
		for _, b := range scalars {
			equal := eval.LooselyEqual(php.ParseValue(a), php.ParseValue(b))
			expressions = append(expressions, fmt.Sprintf("(%s == %s) === %v", a, b, equal))
		}
	}
	expectTrue(t, 0, expressions)
}
