package openapi

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/annolint/annolint/internal/phptest"
	"github.com/annolint/annolint/php"
)

func TestAPIPlatformMetadataStaysTheSame(t *testing.T) {
	const imports = `use ApiPlatform\Core\Annotation as Api;`
	platform := phptest.Library{
		Name:       "api-platform",
		Package:    "api-platform/core",
		Constraint: "^2.6",
		Minors:     []string{"2.6", "2.7"},
		Scripts:    []string{"testdata/results.php"},
		Runtime: func(t *testing.T, release phptest.Release) phptest.Runtime {
			return phptest.Runtime{PHP: phptest.PHP(t, "8.2.*"), Releases: []phptest.Release{release}}
		},
	}
	platform.EachRelease(t, func(t *testing.T, runtime phptest.Runtime) {
		l := library{
			runtime: runtime,
			script:  "testdata/api_platform.php",
			imports: map[php.Spelling]string{php.Docblock: imports, php.Attribute: imports},
		}
		classes := phptest.Ask(t, runtime, "classes", "", func() map[string]map[string]string {
			return phptest.RunOn[map[string]map[string]string](t, runtime, "testdata/api_platform_classes.php", "")
		})
		l.check(t, slices.Concat(platformKeySamples(classes), platformPairSamples(), platformPlaceSamples()))
	})
}

const (
	onResource = "%s class Part { public $size; }"
	onProperty = "class Part { %s public $size; }"
)

var (
	resource = object{class: `Api\ApiResource`}
	property = object{class: `Api\ApiProperty`}
	filter   = object{`Api\ApiFilter`, []entry{{"", literal(`\ApiPlatform\Core\Serializer\Filter\PropertyFilter::class`)}}}
)

// platformKeySamples gives each class each of its parameters, whose types the map holds.
func platformKeySamples(classes map[string]map[string]string) (samples []sample) {
	for _, bare := range []object{resource, property, filter, {class: `Api\ApiSubresource`}} {
		template := onProperty
		if bare.class == resource.class {
			template = onResource
		}
		samples = append(samples, placed(template, "@@", bare)...)
		types := classes[strings.TrimPrefix(bare.class, `Api\`)]
		for _, key := range append(slices.Sorted(maps.Keys(types)), "", "value") {
			values := append(valuesOfType(types[key]), literal("null"), text("false"), text("3"), literal("1"))
			if types[key] == "" {
				values = append(values, array{{"shortName", text("Other")}}, array{{"maxDepth", literal("2")}}, list())
			}
			for _, v := range values {
				samples = append(samples, placed(template, "@@", bare.with(key, v))...)
			}
		}
	}
	return samples
}

// platformPairSamples says one thing twice: by an old key, by its new one, and in "attributes".
func platformPairSamples() (samples []sample) {
	for _, keys := range [][3]string{
		{"accessControl", "security", "security"},
		{"accessControlMessage", "securityMessage", "security_message"},
		{"maximumItemsPerPage", "paginationMaximumItemsPerPage", "pagination_maximum_items_per_page"},
	} {
		ways := []entry{{keys[0], text("1")}, {keys[1], text("2")}, {"attributes", array{{keys[2], text("3")}}},
			{keys[0], literal("null")}, {keys[1], literal("null")}}
		for _, first := range ways {
			for _, second := range ways {
				samples = append(samples, placed(onResource, "@@", resource.with(first.key, first.value).
					with(second.key, second.value))...)
			}
		}
	}
	return samples
}

func platformPlaceSamples() (samples []sample) {
	described := property.with("description", text("Size")).with("security", text("false"))
	for _, template := range []string{
		onProperty,
		"class Part { public function __construct(%s public $size) {} }",
		"class Part { %s public function getSize() {} }",
		"class Part { %s public function setSize($size) {} }",
		"class Part { %s private $size; <Api\\ApiProperty()> public function getSize() {} }",
		"class Base { %s public $size; } class Part extends Base {}",
		"class Base { %s public $size; } class Part extends Base { <Api\\ApiProperty()> public $size; }",
		"trait Sized { %s public $size; } class Part { use Sized; }",
		onResource,
		"%s class Base { public $size; } class Part extends Base {}",
		"%s interface Part { public function getSize(); }",
	} {
		for _, objects := range [][]object{
			{described}, {described, property}, {{class: `Api\ApiSubresource`}}, {filter},
			{filter.with("strategy", text("a")), filter.with("strategy", text("b"))},
			{resource.with("shortName", text("A")), resource},
		} {
			samples = append(samples, placed(template, "@@", objects...)...)
		}
	}
	return samples
}
