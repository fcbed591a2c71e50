package calls

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/annolint/annolint/internal/phptest"
	"github.com/annolint/annolint/php"
)

const header = `<?php namespace App; use Doctrine\Common\Annotations\Reader; use Lib\{A, B, C}; `

// others holds the classes that the cases refer to.
const others = header + `
interface Names { const FIRST = A::class; }
interface Richer extends Reader {}
class Service {}
class Both implements Reader { function all($r) { return $r->getAttributes(); } }
abstract class Base {
	protected $wanted = B::class;
	protected Service $service;
	function load($x) { foreach ($this->fetch($x) as $a) { if ($a instanceof C) {} } }
	function keep($all) { return array_filter($all, fn ($a) => $a instanceof B); }
	function attributes(\ReflectionClass $x) { return $x->getAttributes(); }
}`

func callsIn(t testing.TB, source string) []Call {
	scope := phptest.Project(map[string]string{"Case.php": source, "Others.php": others})
	file, err := scope.File(filepath.Join(phptest.Root, "Case.php"))
	if err != nil {
		t.Fatal(err)
	}
	return InFile(scope.Symbols(), file)
}

// summary has one pair of brackets for each call.
func summary(calls []Call) string {
	var text strings.Builder
	for _, call := range calls {
		names := slices.Clone(call.Classes)
		for _, namespace := range call.Namespaces {
			names = append(names, namespace+`\*`)
		}
		fmt.Fprint(&text, names)
	}
	return text.String()
}

type example struct{ name, code, want string }

// ask and all are short for a singular and a plural call.
var shorthand = strings.NewReplacer("ask(", "getClassAnnotation($x, ", "all()", "getClassAnnotations($x)")

func (e example) source() string { return header + shorthand.Replace(e.code) }

func checkExamples(t *testing.T, examples []example) {
	for _, e := range examples {
		t.Run(e.name, func(t *testing.T) {
			if err := php.Parse("", e.source()).Err; err != nil {
				t.Fatal(err)
			}
			if got := summary(callsIn(t, e.source())); got != e.want {
				t.Errorf("got %s, want %s", got, e.want)
			}
		})
	}
}

var argumentExamples = []example{
	{"class", `$r->ask(A::class);`, `[Lib\A]`},
	{"any case, null-safe", `$r?-> /* ! */ GETmethodANNOTATION($x, A::CLASS);`, `[Lib\A]`},
	{"strings", `$r->ask('\Lib\A'); $r->ask("Lib\\B"); $r->ask('Plain');`, `[Lib\A][Lib\B][Plain]`},
	{"named", `$r->getClassAnnotation(annotationName: A::class, class: $x);`, `[Lib\A]`},
	{"constant", `class X { const N = 'Lib\\'; function f() { $r->ask(self::N . 'A'); } }`, `[Lib\A]`},
	{"constant elsewhere", `$r->ask(Names::FIRST);`, `[Lib\A]`},
	{"global constant", `const N = A::class; $r->ask(N);`, `[Lib\A]`},
	{"variable", `function f() { $n = A::class; $r->ask($n); } function g() { $n = B::class; }`, `[Lib\A]`},
	{"choice", `$r->ask($old ? A::class : $n ?? B::class);`, `[Lib\A Lib\B]`},
	{"property", `class X { private $n = A::class; function f() { $r->ask($this->n); } }`, `[Lib\A]`},
	{"static property", `class X { static $n = A::class; function f() { $r->ask(self::$n); } }`, `[Lib\A]`},
	{"inherited property", `class X extends Base { function f() { $r->ask($this->wanted); } }`, `[Lib\B]`},
	{"promoted", `class X { function __construct(private $n = A::class) { $r->ask($this->n); } }`, `[Lib\A]`},
	{"getter", `class X { function n() { return A::class; } function f() { $r->ask($this->n()); } }`, `[Lib\A]`},
	{"loop", `foreach ([A::class, B::class] as $n) { $r->ask($n); }`, `[Lib\A Lib\B]`},
	{"loop over keys", `foreach (array(A::class => B::class) as $n => $h) { $r->ask($n); }`, `[Lib\A]`},
	{"array_keys", `foreach (array_keys([A::class => B::class]) as $n) { $r->ask($n); }`, `[Lib\A]`},
	{"helper", `class X {
		function f() { $this->g(1, 'A'); $this->g(n: 'B', x: 1); }
		private function g($x, $n) { $r->ask("Lib\\{$n}"); }
	}`, `[Lib\A Lib\B]`},
	{"sprintf", `$r->ask(sprintf('%s\A', __NAMESPACE__));`, `[App\A]`},
	{"unknown ending", `$r->ask('Lib\Rules\\' . ucfirst($n));`, `[Lib\Rules\*]`},
	{"unknown", `$r->ask($n);`, `[]`},
	{"circular", `class X { const N = self::N . self::N; function f() { $n = $n; $r->ask(self::N ?? $n); } }`, `[]`},
}

func TestArguments(t *testing.T) { checkExamples(t, argumentExamples) }

