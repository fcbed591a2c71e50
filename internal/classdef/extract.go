package classdef

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/php"
)

// Extract reads the definition of a class-like.
func Extract(decl *php.Decl) *Class {
	class := &Class{
		Name:       decl.Name,
		Parent:     decl.Extends,
		Interfaces: decl.Interfaces,
		Traits:     decl.Traits,
		Abstract:   decl.Kind != php.Class || decl.Modifiers&php.Abstract != 0,
		// Doctrine looks for this text, not for a tag.
		Annotation: strings.Contains(decl.File.Text(decl.Doc), "@Annotation"),
		Usage:      usageOf(decl),
		Decl:       decl,
	}
	if class.Annotation {
		class.readMetaAnnotations()
	}
	for _, attribute := range decl.Attributes {
		if isAttributeMark(attribute) {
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
		case php.ClassConstant:
			class.Constants = with(class.Constants, member.Name, valueText(member.DefaultValue()))
		case php.EnumCase:
			class.Constants = with(class.Constants, member.Name, "")
		}
	}
	return class
}

// DeclaresMetadata reports whether a class is marked as an annotation or attribute, in any dialect.
func DeclaresMetadata(decl *php.Decl) bool {
	doc := decl.File.Text(decl.Doc)
	if strings.Contains(doc, "@Annotation") || strings.Contains(doc, "@usage(") {
		return true
	}
	// A subclass inherits mindplay's @usage, and then only the names show what it is.
	if strings.HasSuffix(decl.Name, "Annotation") && strings.Contains(decl.Extends, "Annotation") {
		return true
	}
	return slices.ContainsFunc(decl.Attributes, isAttributeMark)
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

// longestDefault keeps messages out of the catalogue. They would double its size, and nobody writes one out.
const longestDefault = 60

// defaultText returns a default as PHP, "" for null or none, and "?" for one that is computed or is a sentence.
func defaultText(value *php.Value) string {
	if value == nil || value.Kind == php.Null {
		return ""
	}
	text := valueText(value)
	if len(text) > longestDefault || value.Kind == php.String && strings.Contains(value.Text, " ") {
		return "?"
	}
	return text
}

func (c *Class) addProperty(decl *php.Decl) {
	value := decl.DefaultValue()
	if decl.Modifiers&php.Static != 0 {
		c.Facts = with(c.Facts, "$"+decl.Name, valueText(value))
		return
	}
	property := Property{
		Name:     decl.Name,
		Type:     TypeOf(decl),
		Private:  decl.Modifiers&php.Private != 0,
		Public:   decl.Modifiers&(php.Private|php.Protected) == 0,
		HasValue: decl.Kind == php.Property && value != nil && value.Kind != php.Null,
	}
	if decl.Kind == php.Property {
		property.Default = defaultText(value)
	}
	if property.Public {
		property.readDocblock(decl)
	}
	c.Properties = append(c.Properties, property)
}

func (c *Class) addMethod(method *php.Decl) {
	key, isSetter := strings.CutPrefix(method.Name, "set")
	switch {
	case strings.EqualFold(method.Name, "__construct"):
		c.addConstructor(method)
	case isSetter && key != "" && method.Modifiers&php.Private == 0:
		c.Setters = append(c.Setters, strings.ToLower(key[:1])+key[1:])
	case len(method.Members) == 0 && !method.Body.Empty():
		c.Facts = with(c.Facts, method.Name+"()", valueText(method.ReturnedValue()))
	}
}

func (c *Class) addConstructor(method *php.Decl) {
	c.HasConstructor = true
	for _, parameter := range method.Members {
		c.Parameters = append(c.Parameters, ParameterOf(parameter))
		if parameter.IsProperty() {
			c.addProperty(parameter)
		}
	}
}

// ParameterOf reads the declaration of a parameter.
func ParameterOf(decl *php.Decl) Parameter {
	variadic := decl.Modifiers&php.Variadic != 0
	parameter := Parameter{
		Name:           decl.Name,
		Type:           TypeOf(decl),
		Variadic:       variadic,
		Required:       decl.Default.Empty() && !variadic,
		DefaultsToNull: strings.EqualFold(decl.File.Text(decl.Default), "null"),
		Default:        defaultText(decl.DefaultValue()),
	}
	// A default of null makes the type nullable.
	if parameter.DefaultsToNull && !parameter.Takes("null") {
		parameter.Type += "|null"
	}
	return parameter
}
