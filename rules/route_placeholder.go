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
			requirements := r.own.Value("requirements")
			if requirements == nil || r.own.Value("path") == nil && r.prefix == nil {
				continue
			}
			names, known := r.placeholders(pass)
			for _, item := range requirements.Items {
				key := item.Key
				if known && key != nil && key.Kind == php.String && !strings.HasPrefix(key.Text, "_") && !slices.Contains(names, key.Text) && !isInRoutingConfig(pass, key.Text) {
					pass.Report(key.Span, "the route has no placeholder {%s}", key.Text).Help = suggest.Question(suggest.Similar(key.Text, names))
				}
			}
		}
	},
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

func isInRoutingConfig(pass *lint.Pass, name string) bool {
	root := pass.Index.Composer.Root
	paths, _ := doublestar.Glob(os.DirFS(root), "{config,app/config}/{rout*,routes/**/*}", doublestar.WithFilesOnly(), doublestar.WithNoFollow())
	return slices.ContainsFunc(paths, func(path string) bool {
		text, _ := textfile.Read(filepath.Join(root, path))
		for line := range strings.Lines(text) {
			if strings.Contains(line, "{"+name+"}") && (strings.Contains(line, "prefix") || strings.Contains(line, "host")) {
				return true
			}
		}
		return false
	})
}
