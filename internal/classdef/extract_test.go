package classdef_test

import (
	"fmt"
	"reflect"
	"slices"
	"testing"

	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/php"
)

func extract(source string) *classdef.Class {
	return classdef.Extract(php.Parse("A.php", `<?php namespace App; use Attribute, Lib\Part; `+source).Classes[0])
}

func TestExtractReadsAWholeDefinition(t *testing.T) {
	got := extract(`
		/**
		 * @Annotation @NamedArgumentConstructor @Target({"CLASS", "ANNOTATION"})
		 * @Attributes({@Attribute("id", type="int", required=true)})
		 */
		abstract class A extends Part implements I {
			use T;
			const ONE = 1;
			static $table = ['a'];
			/** @Required @var string @Enum({"x", "y"}) */
			public $mode = 'x';
			/** @var int */
			protected ?int $size = null;
			function __construct(private Part $part, int $level = null, string ...$rest) {}
			function setFullName($name) {}
			private function setHidden($value) {}
			function key() { return 'mode'; }
			function computed() { return f(); }
		}`)
	got.Decl = nil
	want := &classdef.Class{
		Name: `App\A`, Parent: `Lib\Part`, Interfaces: []string{`App\I`}, Traits: []string{`App\T`}, Abstract: true,
		Annotation: true, NamedArguments: true, AnnotationTargets: classdef.OnClass | classdef.InAnnotation,
		Declared:       []classdef.Property{{Name: "id", DocType: "int", Required: true}},
		HasConstructor: true,
		Parameters: []classdef.Parameter{
			{Name: "part", Type: `Lib\Part`, Required: true},
			{Name: "level", Type: "int|null", DefaultsToNull: true},
			{Name: "rest", Type: "string", Variadic: true},
		},
		Properties: []classdef.Property{
			{Name: "mode", Public: true, HasValue: true, Default: "'x'", DocType: "string", Required: true, Enum: "['x', 'y']"},
			{Name: "size", Type: "int|null"},
			{Name: "part", Private: true, Type: `Lib\Part`},
		},
		Setters:   []string{"fullName"},
		Constants: map[string]string{"ONE": "1"},
		Facts:     map[string]string{"$table": "['a']", "key()": "'mode'", "computed()": "?"},
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got\n%+v\nwant\n%+v", got, want)
	}
}

func TestAttributeFlagsGiveTargetsAndRepeatability(t *testing.T) {
	for _, c := range []struct{ flags, want string }{
		{"", "[] false"},
		{"69", "[CLASS METHOD] true"},
		{"Attribute::TARGET_METHOD | Attribute::IS_REPEATABLE", "[METHOD] true"},
		{"Attribute::TARGET_ALL & 9", "[CLASS PROPERTY] false"},
		{"13 & ~Attribute::TARGET_CLASS", "[METHOD PROPERTY] false"},
		{"13 ^ 4", "[CLASS PROPERTY] false"},
		{"Other::FLAGS", "[CLASS FUNCTION METHOD PROPERTY CLASS_CONSTANT PARAMETER CONSTANT] true"},
	} {
		class := extract("#[Attribute(" + c.flags + ")] class A {}")
		if got := fmt.Sprint(class.AttributeTargets.Names(), class.Repeatable); got != c.want || !class.Attribute {
			t.Errorf("%s: got %s, want %s", c.flags, got, c.want)
		}
	}
}

func TestTypesAreQualified(t *testing.T) {
	for written, want := range map[string]string{
		"": "", "mixed": "", "?Part": `Lib\Part|null`, "INT | Own": `int|App\Own`,
		"self": "object", "(A&B)|null": "object|null",
	} {
		if got := extract("class A { public " + written + " $p; }").Properties[0].Type; got != want {
			t.Errorf("%s: got %q, want %q", written, got, want)
		}
	}
}

func TestEachDialectsMarkDeclaresMetadata(t *testing.T) {
	for source, want := range map[string]bool{
		"/** @Annotation */ class A {}":              true,
		"#[Attribute] class A {}":                    true,
		"/** @usage('class'=>true) */ class A {}":    true,
		"class SizeAnnotation extends Annotation {}": true,
		"class SizeAnnotation {}":                    false,
		"#[Part] class A {}":                         false,
	} {
		if got := classdef.DeclaresMetadata(extract(source).Decl); got != want {
			t.Errorf("%s: got %v", source, got)
		}
	}
}

func TestUsageCountsOnlyWhatIsTrue(t *testing.T) {
	got := *extract("/** @usage('class'=>false, 'method'=>true, 'inherited'=>true) */ class A {}").Usage
	if want := (classdef.Usage{Targets: classdef.OnMethod, Inherited: true, Span: got.Span}); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestAPromotedParameterIsAPropertyToo(t *testing.T) {
	var got []string
	for _, decl := range extract("class A { const C = 1; function __construct($a, public $b) {} }").Decl.File.Decls {
		got = append(got, classdef.TargetOf(decl).String())
	}
	want := []string{"on a class", "on a class constant", "on a method", "on a parameter",
		"on a property or on a parameter"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestPHPsOwnAttributesAreKnownInAnyCase(t *testing.T) {
	got := classdef.Builtin("sensitiveparameter")
	if got.Name != "SensitiveParameter" || !got.Attribute || got.AttributeTargets != classdef.OnParameter {
		t.Errorf("got %+v", got)
	}
	if classdef.Builtin(`App\Override`) != nil || classdef.IsBuiltin(`App\Override`) {
		t.Error("a class in a namespace counts as PHP's")
	}
}
