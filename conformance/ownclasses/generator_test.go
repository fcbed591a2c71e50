package ownclasses

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// sample is one class called Tag, with what it builds on, in a namespace of its own.
type sample struct {
	namespace, classes string
	strictUses         bool
	// uses holds annotations or attributes, each for a property of its own.
	uses []string
	// isMade is true if the code has "new Tag()".
	isMade bool
}

type generator struct{ *rand.Rand }

func (g generator) pick(options ...string) string { return options[g.IntN(len(options))] }

func (g generator) oneIn(n int) bool { return g.IntN(n) == 0 }

// kind is a sort of value, with the ways to declare and to write it.
type kind struct{ docTypes, types, defaults, values, enums []string }

var kinds = []kind{
	{
		docTypes: []string{"string", "string", "string|null", "mixed"},
		types:    []string{"string", "?string", "string|int", "mixed"},
		defaults: []string{"''", "'a'", "self::WORD"},
		values:   []string{`"a"`, `"b"`, `"a"`, `"z"`, `""`, "Names::WORD", "5"},
		enums:    []string{`{"a", "b"}`, `{"a", "b", "word"}`, `value={"a", "b"}, literal={"a"="A"}`},
	},
	{
		docTypes: []string{"int", "integer"},
		types:    []string{"int", "?int", "int|null"},
		defaults: []string{"0", "2", "1 + 2"},
		values:   []string{"1", "2", "0", `"2"`, "Names::TWO"},
		enums:    []string{"{1, 2}", `{"1", "2"}`},
	},
	{
		docTypes: []string{"bool", "boolean", "Boolean"},
		types:    []string{"bool", "?bool"},
		defaults: []string{"true", "false"},
		values:   []string{"true", "false", "false", `"false"`, "1"},
		enums:    []string{"{true}"},
	},
	{
		docTypes: []string{"float", "double"},
		types:    []string{"float", "?float"},
		defaults: []string{"1.5", "1"},
		values:   []string{"1.5", "2.0", "2"},
		enums:    []string{"{1.5, 2}"},
	},
	{
		docTypes: []string{"array", "array<string>", "string[]", "string[]|null", "list<string>", "array<int>"},
		types:    []string{"array", "?array", "iterable"},
		defaults: []string{"[]", "['a']", "[self::WORD]"},
		values:   []string{`"a"`, `{"a"}`, `{"a", "b"}`, "{}", `{"k"="v"}`, "Names::WORD", "Names::LIST", "1"},
		enums:    []string{`{"a", "b"}`},
	},
	{
		docTypes: []string{`\Shared\Leaf`, `array<\Shared\Leaf>`, `Shared\Leaf[]`, "object", "Leaf"},
		types:    []string{"?Leaf", "?object", "Leaf|array|null"},
		defaults: []string{"null"},
		values:   []string{"@Leaf", `@Leaf("x")`, `{@Leaf(name="y")}`},
		enums:    []string{`{"a"}`},
	},
}

const shared = `<?php
namespace Shared;

interface Names { const WORD = 'word'; const TWO = 2; const LIST = ['a']; }

/** @Annotation */
class Leaf { public $name = 'leaf'; }
`

// key is a name that uses can set.
type key struct {
	name string
	kind
}

func (g generator) keys() (keys []key) {
	names := []string{"a", "b", "c", "value", "options"}
	for _, place := range g.Perm(len(names))[:1+g.IntN(3)] {
		keys = append(keys, key{names[place], kinds[g.IntN(len(kinds))]})
	}
	return keys
}

