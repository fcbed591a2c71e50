package schema

import (
	"strings"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/suggest"
	"github.com/annolint/annolint/php"
)

// builtinClasses are the attributes that PHP itself declares.
var builtinClasses = []Class{
	{Name: "Attribute", AttributeTargets: OnClass, Parameters: []Parameter{{Name: "flags", Type: "int"}}},
	{Name: "AllowDynamicProperties", AttributeTargets: OnClass},
	{Name: "DelayedTargetValidation"},
	{Name: "Deprecated", Parameters: []Parameter{{Name: "message", Type: "string|null"}, {Name: "since", Type: "string|null"}}},
	{Name: "NoDiscard", AttributeTargets: OnFunction | OnMethod, Parameters: []Parameter{{Name: "message", Type: "string|null"}}},
	{Name: "Override", AttributeTargets: OnMethod | OnProperty},
	{Name: "ReturnTypeWillChange", AttributeTargets: OnMethod},
	{Name: "SensitiveParameter", AttributeTargets: OnParameter},
}

func builtinClass(name string) *Class {
	place := builtinPlace(name)
	if place < 0 {
		return nil
	}
	class := builtinClasses[place]
	class.Attribute, class.HasConstructor = true, true
	class.Outline = class.Name == "Attribute" // its constants are not listed
	return &class
}

func builtinPlace(name string) int {
	for i := range builtinClasses {
		if len(builtinClasses[i].Name) == len(name) && strings.EqualFold(builtinClasses[i].Name, name) {
			return i
		}
	}
	return -1
}

// IsBuiltin reports whether the class is one of PHP's own attributes.
func IsBuiltin(name string) bool { return builtinPlace(name) >= 0 }

// configured applies the [[class]] entries to what was found, or supplies a definition.
func (x *Index) configured(name string, class *Class) *Class {
	for _, entry := range x.Config.Classes {
		isAnnotation, isAttribute := strings.EqualFold(entry.Name, name), strings.EqualFold(entry.Attribute, name)
		if !isAnnotation && !isAttribute {
			continue
		}
		if class == nil {
			class = &Class{Name: name, Origin: FromConfig, Annotation: isAnnotation, Attribute: isAttribute || entry.Attribute == "",
				NamedArguments: true, HasConstructor: true, Parameters: []Parameter{{Name: "arguments", Variadic: true}}}
		}
		if entry.Repeatable != nil {
			class.Repeatable = *entry.Repeatable
		}
		if entry.Parameters != nil {
			class.Parameters, _ = parseParameters(entry.Parameters)
			class.NamedArguments, class.HasConstructor = true, true
		}
		if entry.Targets != nil {
			targets, _ := parseTargets(entry.Targets)
			class.AnnotationTargets, class.AttributeTargets = targets, targets&^InAnnotation
		}
	}
	return class
}

// parseParameters also returns the first text that is no parameter.
func parseParameters(texts []string) (parameters []Parameter, invalid string) {
	for _, text := range texts {
		file := php.Parse("", "<?php function f("+text+") {}")
		if len(file.Decls) != 2 {
			return nil, text
		}
		parameters = append(parameters, parameterOf(file.Decls[1]))
	}
	return parameters, ""
}

// parseTargets also returns the first name that is no target.
func parseTargets(names []string) (targets Targets, invalid string) {
	for _, name := range names {
		target, known := parseTarget(strings.ReplaceAll(strings.ToUpper(name), "-", "_"))
		if !known {
			return 0, name
		}
		targets |= target
	}
	return targets, ""
}

// CheckConfig reports the first mistake in the [[class]] entries.
func CheckConfig(settings *config.Config) error {
	for _, entry := range settings.Classes {
		if _, invalid := parseParameters(entry.Parameters); invalid != "" {
			return settings.Errorf(invalid, `%q is not a PHP parameter such as "int $level = 1"`, invalid)
		}
		if _, invalid := parseTargets(entry.Targets); invalid != "" {
			return settings.Errorf(invalid, "unknown target %q; %s", invalid, suggest.Question(strings.ToLower(suggest.Nearest(invalid, targetNames[:]))))
		}
	}
	return nil
}
