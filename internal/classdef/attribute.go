package classdef

import (
	"strings"

	"github.com/annolint/annolint/php"
)

// The flags of #[Attribute(...)] are targets, with one more bit that Targets uses otherwise.
const (
	allAttributeTargets = InAnnotation - 1
	repeatableFlag      = InAnnotation
)

func isAttributeMark(a *php.Annotation) bool { return strings.EqualFold(a.Class, "Attribute") }

func (c *Class) readAttributeFlags(mark *php.Annotation) {
	if len(mark.Args) == 0 {
		return
	}
	flags := attributeFlags(mark.Args[0].Value)
	c.AttributeTargets = flags & allAttributeTargets
	c.Repeatable = flags&repeatableFlag != 0
}

// attributeFlags allows everything when the flags cannot be worked out.
func attributeFlags(v *php.Value) Targets {
	switch {
	case v.Kind == php.Int:
		// In PHP 8.0 to 8.4 the targets are the six low bits, and 64 means repeatable.
		return Targets(v.Int&63 | v.Int&64<<1)
	case v.Kind == php.Constant && v.Text == "IS_REPEATABLE":
		return repeatableFlag
	case v.Kind == php.Constant && strings.EqualFold(v.Class, "Attribute"):
		target, _ := ParseTarget(strings.TrimPrefix(v.Text, "TARGET_"))
		return target & allAttributeTargets
	case v.Kind == php.Operation && v.Text == "~":
		return ^attributeFlags(v.Items[0].Value)
	case v.Kind == php.Operation && len(v.Items) == 2:
		left := attributeFlags(v.Items[0].Value)
		right := attributeFlags(v.Items[1].Value)
		switch v.Text {
		case "|", "+":
			return left | right
		case "&":
			return left & right
		case "^", "-":
			return left ^ right
		}
	}
	return allAttributeTargets | repeatableFlag
}

// builtins are the attributes that PHP itself declares.
var builtins = []Class{
	{Name: "Attribute", AttributeTargets: OnClass, Parameters: []Parameter{{Name: "flags", Type: "int"}}},
	{Name: "AllowDynamicProperties", AttributeTargets: OnClass},
	{Name: "DelayedTargetValidation"},
	{Name: "Deprecated", Parameters: []Parameter{optionalText("message"), optionalText("since")}},
	{Name: "NoDiscard", AttributeTargets: OnFunction | OnMethod, Parameters: []Parameter{optionalText("message")}},
	{Name: "Override", AttributeTargets: OnMethod | OnProperty},
	{Name: "ReturnTypeWillChange", AttributeTargets: OnMethod},
	{Name: "SensitiveParameter", AttributeTargets: OnParameter},
}

func optionalText(name string) Parameter { return Parameter{Name: name, Type: "string|null"} }

// Builtin returns the definition of one of PHP's own attributes, or nil.
func Builtin(name string) *Class {
	place := builtinPlace(name)
	if place < 0 {
		return nil
	}
	class := builtins[place]
	class.Attribute = true
	class.HasConstructor = true
	class.Outline = class.Name == "Attribute" // its constants are not listed
	return &class
}

// IsBuiltin reports whether the class is one of PHP's own attributes.
func IsBuiltin(name string) bool { return builtinPlace(name) >= 0 }

func builtinPlace(name string) int {
	for i := range builtins {
		if len(builtins[i].Name) == len(name) && strings.EqualFold(builtins[i].Name, name) {
			return i
		}
	}
	return -1
}