func (g generator) properties(keys []key, mayBeTyped bool, visibilities ...string) (text string) {
	for _, k := range keys {
		var tags []string
		if g.oneIn(12) {
			tags = append(tags, "@variant old")
		}
		if !g.oneIn(3) {
			tags = append(tags, "@var "+g.pick(k.docTypes...))
		}
		if g.oneIn(4) {
			tags = append(tags, "@Required")
		}
		if g.oneIn(5) {
			tags = append(tags, "@Enum("+g.pick(k.enums...)+")")
		}
		if len(tags) > 0 {
			text += "    /**\n     * " + strings.Join(tags, "\n     * ") + "\n     */\n"
		}
		visibility := g.pick(visibilities...)
		if k.name == "value" {
			visibility = "public" // as it is in Doctrine's base class
		}
		text += "    " + visibility + " "
		if mayBeTyped && k.name != "value" && g.oneIn(3) {
			text += g.pick(k.types...) + " "
		}
		text += "$" + k.name
		if g.oneIn(2) {
			text += " = " + g.pick(k.defaults...)
		}
		text += ";\n"
	}
	return text
}

// marks returns the docblock of an annotation class.
func (g generator) marks(keys []key, more ...string) string {
	tags := append([]string{"@Annotation"}, more...)
	if g.oneIn(3) {
		tags = append(tags, g.pick(`@Target("PROPERTY")`, `@Target({"ALL"})`, `@Target({"PROPERTY", "ANNOTATION"})`))
	}
	if g.oneIn(4) {
		k := keys[g.IntN(len(keys))]
		const format = `@Attributes({@Attribute("%s", type="%s", required=%t)})`
		tags = append(tags, fmt.Sprintf(format, k.name, g.pick(k.docTypes...), g.oneIn(3)))
	}
	return "/**\n * " + strings.Join(tags, "\n * ") + "\n */\n"
}

func class(head, body string) string { return head + " implements Names\n{\n" + body + "}\n" }

// plainConstructor sets a property, as Doctrine allows a constructor without parameters to do.
func (g generator) plainConstructor(k key) string {
	statement := "$this->" + k.name + " = " + g.pick(k.defaults...) + ";"
	if g.oneIn(8) {
		statement = fmt.Sprintf("$%s = %s; $this->%[1]s = $%[1]s;", k.name, g.pick(k.defaults...))
	}
	return "    public function __construct()\n    {\n        " + statement + "\n    }\n"
}

// filled returns classes whose properties Doctrine sets, and those of them that can be used.
func (g generator) filled(keys []key) (text string, usable []string) {
	split := g.IntN(len(keys) + 1)
	own := g.properties(keys[:split], true, "public")
	rest := g.properties(keys[split:], true, "public")
	switch g.IntN(10) {
	case 0:
		return class("abstract class Base", rest) + g.marks(keys) + class("class Tag extends Base", own), nil
	case 1:
		base := g.marks(keys) + class("class Base", g.properties(keys, false, "public"))
		return base + g.marks(keys) + class("class Tag extends Base", g.properties(keys[:split], false, "public")),
			[]string{"Base"}
	case 2:
		return "trait Part\n{\n" + rest + "}\n" + g.marks(keys) + class("class Tag", "    use Part;\n"+own), nil
	case 3:
		return g.marks(keys) + class("final class Tag", own+rest+g.plainConstructor(keys[0])), nil
	case 4:
		base := g.marks(keys) + class("class Base", own+rest+g.plainConstructor(keys[0]))
		return base + g.marks(keys) + class("class Tag extends Base", ""), []string{"Base"}
	case 5:
		first := g.pick("    private $hidden = 1;\n", "    protected $hidden;\n", "    public static $count = 0;\n")
		return g.marks(keys) + class("class Tag", first+own+rest), nil
	case 6:
		bases := "trait Part\n{\n" + own + "}\n" + class("abstract class Base", rest)
		return bases + g.marks(keys) + class("class Tag extends Base", "    use Part;\n"), nil
	}
	return g.marks(keys) + class("class Tag", own+rest), nil
}

