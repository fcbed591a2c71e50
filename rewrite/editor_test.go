package rewrite_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/annolint/annolint/internal/analysis"
	"github.com/annolint/annolint/internal/phptest"
	"github.com/annolint/annolint/internal/textedit"
	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/rewrite"
	"github.com/annolint/annolint/schema"
)

const definitions = `<?php namespace Lib;
	/** @Annotation @NamedArgumentConstructor */ #[\Attribute]
	class M { function __construct($a = 0, $b = 0, $c = 0) {} }
	/** @Annotation */ #[\Attribute] class Map { function __construct(array $values = []) {} }
	/** @Annotation */ class OnlyAnnotation {}
	#[\Attribute] class OnlyAttribute {}`

const head = `<?php use Lib as L; new L\M; `

// open returns a pass over a class with that metadata.
func open(t *testing.T, metadata string) *lint.Pass {
	t.Helper()
	scope := phptest.Project(map[string]string{"A.php": head + metadata + "class A {}", "Lib.php": definitions})
	file, err := scope.File(scope.Paths[0])
	if err != nil {
		t.Fatal(err)
	}
	return analysis.Sheets(scope.Project)(scope.Docblocks().Scan(file)).Pass(&lint.Rule{})
}

type operation func(*rewrite.Editor, *schema.Instance)

// edited returns the metadata after operations on the first, or why there is no fix.
func edited(t *testing.T, metadata string, operations ...operation) string {
	t.Helper()
	pass := open(t, metadata+" ")
	editor := rewrite.NewEditor(pass)
	for _, operate := range operations {
		operate(editor, pass.Instances()[0])
	}
	fix, err := editor.Fix()
	if fix == nil {
		return fmt.Sprint("no fix: ", err)
	}
	text := textedit.Apply(analysis.SymbolsOf(pass), pass.File, fix)
	return strings.TrimSpace(strings.TrimSuffix(strings.TrimPrefix(text, head), "class A {}"))
}

func set(key, code string) operation {
	return func(e *rewrite.Editor, in *schema.Instance) { e.SetArgument(in, key, php.ParseValue(code)) }
}

func unset(key string) operation {
	return func(e *rewrite.Editor, in *schema.Instance) { e.RemoveArgument(in, key) }
}

func renameKey(key, to string) operation {
	return func(e *rewrite.Editor, in *schema.Instance) { e.RenameArgument(in, key, to) }
}

func rename(class string) operation {
	return func(e *rewrite.Editor, in *schema.Instance) { e.Rename(in, class) }
}

func add(class string, spelling php.Spelling) operation {
	return func(e *rewrite.Editor, in *schema.Instance) {
		e.Add(in.Decl, class, []php.Argument{{Value: php.NewString("x")}}, spelling)
	}
}

func TestEachOperationWritesTheSpellingThatItFinds(t *testing.T) {
	for _, c := range []struct {
		before  string
		operate operation
		want    string
	}{
		{`#[L\M(0x1, 2)]`, set("b", "'x'"), `#[L\M(0x1, 'x')]`},
		{`/** @L\M(1) */`, set("c", "['k' => 1]"), `/** @L\M(1, c={"k"=1}) */`},
		{`#[L\M]`, set("a", `new Lib\M(b: 1)`), `#[L\M(a: new L\M(b: 1))]`},
		{`#[L\Map(['a' => 1])]`, set("b", "2"), `#[L\Map(['a' => 1, 'b' => 2])]`},
		{`#[L\M(1, 2, 3)]`, unset("b"), `#[L\M(1, c: 3)]`},
		{`/** @L\M(a=1) */`, unset("a"), `/** @L\M */`},
		{`#[L\M(1)]`, unset("c"), `#[L\M(1)]`},
		{`/** @L\M(1, 2) */`, renameKey("a", "c"), `/** @L\M(c=1, b=2) */`},
		{`#[L\M( 1 )]`, rename(`\Lib\Map`), `#[L\Map( 1 )]`},
		{`#[L\M, L\Map]`, (*rewrite.Editor).Remove, `#[L\Map]`},
		{`/** @L\M */`, (*rewrite.Editor).Remove, ""},
		{`#[L\M]`, add(`Lib\Map`, php.Attribute), `#[L\M] #[L\Map('x')]`},
		{`#[L\M]`, add(`Lib\Map`, php.Docblock), `/** @L\Map("x") */ #[L\M]`},
	} {
		if got := edited(t, c.before, c.operate); got != c.want {
			t.Errorf("%s: got %s, want %s", c.before, got, c.want)
		}
	}
}

