package migrate_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/annolint/annolint/internal/migrate"
	"github.com/annolint/annolint/internal/migrate/job"
	"github.com/annolint/annolint/internal/phptest"
	"github.com/annolint/annolint/internal/project"
	"github.com/annolint/annolint/internal/semver"
	"github.com/annolint/annolint/php"
)

type files = map[string]string

var (
	forth = job.Options{To: php.Attribute}
	back  = job.Options{To: php.Docblock}
)

const header = `<?php
use Doctrine\ORM\Mapping as ORM;
use Symfony\Component\Validator\Constraints as Assert;
`

func run(t *testing.T, scope project.Scope, options job.Options) migrate.Result {
	t.Helper()
	options.Display = filepath.Base
	result := migrate.Run(scope, options)
	if len(result.Errors) > 0 {
		t.Fatal(result.Errors)
	}
	return result
}

// convertsTo checks the text of every file after a run.
func convertsTo(t *testing.T, options job.Options, before, want files) migrate.Result {
	t.Helper()
	result := run(t, phptest.Project(before), options)
	for name, got := range phptest.Changed(before, result.Changes) {
		if got != want[name] {
			t.Errorf("%s is\n%s\nwant\n%s\n%q", name, got, want[name], findings(result))
		}
	}
	return result
}

func findings(result migrate.Result) (lines []string) {
	for _, d := range result.Diagnostics {
		place := fmt.Sprintf("%s:%d", filepath.Base(d.File.Path), d.File.Line(d.Span.Start))
		lines = append(lines, place+" "+d.Rule+": "+d.Message)
	}
	return lines
}

func counts(result migrate.Result) (lines []string) {
	for _, tally := range result.Libraries {
		lines = append(lines, fmt.Sprintf("%s: %d converted, %d left", tally.Name, tally.Converted, tally.Left))
	}
	return lines
}

func steps(result migrate.Result) (lines []string) {
	for _, step := range result.Steps {
		place := "anywhere"
		if step.Path != "" {
			place = fmt.Sprintf("%s:%d", filepath.Base(step.Path), step.Line)
		}
		lines = append(lines, step.Library+", "+place+": "+step.Advice)
	}
	return lines
}

func TestAFileConvertsThereAndBackToTheSameText(t *testing.T) {
	annotated := files{"A.php": header + `
/**
 * About A.
 *
 * @ORM\Entity
 */
class A
{
    /**
     * @ORM\Id
     * @Assert\NotNull(message="say ""it's""")
     * @ORM\Column(
     *     name="a",
     *     options={"default"=1.5}
     * )
     */
    public $a;
}
`}
	attributed := files{"A.php": header + `
/**
 * About A.
 */
#[ORM\Entity]
class A
{
    #[ORM\Id]
    #[Assert\NotNull(message: 'say "it\'s"')]
    #[ORM\Column(
        name: 'a',
        options: ['default' => 1.5],
    )]
    public $a;
}
`}
	result := convertsTo(t, forth, annotated, attributed)
	expect(t, findings(result))
	expect(t, counts(result), "doctrine-orm: 3 converted, 0 left", "symfony-validator: 1 converted, 0 left")
	convertsTo(t, back, attributed, annotated)
	expect(t, counts(convertsTo(t, forth, attributed, attributed)))
}

func TestImportsFollowAClassThatMoves(t *testing.T) {
	const text = "<?php\nuse Alpha;\n%s\nuse Zulu;\n\n%s\nclass A {}\n"
	before := fmt.Sprintf(text, `use Sensio\Bundle\FrameworkExtraBundle\Configuration\Route;`, `/** @Route("/") */`)
	after := fmt.Sprintf(text, `use Symfony\Component\Routing\Annotation\Route;`, `#[Route('/')]`)
	convertsTo(t, forth, files{"A.php": before}, files{"A.php": after})
}

func TestKeepAddsTheNewSpellingOnce(t *testing.T) {
	keep := job.Options{To: php.Attribute, Keep: true}
	both := files{"A.php": header + "/** @ORM\\Entity */\n#[ORM\\Entity]\nclass A {}"}
	convertsTo(t, keep, files{"A.php": header + "/** @ORM\\Entity */\nclass A {}"}, both)
	expect(t, counts(convertsTo(t, keep, both, both)))
}

// The stray quote hides @ORM\Column only while another annotation stands before it.
const wakesAnother = header + `class P {
/**
 * @ORM\Id
 * Fits a 19" rack.
 * @ORM\Column(name="id")
 */
public $id;
}`

