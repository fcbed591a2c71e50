package schema

import (
	"strings"

	"github.com/annolint/annolint/internal/docblock"
	"github.com/annolint/annolint/php"
)

// MetaNamespace holds the annotations that describe annotation classes.
const MetaNamespace = `Doctrine\Common\Annotations\Annotation`

// Extract reads the definition of a class-like.
func Extract(decl *php.Decl) *Class {
	class := &Class{Name: decl.Name, Parent: decl.Extends, Interfaces: decl.Interfaces, Traits: decl.Traits, Decl: decl, Usage: usageOf(decl),
		Abstract: decl.Kind != php.Class || decl.Modifiers&php.Abstract != 0}
	// Doctrine looks for this text, not for a tag.
	if class.Annotation = strings.Contains(decl.File.Text(decl.Doc), "@Annotation"); class.Annotation {
		class.readMetaAnnotations()
	}
	for _, attribute := range decl.Attributes {
		if strings.EqualFold(attribute.Class, "Attribute") {
			class.Attribute = true
			class.readAttributeFlags(attribute)
		}
	}
	for _, member := range decl.Members {
		switch member.Kind {
		case php.Property:
			class.addProperty(member)
		case php.Method:
			class.addMethod(member)
		case php.ClassConstant, php.EnumCase:
			value := ""
			if member.Kind == php.ClassConstant {
				value = valueText(member.DefaultValue())
			}
			class.Constants = with(class.Constants, member.Name, value)
		}
	}
	return class
}

func with(entries map[string]string, key, value string) map[string]string {
	if entries == nil {
		entries = map[string]string{}
	}
	entries[key] = value
	return entries
}

func valueText(value *php.Value) string {
	if value == nil || value.Kind == php.Expression {
		return "?"
	}
	return value.String()
}

// metaResolver is the fixed set of imports with which Doctrine reads an annotation class.
type metaResolver struct{}

