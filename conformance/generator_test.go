package conformance

import (
	"math/rand/v2"
	"slices"
	"strings"
)

// generator writes random PHP from a fixed seed, so that a failure can be repeated.
type generator struct{ *rand.Rand }

func (g generator) pick(options ...string) string { return options[g.IntN(len(options))] }

// text returns a string in Doctrine's syntax. Most of them are hard to carry into PHP code.
func (g generator) text() string {
	content := g.pick(
		"a", "b c", `say ""x""`, "it's", `\d+\\`, "$5 {$x}", "é", "?>", "#[", "null", "007", "@Not(", "a,b",
	)
	return `"` + content + `"`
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
	return g.pick(g.text(), g.text(), "-3", "1.50", "2e3", "true", "NULL",
		"self::LIMIT", "Target::class", "PHP_INT_SIZE")
}

func (g generator) constraint(depth int) string {
	if depth < 2 && g.IntN(4) == 0 {
		name := g.pick("All", "Sequentially")
		return `@Assert\` + name + "({" + g.some(g.constraint(depth+1), g.constraint(depth+1)) + "})"
	}
	return `@Assert\` + g.pick(
		"NotBlank("+g.some("", "message="+g.text(), "allowNull=true", "payload="+g.value(0))+")",
		"Length("+g.some("max="+g.pick("9", `"9"`, "self::LIMIT"), "min=1", "maxMessage="+g.text())+")",
		"Choice("+g.some("{"+g.some(g.text(), g.value(1))+"}", "multiple=true")+")",
		"Regex("+g.some(g.text(), "match=false")+")",
		"NotNull",
	)
}

// docblock writes the lines that are not empty.
func docblock(indent string, lines ...string) string {
	lines = slices.DeleteFunc(lines, func(line string) bool { return line == "" })
	return indent + "/**\n" + indent + " * " + strings.Join(lines, "\n"+indent+" * ") + "\n" + indent + " */\n"
}

const generatedImports = `namespace Generated;

use Doctrine\ORM\Mapping as ORM;
use Symfony\Component\Routing\Annotation\Route;
use Symfony\Component\Serializer\Annotation\Groups;
use Symfony\Component\Validator\Constraints as Assert;

`

// class returns an entity with a column, an association and a route.
func (g generator) class(name string) string {
	return "<?php\n" + g.pick("", "declare(strict_types=1);\n") + generatedImports +
		docblock("", g.pick("", "Prose."), `@ORM\Entity`, g.table()) +
		"class " + name + "\n{\n    const LIMIT = 5;\n\n" +
		g.idProperty() + "\n" +
		g.associationProperty() + "\n" +
		g.action() + "}\n"
}

func (g generator) table() string {
	indexes := "indexes={" + g.some(g.index("Index"), g.index("Index")) + "}"
	unique := "uniqueConstraints={" + g.index("UniqueConstraint") + "}"
	return `@ORM\Table(` + g.some("", `name="t"`, indexes, unique) + ")"
}

func (g generator) index(kind string) string {
	name := "name=" + g.text()
	options := "options={" + g.text() + "=" + g.value(1) + "}"
	return `@ORM\` + kind + "(" + g.some(`columns={"id"}`, name, options) + ")"
}

func (g generator) idProperty() string {
	length := "length=" + g.pick("5", `"5"`)
	nullable := "nullable=" + g.pick("true", `"false"`, "0")
	options := "options={" + g.text() + "=" + g.value(0) + "}"
	doc := docblock("    ",
		`@ORM\Id`,
		`@ORM\Column(`+g.some("", `type="string"`, length, nullable, options)+")",
		g.constraint(0),
		g.pick("", "@var int"),
		g.pick("", g.constraint(0)),
		g.pick("", `@Groups("a")`),
		g.pick("", `@Groups({"b", "c"})`),
		g.pick("", "@Own("+g.some(g.value(0), "more="+g.value(0))+")"),
	)
	return doc + "    public $id;\n"
}

func (g generator) associationProperty() string {
	association := g.pick(`@ORM\ManyToOne(targetEntity="Target")`, `@ORM\ManyToMany(targetEntity=Target::class)`)
	join := g.pick(g.joinColumn(), `@ORM\JoinColumns({`+g.some(g.joinColumn(), g.joinColumn())+"})", g.joinTable())
	return docblock("    ", association, join) + "    public $other;\n"
}

func (g generator) joinColumn() string {
	name := `name="` + g.pick("x", "y", "z") + `"`
	return `@ORM\JoinColumn(` + g.some(name, "nullable=false", `onDelete="CASCADE"`) + ")"
}

func (g generator) joinTable() string {
	own := "joinColumns={" + g.joinColumn() + "}"
	inverse := "inverseJoinColumns={" + g.joinColumn() + "}"
	return `@ORM\JoinTable(` + g.some("", `name="j"`, own, inverse) + ")"
}

func (g generator) action() string {
	arguments := g.some(
		g.pick(`"/a"`, `{"en"="/a", "nl"="/b"}`, `path="/a"`),
		"name="+g.text(),
		"methods="+g.pick(`"GET"`, `{"GET", "PUT"}`),
		"defaults={"+g.text()+"="+g.value(0)+"}",
		"priority=-1",
	)
	return docblock("    ", "@Route("+arguments+")") + "    public function show() {}\n"
}
