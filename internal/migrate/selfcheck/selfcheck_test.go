package selfcheck_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/annolint/annolint/internal/migrate/convert"
	"github.com/annolint/annolint/internal/migrate/job"
	"github.com/annolint/annolint/internal/migrate/plan"
	"github.com/annolint/annolint/internal/migrate/refusal"
	"github.com/annolint/annolint/internal/migrate/selfcheck"
	"github.com/annolint/annolint/internal/phptest"
	"github.com/annolint/annolint/php"
)

// conversion is a text, and a right result of converting it, which each test then spoils.
type conversion struct {
	options       job.Options
	before, after string
	// constructs is true if the constructor of the first class may grow.
	constructs bool
}

// check applies pairs of old and new text to the right result, and returns a line for each mismatch.
func (c conversion) check(t *testing.T, edits ...string) (lines []string) {
	t.Helper()
	text := c.after
	for pair := range slices.Chunk(edits, 2) {
		if strings.Count(text, pair[0]) != 1 {
			t.Fatalf("the text must have %q once", pair[0])
		}
		text = strings.Replace(text, pair[0], pair[1], 1)
	}
	j, errs := job.Load(phptest.Project(map[string]string{"A.php": c.before}), c.options)
	if len(errs) > 0 {
		t.Fatal(errs)
	}
	input := selfcheck.Conversion{Before: j.Files[0], Text: text}
	converter := &convert.Converter{To: j.To, PHP: j.PHP, Before: j.Project, After: j.Project}
	for _, g := range plan.Make(j, converter).Groups {
		if g.Asked {
			input.Outputs = append(input.Outputs, g.Outputs...)
			input.Edited = append(input.Edited, g.Decl)
		}
	}
	if c.constructs {
		input.Constructed = input.Before.Classes[:1]
	}
	for _, mismatch := range selfcheck.Check(j, j.Project, input) {
		lines = append(lines, describe(input.Before, mismatch))
	}
	return lines
}

// describe names the declaration, or else the text at fault, and marks what the user is asked to report.
func describe(file *php.File, mismatch selfcheck.Mismatch) string {
	line := "at " + file.Text(mismatch.At)
	if mismatch.Decl != nil {
		line = mismatch.Decl.Name
	}
	line += ": " + mismatch.Message
	if mismatch.Unparsable {
		line += " (unparsable)"
	}
	if mismatch.Help == refusal.ReportFault {
		line += " (fault)"
	}
	return line
}

const (
	opening = `<?php
namespace App;
use Doctrine\ORM\Mapping as ORM;
use Symfony\Component\Validator\Constraints as Assert;
use Lib\Clock;
use function Lib\now;
use const Lib\ZONE;
/** About A. */
class A {
`
	closing = `
	public $a;
	/** About b. */
	#[\Override]
	function b() {
		// why
		return [new Clock(1), new Helper, $this->Other, now(ZONE)];
	}
}`
	annotations = `/** @Assert\Regex("x") @Assert\Regex("y") @Assert\Length(min=1) @ORM\Column(name="n") */`
	staying     = `/** @ORM\Column(name="n") */`
	attributes  = `#[Assert\Regex('x')] #[Assert\Regex('y')] #[Assert\Length(min: 1)]`
	length      = `#[Assert\Length(min: 1)]`
)

var (
	forth = conversion{
		options: job.Options{To: php.Attribute, Only: []string{"validator"}},
		before:  opening + annotations + closing,
		after:   opening + staying + attributes + closing,
	}
	back = conversion{
		options: job.Options{To: php.Docblock},
		before:  forth.after,
		after:   forth.before,
	}
)

