package openapi

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/annolint/annolint/internal/acting"
	"github.com/annolint/annolint/internal/phptest"
	"github.com/annolint/annolint/php"
)

func TestSwaggerDocumentsStayTheSame(t *testing.T) {
	swagger := phptest.Library{
		Name:       "swagger-php",
		Package:    "zircote/swagger-php",
		Constraint: ">=4.1 <5 || >=5.0.2",
		Minors:     []string{"4.4", "4.11", "6.6"},
		Runtime:    swaggerRuntime,
		Scripts:    []string{"testdata/results.php"},
	}
	swagger.EachRelease(t, func(t *testing.T, runtime phptest.Runtime) {
		l := library{runtime: runtime, script: "testdata/swagger.php", imports: swaggerImports}
		classes := phptest.Ask(t, runtime, "classes", "", func() swaggerClasses {
			return phptest.RunOn[swaggerClasses](t, runtime, "testdata/swagger_classes.php", runtime.Releases[0].Dir)
		})
		t.Run("keys", func(t *testing.T) { l.check(t, classes.keySamples()) })
		t.Run("places", func(t *testing.T) { l.check(t, slices.Concat(classes.placeSamples(), memberSamples())) })
		t.Run("loose", func(t *testing.T) { l.checkLoose(t, slices.Concat(classes.looseSamples(), looseMemberSamples())) })
		t.Run("effects", func(t *testing.T) { proveSwagger(t, l) })
	})
}

func proveSwagger(t *testing.T, l library) {
	var shown acting.Shown
	for _, o := range []object{
		oa("Schema", entry{"description", text("A part")}),
		oa("Get", entry{"path", text("/parts")}, entry{"security", list(array{{"token", list()}})}),
		oa("SecurityScheme", entry{"securityScheme", text("token")}, entry{"type", text("http")}),
	} {
		l.observe(t, &shown, `OpenApi\Annotations`+strings.TrimPrefix(o.class, "OA"), "%s class Api {}", o)
	}
	acting.Prove(t, "swagger-php", &shown)
}

var swaggerImports = map[php.Spelling]string{
	php.Docblock:  `use OpenApi\Annotations as OA;`,
	php.Attribute: `use OpenApi\Attributes as OA;`,
}

func swaggerRuntime(t *testing.T, release phptest.Release) phptest.Runtime {
	releases := []phptest.Release{release, phptest.Newest(t, "doctrine/annotations", "1.14.*")}
	if release.Version[0] >= 5 {
		releases = append(releases, phptest.Newest(t, "nikic/php-parser", "5.7.*"))
		releases = append(releases, phptest.Newest(t, "phpstan/phpdoc-parser", "2.0.*"))
	}
	return phptest.Runtime{PHP: phptest.PHP(t, "8.2.*"), Releases: releases}
}

// swaggerClasses holds the annotation classes of one release, by short name.
type swaggerClasses map[string]swaggerClass

type swaggerClass struct {
	// Keys holds the type of each key, as the attribute or else the annotation declares it.
	Keys     map[string]string
	Children []slot
}

// slot is where a parent keeps one class of children. Name is the key by which the document lists them.
type slot struct {
	Class, Key, Name string
	IsList           bool
}

func oa(class string, args ...entry) object { return object{`OA\` + class, args} }

// child returns the least that the document shows in this slot.
func (s slot) child() object {
	child := oa(s.Class)
	if s.Class == "Parameter" {
		child = child.with("in", text("query"))
	}
	switch s.Name {
	case "":
		return child
	case "response":
		return child.with(s.Name, literal("200"))
	}
	return child.with(s.Name, text("one"))
}

// hold puts a child into its parent, as each spelling usually does.
func (s slot) hold(spelling php.Spelling, parent, child object) object {
	switch {
	case spelling == php.Docblock:
		return parent.with("", child)
	case s.IsList:
		return parent.with(s.Key, list(child))
	}
	return parent.with(s.Key, child)
}

// routes returns, for each class, the shortest way to it from the root of the document.
func (c swaggerClasses) routes() map[string][]slot {
	routes := map[string][]slot{"OpenApi": {{Class: "OpenApi"}}}
	for queue := []string{"OpenApi"}; len(queue) > 0; queue = queue[1:] {
		for _, s := range c[queue[0]].Children {
			if routes[s.Class] == nil {
				routes[s.Class] = append(slices.Clone(routes[queue[0]]), s)
				queue = append(queue, s.Class)
			}
		}
	}
	return routes
}

// keySamples gives each class each of its keys and children, nested so that the document shows them.
func (c swaggerClasses) keySamples() (samples []sample) {
	routes := c.routes()
	for _, name := range slices.Sorted(maps.Keys(routes)) {
		route := routes[name]
		for _, variant := range c[name].variants(route[len(route)-1].child()) {
			for i, spelling := range spellings {
				samples = append(samples, placed("%s class Api {}", "@@", rootOf(route, spelling, variant))[i])
			}
		}
	}
	return samples
}

// rootOf returns the document that has the object at the end of a route.
func rootOf(route []slot, spelling php.Spelling, o object) object {
	for depth := len(route) - 1; depth > 0; depth-- {
		o = route[depth].hold(spelling, route[depth-1].child(), o)
	}
	return o
}

func (c swaggerClass) variants(bare object) []object {
	variants := []object{{class: bare.class}, bare, bare.with("", text("unnamed"))}
	for _, key := range slices.Sorted(maps.Keys(c.Keys)) {
		isForChildren := slices.ContainsFunc(c.Children, func(s slot) bool { return s.Key == key })
		if isForChildren && !strings.Contains(c.Keys[key], "bool") {
			continue
		}
		for _, v := range swaggerValues(key, c.Keys[key]) {
			variants = append(variants, bare.with(key, v))
		}
	}
	for _, s := range c.Children {
		child := s.child()
		variants = append(variants, bare.with("", child), bare.with(s.Key, child))
		if s.IsList {
			variants = append(variants, bare.with(s.Key, list(child)), bare.with(s.Key, array{{"key", child}}))
		}
	}
	return variants
}

func swaggerValues(key, declared string) []value {
	switch key {
	case "allOf", "anyOf", "oneOf":
		return []value{list(oa("Schema", entry{"type", text("string")}))}
	case "x":
		return []value{array{{"vendor", text("yes")}}}
	case "type":
		return []value{text("string"), text("int"), list(text("string"), text("null"))}
	case "in":
		return []value{text("query"), text("path")}
	case "ref":
		return []value{text("#/components/schemas/Other"), literal("Api::class")}
	case "security":
		return []value{list(), list(array{{"token", list()}})}
	case "default", "example", "const", "value", "description", "summary":
		return []value{text("text"), literal("null")}
	}
	return valuesOfType(declared)
}

func valuesOfType(declared string) []value {
	switch {
	case strings.Contains(declared, "bool"):
		return []value{literal("true"), literal("false")}
	case strings.Contains(declared, "int"):
		// looseSamples has a number in quotes.
		return []value{literal("0"), literal("3")}
	case strings.Contains(declared, "array"), strings.HasPrefix(declared, "["):
		return []value{list(text("a"), text("b")), text("lone"), list()}
	}
	return []value{text("text")}
}
