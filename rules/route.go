package rules

import (
	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/schema"
)

const routeClass = `Symfony\Component\Routing\Annotation\Route`

// route is one route with the prefix on its class, which may be nil.
type route struct{ own, prefix *schema.Instance }

func isRoute(in *schema.Instance) bool {
	return in.Signature != nil && in.Throws() == nil && in.Signature.Kind() == routeClass
}

// routesOf passes over abstract classes and traits, whose routes get their prefix from elsewhere.
func routesOf(pass *lint.Pass) (routes []route) {
	var classes []*php.Decl
	onClass := map[*php.Decl][]*schema.Instance{}
	hasMethodRoutes := map[*php.Decl]bool{}
	for decl, instances := range pass.Declarations() {
		class := decl.Class()
		if class == nil || class.Kind != php.Class || class.Modifiers&php.Abstract != 0 {
			continue
		}
		for _, in := range instances {
			if !isRoute(in) {
				continue
			}
			switch {
			case decl == class:
				if len(onClass[class]) == 0 {
					classes = append(classes, class)
				}
				onClass[class] = append(onClass[class], in)
			case len(onClass[class]) > 0:
				routes = append(routes, route{own: in, prefix: onClass[class][0]})
				hasMethodRoutes[class] = true
			default:
				routes = append(routes, route{own: in})
			}
		}
	}
	// On a class with __invoke and without routes on its methods, a Route is a whole route and not a prefix.
	for _, class := range classes {
		if hasMethodRoutes[class] || class.Method("__invoke") == nil {
			continue
		}
		for _, in := range onClass[class] {
			routes = append(routes, route{own: in})
		}
	}
	return routes
}

// values returns the text of one argument on the class and on the route itself.
func (r route) values(pass *lint.Pass, key string) (outer, own string, known bool) {
	outerKnown := true
	if r.prefix != nil {
		outer, outerKnown = stringValue(pass, r.prefix, key)
	}
	own, known = stringValue(pass, r.own, key)
	return outer, own, known && outerKnown
}