func TestARefusalOfTheSelfCheckLeavesTheWholeUnitAndItsText(t *testing.T) {
	const child = header + "/** @ORM\\Entity */\nclass A extends P {\n%s\npublic $a;\n}"
	const other = header + "%s\nclass B {}"
	before := files{
		"A.php": fmt.Sprintf(child, `/** @Assert\NotNull */`),
		"B.php": fmt.Sprintf(other, `/** @ORM\Entity */`),
		"P.php": wakesAnother,
	}
	after := files{
		"A.php": fmt.Sprintf(child, `#[Assert\NotNull]`),
		"B.php": fmt.Sprintf(other, `#[ORM\Entity]`),
		"P.php": wakesAnother,
	}
	result := convertsTo(t, job.Options{To: php.Attribute, Partial: true}, before, after)
	expect(t, findings(result),
		"A.php:4 held-back: this must convert together with P.php:6, which is left",
		`P.php:6 left: converting this would wake @ORM\Column, which is not read today`,
		`P.php:8 dormant: @ORM\Column stays as it is, because Doctrine does not see it: a stray " before it `+
			"opens a string that swallows it")
	expect(t, counts(result), "doctrine-orm: 1 converted, 2 left", "symfony-validator: 1 converted, 0 left")
	expect(t, steps(result),
		`Doctrine ORM, anywhere: change the mapping type from "annotation" to "attribute" in the same `+
			"commit, or the ORM sees no entities",
		"Doctrine ORM, A.php:4: this is not converted yet, and is ignored once its directory is read in the "+
			"new spelling")

	after["B.php"] = before["B.php"]
	result = convertsTo(t, forth, before, after)
	expect(t, findings(result),
		"A.php:4 held-back: this must convert together with P.php:6, which is left",
		"B.php:4 held-back: one setting picks the spelling for all of Doctrine ORM, and P.php:6 is left",
		`P.php:6 left: converting this would wake @ORM\Column, which is not read today`,
		`P.php:8 dormant: @ORM\Column stays as it is, because Doctrine does not see it: a stray " before it `+
			"opens a string that swallows it")
	expect(t, counts(result), "doctrine-orm: 0 converted, 3 left", "symfony-validator: 1 converted, 0 left")
	expect(t, steps(result))
}

func TestABlockedOwnClassHasItsUsesPlannedAgain(t *testing.T) {
	// C's use stays, since it has two names, and a constructor would give its second value to $a.
	const uses = header + "/** @Tag(a=1) */\nclass B {\n%s\npublic $b;\n}\n" +
		"class C { /** @Tag(1, 2) */ public $c, $d; }"
	const class = "<?php\n/** @Annotation */\nclass Tag { public $a; public $value; }"
	result := convertsTo(t, job.Options{To: php.Attribute, OwnClasses: true},
		files{"B.php": fmt.Sprintf(uses, `/** @Assert\NotNull */`), "Tag.php": class},
		files{"B.php": fmt.Sprintf(uses, `#[Assert\NotNull]`), "Tag.php": class})
	const left = "an attribute applies to every name of this declaration, and a docblock to one"
	const blocked = "the class Tag stays as it is: its use at B.php:9 stays an annotation (" + left + "), " +
		"and would not mean the same with a constructor"
	expect(t, findings(result), "B.php:4 left: @Tag: "+blocked, "B.php:9 left: "+left, "Tag.php:3 left: "+blocked)
	expect(t, counts(result), "project: 0 converted, 2 left", "symfony-validator: 1 converted, 0 left")
}

func TestAnOwnClassConvertsWithItsUses(t *testing.T) {
	convertsTo(t, job.Options{To: php.Attribute, OwnClasses: true},
		files{"B.php": "<?php\n/** @Tag */\nclass B {}", "Tag.php": "<?php\n/** @Annotation */\nclass Tag {}"},
		files{"B.php": "<?php\n#[Tag]\nclass B {}", "Tag.php": "<?php\n#[Attribute]\nclass Tag {}"})
}

func TestTheReportHasNoticesSyntaxErrorsAndReaderCalls(t *testing.T) {
	result := run(t, phptest.Project(files{
		"A.php": header + `class A { /** @ORM\Column(nullable="false") */ public $a; }`,
		"B.php": "<?php\n/** @Broken */ class {",
		"C.php": "<?php\n$reader->getClassAnnotations($class);",
		"D.php": header + `/* @ORM\Entity */ class D {}`,
	}), forth)
	expect(t, findings(result),
		`A.php:4 coerced: @ORM\Column: the string "false" counts as true for "nullable", so it becomes true`,
		`B.php:2 php-syntax: this "{" is never closed`,
		"C.php:2 reader-call: this call of Doctrine's Reader::getClassAnnotations() does not see attributes",
		`D.php:4 dormant: @ORM\Entity stays as it is, because Doctrine does not see it: its comment does not `+
			`open with "/**" and a space`)
}