func (metaResolver) Annotation(name string) docblock.Meaning {
	name = strings.TrimPrefix(strings.TrimPrefix(name, `\`), MetaNamespace+`\`)
	for _, meta := range [...]string{"Target", "Enum", "Attribute", "Attributes", "NamedArgumentConstructor"} {
		if strings.EqualFold(name, meta) {
			return docblock.Meaning{Class: MetaNamespace + `\` + meta}
		}
	}
	return docblock.Meaning{Ignored: true}
}

func (metaResolver) ConstantClass(class, _ string) string { return strings.TrimPrefix(class, `\`) }

// MetaAnnotations returns the @Target, @Enum and their like in the docblock of an annotation class or its property.
func MetaAnnotations(decl *php.Decl) []*php.Annotation {
	return docblock.Parse(decl.File.Source, decl.Doc, decl, metaResolver{})
}

// argument returns the value under a key, or with "" the unnamed ones.
func argument(a *php.Annotation, key string) (values []*php.Value) {
	for _, arg := range a.Args {
		if arg.Name == key || key == "" && arg.Name == "value" {
			values = append(values, arg.Value.Elements()...)
		}
	}
	return values
}

func (c *Class) readMetaAnnotations() {
	for _, meta := range MetaAnnotations(c.Decl) {
		switch php.ShortName(meta.Class) {
		case "NamedArgumentConstructor":
			c.NamedArguments = true
		case "Target":
			c.AnnotationTargets = 0
			for _, name := range argument(meta, "") {
				target, _ := parseTarget(name.Text)
				c.AnnotationTargets |= target
			}
		case "Attributes":
			for _, entry := range argument(meta, "") {
				if entry.Kind == php.Object {
					c.Declared = append(c.Declared, declaredProperty(entry.Object))
				}
			}
		}
	}
	for _, name := range c.Interfaces {
		c.NamedArguments = c.NamedArguments || php.ShortName(name) == "NamedArgumentConstructorAnnotation"
	}
}

func declaredProperty(entry *php.Annotation) (property Property) {
	for _, arg := range entry.Args {
		switch arg.Name {
		case "", "value", "name":
			property.Name = arg.Value.Text
		case "type":
			property.DocType = arg.Value.Text
		case "required":
			property.Required = arg.Value.Int != 0
		}
	}
	return property
}

// readAttributeFlags allows everything when the flags cannot be worked out.
func (c *Class) readAttributeFlags(attribute *php.Annotation) {
	if len(attribute.Args) == 0 {
		return
	}
	const all, repeatable = InAnnotation - 1, InAnnotation
	var flags func(*php.Value) Targets
	flags = func(v *php.Value) Targets {
		switch {
		case v.Kind == php.Int:
			return Targets(v.Int&63 | v.Int&64<<1) // the numbers of PHP 8.0 to 8.4
		case v.Kind == php.Constant && v.Text == "IS_REPEATABLE":
			return repeatable
		case v.Kind == php.Constant && strings.EqualFold(v.Class, "Attribute"):
			target, _ := parseTarget(strings.TrimPrefix(v.Text, "TARGET_"))
			return target & all
		case v.Kind == php.Operation && v.Text == "~":
			return ^flags(v.Items[0].Value)
		case v.Kind == php.Operation && len(v.Items) == 2:
			switch left, right := flags(v.Items[0].Value), flags(v.Items[1].Value); v.Text {
			case "|", "+":
				return left | right
			case "&":
				return left & right
			case "^", "-":
				return left ^ right
			}
		}
		return all | repeatable
	}
	found := flags(attribute.Args[0].Value)
	c.AttributeTargets, c.Repeatable = found&all, found&repeatable != 0
}

func (c *Class) addProperty(decl *php.Decl) {
	value := decl.DefaultValue()
	if decl.Modifiers&php.Static != 0 {
		c.Facts = with(c.Facts, "$"+decl.Name, valueText(value))
		return
	}
	property := Property{Name: decl.Name, Type: TypeOf(decl), Private: decl.Modifiers&php.Private != 0,
		Public: decl.Modifiers&(php.Private|php.Protected) == 0, HasValue: decl.Kind == php.Property && value != nil && value.Kind != php.Null}
	if doc := decl.File.Text(decl.Doc); property.Public && doc != "" {
		property.Required = strings.Contains(doc, "@Required")
		if _, after, found := strings.Cut(doc, "@var"); found && after != strings.TrimSpace(after) {
			property.DocType = strings.Fields(after)[0]
		}
		if strings.Contains(doc, "@Enum") {
			for _, meta := range MetaAnnotations(decl) {
				if php.ShortName(meta.Class) == "Enum" {
					property.Enum = php.NewList(argument(meta, "")...).String()
				}
			}
		}
	}
	c.Properties = append(c.Properties, property)
}

func (c *Class) addMethod(method *php.Decl) {
	if strings.EqualFold(method.Name, "__construct") {
		c.HasConstructor = true
		for _, parameter := range method.Members {
			c.Parameters = append(c.Parameters, parameterOf(parameter))
			if parameter.IsProperty() {
				c.addProperty(parameter)
			}
		}
	} else if key, isSetter := strings.CutPrefix(method.Name, "set"); isSetter && key != "" && method.Modifiers&php.Private == 0 {
		c.Setters = append(c.Setters, strings.ToLower(key[:1])+key[1:])
	} else if len(method.Members) == 0 && !method.Body.Empty() {
		c.Facts = with(c.Facts, method.Name+"()", valueText(method.ReturnedValue()))
	}
}

func parameterOf(decl *php.Decl) Parameter {
	variadic := decl.Modifiers&php.Variadic != 0
	parameter := Parameter{Name: decl.Name, Type: TypeOf(decl), Variadic: variadic, Required: decl.Default.Empty() && !variadic}
	parameter.DefaultsToNull = strings.EqualFold(decl.File.Text(decl.Default), "null")
	if parameter.Type != "" && parameter.DefaultsToNull && !hasType(parameter.Type, "null") {
		parameter.Type += "|null"
	}
	return parameter
}

// TypeOf returns a declared type with qualified names. It is "" for a type that accepts anything, and "object" for an intersection.
func TypeOf(decl *php.Decl) string {
	written := strings.Join(strings.Fields(decl.File.Text(decl.Type)), "")
	if rest, nullable := strings.CutPrefix(written, "?"); nullable {
		written = rest + "|null"
	}
	parts := strings.Split(written, "|")
	for i, part := range parts {
		switch lower := strings.ToLower(part); lower {
		case "", "mixed":
			return ""
		case "int", "float", "string", "bool", "array", "null", "false", "true", "iterable", "callable", "object":
			parts[i] = lower
		default:
			if parts[i] = decl.Scope.Resolve(part, decl.Type.Start); strings.Contains(part, "&") || php.IsRelativeClass(part) {
				parts[i] = "object"
			}
		}
	}
	return strings.Join(parts, "|")
}
