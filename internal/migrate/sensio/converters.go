package sensio

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/annolint/annolint/internal/migrate/sensio/expression"
	"github.com/annolint/annolint/internal/semver"
	"github.com/annolint/annolint/php"
)

// difference is how Symfony's resolver would differ from Sensio's converter for one parameter.
type difference struct {
	message, help string
	// unless is an item whose move removes the difference, or nil.
	unless *item
	// isAboutConverter is true if the help is for a converter of the project's, and not for the parameter.
	isAboutConverter bool
}

func (d *judge) judgeConverterAlone(it *item) {
	if !slices.ContainsFunc(d.converters, func(other *item) bool { return other.move == it.move }) {
		d.converters = append(d.converters, it)
	}
	if place := d.settings.undecided; place != "" {
		d.refuse(it, "what it does depends on auto_convert, which is not the same in every environment ("+place+")",
			"give sensio_framework_extra.request.auto_convert one plain value")
	}
	if place := d.settings.doctrineDisabled; place != "" {
		d.refuse(it, "Sensio's converter for entities is switched off ("+place+"), and MapEntity would have an effect",
			"remove it, or write #[MapEntity] by hand if it should count")
	}
}

// conversions returns what Sensio converts for an action, in its order: what is asked for, then by type.
func (d *judge) conversions(a *action) (asked, byType []lookup) {
	isAsked := map[*php.Decl]bool{}
	for _, it := range d.itemsOf(a, converter) {
		if parameter := a.parameter(d.text(it, "name")); parameter != nil {
			asked = append(asked, d.lookupBy(it, parameter))
			isAsked[parameter] = true
		}
	}
	for _, parameter := range a.method.Members {
		if !isAsked[parameter] && d.isConvertedByType(parameter) {
			byType = append(byType, d.lookupBy(nil, parameter))
		}
	}
	return asked, byType
}

// isConvertedByType leaves out a parameter with an attribute of Symfony's: its author wants that to count.
func (d *judge) isConvertedByType(parameter *php.Decl) bool {
	class := classOfType(parameter)
	if !d.settings.autoConverts || parameter.Type.Empty() || class == requestClass || resolverOf(parameter) != nil {
		return false
	}
	return d.entityOf(parameter) != nil || d.isDate(class) || d.ownConverterFor(parameter, class) != nil
}

func (d *judge) isDate(class string) bool {
	extends := func(name string) bool { return class == name || d.table.BuildsOn(d.table.Decl(class), name) }
	return class != "" && (extends("DateTime") || extends("DateTimeImmutable") || php.NamespaceOf(class) == "Carbon")
}

// resolverOf returns a parameter's attribute that may choose its resolver, or nil.
func resolverOf(parameter *php.Decl) *php.Annotation {
	for _, attribute := range parameter.Attributes {
		if php.InNamespace(attribute.Class, "Symfony") {
			return attribute
		}
	}
	return nil
}

// isSameInAttributes reports whether the request's attributes hold today what the parameter gets.
func (d *judge) isSameInAttributes(a *action, parameter *php.Decl) bool {
	for _, it := range d.itemsOf(a, converter) {
		if d.text(it, "name") == parameter.Name && (d.settings.autoConverts || d.classOf(it) != "") {
			return true
		}
	}
	if len(classesOf(parameter)) == 0 {
		return resolverOf(parameter) == nil && parameter.Modifiers&php.Variadic == 0
	}
	// That a converter of the project's may take the parameter does not show that it does.
	return d.isConvertedByType(parameter) && (d.entityOf(parameter) != nil || d.isDate(classOfType(parameter)))
}

func (d *judge) judgeConverters(a *action) {
	items := d.itemsOf(a, converter)
	for _, it := range items {
		for _, other := range items {
			d.require(it, other, "one converter may use or replace the result of the other")
		}
	}
	asked, byType := d.conversions(a)
	routes := d.routesOf(a)
	later := slices.Concat(asked, byType, d.symfonysLookups(a, slices.Concat(asked, byType)))
	for i, l := range asked {
		for _, diff := range slices.Concat(d.optionDifferences(l), d.differences(a, l, later[i+1:], routes)) {
			if diff.unless != nil {
				d.require(l.by, diff.unless, diff.message)
			} else {
				d.refuse(l.by, diff.message, diff.help)
			}
		}
	}
	if !d.settings.autoConverts {
		return
	}
	for _, it := range items {
		d.noteUnclear(it)
	}
	for _, l := range asked {
		d.noteIncomplete(l)
	}
	for i, l := range byType {
		d.noteByType(a, l, d.differences(a, l, later[len(asked)+i+1:], routes))
	}
}

// symfonysLookups returns the lookups that Symfony's resolver makes today, after all of Sensio's.
func (d *judge) symfonysLookups(a *action, sensios []lookup) (lookups []lookup) {
	for _, parameter := range a.method.Members {
		if slices.ContainsFunc(sensios, func(l lookup) bool { return l.parameter == parameter }) {
			continue
		}
		if mapped := d.itemsOn(parameter, mapEntity); len(mapped) > 0 {
			lookups = append(lookups, d.lookupBy(mapped[0], parameter))
		} else if d.entityOf(parameter) != nil && resolverOf(parameter) == nil {
			lookups = append(lookups, d.lookupBy(nil, parameter))
		}
	}
	return lookups
}

