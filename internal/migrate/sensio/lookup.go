package sensio

import (
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/migrate/sensio/expression"
	"github.com/annolint/annolint/php"
)

// lookup is how the entity for one parameter is found.
type lookup struct {
	parameter, entity *php.Decl
	// by is the converter or MapEntity that says so, or nil where the parameter has only its type.
	by *item

	expr                 string
	id, mapping, exclude *php.Value
}

// option returns an entry of a converter's "options", or nil.
func (d *judge) option(it *item, key string) *php.Value {
	options := d.value(it, "options")
	if options == nil {
		return nil
	}
	for _, entry := range options.Items {
		if entry.Key != nil && entry.Key.Text == key {
			return d.resolved(entry.Value, it.Decl)
		}
	}
	return nil
}

func (d *judge) lookupBy(it *item, parameter *php.Decl) lookup {
	l := lookup{parameter: parameter, entity: d.entityOf(parameter), by: it}
	if it == nil {
		return l
	}
	get := d.option
	if it.kind == mapEntity {
		get = d.value
	}
	l.expr = d.text(it, "expr")
	l.id = get(it, "id")
	l.mapping = get(it, "mapping")
	l.exclude = get(it, "exclude")
	if class := d.table.Decl(d.classOf(it)); class != nil {
		l.entity = class
	}
	return l
}

// classOf returns the class that a converter names, or "".
func (d *judge) classOf(it *item) string {
	value := d.value(it, "class")
	switch {
	case value == nil:
		return ""
	case value.Kind == php.ClassName:
		return value.Class
	}
	return strings.TrimPrefix(value.Text, `\`)
}

// entityNamespace is where classes lie whose mapping may be in XML or YAML.
var entityNamespace = regexp.MustCompile(`\\(Entity|Entities|Document|Model)\\`)

// entityOf returns the first class of a parameter's type if Doctrine may manage it, or nil.
func (d *judge) entityOf(parameter *php.Decl) *php.Decl {
	classes := classesOf(parameter)
	if len(classes) == 0 {
		return nil
	}
	class := d.table.Decl(classes[0])
	if class == nil || class.Kind != php.Class {
		return nil
	}
	d.job.Project.Docblocks().Scan(class.File)
	isMapping := func(a *php.Annotation) bool {
		name := php.ShortName(a.Class)
		return strings.HasPrefix(a.Class, `Doctrine\`) && (name == "Entity" || name == "Document")
	}
	if slices.ContainsFunc(class.Annotations, isMapping) || entityNamespace.MatchString(class.Name) {
		return class
	}
	return nil
}

// mayBeField reports whether the entity may have a field or an association of that name.
func (d *judge) mayBeField(entity *php.Decl, name string) bool {
	if entity == nil {
		return true
	}
	lineage := d.table.Lineage(entity)
	return slices.ContainsFunc(lineage, func(base *php.Decl) bool {
		isField := func(member *php.Decl) bool { return member.IsProperty() && member.Name == name }
		return slices.ContainsFunc(base.WithMembers(), isField)
	}) || d.table.UnknownBase(lineage) != ""
}

// isByDefault is true if no option says how to find the entity.
func (l lookup) isByDefault() bool {
	return l.expr == "" && l.id == nil && l.mapping == nil && l.exclude == nil
}

// guesses reports whether the entity may be looked up by all of the request's attributes that are its fields.
func (l lookup) guesses(routes []routeVariables) bool {
	if l.isByDefault() {
		return !allGive(routes, l.parameter.Name, "id")
	}
	return l.expr == "" && l.id == nil && l.mapping == nil
}

// isByOwnName reports whether the attribute of the parameter's name holds the entity's id. A query
// then finds the same with that attribute as it is, and with the entity that Sensio puts there.
func (l lookup) isByOwnName(routes []routeVariables) bool {
	name := l.parameter.Name
	isByID := l.expr == "" && l.mapping == nil && l.exclude == nil && (l.id == nil || l.id.Text == name)
	return isByID && allGive(routes, name)
}

// usesResultOf reports whether a lookup may need the entity that Sensio has stored for an earlier one.
func (d *judge) usesResultOf(l, earlier lookup, routes []routeVariables) bool {
	name := earlier.parameter.Name
	if l.expr != "" {
		return slices.Contains(expression.Variables(l.expr), name)
	}
	if earlier.entity != nil && earlier.isByOwnName(routes) {
		return false
	}
	if l.mapping != nil {
		return slices.ContainsFunc(l.mapping.Items, func(entry php.Item) bool {
			return entry.Key != nil && entry.Key.Text == name || entry.Key == nil && entry.Value.Text == name
		})
	}
	if l.id != nil {
		ids, _ := d.texts(l.id, l.by.Decl)
		return slices.Contains(ids, name)
	}
	if l.exclude != nil {
		if excluded, _ := d.texts(l.exclude, l.by.Decl); slices.Contains(excluded, name) {
			return false
		}
	}
	return l.guesses(routes) && d.mayBeField(l.entity, name)
}

// fallbackField returns a field by which Sensio finds the entity when its id is null, or "". Symfony gives up then.
func (d *judge) fallbackField(l lookup, routes []routeVariables) string {
	if !l.isByDefault() {
		return ""
	}
	for _, variables := range routes {
		if !variables[l.parameter.Name] {
			continue
		}
		for _, name := range slices.Sorted(maps.Keys(variables)) {
			if name != l.parameter.Name && !strings.HasPrefix(name, "_") && d.mayBeField(l.entity, name) {
				return name
			}
		}
	}
	return ""
}
