package rules

import (
	"cmp"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/analysis"
	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/schema"
)

var routeName = &lint.Rule{
	ID:      "route-name",
	Summary: "two routes have the same name",
	Doc: `The later route silently replaces the earlier one, whose URL then gives a 404. The name on the class counts as a prefix, and routes for different environments do not clash. Nor do two that match the same requests, as those of a decorator do.

    #[Route("/orders", name: "orders")]
    public function list() {}

    #[Route("/orders/{id}", name: "orders")]
    public function show() {}

This is the one rule that compares only the files of the run, so that a hook stays fast. It does not know a "name_prefix" from the routing configuration. A file in a directory of tests is compared only with itself.`,
	Compare: func(passes []*lint.Pass) {
		type fullName struct{ name, env, testFile string }
		seen := map[fullName]placedRoute{}
		for _, pass := range passes {
			for _, r := range routesOf(pass) {
				prefix, name, known := r.values(pass, "name")
				outerEnv, env, envKnown := r.values(pass, "env")
				if name == "" || !known || !envKnown {
					continue
				}
				key := fullName{name: prefix + name, env: outerEnv + env}
				// Fixtures are loaded one at a time.
				if analysis.ProjectOf(pass).IsTestFile(pass.File.Path) {
					key.testFile = pass.File.Path
				}
				later := placedRoute{r.own, r.requests(pass)}
				earlier, isTaken := seen[key]
				if !isTaken {
					seen[key] = later
					continue
				}
				// One route may be written in both spellings on the same method.
				isTwin := earlier.Decl == r.own.Decl && earlier.Spelling != r.own.Spelling
				if !isTwin && earlier.requests != later.requests {
					reportNameClash(pass, key.name, earlier.Instance, r.own)
				}
			}
		}
	},
}

// placedRoute is a route with a text that is equal for routes which match the same requests.
type placedRoute struct {
	*schema.Instance
	requests string
}

func (r route) requests(pass *lint.Pass) string {
	outer, own, known := r.values(pass, "path")
	parts := []string{outer + own}
	keys := []string{"methods", "host", "schemes", "condition", "requirements"}
	if !known {
		keys = append(keys, "path")
	}
	for _, key := range keys {
		var texts []string
		for _, in := range []*schema.Instance{r.prefix, r.own} {
			if in != nil && in.Value(key) != nil {
				texts = append(texts, entryTexts(pass, in, key)...)
			}
		}
		slices.Sort(texts)
		parts = append(parts, strings.Join(texts, ","))
	}
	return strings.Join(parts, "\n")
}

// entryTexts prints a value so that a lone one equals a list of it, and a constant its value.
func entryTexts(pass *lint.Pass, in *schema.Instance, key string) (texts []string) {
	value := in.Value(key)
	items := value.Items
	if value.Kind != php.Array {
		items = []php.Item{{Value: value}}
	}
	for _, item := range items {
		text := cmp.Or(pass.Index.Evaluate(item.Value, in.Decl), item.Value).String()
		if item.Key != nil {
			text = item.Key.String() + "=" + text
		}
		texts = append(texts, text)
	}
	return texts
}

func reportNameClash(pass *lint.Pass, name string, earlier, later *schema.Instance) {
	file := earlier.Decl.File
	place := placeIn(pass, file.Path, file.Line(earlier.Span.Start))
	pass.Report(later.Value("name").Span, "the route name %q is already used at %s", name, place)
}
