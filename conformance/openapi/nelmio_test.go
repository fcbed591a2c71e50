package openapi

import (
	"fmt"
	"slices"
	"testing"

	"github.com/annolint/annolint/internal/acting"
	"github.com/annolint/annolint/internal/phptest"
	"github.com/annolint/annolint/internal/semver"
	"github.com/annolint/annolint/php"
)

func TestNelmioDocumentsStayTheSame(t *testing.T) {
	nelmio := phptest.Library{
		Name:       "nelmio",
		Package:    "nelmio/api-doc-bundle",
		Constraint: "^4.8",
		Minors:     []string{"4.8", "4.11", "4.38"},
		Runtime:    nelmioRuntime,
		Scripts:    []string{"testdata/results.php", "testdata/nelmio_kernel.php"},
	}
	nelmio.EachRelease(t, func(t *testing.T, runtime phptest.Runtime) {
		l := library{runtime: runtime, script: "testdata/nelmio.php", imports: nelmioImports}
		t.Run("places", func(t *testing.T) { l.check(t, slices.Concat(actionSamples(), modelSamples())) })
		t.Run("loose", func(t *testing.T) { l.checkLoose(t, looseNelmioSamples()) })
		t.Run("effects", func(t *testing.T) { proveNelmio(t, l) })
	})
}

func nelmioRuntime(t *testing.T, bundle phptest.Release) phptest.Runtime {
	phptest.Need(t, "phpDocumentor/Reflection/DocBlock")
	runtime := swaggerRuntime(t, phptest.Newest(t, "zircote/swagger-php", swaggerFor(bundle.Version)))
	runtime.Releases = append(runtime.Releases, bundle, phptest.Newest(t, "symfony/symfony", "5.4.*"))
	return runtime
}

// swaggerFor returns a version of swagger-php from the time of the bundle's.
func swaggerFor(bundle semver.Version) string {
	switch {
	case bundle.Before(semver.Version{4, 10}):
		return "4.2.*"
	case bundle.Before(semver.Version{4, 12}):
		return "4.7.*"
	case bundle.Before(semver.Version{4, 35}):
		return "4.11.*"
	}
	return "5.0.*"
}

