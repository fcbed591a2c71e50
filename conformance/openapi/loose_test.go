package openapi

// An annotation of swagger-php takes any value for any key, and an attribute's parameter has a type.
// These samples find the keys for which that changes more in the document than the type of the value itself.

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/annolint/annolint/internal/compare"
	"github.com/annolint/annolint/internal/migrate/refusal"
	"github.com/annolint/annolint/internal/phptest"
	"github.com/annolint/annolint/internal/project"
	"github.com/annolint/annolint/php"
)

// checkLoose requires a differs finding wherever the document changes, and that compare sees a difference there.
func (l library) checkLoose(t *testing.T, samples []sample) {
	l.ignoresTypes = true
	written := l.filesOf(samples, php.Docblock)
	converted, rules := l.migrate(t, written, php.Attribute)
	before := l.results(t, only(written, converted))
	maps.DeleteFunc(converted, func(name, _ string) bool { return before[name].throws() })
	after := l.results(t, converted)
	announced := 0
	for _, name := range slices.Sorted(maps.Keys(converted)) {
		if before[name].digest == after[name].digest || !slices.Contains(rules[name], refusal.Differs) {
			continue
		}
		announced++
		if !l.tellsApart(written[name], converted[name]) {
			t.Errorf("compare sees no difference\n  from: %s\n  to:   %s", oneLine(written[name]), oneLine(converted[name]))
		}
		delete(converted, name)
	}
	if len(converted) == 0 {
		t.Fatal("no sample converts and runs")
	}
	requireSame(t, written, converted, before, after)
	t.Logf("%d samples: %d give the same document, and %d another with a finding", len(written), len(converted), announced)
}

func (l library) tellsApart(before, after string) bool {
	read := func(source string) *compare.Tree {
		return compare.Read(phptest.Root, []project.Scope{l.project(files{"Api.php": source})}, nil)
	}
	return len(compare.Trees(read(before), read(after), 1).Differences) > 0
}

// withoutTypes returns a JSON document's scalars by their paths, with one text for a value and what it is coerced to.
func withoutTypes(t *testing.T, document string) map[string]string {
	var root any
	if err := json.Unmarshal([]byte(document), &root); err != nil {
		t.Fatalf("%v: %s", err, document)
	}
	scalars := map[string]string{}
	var walk func(path string, node any)
	walk = func(path string, node any) {
		switch node := node.(type) {
		case map[string]any:
			scalars[path] = "object"
			for key, child := range node {
				walk(path+"/"+key, child)
			}
		case []any:
			scalars[path] = "list"
			for i, child := range node {
				walk(fmt.Sprint(path, "/", i), child)
			}
		default:
			scalars[path] = fmt.Sprint(node)
			if digit, isTruth := truths[scalars[path]]; isTruth {
				scalars[path] = digit
			}
		}
	}
	walk("", root)
	return scalars
}

var truths = map[string]string{"true": "1", "false": "0", "": "0"}

var (
	looseBooleans = []value{text("true"), text(""), text("yes"), literal("1"), literal("0"), literal("5")}
	looseNumbers  = []value{text("3"), text("0")}
)

// looseValues returns values that a parameter of this type may take only by coercing them.
func looseValues(declared string) (values []value) {
	if strings.Contains(declared, "bool") {
		values = append(values, looseBooleans...)
	}
	if strings.Contains(declared, "int") {
		values = append(values, looseNumbers...)
	}
	if len(values) == 0 && strings.Contains(declared, "string") {
		values = append(values, literal("0"))
	}
	return values
}

// looseSamples gives each key of each class such values, in both versions of OpenAPI.
func (c swaggerClasses) looseSamples() (samples []sample) {
	routes := c.routes()
	for _, name := range slices.Sorted(maps.Keys(routes)) {
		route := routes[name]
		for _, key := range slices.Sorted(maps.Keys(c[name].Keys)) {
			for _, host := range hostsFor(route[len(route)-1].child(), c[name].Keys[key]) {
				for _, v := range looseValues(c[name].Keys[key]) {
					root := rootOf(route, php.Docblock, host.with(key, v))
					samples = append(samples, placed("%s class Api {}", "@@", root)[0])
					if name == "Schema" || name == "Parameter" {
						samples = append(samples, placed("%s class Api {}", "@@", root.with("openapi", text("3.1.0")))[0])
					}
				}
			}
		}
	}
	return samples
}

// hostsFor adds to a schema the keys on which the effect of a switch depends.
func hostsFor(bare object, declared string) []object {
	isSchema := bare.class == `OA\Schema` || bare.class == `OA\Items`
	if !isSchema || !strings.Contains(declared, "bool") {
		return []object{bare}
	}
	return []object{
		bare.with("title", text("A")).with("ref", text("#/components/schemas/Other")),
		bare.with("type", text("number")).with("minimum", literal("2")).with("maximum", literal("7")),
	}
}

// looseProperties returns properties with such values for the keys that the library also derives from the code.
func looseProperties() (properties []object) {
	for _, key := range []string{"nullable", "deprecated"} {
		for _, v := range []value{text("true"), literal("1"), literal("0")} {
			properties = append(properties, oa("Property", entry{key, v}))
		}
	}
	return properties
}

func looseMemberSamples() (samples []sample) {
	for _, declared := range []string{"", "?int", "Part", "?Part"} {
		template := "<OA\\Schema()> class Api { %s public " + declared + " $size; }" + neighbours
		for _, property := range looseProperties() {
			samples = append(samples, placed(template, "@@", property)[0], placed(template, "@@\n@var Part", property)[0])
		}
	}
	return samples
}

// looseNelmioSamples covers what the bundle itself derives: which properties and parameters are required.
func looseNelmioSamples() (samples []sample) {
	for _, declared := range []string{"int", "?int", "Size", "?Size"} {
		template := returnsPart + "class Part { %s public " + declared + " $size; } class Size { public int $width; }"
		for _, property := range looseProperties() {
			samples = append(samples, placed(template, "@@", property)[0])
		}
	}
	inPath := oa("Parameter", entry{"name", text("id")}, entry{"in", text("path")})
	for _, host := range []object{inPath, inQuery, oa("RequestBody"), {class: "Operation"}} {
		for _, key := range []string{"required", "deprecated"} {
			for _, v := range looseBooleans {
				samples = append(samples, placed(onAction, "@@", route(text("GET")), host.with(key, v))[0])
			}
		}
	}
	return samples
}