func TestRightTextsPass(t *testing.T) {
	expect(t, forth.check(t))
	expect(t, back.check(t))
	for name, edits := range map[string][]string{
		"white space":             {"return [", "return\n["},
		"another way to say it":   {`Regex('x')`, `Regex(pattern: "x")`},
		"another order of kinds":  {length, "", `#[Assert\Regex('x')]`, length + `#[Assert\Regex('x')]`},
		"one group of attributes": {`('x')] #[`, `('x'), `},
		"an import for an attribute": {
			`Assert\Length`, "Length", "use const", `use Symfony\Component\Validator\Constraints\Length; use const`,
		},
		"an import with the name of a property": {"use const", `use Lib\Other; use const`},
		"an import that means the same":         {"use const", `use App\Helper; use const`},
	} {
		t.Run(name, func(t *testing.T) { expect(t, forth.check(t, edits...)) })
	}
}

const differentLength = `a: @Assert\Length would not mean the same as an attribute (fault)`

func TestAChangedValueIsFoundAlthoughTheCountsAreEqual(t *testing.T) {
	expect(t, forth.check(t, "min: 1", "min: 2"), differentLength)
	expect(t, forth.check(t, "min: 1", "max: 1"), differentLength)
	expect(t, back.check(t, "min=1", "min=2"), `a: #[Assert\Length] would not mean the same as an annotation (fault)`)
}

func TestLostMetadataIsFound(t *testing.T) {
	expect(t, forth.check(t, length, ""), differentLength)
	expect(t, forth.check(t, length, "", `#[\Override]`, `#[\Override]`+length),
		`a: @Assert\Length would not mean the same as an attribute (fault)`,
		`b: converting this would wake #[Assert\Length], which is not read today`)
	expect(t, forth.check(t, staying, ""), `a: converting the rest would change how @ORM\Column is read`)
	expect(t, forth.check(t, `"n"`, `"m"`), `a: converting the rest would change how @ORM\Column is read`)
}

func TestAddedMetadataIsFound(t *testing.T) {
	expect(t, forth.check(t, length, length+length), differentLength)
	expect(t, forth.check(t, length, length+`#[Assert\Valid]`),
		`a: converting this would wake #[Assert\Valid], which is not read today`)
	expect(t, forth.check(t, `@ORM\Column`, `@Assert\Length(min=1) @ORM\Column`),
		`a: converting this would wake @Assert\Length, which is not read today`)
}

func TestAWokenAnnotationIsFound(t *testing.T) {
	c := forth
	c.before = strings.Replace(c.before, `"n")`, `"n") "a @ORM\Id b"`, 1)
	expect(t, c.check(t, `"n")`, `"n") "a @ORM\Id b"`))
	expect(t, c.check(t, `"n")`, `"n") @ORM\Id`), `a: converting this would wake @ORM\Id, which is not read today`)
}

func TestAnAnnotationThatDoctrineWouldNotSeeIsFound(t *testing.T) {
	c := conversion{
		options: back.options,
		before:  opening + `#[Assert\Regex('x')]` + closing,
		after:   opening + "/**\n * @see a rack\n * @Assert\\Regex(\"x\")\n */" + closing,
	}
	expect(t, c.check(t))
	expect(t, c.check(t, "a rack", `a 19" rack`),
		`a: Doctrine would not see @Assert\Regex in this docblock: a stray " before it opens a string that `+
			"swallows it")
}

func TestAnotherOrderWithinAKindIsFound(t *testing.T) {
	expect(t, forth.check(t, `('x')] #[Assert\Regex('y')`, `('y')] #[Assert\Regex('x')`),
		`a: @Assert\Regex would not mean the same as an attribute (fault)`)
}

func TestInvalidMetadataIsFound(t *testing.T) {
	expect(t, forth.check(t, "min: 1", "mni: 1"),
		`a: @Assert\Length would be invalid as an attribute: #[Assert\Length] has no argument "mni"`)
}

func TestKeepNeedsBothSpellings(t *testing.T) {
	c := forth
	c.options.Keep = true
	expect(t, c.check(t, staying, annotations))
	expect(t, c.check(t), `a: converting the rest would change how @Assert\Regex is read`)
}

