package script_test

import (
	"fmt"
	"regexp"
	"testing"

	"github.com/annolint/annolint/internal/project"
	"github.com/annolint/annolint/lint"
)

const part = `<?php
namespace App;

use Doctrine\ORM\Mapping as ORM;
use Symfony\Component\Routing\Annotation\Route;
use Symfony\Component\Validator\Constraints as Assert;

#[ORM\Entity]
final class Part extends Item implements Priced
{
    use Stamped;

    const LIMIT = 5;

    /** @Assert\All({@Assert\NotBlank}) */
    protected ?Item $tags;

    #[Route("/parts", name: "parts")]
    public static function show($id) {}

    #[Own(null, true, 1.5, [1, "a"], ["k" => 2, 3], self::LIMIT, Item::class, Far::AWAY, last: -1)]
    public $values;
}
`

var ancestors = map[string]string{
	"src/Item.php": `<?php namespace App;
#[\Doctrine\ORM\Mapping\MappedSuperclass]
class Item extends Record {}
class Record {}
interface Priced {}
trait Stamped {}`,
}

// names gives the tests short names for the parts of the file. It takes lines 2 to 7 of a script.
const names = `cls = file.declarations("class")[0]
tags = file.declarations("property")[0]
show = file.declarations("method")[0]
route = show.annotations[0]
every = tags.annotations[0]
own = file.annotations(r"App\Own")[0].arguments
`

// wantPrinted runs the plugin on part, and expects it to print one line.
func (p plugin) wantPrinted(t *testing.T, want string) {
	t.Helper()
	if _, _, err := p.run(t, part, ancestors); err != nil {
		t.Fatal(err)
	}
	want = "rules.star: " + want + "\n"
	if p.printed.String() != want {
		t.Errorf("got  %swant %s", p.printed, want)
	}
}

func TestArraysHaveTheKeysThatPHPGivesThem(t *testing.T) {
	for array, want := range map[string]string{
		`[5 => "a", "b"]`:                `{5: "a", 6: "b"}`,
		`["a", 0 => "b", "c"]`:           `{0: "b", 1: "c"}`,
		`[5 => "a", 2 => "b", "c"]`:      `{5: "a", 2: "b", 6: "c"}`,
		`[-5 => "a", "b"]`:               `{-5: "a", -4: "b"}`,
		`["5" => "a", "07" => "b", "c"]`: `{5: "a", "07": "b", 6: "c"}`,
		`[true => 1, 2.5 => 2, 3]`:       `{1: 1, 2: 2, 3: 3}`,
		`[null => "a", "b"]`:             `{"": "a", 0: "b"}`,
		`[self::LIMIT => "a", "b"]`:      `{5: "a", 6: "b"}`,
	} {
		p := mustLoad(t, checking(`print(file.annotations()[0].arguments[0])`), "")
		source := "<?php #[Own(" + array + ")] class A { const LIMIT = 5; }"
		if _, _, err := p.run(t, source, nil); err != nil {
			t.Fatal(err)
		}
		if got := p.printed.String(); got != "rules.star: "+want+"\n" {
			t.Errorf("%s: got %swant %s", array, got, want)
		}
	}
}

func TestExpressions(t *testing.T) {
	tests := []struct{ expression, want string }{
		{`matches("^a.c$", "abc"), matches("b", "abc"), matches("^b", "abc")`, `True True False`},
		{`constant(r"App\Role::ADMIN"), type(constant("A::class"))`, `App\Role::ADMIN code`},
		{`remove_annotation(route), type(remove_annotation(route))`, `remove_annotation(...) operation`},

		{`file.path, file.options, type(file)`, `src/Part.php {} file`},
		{`file.annotations()`, `[#[ORM\Entity], @Assert\All, @Assert\NotBlank, #[Route], #[Own]]`},
		{`file.annotations(r"\Symfony\Component\Validator\Constraint")`, `[@Assert\All, @Assert\NotBlank]`},
		{`[d.short_name for d in file.declarations()]`, `["Part", "LIMIT", "tags", "show", "id", "values"]`},
		{`file.declarations("property"), file.declarations("enum")`, `[App\Part::$tags, App\Part::$values] []`},
		{`file.find_class(r"\App\Item").line, file.find_class("Nowhere")`, `3 None`},
		{`file.find_class(r"App\Item").annotations[0].class_name`, `Doctrine\ORM\Mapping\MappedSuperclass`},

		{`type(cls), cls.kind, cls.name, cls.short_name, cls.line`, `declaration class App\Part Part 9`},
		{`tags.type, cls.type`, `App\Item|null None`},
		{`cls.modifiers, tags.modifiers, show.modifiers`, `["final"] ["protected"] ["public", "static"]`},
		{`cls.owner, show.owner, show.members[0].owner == show`, `None App\Part True`},
		{`[m.kind for m in cls.members]`, `["constant", "property", "method", "property"]`},
		{`tags.annotations, show.members[0].annotations`, `[@Assert\All] []`},
		{`cls.annotation(r"Doctrine\ORM\Mapping\Entity"), cls.annotation("Other")`, `#[ORM\Entity] None`},
		{`cls.parents, show.parents`, `["App\\Item", "App\\Record"] []`},
		{`cls.interfaces, cls.traits`, `["App\\Priced"] ["App\\Stamped"]`},
		{`cls.is_a(r"app\part"), cls.is_a(r"App\Record"), cls.is_a(r"App\Priced")`, `True True True`},
		{`cls.is_a("Other"), show.is_a("show")`, `False False`},

		{`type(every), every.name`, `annotation Assert\All`},
		{`every.class_name`, `Symfony\Component\Validator\Constraints\All`},
		{`every.is_a(r"Symfony\Component\Validator\Constraint"), every.is_a("Other")`, `True False`},
		{`every.spelling, route.spelling`, `annotation attribute`},
		{`[a.nested for a in file.annotations()]`, `[False, False, True, False, False]`},
		{`route.line, route.declaration == show, route == every, route != every`, `18 True False True`},
		{`route.arguments`, `{"path": "/parts", "name": "parts"}`},
		{`every.arguments`, `{"constraints": [@Assert\NotBlank]}`},
		{`own[0], own[1], own[2], own[3], own[4], own["last"]`, `None True 1.5 [1, "a"] {"k": 2, 0: 3} -1`},
		{`own[5], own[6], own[7], type(own[7])`, `5 App\Item App\Far::AWAY code`},

		// dir() and the fields are two lists in the code, and must agree.
		{`[n for o in (file, cls, route) for n in dir(o) if not hasattr(o, n)]`, `[]`},
	}
	for _, test := range tests {
		t.Run(test.expression, func(t *testing.T) {
			mustLoad(t, checking(names+"print("+test.expression+")"), "").wantPrinted(t, test.want)
		})
	}
}

