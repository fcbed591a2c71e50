package openapi

import (
	"maps"
	"slices"
	"strings"
)

// neighbours is what a sample's types may name.
const neighbours = " <OA\\Schema()> class Part {} class Plain {}"

// atTop returns the least with which a class shows in the document when it is not nested.
func atTop(s slot) object {
	switch s.Class {
	case "Get", "Post", "Put", "Patch", "Delete", "Head", "Options", "Trace", "Query":
		return oa(s.Class, entry{"path", text("/parts")})
	}
	return s.child()
}

// placeSamples puts each class on each kind of declaration, and beside the classes that often stand there.
func (c swaggerClasses) placeSamples() (samples []sample) {
	templates := []string{
		"%s class Api {}",
		"%s enum Api: string { case A = 'a'; }",
		"class Api { %s public function run(): string {} }",
		"<OA\\Schema()> class Api { %s public ?int $size; }",
		"<OA\\Schema()> class Api { %s public const SIZE = 3; }",
		"<OA\\Schema()> class Api { public function __construct(%s public ?int $size) {} }",
	}
	routes := c.routes()
	for _, name := range slices.Sorted(maps.Keys(routes)) {
		o := atTop(routes[name][len(routes[name])-1])
		for _, template := range templates {
			samples = append(samples, placed(template, "Summary.\n\nMore prose.\n@@", o)...)
		}
		for _, sibling := range []object{atTop(slot{Class: "Get"}), oa("Schema"), oa("OpenApi"), oa("Components")} {
			if sibling.class != o.class {
				samples = append(samples, placed(templates[0], "Summary.\n@@", sibling, o)...)
			}
		}
	}
	return append(samples, proseSamples()...)
}

// proseSamples checks which of several nested objects gets the docblock's prose.
func proseSamples() (samples []sample) {
	property := oa("Property", entry{"property", text("size")})
	schema := oa("Schema", entry{"type", text("string")})
	parameter := oa("Parameter", entry{"name", text("id")}, entry{"in", text("query")}, entry{"schema", schema})
	response := oa("Response", entry{"response", literal("200")})
	get := atTop(slot{Class: "Get"})
	for _, objects := range [][]object{
		{get.with("parameters", list(parameter)).with("responses", list(response))},
		{get.with("responses", list(response.with("content", oa("JsonContent").with("properties", list(property)))))},
		{get, atTop(slot{Class: "Post"})},
		{oa("Schema").with("properties", list(property))},
		{oa("Schema").with("allOf", list(schema, schema))},
		{oa("Schema", entry{"type", text("array")}, entry{"items", oa("Items")})},
		{oa("Schema", entry{"schema", text("A")}), oa("Schema", entry{"schema", text("B")})},
		{parameter},
		{response, parameter},
	} {
		for _, doc := range []string{"Summary.\n\nMore.\n@@\n@param int $id The id.", "@@\n\nBelow.", "@@\n@deprecated x"} {
			samples = append(samples, placed("%s class Api {}", doc, objects...)...)
			samples = append(samples, placed("class Api { %s public function run(int $id) {} }", doc, objects...)...)
		}
	}
	return samples
}

var (
	memberTypes = []string{"", "int", "?string", "float", "array", "int|string", "int|string|null", "mixed", "Part",
		"?Part", "Plain", `\DateTimeImmutable`}
	memberDocs = []string{"@@", "Prose.\n@@", "@@\n@var int[] The sizes.", "@@\n@var string|null", "@@\n@example 7"}
)

func memberProperties() []object {
	bare := oa("Property")
	return []object{
		bare,
		bare.with("property", text("other")),
		bare.with("type", text("string")),
		bare.with("nullable", literal("true")),
		bare.with("nullable", literal("false")),
		bare.with("ref", text("#/components/schemas/Part")),
		bare.with("format", text("own")),
		bare.with("oneOf", list(oa("Schema", entry{"type", text("string")}))),
		bare.with("type", text("array")).with("items", oa("Items", entry{"type", text("string")})),
	}
}

// memberSamples covers what the library derives from a member's name, type and docblock.
func memberSamples() (samples []sample) {
	for _, declared := range memberTypes {
		returned := ""
		if declared != "" {
			returned = ": " + declared
		}
		for _, member := range []string{
			"%s public " + declared + " $size;",
			"public function __construct(%s public " + declared + " $size) {}",
			"%s public function getSize()" + returned + " {}",
		} {
			template := "<OA\\Schema()> class Api { " + member + " }" + neighbours
			for i, property := range memberProperties() {
				if strings.Contains(member, "getSize") {
					property = property.with("property", text("size"))
				}
				docs := memberDocs[:1]
				if i == 0 || i == 2 {
					docs = memberDocs
				}
				for _, doc := range docs {
					samples = append(samples, placed(template, doc, property)...)
				}
			}
		}
	}
	return append(samples, otherMemberSamples()...)
}

func otherMemberSamples() (samples []sample) {
	const schema = "<OA\\Schema()> "
	for _, template := range []string{
		schema + "class Api { %s public const SIZE = 3; }",
		schema + "enum Api: int { %s case Size = 3; }",
		schema + "class Api { %s public static int $size; }",
		schema + "class Api { %s public int $size, $other; }",
		schema + "class Api { /** Makes it.\n * @param int[] $size The sizes.\n */ " +
			"public function __construct(%s public array $size) {} }",
		schema + "class Api { public function __construct(%s public int $size = 3) {} }",
		schema + "class Api { public function set(%s int $size) {} }",
		"trait Sized { %s public int $size; } " + schema + "class Api { use Sized; }",
		"class Base { public function __construct(%s public int $size) {} } " + schema + "class Api extends Base {}",
		schema + "class Base { public function __construct(%s public int $size) {} } " +
			schema + "class Api extends Base {}",
		schema + "interface Api { %s public function getSize(): int; }",
	} {
		for _, property := range memberProperties()[:3] {
			samples = append(samples, placed(template, "@@", property)...)
		}
	}
	return samples
}
