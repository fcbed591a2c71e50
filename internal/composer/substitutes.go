package composer

import (
	"encoding/json"
	"slices"
	"strings"
)

// MayStandIn reports whether the project or a locked package may take the place of a package: it replaces or provides
// that name at any version, or it autoloads one of its namespaces, as a fork under another name does.
func (c *Project) MayStandIn(name string, namespaces []string) bool {
	if c.manifest.replaces[name] != "" || c.manifest.provides[name] != "" {
		return true
	}
	return slices.ContainsFunc(c.Packages, func(locked Package) bool {
		return locked.replacement(name) != "" || locked.provides(name) ||
			slices.ContainsFunc(namespaces, locked.Autoload().covers)
	})
}

func (p Package) provides(name string) bool {
	var provided object[string]
	_ = json.Unmarshal([]byte(p.provide), &provided) // what is of another type stays empty
	return provided[name] != ""
}

// covers passes over the empty prefix, which says nothing about one library.
func (a Autoload) covers(namespace string) bool {
	for _, prefixes := range []object[paths]{a.PSR4, a.PSR0} {
		for prefix := range prefixes {
			if prefix != "" && strings.HasPrefix(namespace+`\`, prefix) {
				return true
			}
		}
	}
	return false
}
