package conformance

import (
	"fmt"
	"io/fs"
	"maps"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/annolint/annolint/internal/phptest"
	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/rewrite"
	"github.com/annolint/annolint/schema"
)

func readTree(t *testing.T, dir string) map[string]string {
	files := map[string]string{}
	err := fs.WalkDir(os.DirFS(dir), ".", func(path string, _ fs.DirEntry, err error) error {
		if source, _ := os.ReadFile(dir + "/" + path); strings.HasSuffix(path, ".php") {
			files[path] = string(source)
		}
		return err
	})
	if err != nil || len(files) == 0 {
		t.Fatalf("%s: %d files, %v", dir, len(files), err)
	}
	return files
}

func encoded(files map[string]string) map[string][]byte {
	sources := map[string][]byte{}
	for name, text := range files {
		sources[name] = []byte(text)
	}
	return sources
}

// seenByLibraries returns what real Doctrine and Symfony make of the files, by declaration.
func seenByLibraries(t *testing.T, files map[string]string, spelling php.Spelling) map[string]string {
	t.Helper()
	return phptest.Run[map[string]string](t, "testdata/metadata.php", map[string]any{"files": encoded(files), "spelling": spelling.String()})
}

func compare(t *testing.T, before, after map[string]string) {
	t.Helper()
	all := maps.Clone(before)
	maps.Copy(all, after)
	faults := 0
	for _, key := range slices.Sorted(maps.Keys(all)) {
		if before[key] != after[key] && !strings.HasPrefix(before[key], "throws") && faults < 5 {
			t.Errorf("%s:\nbefore %.600s\n after %.600s", key, before[key], after[key])
			faults++
		}
	}
}

// migrate converts everything or fails the test, and checks that a second run changes nothing.
func migrate(t *testing.T, files map[string]string, options rewrite.Options) map[string]string {
	t.Helper()
	result := rewrite.Migrate(phptest.Project(files), options)
	for _, d := range result.Diagnostics {
		if d.Severity == lint.Error {
			t.Fatalf("%s:%d: %s\n%s", d.File.Path, d.File.Line(d.Span.Start), d.Message, d.File.Text(d.File.LineAround(d.Span.Start)))
		}
	}
	after := phptest.Changed(files, result.Changes)
	if again := rewrite.Migrate(phptest.Project(after), options); len(again.Changes) > 0 {
		t.Errorf("a second run changes %s", again.Changes[0].Path)
	}
	if converted, _ := result.Totals(); converted == 0 {
		t.Error("nothing was converted")
	}
	return after
}

func thereAndBack(t *testing.T, files map[string]string) {
	t.Helper()
	before := seenByLibraries(t, files, php.Docblock)
	for key, seen := range before {
		if strings.HasPrefix(seen, "throws") {
			t.Fatalf("%s: %s", key, seen)
		}
	}
	attributes := migrate(t, files, rewrite.Options{To: php.Attribute, OwnClasses: true})
	compare(t, before, seenByLibraries(t, attributes, php.Attribute))
	back := migrate(t, attributes, rewrite.Options{To: php.Docblock, OwnClasses: true})
	compare(t, before, seenByLibraries(t, back, php.Docblock))
}

func TestFixturesKeepTheirMeaning(t *testing.T) {
	for _, dir := range []string{"../testdata/example", "../testdata/cases/convert/before", "../testdata/cases/own-classes/before", "testdata/orm", "testdata/own"} {
		t.Run(dir, func(t *testing.T) { thereAndBack(t, readTree(t, dir)) })
	}
}

func TestAttributesWrittenByOthersGoBack(t *testing.T) {
	files := readTree(t, "../testdata/cases/convert/answer")
	compare(t, seenByLibraries(t, files, php.Attribute), seenByLibraries(t, migrate(t, files, rewrite.Options{To: php.Docblock}), php.Docblock))
}

func TestKeepLeavesBothSpellingsWhole(t *testing.T) {
	files := readTree(t, "testdata/orm")
	before := seenByLibraries(t, files, php.Docblock)
	both := migrate(t, files, rewrite.Options{To: php.Attribute, Keep: true})
	compare(t, before, seenByLibraries(t, both, php.Docblock))
	compare(t, before, seenByLibraries(t, both, php.Attribute))
}

func TestOwnClassesStayAnnotationsWhileUsed(t *testing.T) {
	files := readTree(t, "testdata/own")
	both := migrate(t, files, rewrite.Options{To: php.Attribute, OwnClasses: true, Keep: true})
	compare(t, seenByLibraries(t, files, php.Docblock), seenByLibraries(t, both, php.Docblock))
}