// onBase returns classes that extend Doctrine's Annotation.
func (g generator) onBase(keys []key) (text string, usable []string) {
	split := g.IntN(len(keys) + 1)
	own := g.properties(keys[:split], true, "public", "public", "protected")
	rest := g.properties(keys[split:], true, "public")
	parent := g.pick("Annotation", `\Doctrine\Common\Annotations\Annotation`)
	switch g.IntN(4) {
	case 0:
		return class("abstract class Base extends "+parent, rest) + g.marks(keys) + class("class Tag extends Base", own), nil
	case 1:
		base := g.marks(keys) + class("class Base extends "+parent, own+rest)
		return base + g.marks(keys) + class("class Tag extends Base", "    public $more = 1;\n"), []string{"Base"}
	}
	return g.marks(keys) + class("class Tag extends "+parent, own+rest), nil
}

func (g generator) namedConstructor(keys []key) string {
	var parameters []string
	required := g.IntN(2)
	for i, k := range keys {
		parameter := "public " + g.pick("", g.pick(k.types...)+" ") + "$" + k.name
		if i >= required {
			parameter += " = " + g.pick(k.defaults...)
		}
		parameters = append(parameters, parameter)
	}
	return "    public function __construct(" + strings.Join(parameters, ", ") + ") {}\n"
}

// arrayConstructor keeps what it gets, so that the keys, their order and a missing argument all show.
func (g generator) arrayConstructor() string {
	parameter := g.pick("array $values", "array $values = []", "$values = null", "?array $values = null",
		"array $values = ['a' => 1]", "...$values", "$values = [], $more = 1")
	kept := g.pick("$values", "$values", "$values ?? []", "(array) $values", "$values['a'] ?? 0", "func_get_args()",
		"[isset($values['a']), empty($values)]", "[isset($values)]")
	return "    public $got;\n    public function __construct(" + parameter + ") { $this->got = " + kept + "; }\n"
}

