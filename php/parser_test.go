package php_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/annolint/annolint/php"
)

// outline lists each declaration with its docblock's text and its attributes.
func outline(file *php.File) string {
	var parts []string
	for _, decl := range file.Decls {
		text := decl.String()
		if doc := strings.Trim(file.Text(decl.Doc), "/* "); doc != "" {
			text += "=" + doc
		}
		for _, a := range decl.Attributes {
			text += "#" + a.Class
		}
		parts = append(parts, text)
	}
	return strings.Join(parts, " ")
}

type sourceCase struct{ source, want string }

var declarationCases = []sourceCase{
	{
		`namespace A; use B\{C, D as E}; /** c */ #[C, E\F] final class G { /** p */ var $p; }`,
		`A\G=c#B\C#B\D\F A\G::$p=p`,
	},
	{`namespace A { class B {} } namespace { function f(#[X] int|null &...$a) {} }`, `A\B f() f($a)#X`},
	{
		`/** lost */ /** kept */ abstract class A { /** m */ #[X] /** n */ abstract function m(); }`,
		`A=kept A::m()=n#X`,
	},
	{`class A { function f() { /** gone */ } public $p; }`, `A A::f() A::$p`},
	{`class A { /** x */ public $a = [1, 2], $b; const int C = 1, D = 2; }`, `A A::$a=x A::$b A::C A::D`},
	{
		`class A { /** p */ #[X(static function () { /** in */ })] public $p; #[X(/** q */ 1)] public $q; }`,
		`A {closure}() A::$p=p#X A::$q=q#X`,
	},
	{`enum E: string { /** c */ case A = 'a'; }`, `E E::A=c`},
	{
		`class A { function __construct(/** p */ private readonly (B&C)|null $p = new D(1)) {} }`,
		`A A::__construct() A::$p=p`,
	},
	{
		`class A { public private(set) int $p = 1 { #[X] get => 1; set(int $v) {} } }`,
		`A A::$p A::$p::get#X A::$p::set A::$p::set($v)`,
	},
	{
		`if (1) { class A {} } $x = new #[X] class(2) extends B {}; array_map(#[Y] fn($v) => 1, []);`,
		`A class@anonymous#X {closure}()#Y {closure}($v)`,
	},
	{`$a->class; A::class; f(class: 1); $b?->function(); enum($c); $d |> fn(...);`, ``},
	{"$s = <<<X\n class A {} {$a[\"}\"]}\nX; ?> class B {} <?php class C {} __halt_compiler(); }{", `C`},
	{
		`<<A(1 << 2), B>> <<C>> class D { @@E(3) @@F public $p; function f(<<G>> $a) {} }`,
		`D#A#B#C D::$p#E#F D::f() D::f($a)#G`,
	},
	{`$a = $b << C >> 1; @@f(); $c = ${'x'} <<D>> 2; @@g(1); function h() {}`, `h()`},
}

func TestDeclarations(t *testing.T) {
	for _, c := range declarationCases {
		file := php.Parse("", "<?php "+c.source)
		if got := outline(file); file.Err != nil || got != c.want {
			t.Errorf("%s\n got %s (%v)\nwant %s", c.source, got, file.Err, c.want)
		}
	}
}

func TestSyntaxErrors(t *testing.T) {
	cases := []sourceCase{
		{"<?php class A {\n function f() {\n", `2: this "{" is never closed`},
		{"<?php\n$a = 'x;", "2: this string is never closed"},
		{"<?php\n/** x", "2: this comment is never closed"},
		{"<?php f(]", `1: expected ")", found "]"`},
		{"<?php }", `1: this "}" closes nothing`},
		{"<?php class A { public $a = 1\n public $b; }", `2: expected ";", found "public"`},
		{"\xff\xfe<\x00?\x00", "1: the file is UTF-16 or UTF-32, which PHP does not run; save it as UTF-8"},
		{"<?php #[A(" + strings.Repeat("[", 300), "1: nested more than 200 levels deep"},
	}
	for _, c := range cases {
		file := php.Parse("", c.source)
		if file.Err == nil {
			t.Errorf("%.40q parses", c.source)
			continue
		}
		got := fmt.Sprintf("%d: %s", file.Line(file.Err.Span.Start), file.Err.Message)
		if got != c.want {
			t.Errorf("%.40q: got %s, want %s", c.source, got, c.want)
		}
	}
}

