package readers

import (
	"fmt"
	"slices"

	"github.com/annolint/annolint/internal/readers/services"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

// whyNotAutoconfigured is for a reader that sees the annotations of any service of Symfony's container,
// and the attributes only of one that is autoconfigured.
func (m *Model) whyNotAutoconfigured(e entry, q Question) *Objection {
	class := q.Decl.Class()
	if e.Autoconfigure == nil || class == nil {
		return nil
	}
	classes := []*php.Decl{class}
	if q.Decl != class {
		classes = withHeirs(q.View.Symbols(), class) // a service also has the methods that it inherits
	}
	var definitions []services.Definition
	for _, class := range classes {
		definitions = append(definitions, m.services().Of(class)...)
	}
	isOff := func(d services.Definition) bool { return !d.IsAutoconfigured && d.Doubt == "" }
	if place := slices.IndexFunc(definitions, isOff); place >= 0 {
		off := definitions[place]
		const format = "%s reads the annotations of any service, " +
			"and the attributes only of one that is autoconfigured; the service %s is not"
		return &Objection{
			Message:    fmt.Sprintf(format, e.Name, off.ID),
			Help:       off.Remedy,
			At:         Place{off.Path, off.Line},
			AddsEffect: q.To == php.Docblock,
		}
	}
	if q.Vouched {
		return nil
	}
	doubt, at := m.doubtAbout(e, q, definitions)
	if doubt == "" {
		return nil
	}
	const format = "%s reads the attributes only of a service that is autoconfigured, and %s"
	const help = `define the service with "autoconfigure: true" in a YAML or XML file; or if it is so, `
	return &Objection{
		Message: fmt.Sprintf(format, e.Name, doubt),
		Help:    help + howToVouch(q.Class),
		At:      at,
	}
}

// doubtAbout says why definitions of which none is switched off still do not settle the matter, or returns "".
func (m *Model) doubtAbout(e entry, q Question, definitions []services.Definition) (doubt string, at Place) {
	for _, definition := range definitions {
		if definition.Doubt != "" {
			return definition.Doubt, Place{definition.Path, definition.Line}
		}
	}
	if len(definitions) > 0 || m.isRegisteredByDefault(e, q) {
		return "", Place{}
	}
	return "no definition of a service of this class was found", Place{}
}

// isRegisteredByDefault reports whether a package makes the class an autoconfigured service, without any settings.
func (m *Model) isRegisteredByDefault(e entry, q Question) bool {
	rule := e.Autoconfigure
	if rule.DefaultWith == "" || !m.project.Composer.Holds(rule.DefaultWith) {
		return false
	}
	class := q.Decl.Class()
	return php.InNamespace(class.Name, rule.DefaultFor) && !m.services().DefinesAnyIn(rule.DefaultFor, class)
}

// withHeirs returns a class-like and all that extend or use it.
func withHeirs(table *symbols.Table, class *php.Decl) []*php.Decl {
	all := []*php.Decl{class}
	seen := map[string]bool{class.Name: true}
	for i := 0; i < len(all); i++ {
		for _, heir := range table.Files.Heirs(all[i].Name) {
			if !seen[heir.Name] {
				seen[heir.Name] = true
				all = append(all, heir)
			}
		}
	}
	return all
}