// constraint returns one of Symfony's constraints that the project has written.
func (g generator) constraint(keys []key) string {
	body := g.properties(slices.DeleteFunc(slices.Clone(keys), isGroups), false, "public")
	if g.oneIn(2) {
		body += "    public function getDefaultOption(): ?string { return '" + keys[0].name + "'; }\n"
	}
	const docblock = "/** @Annotation */\n"
	const head = `class Tag extends \Symfony\Component\Validator\`
	const opening = "    public function __construct("
	switch g.IntN(9) {
	case 0:
		body += "    protected function getConstraints(array $options): array\n" +
			"    { ksort($options); " +
			"return [new \\Symfony\\Component\\Validator\\Constraints\\NotNull(['payload' => $options])]; }\n"
		return docblock + class(head+`Constraints\Compound`, body)
	case 1:
		body += opening + "$options = null) { parent::__construct($options); }\n"
	case 2:
		body += opening + "$options = null) { parent::__construct(array_merge(['payload' => 3], $options)); }\n"
	case 3:
		body += "    public $got;\n" + opening + "$options = null, ?array $groups = null, ?int $a = null)\n" +
			"    { parent::__construct($options, $groups); $this->got = $options; }\n"
	case 4:
		body += opening + ") { parent::__construct(); }\n"
	case 5:
		body += "    public $got;\n" + opening + "$a = null, $options = [], $groups = null)\n" +
			"    { parent::__construct(); $this->got = [$a, $options, $groups]; }\n"
		return "/** @Annotation @NamedArgumentConstructor */\n" + class(head+"Constraint", body)
	case 6:
		return docblock + class(head+`Constraints\NotBlank`, body)
	}
	return docblock + class(head+"Constraint", body)
}

var groups = key{"groups", kind{values: []string{`"g"`, `{"g", "h"}`}}}

func isGroups(k key) bool { return k.name == groups.name }

// arguments returns values for some of the keys, in any order, and sometimes without a key.
func (g generator) arguments(keys []key) (args [][2]string) {
	value := func(k key) string {
		if g.oneIn(25) {
			return "null"
		}
		return g.pick(k.values...)
	}
	for place, i := range g.Perm(len(keys)) {
		switch {
		case g.oneIn(4):
		case place == 0 && g.oneIn(3):
			args = append(args, [2]string{g.pick("", "", "", "value"), value(keys[0])})
			if g.oneIn(8) {
				args = append(args, [2]string{"", value(keys[0])})
			}
		default:
			args = append(args, [2]string{keys[i].name, value(keys[i])})
		}
	}
	return args
}

func (g generator) annotation(name string, keys []key) string {
	var args []string
	for _, arg := range g.arguments(keys) {
		args = append(args, strings.TrimPrefix(arg[0]+"="+arg[1], "="))
	}
	return "/** " + strings.TrimSuffix("@"+name+"("+strings.Join(args, ", ")+")", "()") + " */"
}

var toPHP = strings.NewReplacer("{", "[", "}", "]", `"=`, `" => `, "@Leaf(name=", "new Leaf(name: ", "@", "new ")

func (g generator) attribute(keys []key, asOneArray bool) string {
	var args, entries []string
	seen := map[string]bool{}
	for _, arg := range g.arguments(keys) {
		// A repeated name, or a position after a name, would not compile.
		if seen[arg[0]] || strings.Contains(arg[1], "@") {
			continue
		}
		seen[arg[0]] = true
		args = append(args, strings.TrimPrefix(arg[0]+": "+toPHP.Replace(arg[1]), ": "))
		if arg[0] != "" {
			entries = append(entries, "'"+arg[0]+"' => "+toPHP.Replace(arg[1]))
		}
		seen[""] = true
	}
	if asOneArray && len(args) > 0 {
		args = []string{"[" + strings.Join(entries, ", ") + "]"}
	}
	return "#[Tag(" + strings.Join(args, ", ") + ")]"
}

const usesOfEachClass = 5

func (g generator) annotationSample() (s sample) {
	keys := g.keys()
	var usable []string
	switch g.IntN(8) {
	case 0:
		s.classes = g.marks(keys, "@NamedArgumentConstructor") + class("class Tag", g.namedConstructor(keys))
	case 1:
		s.classes = g.marks(keys) + class("class Tag", g.arrayConstructor())
	case 2, 3:
		s.classes, usable = g.onBase(keys)
	default:
		s.classes, usable = g.filled(keys)
		s.isMade = g.oneIn(5)
	}
	for range usesOfEachClass {
		s.uses = append(s.uses, g.annotation(g.pick(append(usable, "Tag")...), keys))
	}
	return s
}

func (g generator) constraintSample() (s sample) {
	keys := append(g.keys(), groups)
	s.classes = g.constraint(keys)
	for range usesOfEachClass {
		s.uses = append(s.uses, g.annotation("Tag", keys))
	}
	return s
}

func (g generator) attributeSample() (s sample) {
	keys := g.keys()
	asOneArray := g.oneIn(2)
	body := g.namedConstructor(keys)
	marks := g.marks(keys, "@NamedArgumentConstructor")
	if asOneArray {
		body = g.arrayConstructor()
		marks = g.marks(keys)
	}
	if !g.oneIn(4) {
		marks = ""
	}
	s.classes = marks + "#[\\Attribute]\n" + class("class Tag", body)
	for range usesOfEachClass {
		s.uses = append(s.uses, g.attribute(keys, asOneArray))
	}
	return s
}

func generate(seed uint64, count int, one func(generator) sample) (samples []sample) {
	g := generator{rand.New(rand.NewPCG(seed, 1))}
	for i := range count {
		s := one(g)
		s.namespace = fmt.Sprint("S", i)
		s.strictUses = g.oneIn(2)
		s.classes = s.header(g.oneIn(2)) + s.classes
		if s.isMade {
			s.classes += "function make(): Tag { return new Tag(); }\n"
		}
		samples = append(samples, s)
	}
	return samples
}

func (s sample) header(isStrict bool) string {
	text := "<?php\n"
	if isStrict {
		text += "declare(strict_types=1);\n"
	}
	text += "namespace " + s.namespace + ";\n\n"
	return text + "use Doctrine\\Common\\Annotations\\Annotation;\nuse Shared\\Leaf;\nuse Shared\\Names;\n\n"
}