func TestTextThatWouldBecomeADescriptionIsFound(t *testing.T) {
	const text = "<?php use OpenApi\\Annotations as OA;\n/**\n * @OA\\Schema\n *\n * Internal.\n */\nclass A {}"
	c := conversion{options: job.Options{To: php.Attribute}, before: text, after: text}
	expect(t, c.check(t, " * @OA\\Schema\n *\n", "", "class A", `#[\OpenApi\Attributes\Schema] class A`),
		`A: swagger-php would take the text below @OA\Schema for a description`)
}

const changesCode = ": converting this file would change the code here (fault)"

func TestAChangedTokenOrCommentIsFound(t *testing.T) {
	expect(t, forth.check(t, "Clock(1)", "Clock(2)"), "at 1"+changesCode)
	expect(t, forth.check(t, "public $a", "private $a"), "at public"+changesCode)
	expect(t, forth.check(t, "// why", "// how"), "at // why"+changesCode)
	expect(t, forth.check(t, "// why", ""), "at // why"+changesCode)
	expect(t, forth.check(t, "\t}\n}", "\t}\n} exit;"), "at "+changesCode)
}

func TestAChangeToAnotherDocblockIsFound(t *testing.T) {
	const want = "at /** About b. */: converting this file would change this docblock (fault)"
	expect(t, forth.check(t, "About b.", "About c."), want)
	expect(t, forth.check(t, "/** About b. */", ""), want)
	expect(t, forth.check(t, "About b.", "About A.", "About A. */\nclass", "About b. */\nclass"), want)
}

func TestAnImportThatChangesANameInTheCodeIsFound(t *testing.T) {
	expect(t, forth.check(t, `use Lib\Clock;`, `use Other\Clock;`),
		`at Clock: after converting this file, Clock would mean Other\Clock and not Lib\Clock (fault)`)
	expect(t, forth.check(t, `use Lib\Clock;`, ""),
		`at Clock: after converting this file, Clock would mean App\Clock and not Lib\Clock (fault)`)
	expect(t, forth.check(t, "use const", `use Lib\HELPER; use const`),
		`at Helper: after converting this file, Helper would mean Lib\HELPER and not App\Helper (fault)`)
}

func TestALostImportOfAFunctionOrConstantIsFound(t *testing.T) {
	const want = `at Lib\now: converting this file would lose the import of Lib\now (fault)`
	expect(t, forth.check(t, `use function Lib\now;`, ""), want)
	expect(t, forth.check(t, `Lib\now`, `Other\now`), want)
	expect(t, forth.check(t, `use const Lib\ZONE;`, ""),
		`at Lib\ZONE: converting this file would lose the import of Lib\ZONE (fault)`)
}

func TestAChangeToPHPsOwnAttributeIsFound(t *testing.T) {
	const want = `at \Override: converting this file would change #[\Override] (fault)`
	expect(t, forth.check(t, `#[\Override]`, ""), want)
	expect(t, forth.check(t, `#[\Override]`, `#[\ReturnTypeWillChange]`), want)
}

func TestAnAddedAttributeOfPHPIsFound(t *testing.T) {
	const adds = ": converting this file would add "
	expect(t, forth.check(t, length, length+`#[\Override]`), "at $a"+adds+`#[\Override] (fault)`)
	expect(t, forth.check(t, `#[\Override]`, `#[\Override, \Override]`), "at b"+adds+`#[\Override] (fault)`)
	expect(t, forth.check(t, "class A", `#[\Attribute] class A`), "at A"+adds+`#[\Attribute] (fault)`)
}

func TestAnAddedImportOfAFunctionOrConstantIsFound(t *testing.T) {
	const want = `at : converting this file would add an import of Lib\more (fault)`
	expect(t, forth.check(t, "use const", `use function Lib\more; use const`), want)
	expect(t, forth.check(t, "use const", `use const Lib\more; use const`), want)
}

// with replaces a text both before and after.
func (c conversion) with(old, text string) conversion {
	c.before = strings.Replace(c.before, old, text, 1)
	c.after = strings.Replace(c.after, old, text, 1)
	return c
}