func proveNelmio(t *testing.T, l library) {
	const namespace = `Nelmio\ApiDocBundle\Annotation\`
	get := route(text("GET"))
	var shown acting.Shown
	for _, o := range []object{
		security,
		{"Areas", []entry{{"", list(text("default"))}}},
		{"Operation", []entry{{"summary", text("Parts")}}},
	} {
		l.observe(t, &shown, namespace+o.class, onAction, o, get)
	}
	acting.Prove(t, "nelmio", &shown)
}

const nelmioClasses = `
use Nelmio\ApiDocBundle\Annotation\Areas;
use Nelmio\ApiDocBundle\Annotation\Model;
use Nelmio\ApiDocBundle\Annotation\Operation;
use Nelmio\ApiDocBundle\Annotation\Security;
use Symfony\Component\Routing\Annotation\Route;`

var nelmioImports = map[php.Spelling]string{
	php.Docblock:  swaggerImports[php.Docblock] + nelmioClasses,
	php.Attribute: swaggerImports[php.Attribute] + nelmioClasses,
}

func route(methods ...value) object {
	return object{"Route", []entry{{"", text("/parts/{id}")}, {"name", text("parts")}, {"methods", list(methods...)}}}
}

var (
	model    = object{"Model", []entry{{"type", literal("Part::class")}}}
	okay     = oa("Response", entry{"response", literal("200")}, entry{"description", text("ok")})
	inQuery  = oa("Parameter", entry{"name", text("page")}, entry{"in", text("query")})
	security = object{"Security", []entry{{"name", text("token")}}}
)

const (
	part        = ` class Part { public int $size; }`
	onAction    = "class Api { %s public function run(int $id) {} }" + part
	returnsPart = `class Api { #[Route("/parts")] ` +
		`#[\OpenApi\Attributes\Response(response: 200, content: new Model(type: Part::class))] function run() {} } `
)

func loneOnActions() []object {
	schema := oa("Schema", entry{"type", text("string")})
	operation := object{class: "Operation"}
	areas := object{class: "Areas"}
	return []object{
		okay, okay.with("", model), okay.with("content", model), okay.with("attachables", list(model)),
		okay.with("", model.with("groups", list(text("a")))), okay.with("", model.with("groups", literal("null"))),
		okay.with("", model.with("options", array{{"a", literal("1")}})), okay.with("", model.with("groups", text("a"))),
		okay.with("", oa("JsonContent", entry{"ref", model})), okay.with("content", oa("JsonContent", entry{"ref", model})),
		oa("RequestBody").with("", model), oa("RequestBody").with("content", model),
		inQuery, inQuery.with("", schema), inQuery.with("schema", schema), inQuery.with("", model),
		inQuery.with("content", model), inQuery.with("attachables", list(model)),
		oa("Parameter", entry{"name", text("id")}), oa("Parameter", entry{"ref", text("#/components/parameters/id")}),
		oa("PathParameter", entry{"name", text("id")}), oa("QueryParameter", entry{"name", text("page")}),
		oa("Tag", entry{"name", text("parts")}), oa("ExternalDocumentation", entry{"url", text("/help")}),
		oa("Get", entry{"summary", text("Parts")}), oa("Post").with("requestBody", oa("RequestBody").with("content", model)),
		security, security.with("scopes", list(text("read"))), security.with("scopes", text("read")),
		security.with("name", literal("null")), {class: "Security"}, {"Security", []entry{{"", text("token")}}},
		operation, operation.with("summary", text("Parts")), operation.with("", okay), operation.with("", inQuery),
		operation.with("", okay.with("", model)).with("", inQuery).with("tags", list(text("a"))),
		operation.with("responses", list(okay)), operation.with("", array{{"summary", text("Parts")}}),
		operation.with("", array{{"value", list(okay, inQuery)}}),
		areas.with("", list(text("default"))), areas.with("", list(text("other"))), areas.with("", text("default")),
		areas.with("", text("other")).with("", text("default")), areas.with("value", list(text("default"))),
	}
}

// actionSamples puts metadata on a controller and its action, alone and beside an operation.
func actionSamples() (samples []sample) {
	get := route(text("GET"))
	for _, o := range loneOnActions() {
		samples = append(samples, placed(onAction, "Summary.\n@@", route(text("GET"), text("POST")), o)...)
		for i, spelling := range spellings {
			controller := "%s" + fmt.Sprintf(onAction, above(spelling, "@@", get))
			samples = append(samples, placed(controller, "@@", o)[i])
		}
	}
	for _, o := range []object{okay, security, {class: "Operation"}} {
		samples = append(samples, placed(onAction, "@@\n\nBelow.", o, get)...)
	}
	operations := [][]object{
		{oa("Get", entry{"summary", text("Parts")})},
		{oa("Get", entry{"path", text("/other")})},
		{oa("Get").with("parameters", list(inQuery.with("name", text("size"))))},
		{oa("Get"), oa("Post")},
		{{class: "Operation"}},
		{{class: "Operation"}, oa("Get")},
	}
	for _, r := range []object{get, route(text("POST")), route(text("GET"), text("POST")), route()} {
		for _, operation := range operations {
			for _, siblings := range [][]object{{okay}, {inQuery, okay, security}, {oa("Tag", entry{"name", text("a")})}} {
				samples = append(samples, placed(onAction, "@@", slices.Concat([]object{r}, operation, siblings)...)...)
			}
		}
	}
	return samples
}

// modelSamples puts metadata on a model that an action returns.
func modelSamples() (samples []sample) {
	properties := append(memberProperties(), oa("Property", entry{"ref", model}))
	described := oa("Property", entry{"description", text("Size")})
	for _, member := range []string{
		"%s public int $size;",
		"%s public ?string $size = null;",
		"public function __construct(%s public ?int $size) {}",
		"public function __construct(%s public string $size) {}",
		"%s public function getSize(): int {}",
	} {
		for _, property := range properties {
			samples = append(samples, placed(returnsPart+"class Part { "+member+" }", "Prose.\n@@", property)...)
		}
		samples = append(samples, placed(returnsPart+"class Part { "+member+" }", "@@", properties[1], properties[2])...)
		samples = append(samples, placed(returnsPart+"class Part { "+member+" }", "@@\n\nBelow.", described)...)
	}
	for _, schema := range []object{
		oa("Schema"),
		oa("Schema", entry{"required", list(text("size"))}, entry{"description", text("A part")}),
		oa("Schema").with("properties", list(oa("Property", entry{"property", text("more")}))),
	} {
		samples = append(samples, placed(returnsPart+"%s"+part, "Prose.\n@@", schema)...)
	}
	return samples
}