func TestOperationsOnOneDocblockAddUp(t *testing.T) {
	got := edited(t, `/** @L\M(1) */`, set("b", "2"), rename(`Lib\Map`), add(`Lib\M`, php.Docblock))
	if want := `/** @L\Map(1, b=2) @L\M("x") */`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

// inside applies an operation to the annotation that is the value of a key.
func inside(t *testing.T, key string, operate operation) operation {
	return func(e *rewrite.Editor, in *schema.Instance) {
		operate(e, open(t, "").Bind(in.Value(key).Elements()[0].Object))
	}
}

func addWith(class string, spelling php.Spelling, names ...string) operation {
	return func(e *rewrite.Editor, in *schema.Instance) {
		var args []php.Argument
		for _, name := range names {
			args = append(args, php.Argument{Name: name, Value: php.ParseValue("1")})
		}
		e.Add(in.Decl, class, args, spelling)
	}
}

func TestOperationsThatMeetGiveTheRightTextOrAnError(t *testing.T) {
	remove := (*rewrite.Editor).Remove
	child := func(operate operation) operation { return inside(t, "a", operate) }
	const (
		replaced  = " is replaced or removed, so the annotation in it cannot be edited"
		misplaced = `no fix: Lib\M would get a positional argument after the named argument `
	)
	for _, c := range []struct {
		before     string
		operations []operation
		want       string
	}{
		{`#[L\M(1)]`, []operation{set("b", "2"), remove}, ""},
		{`#[L\M, L\Map]`, []operation{remove, rename(`Other\N`)}, `#[L\Map]`},
		{`/** @L\M(1) */`, []operation{rename(`Other\N`), remove}, ""},
		{`#[L\M(new L\M)]`, []operation{child(set("b", "2")), remove}, ""},

		{`#[L\M(new L\M)]`, []operation{set("b", "2"), child(set("c", "3"))}, `#[L\M(new L\M(c: 3), b: 2)]`},
		{`/** @L\M(@L\M) */`, []operation{child(set("c", "3")), set("b", "2")}, `/** @L\M(@L\M(c=3), b=2) */`},
		{
			`/** @L\M({@L\M(@L\M), 0}) */`,
			[]operation{renameKey("a", "b"), child(set("c", "3")), child(child(rename(`Lib\Map`)))},
			`/** @L\M(b={@L\M(@L\Map, c=3), 0}) */`,
		},
		{
			`#[L\M(new L\M)]`, []operation{child(set("c", "3")), set("a", "1")},
			`no fix: an argument of #[L\M]` + replaced,
		},

		{
			`#[L\M(1, b: 2)]`, []operation{renameKey("b", "a")},
			`no fix: #[L\M] already has the argument "a"; remove that one first`,
		},
		{`#[L\M(1, b: 2)]`, []operation{unset("a"), renameKey("b", "a")}, `#[L\M(a: 2)]`},
		{`#[L\M(b: 2)]`, []operation{renameKey("b", "b")}, `#[L\M(b: 2)]`},

		{`#[L\M]`, []operation{addWith(`Lib\M`, php.Attribute, "b", "")}, misplaced + `"b"`},
		{`#[L\M]`, []operation{addWith(`Lib\M`, php.Docblock, "b", "")}, misplaced + `"b"`},
		{`#[L\M(1, 2, 3, 4)]`, []operation{unset("a")}, misplaced + `"c"`},
		{`#[L\M]`, []operation{addWith(`Lib\Map`, php.Docblock, "b", "")}, `/** @L\Map(b=1, 1) */ #[L\M]`},
		{
			`#[L\M]`, []operation{addWith(`Lib\M`, php.Attribute, "b", "b")},
			`no fix: Lib\M would get the argument "b" twice`,
		},
	} {
		if got := edited(t, c.before, c.operations...); got != c.want {
			t.Errorf("%s: got %s, want %s", c.before, got, c.want)
		}
	}
}

func TestAClassOfTheSameNamespaceIsImportedOnlyWhereDoctrineNeedsIt(t *testing.T) {
	for _, c := range []struct {
		code, class string
		isImported  bool
	}{
		{"class A { public $a; }", `Lib\M`, false},
		{"interface A { function a(); }", `Lib\M`, false},
		// Doctrine reads a trait's members in the namespace of the class that uses it.
		{"trait A { public $a; }", `Lib\M`, true},
		// It looks in the namespace only for a class that exists, which is not known of this one.
		{"class A { public $a; }", `Lib\Unknown`, true},
	} {
		scope := phptest.Project(map[string]string{"A.php": "<?php namespace Lib; " + c.code, "Lib.php": definitions})
		file, err := scope.File(scope.Paths[0])
		if err != nil {
			t.Fatal(err)
		}
		pass := analysis.Sheets(scope.Project)(scope.Docblocks().Scan(file)).Pass(&lint.Rule{})
		editor := rewrite.NewEditor(pass)
		editor.Add(pass.File.Decls[1], c.class, nil, php.Docblock)
		fix, err := editor.Fix()
		if err != nil {
			t.Fatal(err)
		}
		if isImported := len(fix.Imports) > 0; isImported != c.isImported {
			t.Errorf("%s in %s: got the imports %v", c.class, c.code, fix.Imports)
		}
	}
}

func TestWhatCannotBeWrittenGivesNoFix(t *testing.T) {
	const length = `\Symfony\Component\Validator\Constraints\Length`
	for _, c := range []struct {
		before  string
		operate operation
		want    string
	}{
		{`#[L\M]`, rename("A B"), `"A B" is not a class name`},
		{`#[L\M(1)]`, renameKey("a", "b c"), `"b c" is not an argument name`},
		{`/** @L\M */`, set("a", "['*/']"), `a docblock cannot hold a string with "*/"`},
		{`/** @L\M */`, set("a", "[true => 1]"), "a docblock takes only strings, integers and constants as keys"},
		{`/** @L\M(1 */`, unset("a"), `@L\M is in another file, or not in a syntax that can be edited`},
		{"#[" + length + "(['min' => 1])]", unset("min"), "#[" + length + `] has "min" inside another argument`},
		{`#[L\M(1 /* why */)]`, set("b", "2"), "<nil>"},
	} {
		if got := edited(t, c.before, c.operate); got != "no fix: "+c.want {
			t.Errorf("%s: got %s, want %s", c.before, got, c.want)
		}
	}
}

func TestTheSpellingFollowsTheClassThenNeighboursThenSettings(t *testing.T) {
	for _, c := range []struct {
		metadata, class, configured string
		want                        php.Spelling
	}{
		{`#[L\M]`, `Lib\OnlyAnnotation`, "", php.Docblock},
		{`/** @L\M */`, `Lib\OnlyAttribute`, "", php.Attribute},
		{`/** @L\M */`, `Lib\M`, "attributes", php.Docblock},
		{`#[Attribute]`, `Lib\M`, "annotations", php.Docblock},
		{"", `Lib\M`, "", php.Attribute},
	} {
		pass := open(t, c.metadata)
		pass.Config.Lint.Spelling = c.configured
		if got := rewrite.NewEditor(pass).SpellingFor(pass.File.Decls[0], c.class); got != c.want {
			t.Errorf("%+v: got %v", c, got)
		}
	}
}
