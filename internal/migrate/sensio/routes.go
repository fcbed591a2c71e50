package sensio

import (
	"regexp"
	"slices"

	"github.com/annolint/annolint/php"
)

// routeVariables holds the attributes that one route gives to a request, each with whether it may be null.
type routeVariables map[string]bool

// placeholder matches {name}, with a requirement and with a "?" that gives it null for a default.
var placeholder = regexp.MustCompile(`\{!?(\w+)(?::\w+)?(?:<.*?>)?(\?\})?`)

// routesOf returns the routes that an action's metadata gives it. It returns none if they are not all known.
func (d *judge) routesOf(a *action) (routes []routeVariables) {
	prefixes := d.itemsOn(a.class, route)
	own := d.itemsOn(a.method, route)
	if len(own) == 0 && a.method.Name == "__invoke" {
		prefixes, own = nil, prefixes
	}
	for _, it := range own {
		variables := routeVariables{}
		for _, part := range append(slices.Clone(prefixes[:min(len(prefixes), 1)]), it) {
			if !d.addVariables(variables, part, a) {
				return nil
			}
		}
		routes = append(routes, variables)
	}
	return routes
}

func (d *judge) addVariables(variables routeVariables, it *item, a *action) (isKnown bool) {
	paths, isKnown := d.texts(d.value(it, "path"), it.Decl)
	for _, path := range paths {
		for _, match := range placeholder.FindAllStringSubmatch(path, -1) {
			// The route loader takes a parameter's default for that of its placeholder.
			parameter := a.parameter(match[1])
			variables[match[1]] = match[2] != "" || parameter != nil && !parameter.Default.Empty()
		}
	}
	if defaults := d.value(it, "defaults"); defaults != nil {
		for _, entry := range defaults.Items {
			if entry.Key != nil {
				variables[entry.Key.Text] = entry.Value.Kind == php.Null
			}
		}
	}
	return isKnown
}

// allGive reports whether the routes are known, and each has one of the variables.
func allGive(routes []routeVariables, names ...string) bool {
	return len(routes) > 0 && !slices.ContainsFunc(routes, func(variables routeVariables) bool {
		return !slices.ContainsFunc(names, variables.has)
	})
}

func (v routeVariables) has(name string) bool {
	_, has := v[name]
	return has
}