func TestAStepPointsAtTheLineOfItsSetting(t *testing.T) {
	scope := phptest.Project(files{"A.php": header + `/** @ORM\Entity */ class A {}`})
	scope.Composer.Root = t.TempDir()
	settings := strings.Join([]string{
		"routes:", "  type: annotation", "mappings:", "  App:", "    # type: annotation", "    type: annotation",
	}, "\n")
	dir := filepath.Join(scope.Composer.Root, "config")
	if err := os.Mkdir(dir, 0o777); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(filepath.Join(dir, "orm.yaml"), []byte(settings), 0o666); err != nil {
		t.Fatal(err)
	}
	expect(t, steps(run(t, scope, forth)),
		`Doctrine ORM, orm.yaml:6: change the mapping type from "annotation" to "attribute" in the same `+
			"commit, or the ORM sees no entities")
}

func TestAGuessedVersionOfPHPIsReported(t *testing.T) {
	scope := phptest.Project(files{"A.php": header + `/** @ORM\Entity */ class A {}`})
	expect(t, run(t, scope, forth).Assumptions)
	scope.Config.PHP = semver.Version{}
	expect(t, run(t, scope, forth).Assumptions, "PHP 8.1")
}

func TestResultsAddUpByLibrary(t *testing.T) {
	sum := migrate.Result{Libraries: []migrate.Tally{{Name: "b", Converted: 1, Left: 2}}, Assumptions: []string{"y"}}
	sum.Add(migrate.Result{
		Libraries:   []migrate.Tally{{Name: "a", Converted: 4}, {Name: "b", Converted: 8, Left: 16}},
		Assumptions: []string{"x", "y"},
	})
	expect(t, counts(sum), "a: 4 converted, 0 left", "b: 9 converted, 18 left")
	expect(t, sum.Assumptions, "x", "y")
	if converted, left := sum.Totals(); converted != 13 || left != 18 {
		t.Errorf("the totals are %d and %d, want 13 and 18", converted, left)
	}
}

func TestARefusalOfTheSelfCheckSparesTheOtherUnitsOfItsFile(t *testing.T) {
	const text = wakesAnother + "\nclass B {\n%s\npublic $b;\n}"
	convertsTo(t, forth,
		files{"A.php": fmt.Sprintf(text, `/** @Assert\NotNull */`)},
		files{"A.php": fmt.Sprintf(text, `#[Assert\NotNull]`)})
}

func TestAnOwnClassStaysAnAnnotationIfTheSelfCheckLeavesAUse(t *testing.T) {
	use := strings.Replace(wakesAnother, `@ORM\Id`, "@Tag", 1)
	convertsTo(t, job.Options{To: php.Attribute, OwnClasses: true},
		files{"P.php": use, "Tag.php": "<?php\n/** @Annotation */\nclass Tag {}"},
		files{"P.php": use, "Tag.php": "<?php\n/** @Annotation */\n#[Attribute]\nclass Tag {}"})
}

func TestAFormerAttributeGoesBeforeTheAnnotationsOfItsKind(t *testing.T) {
	const text = header + "class A {\n/**\n%s * @Assert\\Regex(\"b\")\n */\n%spublic $a;\n}"
	convertsTo(t, back,
		files{"A.php": fmt.Sprintf(text, "", "#[Assert\\Regex('a')]\n")},
		files{"A.php": fmt.Sprintf(text, " * @Assert\\Regex(\"a\")\n", "")})
}

func TestAnAttributeLeavesItsGroupWithItsComma(t *testing.T) {
	const text = header + "class A {\n%s\nfunction a() {}\n}"
	convertsTo(t, back,
		files{"A.php": fmt.Sprintf(text, `#[Assert\NotNull, \Override, Assert\IsTrue]`)},
		files{"A.php": fmt.Sprintf(text, "/**\n * @Assert\\NotNull\n * @Assert\\IsTrue\n */\n#[\\Override]")})
}

func TestAGlobalConstantStaysGlobalInANamespace(t *testing.T) {
	const text = "<?php\nnamespace App;\nuse Doctrine\\ORM\\Mapping\\Table;\n%s\nclass A {}"
	convertsTo(t, forth,
		files{"A.php": fmt.Sprintf(text, `/** @Table(name=PHP_OS) */`)},
		files{"A.php": fmt.Sprintf(text, `#[Table(name: \PHP_OS)]`)})
}

func TestAnImportGoesWithItsLastUse(t *testing.T) {
	const text = "<?php\nuse Doctrine\\ORM\\Mapping\\Index;\n%sclass A {}"
	convertsTo(t, forth,
		files{"A.php": fmt.Sprintf(text, "use Doctrine\\ORM\\Mapping\\Table;\n/** @Table(indexes={@Index}) */\n")},
		files{"A.php": fmt.Sprintf(text, "#[Index]\n")})
}

func expect(t *testing.T, got []string, want ...string) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Errorf("\ngot  %q\nwant %q", got, want)
	}
}
