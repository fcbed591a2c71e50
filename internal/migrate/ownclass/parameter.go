package ownclass

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/bind"
	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/internal/eval"
	"github.com/annolint/annolint/php"
)

// parameter is how the constructor takes and sets one property.
type parameter struct {
	name string
	// declared and initial are PHP text, and may be empty.
	declared, initial string
	required          bool
	// skipsNull makes null mean "not given", so that the property keeps whatever it has.
	skipsNull bool
	// allowed is the list that @Enum gave, or nil.
	allowed *php.Value
	// exemptsInitial is true if the parameter's default would fail that check.
	exemptsInitial bool
	// checked is what Doctrine goes by for this key. Its DocType is empty if that is nothing.
	checked classdef.Property
}

// parameterFor types a parameter as the property is typed, or as Doctrine checked it.
func (f *filling) parameterFor(property classdef.Property) (parameter, *Obstacle) {
	s := f.class.signature
	decl := declarationOf(s, property.Name)
	p := parameter{name: property.Name, initial: "null"}
	for _, checked := range bind.Documented(s) {
		if checked.Name == property.Name {
			p.checked = checked
		}
	}
	isTyped := property.Type != "" || decl != nil && !decl.Type.Empty()
	if isTyped {
		p.declared = f.nativeType(property, decl)
	} else if documented := typeFromDoc(p.checked.DocType); f.allUsesFit(property.Name, documented) {
		p.declared = documented
	}
	p.allowed = f.allowedValues(property, bind.IsListType(p.checked.DocType))

	null := f.placeOfNull(property.Name)
	// Code that makes the object itself, or a subclass, has never had to pass anything.
	mayRequire := len(f.heirs) == 0 && !f.runsCode && !f.isInstantiated
	if p.checked.Required && mayRequire && null == "" && f.isAlwaysGiven(property.Name) {
		p.required = true
		p.initial = ""
		return p, nil
	}

	initial, isKnown := f.initialValue(property, decl, isTyped)
	// Doctrine checked only given values against @Enum.
	failsEnum := isKnown && initial != "null" && p.allowed != nil && !f.isAmong(decl.DefaultValue(), p.allowed, decl)
	switch {
	case null != "" && !isKnown:
		return p, f.whyNoNull(property, decl, null)
	case null == "" && (!isKnown || failsEnum || f.sharesProperties()):
		p.skipsNull = true
	default:
		p.initial = initial
		p.exemptsInitial = failsEnum
	}
	// Doctrine never checked the default against @var.
	if !isTyped && p.initial != "null" && p.declared != literalTypes[decl.DefaultValue().Kind] {
		p.declared = ""
	}
	if p.initial == "null" || null != "" {
		p.declared = nullable(p.declared)
	}
	return p, nil
}

// initialValue returns, as a default for the parameter, what the property holds if no value is given.
func (f *filling) initialValue(property classdef.Property, decl *php.Decl, isTyped bool) (text string, isKnown bool) {
	isRedeclared := func(heir *php.Decl) bool { return ownProperty(heir, property.Name) != nil }
	hasHooks := decl != nil && len(decl.Members) > 0
	hasDefault := decl != nil && decl.Kind == php.Property && !decl.Default.Empty()
	switch {
	case f.runsCode || hasHooks || slices.ContainsFunc(f.heirsThatInherit(), isRedeclared):
		return "", false
	case isTyped && !hasDefault:
		// It stays unset, which no parameter can say. That does not matter if nothing leaves it out.
		isSet := len(f.uses) > 0 && f.isAlwaysGiven(property.Name) && !f.isInstantiated && len(f.heirs) == 0
		return "null", isSet && (property.Type == "" || classdef.HasType(property.Type, "null"))
	case !property.HasValue:
		return "null", true
	case decl == nil:
		return "", false
	case decl.Parent == f.class.decl || isLiteral(decl.DefaultValue()):
		return decl.File.Text(decl.Default), true
	}
	return "", false
}

