package rules

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/annolint/annolint/internal/suggest"
	"github.com/annolint/annolint/internal/textfile"
	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/schema"
)

var routePlaceholder = &lint.Rule{
	ID:      "route-placeholder",
	Summary: "a route has a requirement for no placeholder",
	Doc: `Symfony ignores the requirement, so the placeholder that was meant accepts anything.

    #[Route("/orders/{id}", requirements: ["order" => "\d+"])]

Placeholders count from the path and host of the route and of its class, and from prefixes in the routing configuration. Names that start with "_" are Symfony's own, and are not checked.`,
	Run: func(pass *lint.Pass) {
		for _, r := range routesOf(pass) {
			checkRequirements(pass, r)
		}
	},
}

func checkRequirements(pass *lint.Pass, r route) {
	requirements := r.own.Value("requirements")
	if requirements == nil {
		return
	}
	if r.own.Value("path") == nil && r.prefix == nil {
		return
	}
	names, known := r.placeholders(pass)
	if !known {
		return
	}
	for _, item := range requirements.Items {
		key := item.Key
		if key == nil || key.Kind != php.String {
			continue
		}
		isSymfonysOwn := strings.HasPrefix(key.Text, "_")
		if isSymfonysOwn || slices.Contains(names, key.Text) || isInRoutingConfig(pass, key.Text) {
			continue
		}
		finding := pass.Report(key.Span, "the route has no placeholder {%s}", key.Text)
		finding.Help = suggest.Question(suggest.Similar(key.Text, names))
	}
}

var placeholder = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`\{!?([\pL\d_]+)`) })

func (r route) placeholders(pass *lint.Pass) (names []string, known bool) {
	for _, in := range []*schema.Instance{r.prefix, r.own} {
		for _, key := range []string{"path", "host"} {
			if in == nil || in.Value(key) == nil {
				continue
			}
			for _, value := range in.Value(key).Elements() {
				actual := pass.Index.Evaluate(value, in.Decl)
				// A container parameter, as in "%prefix%", may bring placeholders too.
				if actual == nil || actual.Kind == php.Array || strings.Contains(actual.Text, "%") {
					return nil, false
				}
				for _, match := range placeholder().FindAllStringSubmatch(actual.Text, -1) {
					names = append(names, match[1])
				}
			}
		}
	}
	return names, true
}

// isInRoutingConfig looks for a line such as "prefix: /{shop}", which adds a placeholder to the routes it imports.
func isInRoutingConfig(pass *lint.Pass, name string) bool {
	const routingFiles = "{config,app/config}/{rout*,routes/**/*}"
	root := pass.Index.Composer.Root
	paths, _ := doublestar.Glob(os.DirFS(root), routingFiles, doublestar.WithFilesOnly(), doublestar.WithNoFollow())
	for _, path := range paths {
		text, _ := textfile.Read(filepath.Join(root, path))
		for line := range strings.Lines(text) {
			if !strings.Contains(line, "{"+name+"}") {
				continue
			}
			if strings.Contains(line, "prefix") || strings.Contains(line, "host") {
				return true
			}
		}
	}
	return false
}