var resultExamples = []example{
	{"instanceof", `foreach ($r->all() as $a) { $a instanceof A; $x instanceof B; }`, `[Lib\A]`},
	{"PHP's own class", `foreach ($r->all() as $a) { $a instanceof \Closure; }`, `[]`},
	{"is_a", `foreach ($r->all() as $a) { \is_a($a, 'Lib\A'); is_a($x, B::class); }`, `[Lib\A]`},
	{"comparison", `$s = $r->all(); A::class === get_class($s[0]) || $s[1]::class == B::class;`, `[Lib\A Lib\B]`},
	{"list", `foreach ($r->all() as $a) { in_array(get_class($a), [A::class, 'word']); }`, `[Lib\A]`},
	{"keys of a map", `$m = [A::class => B::class]; foreach ($r->all() as $a) { $m[$a::class]; }`, `[Lib\A]`},
	{"keys of the results", `$s = $r->all(); isset($s[A::class]); array_key_exists(B::class, $s);`, `[Lib\A Lib\B]`},
	{"switch", `foreach ($r->all() as $a) { switch ($a::class) { case A::class: f(B::class); } }`, `[Lib\A]`},
	{"match", `foreach ($r->all() as $a) { match ($a::class) { A::class, B::class => C::class }; }`, `[Lib\A Lib\B]`},
	{"prefix", `foreach ($r->all() as $a) { 0 === strpos(get_class($a), 'Lib\\Rules\\'); }`, `[Lib\Rules\*]`},
	{"pattern", `foreach ($r->all() as $a) { preg_match('/^Lib\\\\Rules\\\\\w+/', $a::class); }`, `[Lib\Rules\*]`},
	{"callback", `array_filter($r->all(), static fn ($a) => $a instanceof A); $x instanceof B;`, `[Lib\A]`},
	{"foreign filter", `Lists::only($r->all(), A::class);`, `[Lib\A]`},
	{"values of the annotation", `foreach ($r->all() as $a) { $a instanceof A && $a->rule instanceof B; }`, `[Lib\A]`},
	{"caller", `class X {
		function f() { foreach ($this->g() as $a) { $a instanceof A; } }
		function g() { $x instanceof B; yield from $r->all(); }
	}`, `[Lib\A]`},
	{"helper", `class X {
		function f() { $this->g($x, $r->all()); }
		function g($x, $s) { $x instanceof B; $s[0] instanceof A; }
	}`, `[Lib\A]`},
	{"parent's helper", `class X extends Base { function f() { $this->keep($r->all()); } }`, `[Lib\B]`},
	{"parent's call", `class X extends Base { function fetch($x) { return $r->all(); } }`, `[Lib\C]`},
	{"function before file", `function f() { g($r->all(), [A::class]); } $x instanceof B;`, `[Lib\A]`},
	{"file", `class X { const L = ['Lib\A' => 1, Service::class => 2]; function f() { $r->ask($n); } }`, `[Lib\A]`},
}

func TestResults(t *testing.T) { checkExamples(t, resultExamples) }

var fallbackExamples = []example{
	{"that class", `$x->getAttributes(A::class); $r->ask(A::class); $r->ask(B::class);`, `[][Lib\B]`},
	{"another method", `class X {
		function f() { $x->getAttributes(name: A::class); }
		function g() { $r->ask(A::class); }
	}`, `[]`},
	{"subclasses", `$x->getAttributes(Reader::class, 2); $r->ask(Both::class);`, `[]`},
	{"no subclasses", `$x->getAttributes(Reader::class); $r->ask(Both::class);`, `[App\Both]`},
	{"same argument", `function f($n) { $x->getAttributes($n); $r->ask($n) instanceof A; }`, `[]`},
	{"unfiltered", `function f() { $x->getAttributes(); $r->ask(A::class); }`, `[]`},
	{"helper", `class X extends Base { function f() { $this->attributes($x); $r->ask(A::class); } }`, `[]`},
	{"unfiltered elsewhere", `class X {
		function f(\ReflectionClass $x) { $x->getAttributes(); }
		function g() { $r->ask(A::class); }
	}`, `[Lib\A]`},
	{"filtered afterwards", `
		foreach ($x->getAttributes() as $a) { $a->getName() === A::class; }
		$r->ask(A::class); $r->ask(B::class);`, `[][Lib\B]`},
	{"not reflection", `function f() { $token->getAttributes(); $r->ask(A::class); }`, `[Lib\A]`},
}

func TestFallbacks(t *testing.T) { checkExamples(t, fallbackExamples) }

