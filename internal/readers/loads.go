package readers

import (
	"fmt"
	"strings"

	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

// whyNotLoadable objects where the reader must load a class to see its attribute, and that may fail.
// Drupal reads an annotation from the file's text, so a plugin may build on a module that is not enabled.
func whyNotLoadable(e entry, q Question) *Objection {
	if len(e.Loads) == 0 || q.To != php.Attribute || !q.Decl.IsClassLike() || e.profile.Implicit == nil {
		return nil
	}
	parents, interfaces, traits := q.View.Symbols().Ancestry(q.Decl)
	bases := map[string][]string{"parent": parents, "interface": interfaces, "trait": traits}
	isPresent := presentModules(q.View.Symbols(), q.Decl, e.profile.Implicit)
	for _, kind := range e.Loads {
		for _, base := range bases[kind] {
			module := moduleOf(base, e.profile.Implicit)
			if module == "" || isPresent[module] {
				continue
			}
			const format = "%s loads the class to read an attribute, and fails at the %s %s if %s is not enabled"
			return &Objection{
				Message: fmt.Sprintf(format, e.Name, kind, base, module),
				Help:    "add " + module + " to the dependencies in the module's .info.yml, or " + e.Advice,
			}
		}
	}
	return nil
}

// floorSteps asks to raise a module's core_version_requirement where annolint.toml has set it aside.
// Elsewhere the module's own floor has decided what converts, so it need not change.
func floorSteps(e entry, q Question) []Switch {
	if e.profile.Implicit == nil || q.To != php.Attribute {
		return nil
	}
	module := q.View.Symbols().Versions.OverruledModule()
	if module == nil {
		return nil
	}
	const format = "this allows Drupal %s, which is older than the version in annolint.toml; " +
		"raise it to a version that reads these attributes"
	return []Switch{{Place: Place{module.Path, module.CoreLine}, Advice: fmt.Sprintf(format, module.Core.Lowest())}}
}

// moduleOf returns the second part of a name in the framework's namespace, or "".
func moduleOf(class string, framework *profiles.Implicit) string {
	parts := strings.Split(class, `\`)
	if len(parts) < 3 || parts[0] != framework.Code {
		return ""
	}
	return parts[1]
}

// presentModules returns those whose classes can be loaded wherever the framework looks at this one.
func presentModules(table *symbols.Table, class *php.Decl, framework *profiles.Implicit) map[string]bool {
	present := map[string]bool{moduleOf(class.Name, framework): true}
	for _, name := range framework.AlwaysThere {
		present[name] = true
	}
	// Only a module's own manager looks for its type of plugin, so that module is enabled.
	for _, a := range class.Annotations {
		present[moduleOf(a.Class, framework)] = true
	}
	// An enabled module has its dependencies, and they have theirs.
	for _, name := range table.Versions.ModulesNeededBy(class.File.Path) {
		present[name] = true
	}
	// A module of which a base is in sight may lie where that search does not look.
	for _, base := range table.Lineage(class) {
		module := table.Versions.ModuleOf(base.File.Path)
		if module == nil || !present[module.Name] {
			continue
		}
		for _, name := range module.Dependencies {
			present[name] = true
		}
	}
	return present
}