// heirsThatInherit returns the subclasses that may run this constructor. One that gains its own does not.
func (f *filling) heirsThatInherit() []*php.Decl {
	return slices.DeleteFunc(slices.Clone(f.heirs), func(heir *php.Decl) bool { return f.find(heir) != nil })
}

// sharesProperties is true in a hierarchy, where it is best not to repeat a default in each constructor.
func (f *filling) sharesProperties() bool {
	isInherited := func(p classdef.Property) bool {
		isFromBase := f.class.root == f.class.decl && p.Name == "value"
		return ownProperty(f.class.decl, p.Name) == nil && !isFromBase
	}
	return len(f.heirs) > 0 || slices.ContainsFunc(f.properties(), isInherited)
}

func (f *filling) whyNoNull(property classdef.Property, decl *php.Decl, place string) *Obstacle {
	help := "remove that key there if the default will do; otherwise " + writeByHand
	if decl != nil && decl.Default.Empty() && !f.runsCode && !decl.Type.Empty() {
		help = "give $" + property.Name + ` the default "= null"`
	}
	return obstacle(help, "its use at %s sets null, which a constructor would take for no value", place)
}

// placeOfNull returns where a use sets the key to null, or "".
func (f *filling) placeOfNull(key string) string {
	for _, in := range f.uses {
		written := in.Value(key)
		if written == nil {
			continue
		}
		if actual := eval.Value(f.job.Symbols(), written, in.Decl); actual != nil && actual.Kind == php.Null {
			return f.job.Place(in.Decl.File, written.Span.Start)
		}
	}
	return ""
}

// allUsesFit is false where a value got past Doctrine's check, as an unnamed one does beside a named one.
func (f *filling) allUsesFit(key, declared string) bool {
	return !slices.ContainsFunc(f.uses, func(in *bind.Instance) bool {
		if in.Value(key) == nil || declared == "" {
			return false
		}
		_, fit := eval.Coerce(f.job.Symbols(), in.Value(key), declared+"|null", in.Decl)
		return fit == eval.Mismatch || fit == eval.Coerced
	})
}

func (f *filling) isAlwaysGiven(key string) bool {
	return !slices.ContainsFunc(f.uses, func(in *bind.Instance) bool { return in.Value(key) == nil })
}

// isLiteral reports whether a value means the same in any class and namespace.
func isLiteral(value *php.Value) bool {
	literal := true
	value.Walk(func(part *php.Value) {
		literal = literal && (part.Kind == php.Null || literalTypes[part.Kind] != "")
	})
	return literal
}

// nativeType returns the property's declared type as the class's own file must write it.
func (f *filling) nativeType(property classdef.Property, decl *php.Decl) string {
	if decl != nil && decl.Parent == f.class.decl && !strings.Contains(decl.File.Text(decl.Type), "&") {
		return decl.File.Text(decl.Type)
	}
	parts := strings.Split(property.Type, "|")
	for i, part := range parts {
		switch part {
		case "", "int", "float", "string", "bool", "array", "null", "false", "true", "iterable":
		case "object":
			return "" // it may stand for "self" or an intersection, which the property then checks
		default:
			parts[i] = `\` + part
		}
	}
	if len(parts) == 2 && parts[1] == "null" {
		return "?" + parts[0]
	}
	return strings.Join(parts, "|")
}

var literalTypes = map[php.ValueKind]string{
	php.Int:    "int",
	php.Bool:   "bool",
	php.Float:  "float",
	php.String: "string",
	php.Array:  "array",
}

// typeFromDoc returns the PHP type for an @var type, or "".
func typeFromDoc(docType string) string {
	switch docType {
	case "int", "integer":
		return "int"
	case "bool", "boolean", "Boolean":
		return "bool"
	case "float", "double":
		return "float"
	case "string":
		return docType
	}
	if bind.IsListType(docType) {
		return "array"
	}
	return ""
}

func nullable(declared string) string {
	lower := strings.ToLower(strings.Join(strings.Fields(declared), ""))
	switch {
	case lower == "", lower == "mixed", lower[0] == '?', classdef.HasType(lower, "null"):
		return declared
	case strings.Contains(lower, "|"):
		return declared + "|null"
	}
	return "?" + declared
}