func TestTextLostFromAnEditedDocblockIsFound(t *testing.T) {
	lost := func(c conversion, text, word string) {
		t.Helper()
		expect(t, c.check(t))
		got := c.check(t, text, "")
		want := `would lose "` + word + `" from this docblock (fault)`
		if len(got) != 1 || !strings.HasSuffix(got[0], want) {
			t.Errorf("got %q, want %s", got, want)
		}
	}
	for _, c := range []conversion{forth, back} {
		c = c.with(`/** @`, "/** The size.\n * @var int\n * @")
		lost(c, "@var int", "@var")
		lost(c, " int", "int")
		lost(c, "The size.", "The")
	}
}

func TestProseMayNameATagThatAClassCanLose(t *testing.T) {
	c := forth.with("About A.", "About `@Required(a=1)`.")
	c.before = strings.Replace(c.before, "`. */", "`.\n * @Assert\\Callback(\"b\")\n */", 1)
	expect(t, c.check(t, "class A", `#[Assert\Callback('b')] class A`))
}

func TestAnImportThatChangesATypeInADocblockIsFound(t *testing.T) {
	const imported = `use Symfony\Component\Validator\Constraints as Assert;`
	const want = `at Assert\Foo: after converting this file, Assert\Foo would mean App\Assert\Foo ` +
		`and not Symfony\Component\Validator\Constraints\Foo (fault)`
	check := func(text string) []string {
		c := forth.with("About b.", text)
		c.after = strings.ReplaceAll(c.after, `#[Assert`, `#[\Symfony\Component\Validator\Constraints`)
		return c.check(t, imported, "")
	}
	for _, text := range []string{
		`@var Assert\Foo`, `@param int | Assert\Foo[] $x`, `@phpstan-return array<int, Assert\Foo>`,
		"@return array{\n * a: Assert\\Foo\n * }", `@template T of Assert\Foo`, `{@see Assert\Foo::bar()}`,
	} {
		expect(t, check(text), want)
	}
	for _, text := range []string{
		`Assert it.`, `@return int Assert it.`, `@var \Assert\Foo`, `@var array{assert: int}`, `@param $Assert`,
	} {
		expect(t, check(text))
	}
}

func TestAnotherNamespaceIsFound(t *testing.T) {
	expect(t, forth.check(t, "\t}\n}", "\t}\n} namespace B;"),
		"at : converting this file would change its namespaces (fault)")
}

func TestAConstructorMayGrowButNotLoseCode(t *testing.T) {
	c := conversion{
		options:    job.Options{To: php.Attribute},
		before:     `<?php class A { function __construct() { first(); second(); } const B = 1; }`,
		after:      `<?php class A { function __construct($a) { first(); second(); $this->a = $a; } const B = 1; }`,
		constructs: true,
	}
	expect(t, c.check(t))
	expect(t, c.check(t, "second();", ""), "at second"+changesCode)
	expect(t, c.check(t, "first(); second();", "second(); first();"), "at second"+changesCode)
	expect(t, c.check(t, "B = 1", "B = 2"), "at 1"+changesCode)
	c.before = `<?php class A { const B = 1; }`
	expect(t, c.check(t))
	c.constructs = false
	expect(t, c.check(t), "at const"+changesCode)
}

func TestAnUnparsableTextIsFound(t *testing.T) {
	const message = ": the converted file would not parse (unparsable) (fault)"
	expect(t, forth.check(t, "min: 1)]", "min: 1]"), `App\A`+message, "a"+message, "b"+message)
}

func TestANameInAGrowingConstructorKeepsItsMeaning(t *testing.T) {
	const text = `<?php use Lib\Clock; class A { function __construct() { new Clock; } }`
	c := conversion{options: job.Options{To: php.Attribute}, before: text, after: text, constructs: true}
	expect(t, c.check(t, "Lib", "Other"), "at Clock"+changesCode)
}

func expect(t *testing.T, got []string, want ...string) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Errorf("\ngot  %q\nwant %q", got, want)
	}
}
