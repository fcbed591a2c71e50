package symbols_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/phptest"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

const (
	column   = `Doctrine\ORM\Mapping\Column`
	route    = `Symfony\Component\Routing\Annotation\Route`
	newRoute = `Symfony\Component\Routing\Attribute\Route`
)

// open returns the table of one file in the namespace App. The settings may be nil.
func open(source string, settings *config.Config) *symbols.Table {
	scope := phptest.Project(map[string]string{"A.php": "<?php namespace App; " + source})
	if settings != nil {
		*scope.Config = *settings
	}
	return symbols.New(scope.Sources, nil)
}

func at(pkg string, major, minor int) *config.Config {
	return &config.Config{Versions: map[string]config.Version{pkg: {major, minor}}}
}

func check(t *testing.T, want string, values ...any) {
	t.Helper()
	if got := strings.TrimSpace(fmt.Sprintln(values...)); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

const family = `
	interface I {} interface J extends I {}
	trait T { public $t; function __construct($ofTrait, ...$rest) {} }
	class P implements J { private $hidden; public $p, $own; function __construct($ofParent) {} static $f = 1; }
	class A extends P { use T; private $own; }
	class Orphan extends \Lost\Base {}
	class Hen extends Egg {} class Egg extends Hen {}`

func TestMembersAreInheritedInPHPsOrder(t *testing.T) {
	s := open(family, nil).Signature(`app\a`)
	var properties []string
	for _, property := range s.Properties {
		properties = append(properties, property.Name)
	}
	check(t, `App\A [own t p]`, s.Name, properties)
	check(t, `App\T [ofTrait] true`, s.Constructor.Name, s.ParameterNames(), s.Variadic())
	check(t, "1 true false", s.Fact("$f"), s.IsOwn(), s.Incomplete)
}

func TestTheHierarchyEndsAtCyclesAndMissingSources(t *testing.T) {
	table := open(family, nil)
	check(t, `[App\A App\T App\P]`, table.Lineage(table.Decl(`App\A`)))
	check(t, `[App\Hen App\Egg] 2`, table.Lineage(table.Decl(`App\Hen`)), len(table.Signature(`App\Hen`).Lineage))
	orphan := table.Decl(`App\Orphan`)
	check(t, `Lost\Base true`, table.UnknownBase(table.Lineage(orphan)), table.Signature(orphan.Name).Incomplete)
	parents, interfaces, traits := table.Ancestry(table.Decl(`App\A`))
	check(t, `[App\P] [App\J App\I] [App\T]`, parents, interfaces, traits)
	for class, want := range map[string]string{"A": "true true", "Hen": "false true", "Orphan": "false false"} {
		is, certain := table.IsA(`App\`+class, `App\I`)
		check(t, want, is, certain)
	}
	check(t, "true false", table.BuildsOn(orphan, `Lost\Base`), table.BuildsOn(orphan, orphan.Name))
}

func TestAClassIsMissingOnlyWhereItWouldBeFound(t *testing.T) {
	table := open(family, nil)
	for name, want := range map[string]bool{
		`App\A`: false, `App\B`: true, `Lost\Base`: false, column: false, column + "s": true,
	} {
		if got := table.Missing(name); got != want {
			t.Errorf("%s: got %v", name, got)
		}
	}
	check(t, "true false", table.IsUnimported("Hen"), table.IsUnimported("Fox"))
}

func TestASourceWinsOverTheCatalogue(t *testing.T) {
	table := open(`namespace Doctrine\ORM\Mapping; class Column { function __construct($patched) {} }`, nil)
	check(t, "[patched] false", table.Signature(column).ParameterNames(), table.Signature(column).IsOwn())
}

func TestAnAnnotationMeansWhatItDidWhenItWasLastRead(t *testing.T) {
	table := open("", at("doctrine/orm", 3, 1))
	now := table.Meant(&php.Annotation{Class: column, Spelling: php.Attribute})
	check(t, "false true", now.Annotation, now.HasDroppedAnnotations())
	check(t, "true", table.Meant(&php.Annotation{Class: column}).Annotation)
}

func TestAClassMovesOnlyFromItsVersionOn(t *testing.T) {
	check(t, route, open("", at("symfony/routing", 6, 3)).Signature(route).AttributeClass(route))
	check(t, newRoute, open("", at("symfony/routing", 6, 4)).Signature(route).AttributeClass(route))
	table := open("", nil)
	get := table.Signature(`OpenApi\Annotations\Get`)
	check(t, `OpenApi\Attributes\Get`, get.AttributeClass(get.Name))
	check(t, `OpenApi\Annotations\Get`, table.AnnotationClass(`OpenApi\Attributes\Get`))
}

func TestASubclassTakesItsLibrarysRulesButNotItsReasonToLeave(t *testing.T) {
	const queries = `Doctrine\ORM\Mapping\NamedQueries`
	table := open(`class A extends \`+queries+` {}`, nil)
	s := table.Signature(`App\A`)
	check(t, "doctrine-orm last setting true", s.Profile.Name, s.ReadsWhich(s.Decl), s.Both(), s.IsInherited())
	check(t, "", table.LeaveReason(s.Name, s))
	check(t, "named queries have no attribute form; move them to a repository", table.LeaveReason(queries, nil))
}

func TestOptionKeysComeFromTheProfile(t *testing.T) {
	table := open("", nil)
	s := table.Signature(`Symfony\Component\Validator\Constraints\Regex`)
	check(t, "pattern true false", s.UnnamedKey(), s.AcceptsKey("match"), s.AcceptsKey("Match"))
	check(t, "true true false", table.HasLibraryConstructor(s), s.TakesOptions("options"), s.TakesOptions("match"))
}

func TestAChildGoesInTheSlotOfItsClass(t *testing.T) {
	table := open("", nil)
	get := table.Signature(`OpenApi\Annotations\Get`)
	for child, want := range map[string]string{
		"Response":    "{responses true true} true",
		"RequestBody": "{requestBody false false} true",
		"Info":        "{ false false} false",
	} {
		slot, found := get.SlotFor(table.Signature(`OpenApi\Annotations\` + child))
		check(t, want, slot, found)
	}
	check(t, "true true false", get.TakesChildren(), get.IsChildKey("responses"), get.IsChildKey("path"))
}

func TestTheConfigurationSuppliesAClass(t *testing.T) {
	table := open("", &config.Config{Classes: []config.Class{{
		Name: `Lib\Old`, Attribute: `Lib\New`, Repeatable: new(true),
		Targets: []string{"class-constant", "annotation"}, Parameters: []string{"int $level = 1"},
	}}})
	s := table.Signature(`Lib\Old`)
	check(t, "true false true [{level int false false false 1}]", s.Annotation, s.Attribute, s.Repeatable, s.Parameters)
	check(t, "[CLASS_CONSTANT ANNOTATION] [CLASS_CONSTANT]", s.AnnotationTargets.Names(), s.AttributeTargets.Names())
	check(t, `Lib\New Lib\Old`, s.AttributeClass(s.Name), table.AnnotationClass(`Lib\New`))
	check(t, `[Lib\Old]`, table.MetadataNamed("old"))
}

func TestAMistakeInAConfiguredClassIsNamed(t *testing.T) {
	for want, class := range map[string]config.Class{
		`unknown target "metod"; did you mean "method"?`:          {Targets: []string{"metod"}},
		`"level" is not a PHP parameter such as "int $level = 1"`: {Parameters: []string{"level"}},
	} {
		err := symbols.CheckConfig(&config.Config{Classes: []config.Class{class}})
		if !strings.HasSuffix(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestTheConstructorDecidesHowDoctrineFillsAClass(t *testing.T) {
	for source, want := range map[string]symbols.Style{
		"*/ class A { function __construct() {} }":                             symbols.ByProperty,
		"*/ class A { function __construct($a) {} }":                           symbols.ByArray,
		"@NamedArgumentConstructor */ class A { function __construct($a) {} }": symbols.ByName,
	} {
		s := open("/** @Annotation "+source, nil).Signature(`App\A`)
		if s.Style() != want || s.TakesArray() != (want == symbols.ByArray) {
			t.Errorf("%s: got %v, %v", source, s.Style(), s.TakesArray())
		}
	}
}

func TestWithoutAVersionAClassMayBeAbsentOrDiffer(t *testing.T) {
	const recent = `Doctrine\ORM\Mapping\InverseJoinColumn`
	unknown := open("", &config.Config{})
	check(t, "true false", unknown.Signature(column).SurelyExists(), unknown.Signature(recent).SurelyExists())
	check(t, "true", len(unknown.OtherVersions(unknown.Signature(column), column)) > 0)
	known := open("", at("doctrine/orm", 2, 14))
	check(t, "true []", known.Signature(recent).SurelyExists(), known.OtherVersions(known.Signature(column), column))
}