func TestReport(t *testing.T) {
	tests := []struct{ call, at, help string }{
		{call: `file.report(cls, "100%")`, at: "Part"},
		{call: `file.report(route, "100%", help = "do this")`, at: "Route", help: "do this"},
		{call: `file.report(route, "100%", argument = "name")`, at: `name: "parts"`},
		{call: `file.report(route, "100%", argument = "host")`, at: "Route"},
	}
	for _, test := range tests {
		t.Run(test.call, func(t *testing.T) {
			d, _ := onlyFinding(t, names+test.call, part)
			at := d.File.Text(d.Span)
			if at != test.at || d.Message != "100%" || d.Help != test.help || d.Fix != nil {
				t.Errorf("got %q at %q, with the help %q and the fix %v", d.Message, at, d.Help, d.Fix)
			}
		})
	}
}

func onlyFinding(t *testing.T, body, source string) (*lint.Diagnostic, project.Scope) {
	t.Helper()
	result, scope, err := mustLoad(t, checking(body), "").run(t, source, nil)
	if err != nil || len(result.Diagnostics) != 1 {
		t.Fatalf("got %d findings and the error %v", len(result.Diagnostics), err)
	}
	return result.Diagnostics[0], scope
}

func TestErrorsInACheck(t *testing.T) {
	const (
		wrongPlace = "report: at must be an annotation or declaration of this file, not "
		rejected   = "report: the fix was rejected: "
		addUsage   = "add_annotation: arguments must be a dict or list of PHP values, " +
			`and spelling "annotation" or "attribute"`
	)
	tests := []struct{ statement, want string }{
		{`cls.colour`, `declaration has no .colour field or method`},
		{`cls < show`, `these have no order`},
		{`{route: 1}`, `this cannot be a key; use its name`},
		{`constant("1 + 1")`, `constant: "1 + 1" is not the name of one`},
		{`rename(cls, "A")`, `rename: for parameter annotation: got declaration, want annotation`},
		{`set_argument(route, "a", len)`, `builtin_function_or_method has no PHP value`},
		{`set_argument(route, "a", 1 << 70)`, `int has no PHP value`},
		{`l = []; l.append(l); set_argument(route, "a", l)`, `the value is nested too deeply`},
		{`matches("(", "a")`, "error parsing regexp: missing closing ): `(`"},
		{`add_annotation(cls, "A", 1)`, addUsage},
		{`add_annotation(cls, "A", spelling = "tag")`, addUsage},
		{`file.report(1, "m")`, wrongPlace + "1"},
		{`file.report(file.find_class(r"App\Item"), "m")`, wrongPlace + `App\Item`},
		{`file.report(cls, "m", fix = [1])`, rejected + "it must be an operation or a list of them, not int"},
		{`file.report(cls, "m", fix = rename(route, "a b"))`, rejected + `"a b" is not a class name`},
	}
	column := regexp.MustCompile(`^(rules.star:\d+):\d+`)
	for _, test := range tests {
		t.Run(test.statement, func(t *testing.T) {
			_, _, err := mustLoad(t, checking(names+test.statement), "").run(t, part, ancestors)
			got := column.ReplaceAllString(fmt.Sprint(err), "$1")
			want := "rules.star:8: " + test.want + " (rule r, checking src/Part.php)"
			if got != want {
				t.Errorf("got  %s\nwant %s", got, want)
			}
		})
	}
}
