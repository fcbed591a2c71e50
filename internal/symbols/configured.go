package symbols

import (
	"strings"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/semver"
	"github.com/annolint/annolint/internal/suggest"
	"github.com/annolint/annolint/php"
)

// configured applies the [[class]] entries to what was found, which may be nil, or supplies a definition.
func configured(entries []config.Class, name string, class *classdef.Class) *classdef.Class {
	for _, entry := range entries {
		isAnnotation := strings.EqualFold(entry.Name, name)
		isAttribute := strings.EqualFold(entry.Attribute, name)
		if !isAnnotation && !isAttribute {
			continue
		}
		if class == nil {
			class = takingAnything(name)
			class.Annotation = isAnnotation
			class.Attribute = isAttribute || entry.Attribute == ""
		}
		if entry.Repeatable != nil {
			class.Repeatable = *entry.Repeatable
		}
		if entry.Parameters != nil {
			class.Parameters, _ = parseParameters(entry.Parameters)
			class.NamedArguments = true
			class.HasConstructor = true
		}
		if entry.Targets != nil {
			class.AnnotationTargets, _ = parseTargets(entry.Targets)
			class.AttributeTargets = class.AnnotationTargets &^ classdef.InAnnotation
		}
	}
	return class
}

func takingAnything(name string) *classdef.Class {
	return &classdef.Class{
		Name:           name,
		Origin:         classdef.FromConfig,
		NamedArguments: true,
		HasConstructor: true,
		Parameters:     []classdef.Parameter{{Name: "arguments", Variadic: true}},
	}
}

// configureRules lets the [[class]] entries overrule what a profile says.
func configureRules(entries []config.Class, name string, rules *profiles.ClassRules) {
	for _, entry := range entries {
		if !strings.EqualFold(entry.Name, name) {
			continue
		}
		if entry.Attribute != "" {
			rules.Attribute = entry.Attribute
			rules.Leave = ""
			rules.MovedSince = semver.Version{}
		}
		if entry.Repeatable != nil {
			rules.ReadOnClass = "one"
			if *entry.Repeatable {
				rules.ReadOnClass = "all"
			}
			rules.ReadOnMember = rules.ReadOnClass
		}
	}
}

// parseParameters also returns the first text that is no parameter.
func parseParameters(texts []string) (parameters []classdef.Parameter, invalid string) {
	for _, text := range texts {
		file := php.Parse("", "<?php function f("+text+") {}")
		if len(file.Decls) != 2 {
			return nil, text
		}
		parameters = append(parameters, classdef.ParameterOf(file.Decls[1]))
	}
	return parameters, ""
}

// parseTargets also returns the first name that is no target.
func parseTargets(names []string) (targets classdef.Targets, invalid string) {
	for _, name := range names {
		target, known := classdef.ParseTarget(strings.ReplaceAll(strings.ToUpper(name), "-", "_"))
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
			nearest := strings.ToLower(suggest.Nearest(invalid, classdef.TargetNames[:]))
			return settings.Errorf(invalid, "unknown target %q; %s", invalid, suggest.Question(nearest))
		}
	}
	return nil
}