// optionDifferences compares a converter with the MapEntity that has the same options.
func (d *judge) optionDifferences(l lookup) (found []difference) {
	add := func(message, help string) { found = append(found, difference{message: message, help: help}) }
	it := l.by
	name := "$" + l.parameter.Name
	if attribute := resolverOf(l.parameter); attribute != nil {
		add(fmt.Sprintf("%s also has %s, and Symfony takes one resolver for an argument", name, attribute),
			"remove one of the two")
	}
	if !d.settings.autoConverts {
		hasOptions := !l.isByDefault() || d.option(it, "entity_manager") != nil || d.option(it, "strip_null") != nil
		switch {
		case d.classOf(it) == "" && hasOptions:
			add(`without "class" it has no effect while auto_convert is off, and MapEntity would have one`,
				"remove it, or add "+classArgument(it, l.parameter)+" if it should count")
		case d.classOf(it) != "" && isOptional(l.parameter) && !d.isSetOptional(it):
			add(fmt.Sprintf("Sensio answers 404 if it finds nothing, and Symfony would pass null for %s", name),
				"take null out of the type and the default of "+name)
		}
	}
	switch {
	case l.mapping != nil && (l.mapping.Kind != php.Array || l.mapping.IsList()):
		add(`Symfony reads a "mapping" that is empty or has no keys in another way`,
			`write it as a map from each placeholder to its field, or remove it`)
	case l.id != nil && (l.mapping != nil || l.exclude != nil):
		add(`Sensio does not look up by "id" beside "mapping" or "exclude", and Symfony 7.1 rejects that`,
			`remove "id"`)
	case l.expr == "" && d.value(it, "expr") != nil:
		add(`its "expr" is empty or not known, and Symfony evaluates even an empty one`,
			"remove that key, or write its expression as a string")
	case slices.Contains(expression.Variables(l.expr), "request"):
		add(`in its expression "request" is an attribute of the route for Sensio, and the request for Symfony`,
			"rename that placeholder")
	}
	if field := d.unknownField(l); field != "" {
		add(fmt.Sprintf("Sensio passes over %q, which is no field of the entity, and Symfony 7.1 fails on it", field),
			`remove it from "mapping"`)
	}
	return found
}

func (d *judge) unknownField(l lookup) string {
	if l.mapping == nil || !d.table.Versions.MayReach("symfony/doctrine-bridge", semver.Version{7, 1}) {
		return ""
	}
	fields, _ := d.texts(l.mapping, l.by.Decl)
	for _, field := range fields {
		if php.IsIdentifier(field) && !d.mayBeField(l.entity, field) {
			return field
		}
	}
	return ""
}

func (d *judge) isSetOptional(it *item) bool {
	value := d.value(it, "isOptional")
	return value != nil && value.Kind == php.Bool && value.Int == 1
}

// differences returns what changes once Symfony finds a parameter's value, and no longer stores it in the request.
func (d *judge) differences(a *action, l lookup, later []lookup, routes []routeVariables) (found []difference) {
	add := func(message, help string) { found = append(found, difference{message: message, help: help}) }
	name := l.parameter.Name
	const byHand = "write #[MapEntity] by hand, with the lookup that is meant"
	if own := d.ownConverterOf(l); own != nil {
		found = append(found, own.differenceFor(name))
	}
	for _, other := range later {
		if other.entity != nil && d.usesResultOf(other, l, routes) {
			const format = "the lookup of $%s may use the value of $%s, which only Sensio stores in the request"
			add(fmt.Sprintf(format, other.parameter.Name, name),
				fmt.Sprintf("look $%s up by the route's own placeholders, with an expression", other.parameter.Name))
		}
	}
	if place := d.readOf(a, name); place != "" {
		add(fmt.Sprintf("the code at %s may read $%s from the request's attributes, where only Sensio stores it", place, name),
			fmt.Sprintf("pass $%s to that code, or have it read the route's value from _route_params", name))
	}
	if field := d.fallbackField(l, routes); field != "" {
		add(fmt.Sprintf("when {%s} is null, Sensio looks $%s up by %q, and Symfony does not", name, name, field), byHand)
	}
	if l.guesses(routes) && !d.settings.autoMaps {
		add(fmt.Sprintf("$%s may be found by its fields, and Doctrine's controller_resolver.auto_mapping is off", name),
			`give it an "id" or a "mapping"`)
	}
	if value := l.parameter.DefaultValue(); value != nil && value.Kind != php.Null {
		add(fmt.Sprintf("with nothing to look up, Sensio passes null for $%s, and Symfony its default", name), byHand)
	}
	if it := d.validatingCache(a); it != nil {
		message := fmt.Sprintf("Sensio's Cache would decide on the answer 304 before $%s is looked up", name)
		found = append(found, difference{message: message, unless: it})
	}
	if it := d.templateReading(a, name); it != nil {
		message := fmt.Sprintf("Sensio's Template takes $%s from the request's attributes, where it would not be", name)
		found = append(found, difference{message: message, unless: it})
	}
	return found
}

// ownConverterOf returns a converter of the project's that may come before Doctrine's, or nil.
func (d *judge) ownConverterOf(l lookup) *ownConverter {
	class := classOfType(l.parameter)
	switch {
	case l.by == nil:
		return d.ownConverterFor(l.parameter, class)
	case d.value(l.by, "converter") != nil:
		return nil
	}
	return d.ownConverterFor(l.parameter, cmp.Or(d.classOf(l.by), class))
}