// isPlausible rules out values that Symfony takes from an annotation, and rejects when it validates.
func isPlausible(parameter *schema.Parameter, value string) bool {
	switch {
	case parameter == nil:
		return true
	case parameter.Type == "bool|null":
		return value == "true" || value == "null"
	case slices.Contains([]string{"expression", "callback", "mimeTypes", "propertyPath"}, parameter.Name), strings.HasSuffix(parameter.Name, "PropertyPath"):
		return value == `"text"`
	case parameter.Name == "formats":
		return false // only Symfony's names for colour formats
	case parameter.Name == "maxSize":
		return value == "3"
	case parameter.Name == "groups":
		return value == `"text"` || value[0] == '{' || value == "null"
	}
	return parameter.Name != "exactly" || value[0] != '{'
}

// Every option of every constraint gets values of every type. What Symfony accepts must convert to an equal object.
func TestEveryConstraintOption(t *testing.T) {
	const namespace = `Symfony\Component\Validator\Constraints`
	index := phptest.Project(nil).Index
	needs := map[string]string{"Length": "max=9", "Count": "max=9", "Range": "max=9", "Regex": `pattern="/a/"`, "Type": `type="int"`, "Expression": `expression="1"`,
		"Callback": `callback="check"`, "All": "constraints={@A\\Blank}", "AtLeastOneOf": "constraints={@A\\Blank}", "Sequentially": "constraints={@A\\Blank}", "Collection": `fields={"a"=@A\Blank}`, "CardScheme": `schemes="VISA"`}
	var uses []string
	for _, name := range index.Siblings(namespace + `\X`) {
		s := index.Signature(namespace + `\` + name)
		if !s.Annotation || !s.Attribute || !s.AttributeTargets.Allows(8) {
			continue
		} else if s.Property("propertyPath") != nil && s.Parameter("value") != nil {
			needs[name] = "value=1"
		}
		for _, value := range []string{"3", `"text"`, "true", "null", "1.5", "{}", `{"a", "b"}`, `{"k"="v"}`, `{@A\NotNull}`} {
			if isPlausible(s.Parameter(s.UnnamedKey()), value) {
				uses = append(uses, fmt.Sprintf("%s(%s)", name, value), fmt.Sprintf(`%s(%s, groups="g", payload=1)`, name, value))
			}
			for _, property := range s.Properties {
				if parameter := s.Parameter(property.Name); isPlausible(parameter, value) && !strings.Contains(needs[name], property.Name+"=") {
					uses = append(uses, fmt.Sprintf("%s(%s)", name, strings.TrimPrefix(needs[name]+", "+property.Name+"="+value, ", ")))
				}
			}
		}
	}
	source := func(keep func(int) bool) map[string]string {
		files := map[string]string{}
		for i, use := range uses {
			if keep(i) {
				files[fmt.Sprint("C", i/200, ".php")] += fmt.Sprintf("    /** @A\\%s */\n    public $p%d;\n", use, i)
			}
		}
		for name, members := range files {
			files[name] = "<?php\ndeclare(strict_types=1);\nuse " + namespace + " as A;\nclass " + strings.TrimSuffix(name, ".php") + "\n{\n" + members + "}\n"
		}
		return files
	}
	before := seenByLibraries(t, source(func(int) bool { return true }), php.Docblock)
	accepted := source(func(i int) bool { return !strings.HasPrefix(before[fmt.Sprintf("C%d::$p%d", i/200, i)], "throws") })
	result := rewrite.Migrate(phptest.Project(accepted), rewrite.Options{To: php.Attribute})
	if converted, left := result.Totals(); converted < 2000 || left > converted/100 {
		t.Errorf("%d converted and %d left, such as: %s", converted, left, result.Diagnostics[0].Message)
	}
	maps.DeleteFunc(before, func(_, seen string) bool { return strings.HasPrefix(seen, "throws") })
	compare(t, before, seenByLibraries(t, phptest.Changed(accepted, result.Changes), php.Attribute))
}

type generator struct{ *rand.Rand }

func (g generator) pick(options ...string) string { return options[g.IntN(len(options))] }

func (g generator) text() string {
	return `"` + g.pick("a", "b c", `say ""x""`, "it's", `\d+\\`, "$5 {$x}", "é", "?>", "#[", "null", "007", "@Not(", "a,b") + `"`
}

// some joins a random choice of the entries, on one line or several.
func (g generator) some(always string, optional ...string) string {
	entries := slices.DeleteFunc(optional, func(string) bool { return g.IntN(2) == 0 })
	g.Shuffle(len(entries), func(i, j int) { entries[i], entries[j] = entries[j], entries[i] })
	if always != "" {
		entries = slices.Insert(entries, 0, always)
	}
	return strings.Join(entries, g.pick(", ", ",", ",\n     *     "))
}

func (g generator) value(depth int) string {
	if depth < 2 && g.IntN(3) == 0 {
		return "{" + g.some("", g.value(depth+1), g.text()+"="+g.value(depth+1), "7: "+g.value(depth+1)) + "}"
	}
	return g.pick(g.text(), g.text(), "-3", "1.50", "2e3", "true", "NULL", "self::LIMIT", "Target::class", "PHP_INT_SIZE")
}

func (g generator) constraint(depth int) string {
	if depth < 2 && g.IntN(4) == 0 {
		return `@Assert\` + g.pick("All", "Sequentially") + "({" + g.some(g.constraint(depth+1), g.constraint(depth+1)) + "})"
	}
	return `@Assert\` + g.pick("NotBlank("+g.some("", "message="+g.text(), "allowNull=true", "payload="+g.value(0))+")",
		"Length("+g.some("max="+g.pick("9", `"9"`, "self::LIMIT"), "min=1", "maxMessage="+g.text())+")",
		"Choice("+g.some("{"+g.some(g.text(), g.value(1))+"}", "multiple=true")+")", "Regex("+g.some(g.text(), "match=false")+")", "NotNull")
}

func (g generator) class(name string) string {
	doc := func(indent string, lines ...string) string {
		lines = slices.DeleteFunc(lines, func(line string) bool { return line == "" })
		return indent + "/**\n" + indent + " * " + strings.Join(lines, "\n"+indent+" * ") + "\n" + indent + " */\n"
	}
	joinColumn := func() string {
		return `@ORM\JoinColumn(` + g.some(`name="`+g.pick("x", "y", "z")+`"`, "nullable=false", `onDelete="CASCADE"`) + ")"
	}
	index := func(kind string) string {
		return `@ORM\` + kind + "(" + g.some(`columns={"id"}`, "name="+g.text(), "options={"+g.text()+"="+g.value(1)+"}") + ")"
	}
	return "<?php\n" + g.pick("", "declare(strict_types=1);\n") + "namespace Generated;\n\nuse Doctrine\\ORM\\Mapping as ORM;\nuse Symfony\\Component\\Routing\\Annotation\\Route;\n" +
		"use Symfony\\Component\\Serializer\\Annotation\\Groups;\nuse Symfony\\Component\\Validator\\Constraints as Assert;\n\n" +
		doc("", g.pick("", "Prose."), `@ORM\Entity`, `@ORM\Table(`+g.some("", `name="t"`, "indexes={"+g.some(index("Index"), index("Index"))+"}", "uniqueConstraints={"+index("UniqueConstraint")+"}")+")") +
		"class " + name + "\n{\n    const LIMIT = 5;\n\n" +
		doc("    ", `@ORM\Id`, `@ORM\Column(`+g.some("", `type="string"`, "length="+g.pick("5", `"5"`), "nullable="+g.pick("true", `"false"`, "0"), "options={"+g.text()+"="+g.value(0)+"}")+")",
			g.constraint(0), g.pick("", "@var int"), g.pick("", g.constraint(0)), g.pick("", `@Groups("a")`), g.pick("", `@Groups({"b", "c"})`), g.pick("", "@Own("+g.some(g.value(0), "more="+g.value(0))+")")) + "    public $id;\n\n" +
		doc("    ", g.pick(`@ORM\ManyToOne(targetEntity="Target")`, `@ORM\ManyToMany(targetEntity=Target::class)`),
			g.pick(joinColumn(), `@ORM\JoinColumns({`+g.some(joinColumn(), joinColumn())+"})", `@ORM\JoinTable(`+g.some("", `name="j"`, "joinColumns={"+joinColumn()+"}", "inverseJoinColumns={"+joinColumn()+"}")+")")) + "    public $other;\n\n" +
		doc("    ", "@Route("+g.some(g.pick(`"/a"`, `{"en"="/a", "nl"="/b"}`, `path="/a"`), "name="+g.text(), "methods="+g.pick(`"GET"`, `{"GET", "PUT"}`), "defaults={"+g.text()+"="+g.value(0)+"}", "priority=-1")+")") +
		"    public function show() {}\n}\n"
}

func TestGeneratedMetadataGoesThereAndBack(t *testing.T) {
	g := generator{rand.New(rand.NewPCG(7, 8))}
	files := map[string]string{"Own.php": "<?php\nnamespace Generated;\n\n/** @Annotation */\nclass Own\n{\n    public $first = 1;\n    public $more;\n}\n\nclass Target\n{\n}\n"}
	for i := range 300 {
		files[fmt.Sprint("C", i, ".php")] = g.class(fmt.Sprint("C", i))
	}
	thereAndBack(t, files)
}