func TestValues(t *testing.T) {
	cases := []sourceCase{
		{
			`[0x1F, 0b11, 017, 1_000, -2.50, 1e3, 9223372036854775808]`,
			`[31, 3, 15, 1000, -2.50, 1e3, 9.223372036854776e+18]`,
		},
		{`array('a\'\\b' => "\x41\u{e9}\101\$\q")`, `['a\'\b' => 'AéA$\q']`},
		{"<<<'X'\n  a\n   b\n  X", `"a\n b"`},
		{
			`[B::C, \D::class, self::E, PHP_EOL, NULL, new B(x: 1)]`,
			`[N\Imported::C, D::class, self::E, PHP_EOL, null, new N\Imported(x: 1)]`,
		},
		{`'a' . B::C . 1 | 2`, `((('a' . N\Imported::C) . 1) | 2)`},
		{`1 ? "$a" : 3`, `1 ? "$a" : 3`},
	}
	for _, c := range cases {
		file := php.Parse("", `<?php namespace M; use N\Imported as B; #[A(`+c.source+`)] class C {}`)
		if file.Err != nil {
			t.Errorf("%s: %v", c.source, file.Err)
			continue
		}
		got := file.Decls[0].Attributes[0].Args[0].Value.String()
		if got != c.want {
			t.Errorf("%s: got %s, want %s", c.source, got, c.want)
		}
	}
}

func TestPositionsCountCharactersAndEveryLineEnd(t *testing.T) {
	file := php.Parse("", "\xef\xbb\xbf<?php é\r\né\ré\né x")
	var got [][2]int
	for _, offset := range []int{9, 13, 16, 22} {
		line, column := file.Position(offset)
		got = append(got, [2]int{line, column})
	}
	if want := [][2]int{{1, 7}, {2, 1}, {3, 1}, {4, 3}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func FuzzParse(f *testing.F) {
	for _, c := range declarationCases {
		f.Add("<?php " + c.source)
	}
	f.Add("<?php " + strings.Join(fragments, " "))
	f.Fuzz(func(t *testing.T, source string) {
		file := php.Parse("", source)
		if file.Err != nil {
			file.Position(file.Err.Span.Start)
			file.Text(file.Err.Span)
		}
		for _, decl := range file.Decls {
			_ = decl.String() + file.Text(decl.Span) + file.Text(decl.Doc) + file.Text(decl.Type) + file.Text(decl.Body)
			if value := decl.DefaultValue(); value != nil {
				_ = value.String()
			}
		}
		skimmed := php.Skim("", source, func(string, *php.Scope) bool { return false })
		hasAttributes := slices.ContainsFunc(file.Decls, func(d *php.Decl) bool { return len(d.Attributes) > 0 })
		if (skimmed == nil) != (file.Err != nil || hasAttributes) {
			t.Fatalf("Skim gives %v, and Parse the error %v", skimmed, file.Err)
		}
		sameClass := func(a, b *php.Decl) bool { return a.Name == b.Name && a.Extends == b.Extends }
		if skimmed != nil && !slices.EqualFunc(skimmed.Classes, file.Classes, sameClass) {
			t.Fatal("Skim and Parse find different classes")
		}
		if got := php.ParseValue(php.Quote(source)); got == nil || got.Text != source {
			t.Fatalf("Quote does not keep the text: %v", got)
		}
		if got := php.ParseValue(php.QuoteOnOneLine(source)); got == nil || got.Text != source {
			t.Fatalf("QuoteOnOneLine does not keep the text: %v", got)
		}
	})
}

func TestLineAroundAtAnyLength(t *testing.T) {
	for _, lineEnd := range []string{"\n", "\r\n", "\r"} {
		lines := []string{
			strings.Repeat("a", 700), "", strings.Repeat("b", 256), "c",
			strings.Repeat("d", 900), strings.Repeat("e", 600),
		}
		file, start := &php.File{Source: strings.Join(lines, lineEnd)}, 0
		for _, line := range lines {
			want := php.Span{Start: start, End: start + len(line)}
			for offset := want.Start; offset <= want.End; offset++ {
				if got := file.LineAround(offset); got != want {
					t.Fatalf("%q at %d: got %v, want %v", lineEnd, offset, got, want)
				}
			}
			start = want.End + len(lineEnd)
		}
	}
}

func TestAFileWithTooManyItemsIsAFinding(t *testing.T) {
	many := strings.Repeat("1,", 500_001)
	for _, source := range []string{"#[A([" + many + "])] class B {}", "/** @A({" + many + "}) */ class B {}"} {
		if file := php.Parse("A.php", "<?php "+source); file.Err == nil || !strings.Contains(file.Err.Message, "more than 500000") {
			t.Errorf("%.12s: got %v", source, file.Err)
		}
	}
	if file := php.Parse("A.php", "<?php return ["+many+"];"); file.Err != nil {
		t.Errorf("data in a statement costs no memory, and got %v", file.Err)
	}
}
