package rules

import (
	"path/filepath"

	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/php"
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
				key := fullName{prefix + name, outerEnv + env}
				switch earlier := seen[key]; {
				case name == "" || !known || !envKnown:
				case earlier == nil:
					seen[key] = r.own
				case earlier.Decl != r.own.Decl || earlier.Spelling == r.own.Spelling:
					path, _ := filepath.Rel(pass.Index.Composer.Root, earlier.Decl.File.Path)
					pass.Report(r.own.Value("name").Span, "the route name %q is already used at %s:%d", key.name, filepath.ToSlash(path), earlier.Decl.File.Line(earlier.Span.Start))
				}
			}
		}
	},
}

// route is one route with the prefix on its class, which may be nil.
type route struct{ own, prefix *schema.Instance }

func isRoute(in *schema.Instance) bool {
	return in.Signature != nil && in.Throws() == nil && in.Signature.Kind() == `Symfony\Component\Routing\Annotation\Route`
}

// routesOf passes over abstract classes and traits, whose routes get their prefix from elsewhere.
func routesOf(pass *lint.Pass) (routes []route) {
	onClass, hasMethodRoutes := map[*php.Decl][]*schema.Instance{}, map[*php.Decl]bool{}
	var classes []*php.Decl
	for decl, instances := range pass.Declarations() {
		for _, in := range instances {
			switch class := decl.Class(); {
			case !isRoute(in) || class == nil || class.Kind != php.Class || class.Modifiers&php.Abstract != 0:
			case decl == class:
				if onClass[class] = append(onClass[class], in); len(onClass[class]) == 1 {
					classes = append(classes, class)
				}
			case len(onClass[class]) > 0:
				routes, hasMethodRoutes[class] = append(routes, route{in, onClass[class][0]}), true
			default:
				routes = append(routes, route{own: in})
			}
		}
	}
	for _, class := range classes {
		for _, in := range onClass[class] {
			if !hasMethodRoutes[class] && class.Method("__invoke") != nil {
				routes = append(routes, route{own: in})
			}
		}
	}
	return routes
}

func (r route) values(pass *lint.Pass, key string) (outer, own string, known bool) {
	outerKnown := true
	if r.prefix != nil {
		outer, outerKnown = stringValue(pass, r.prefix, key)
	}
	own, known = stringValue(pass, r.own, key)
	return outer, own, known && outerKnown
}
