package conformance

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/annolint/annolint/internal/driver"
	"github.com/annolint/annolint/internal/phptest"
	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/rules"
)

const annotationClasses = `<?php
namespace Marks;

/** @Annotation @Target({"PROPERTY", "METHOD"}) */
class Filled
{
    /** @var string @Required */
    public $name;
    /** @var array<int> */
    public $sizes;
    /** @Enum({"a", "b", 3}) */
    public $side;
    public ?int $typed = null;
    protected $hidden;
}

/** @Annotation */
class Heir extends Filled
{
    /** @var Marks\Inner */
    public $inner;
}

/** @Annotation @Target("ANNOTATION") */
class Inner
{
}

/** @Annotation @NamedArgumentConstructor @Target({"CLASS", "PROPERTY"}) */
#[\Attribute(\Attribute::TARGET_CLASS | \Attribute::TARGET_PROPERTY)]
class Named
{
    const TEXT = 'text';
    public function __construct(
        string $name, int|float $size = 0, ?bool $on = null, array $list = [], Inner $inner = null
    ) {}
}

/** @Annotation @Attributes({@Attribute("name", type="string", required=true), @Attribute("size", type="int")}) */
class Arrayed
{
    public function __construct(array $values) {}
}

/** @Annotation */
class Based extends \Doctrine\Common\Annotations\Annotation
{
    public $name;
}

class Helper
{
}
`

type template struct {
	name string
	args [][2]string
}

var templates = []template{
	{`M\Filled`, [][2]string{{"name", `"x"`}, {"sizes", "{1, 2}"}, {"side", `"a"`}, {"typed", "1"}}},
	{`M\Heir`, [][2]string{{"name", `"x"`}, {"inner", `@M\Inner`}}},
	{`M\Named`, [][2]string{{"", `"x"`}, {"size", "1"}, {"on", "true"}, {"list", "{}"}, {"inner", `@M\Inner`}}},
	{`M\Arrayed`, [][2]string{{"name", `"x"`}, {"size", "1"}}},
	{`M\Based`, [][2]string{{"", `"x"`}, {"name", "1"}}},
	{`ORM\Column`, [][2]string{{"type", `"string"`}, {"length", "5"}, {"nullable", "true"}, {"options", "{}"}}},
	{`ORM\JoinColumn`, [][2]string{{"name", `"x"`}, {"unique", "false"}}},
	{`Assert\NotBlank`, [][2]string{{"message", `"x"`}, {"groups", `{"a"}`}}},
}

// mutant returns a class with one use of a template, in which up to two things are changed.
func (g generator) mutant(name string, spelling php.Spelling) string {
	t := templates[g.IntN(len(templates))]
	if spelling == php.Attribute {
		attributes := []template{templates[2], templates[5], templates[6]}
		t = attributes[g.IntN(len(attributes))]
	}
	class := t.name
	args := slices.Clone(t.args)
	imports := "use Marks as M;\n" +
		"use Doctrine\\ORM\\Mapping as ORM;\n" +
		"use Symfony\\Component\\Validator\\Constraints as Assert;\n"
	member := "%s\n    public $p;"
	for range g.IntN(3) {
		i := g.IntN(len(args))
		switch g.IntN(9) {
		case 0:
			lowered := strings.ToLower(class[:1]) + class[1:]
			class = g.pick(class+"s", `M\Helper`, `M\Inner`, php.ShortName(class), `\Marks\Named`, lowered)
		case 1:
			args[i][0] = g.pick("", "value", "name", "hidden", "Size", "side", "sizes")
		case 2, 3, 4:
			args[i][1] = g.pick(`"x"`, `"5"`, `"5 apples"`, `"false"`, "3", "2.0", "true", "null", "{}", `{"a"}`, "{1}",
				`@M\Inner`, `@M\Named("x")`, `M\Named::TEXT`, `M\Named::NONE`, `M\Helper::class`)
		case 5:
			args[i] = args[g.IntN(len(args))]
		case 6:
			args = args[:max(i, 1)]
		case 7:
			member = "%s\n    public function m() {}"
		case 8:
			imports = strings.Replace(imports, g.pick("use Marks", "use Doctrine", "use Symfony"), "// use", 1)
		}
	}
	return "<?php\n" + g.pick("", "declare(strict_types=1);\n") +
		"namespace Marks\\Uses;\n" + imports +
		"class " + name + "\n{\n    " + fmt.Sprintf(member, spell(class, args, spelling)) + "\n}\n"
}

// spell writes metadata whose arguments are given in Doctrine's syntax.
func spell(class string, args [][2]string, spelling php.Spelling) string {
	separator := "="
	if spelling == php.Attribute {
		separator = ": "
	}
	var written []string
	for _, arg := range args {
		if arg[0] == "" {
			written = append(written, arg[1])
		} else {
			written = append(written, arg[0]+separator+arg[1])
		}
	}
	list := strings.Join(written, ", ")
	if spelling == php.Attribute {
		return "#[" + class + "(" + strings.NewReplacer("{", "[", "}", "]", "@", "new ").Replace(list) + ")]"
	}
	return "/** @" + class + "(" + list + ") */"
}

// lint must report an error exactly where reading the metadata throws.
func TestLintAgreesWithTheReaders(t *testing.T) {
	g := generator{rand.New(rand.NewPCG(9, 10))}
	files := map[string]string{"Marks.php": annotationClasses}
	for i := range 4000 {
		spelling := php.Docblock
		if i%4 == 3 {
			spelling = php.Attribute
		}
		name := fmt.Sprint("C", i)
		files[name] = g.mutant(name, spelling)
	}
	scope := phptest.Project(files)
	selection, _ := driver.Select(rules.All(), scope.Config, nil, nil)
	result, err := driver.Run(scope, selection)
	if err != nil {
		t.Fatal(err)
	}
	reported := map[string]string{}
	for _, d := range result.Diagnostics {
		name := filepath.Base(d.File.Path)
		// The test reads every class. Lint cannot know that of one whose only annotation has a misspelt name.
		if d.Severity == lint.Error || d.Rule == "missing-import" {
			reported[name] = d.Message
		}
		// PHP refuses to compile these, which would end its whole run.
		isMalformed := d.Rule == "annotation-syntax" || strings.Contains(d.Message, "twice")
		if isMalformed && strings.Contains(d.File.Source, "#[") {
			delete(files, name)
		}
	}
	thrown := map[string]string{}
	for key, seen := range seenByLibraries(t, files, php.Attribute) {
		name, _, isMember := strings.Cut(php.ShortName(key), "::")
		if isMember && throws(seen) {
			thrown[name] = seen
		}
	}
	faults := 0
	for name, source := range files {
		// A tag that is like no annotation, and alone in its class, is rightly taken for another tool's.
		if strings.Contains(thrown[name], `"@Helper" in`) && strings.Contains(thrown[name], "never imported") {
			continue
		}
		if (reported[name] == "") != (thrown[name] == "") && faults < 8 {
			t.Errorf("%s\nlint: %s\nPHP:  %.300s", source, reported[name], thrown[name])
			faults++
		}
	}
	if len(thrown) < len(files)/5 || len(thrown) > len(files)*4/5 {
		t.Errorf("%d of %d mutants throw, so one side is hardly tested", len(thrown), len(files))
	}
}