var receiverExamples = []example{
	{"this", `class X { function f() { $this->ask(A::class); } }`, ``},
	{"not code", `/* $r->all() */ f('$r->all()'); X::all(); $r->getClassAnnotations;`, ``},
	{"other arguments", `$r->getMethodAnnotations($class, $method); $r->getClassAnnotation();`, ``},
	{"other type", `function f(?Service $r) { $r->all(); }`, ``},
	{"subtype", `function f(Richer $r) { $r->all(); }`, `[]`},
	{"union", `function f(Service|Reader $r) { $r->all(); }`, `[]`},
	{"type without source", `function f(C $r, object $o) { $r->all(); $o->all(); }`, `[][]`},
	{"both spellings", `function f(Both $r) { $r->all(); (new Both())->all(); }`, ``},
	{"inherited", `class X extends Base { function f() { $r = $this->service; $r->all(); } }`, ``},
	{"var tag", `class X { /** @var Service */ private $r; function f() { $this->r->all(); } }`, ``},
	{"getter", `class X { function r(): Service {} function f() { $this->r()->all(); } }`, ``},
	{"injected", `class X { private $r; function __construct(Service $r) { $this->r = $r; $this->r->all(); } }`, ``},
	{"promoted", `class X { function __construct(private Reader $r) { $this->r->all(); } }`, `[]`},
	{"wrapped", `class X { private Reader $r; function f($r) { $this->r = new Both($r); $this->r->all(); } }`, ``},
	{"sometimes wrapped", `function f(Reader $r) { if ($x) { $r = new Both($r); } $r->all(); }`, `[]`},
	{"decorator", `class X implements Reader {
		const L = [A::class];
		function getClassAnnotation($x, $n) { return $this->r->ask($n); }
	}`, `[]`},
}

func TestReceivers(t *testing.T) { checkExamples(t, receiverExamples) }

func TestSpanIsTheMethodsName(t *testing.T) {
	calls := callsIn(t, `<?php $r->getFunctionAnnotations($f);`)
	if len(calls) != 1 || calls[0].Span != (php.Span{Start: 10, End: 32}) || calls[0].Package != "" {
		t.Errorf("got %+v", calls)
	}
}

func TestAttributeCalls(t *testing.T) {
	for source, want := range map[string][]php.Span{
		`<?php $r?->getAttributes(); // Reflection`:     {{Start: 11, End: 24}},
		`<?php $request->getAttributes();`:              nil,
		`<?php getAttributes(new ReflectionClass($x));`: nil,
	} {
		if got := AttributeCalls(php.Parse("", source)); !slices.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", source, got, want)
		}
	}
}

func TestIsBothReader(t *testing.T) {
	var got []string
	for _, decl := range php.Parse("", others+`class Plain implements Reader {}`).Decls {
		if IsBothReader(decl) {
			got = append(got, decl.Name)
		}
	}
	if !slices.Equal(got, []string{`App\Both`}) {
		t.Errorf("got %v", got)
	}
}

func TestMention(t *testing.T) {
	for code, want := range map[string]string{
		`new A();`:                              `A`,
		`use Lib\A as Z; Z::create();`:          `Z`,
		`f(\lib\a::class);`:                     `\lib\a`,
		`class X extends A {}`:                  `A`,
		`f('Lib\A');`:                           `'Lib\A'`,
		`f("\\Lib\\A::create");`:                `"\\Lib\\A::create"`,
		`/** A */ // new A`:                     ``,
		`f('Lib\AB', 'My\Lib\A', 'A');`:         ``,
		`$x->A; X::A; A(); enum E { case A=1;}`: ``,
		`namespace Lib; class A {}`:             ``,
	} {
		file := php.Parse("", header+code)
		at, found := Mention(file, `Lib\A`)
		if got := file.Text(at); got != want || found != (want != "") {
			t.Errorf("%s: got %q, want %q", code, got, want)
		}
	}
}

func FuzzInFile(f *testing.F) {
	for _, e := range slices.Concat(argumentExamples, resultExamples, fallbackExamples, receiverExamples) {
		f.Add(e.source())
	}
	f.Fuzz(func(t *testing.T, source string) {
		for _, call := range callsIn(t, source) {
			if name := call.File.Text(call.Span); !isReaderMethod(strings.ToLower(name)) {
				t.Errorf("%q is no method of the Reader", name)
			}
			for _, name := range slices.Concat(call.Classes, call.Namespaces) {
				if !php.IsClassName(name) || name[0] == '\\' {
					t.Errorf("%q is no qualified name", name)
				}
			}
		}
		Mention(php.Parse("", source), `Lib\A`)
	})
}

func TestOfReflectionFindsCallsThatSeeOnlyAttributes(t *testing.T) {
	for code, want := range map[string]string{
		`function f($r) { return $r->getAttributes(A::class); }`:                                    `[Lib\A]`,
		`function f($r) { return $r->getAttributes(); }`:                                            ``,
		`function f($r, $d) { return $r->getAttributes(A::class) ?: $d->getClassAnnotations($r); }`: ``,
	} {
		scope := phptest.Project(map[string]string{"Case.php": header + code})
		file, err := scope.File(filepath.Join(phptest.Root, "Case.php"))
		if err != nil {
			t.Fatal(err)
		}
		if got := summary(OfReflection(scope.Symbols(), file)); got != want {
			t.Errorf("%s: got %s, want %s", code, got, want)
		}
	}
}
