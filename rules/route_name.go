package rules

import (
	"path/filepath"

	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/schema"
)

var routeName = &lint.Rule{
	ID:      "route-name",
	Summary: "two routes have the same name",
	Doc: `The later route silently replaces the earlier one, whose URL then gives a 404. The name on the class counts as a prefix, and routes for different environments do not clash.

    #[Route("/orders", name: "orders")]
    public function list() {}

    #[Route("/orders/{id}", name: "orders")]
    public function show() {}

This is the one rule that compares only the files of the run, so that a hook stays fast. It does not know a "name_prefix" from the routing configuration.`,
	Compare: func(passes []*lint.Pass) {
		type fullName struct{ name, env string }
		seen := map[fullName]*schema.Instance{}
		for _, pass := range passes {
			for _, r := range routesOf(pass) {
				prefix, name, known := r.values(pass, "name")
				outerEnv, env, envKnown := r.values(pass, "env")
				if name == "" || !known || !envKnown {
					continue
				}
				key := fullName{prefix + name, outerEnv + env}
				earlier := seen[key]
				if earlier == nil {
					seen[key] = r.own
					continue
				}
				// One route may be written in both spellings on the same method.
				isTwin := earlier.Decl == r.own.Decl && earlier.Spelling != r.own.Spelling
				if !isTwin {
					reportNameClash(pass, key.name, earlier, r.own)
				}
			}
		}
	},
}

func reportNameClash(pass *lint.Pass, name string, earlier, later *schema.Instance) {
	file := earlier.Decl.File
	path, _ := filepath.Rel(pass.Index.Composer.Root, file.Path)
	pass.Report(later.Value("name").Span, "the route name %q is already used at %s:%d",
		name, filepath.ToSlash(path), file.Line(earlier.Span.Start))
}
