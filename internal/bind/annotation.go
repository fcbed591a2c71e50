package bind

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/internal/suggest"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

// bindAnnotation follows DocParser: it gathers the values, checks the
// documented types, and then fills the object in one of three ways.
func (b *binder) bindAnnotation() {
	s := b.Signature
	if classdef.IsMeta(s.Name) {
		b.bindMeta()
		return
	}
	switch s.Style() {
	case symbols.ByName:
		if s.Decl != nil && s.Variadic() && b.table.DoctrineRejectsVariadics() {
			const format = ": the constructor of %s is variadic, which needs doctrine/annotations 1.14.3 or 2.0.1"
			b.throws(NotMetadata, b.NameSpan, format, s.Name)
		}
		b.gatherByPosition()
		b.checkDocumented(s.Parameters[0].Name)
		b.checkParameters(false)
		b.spreadOptions()
	case symbols.ByArray:
		b.gatherUnderValue()
		b.checkDocumented("")
		b.readOptionMap()
	case symbols.ByProperty:
		b.gatherUnderValue()
		b.fillProperties()
	}
}

// bindMeta checks @Target. Doctrine has its own rules for such annotations, whatever their source says.
func (b *binder) bindMeta() {
	b.bindBlindly()
	if php.ShortName(b.Class) != "Target" {
		return
	}
	valid := []string{"ALL", "CLASS", "METHOD", "PROPERTY", "FUNCTION", "ANNOTATION"}
	for _, name := range classdef.MetaValues(b.Annotation) {
		if name.Kind != php.String || slices.Contains(valid, name.Text) {
			continue
		}
		at := insideQuotes(name.Span)
		problem := b.throws(EnumValue, at, ": each target must be one of %s", strings.Join(valid, ", "))
		problem.Suggestion = suggest.Similar(name.Text, valid)
	}
}

func (b *binder) gatherByPosition() {
	parameters := b.Signature.Parameters
	sawNamed := false
	for position, arg := range b.Args {
		switch {
		case arg.Name != "":
			sawNamed = true
			b.gatherNamed(arg)
		case sawNamed:
			b.unnamedAfterNamed(arg)
		case position >= len(parameters) || parameters[position].Variadic:
			b.surplusArgument(arg)
		case arg.Value.Kind != php.Null:
			b.set(parameters[position].Name, arg.Value, arg)
		}
	}
}

// gatherNamed lets a name win over a position, unless its value is null.
func (b *binder) gatherNamed(arg php.Argument) {
	if b.givenByPosition(arg.Name) {
		if arg.Value.Kind == php.Null {
			return
		}
		b.ignores(Duplicate, arg.NameSpan, " has %q both by position and by name, and only the name counts", arg.Name)
	}
	b.set(arg.Name, arg.Value, arg)
}

// gatherUnderValue builds Doctrine's array, in which the unnamed values have the key "value".
func (b *binder) gatherUnderValue() {
	var unnamed []php.Argument
	place := 0
	for _, arg := range b.Args {
		if arg.Name != "" {
			b.set(arg.Name, arg.Value, arg)
			continue
		}
		if len(unnamed) == 0 {
			place = len(b.Fields)
		}
		unnamed = append(unnamed, arg)
	}
	if len(unnamed) == 0 {
		return
	}
	if b.given("value") != nil {
		for _, arg := range unnamed {
			b.ignores(Duplicate, arg.Span(), ` has "value" too, so this unnamed value is ignored`)
		}
		return
	}
	b.Fields = slices.DeleteFunc(b.Fields, func(f Field) bool { return f.Key == "value" })
	b.Fields = slices.Insert(b.Fields, min(place, len(b.Fields)), Field{"value", asOneValue(unnamed), unnamed[0]})
}

// asOneValue makes a list of several unnamed values.
func asOneValue(unnamed []php.Argument) *php.Value {
	first := unnamed[0].Value
	if len(unnamed) == 1 {
		return first
	}
	list := &php.Value{Kind: php.Array, Span: first.Span}
	for _, arg := range unnamed {
		list.Items = append(list.Items, php.Item{Value: arg.Value})
		list.Span.End = arg.Value.Span.End
		list.Multiline = list.Multiline || arg.OnNewLine
	}
	return list
}

// given is like Field, but takes null for no value, as Doctrine's isset does.
func (b *binder) given(key string) *Field {
	for i, field := range b.Fields {
		if field.Key == key && field.Value.Kind != php.Null {
			return &b.Fields[i]
		}
	}
	return nil
}

// fillProperties sets public properties. The first of them takes the unnamed value.
func (b *binder) fillProperties() {
	var names []string
	for _, property := range b.Signature.Properties {
		if property.Public {
			names = append(names, property.Name)
			b.checkEnum(property)
		}
	}
	first := ""
	if len(names) > 0 {
		first = names[0]
	}
	takesValueAsFirst := first != "" && !slices.Contains(names, "value") && b.Field("value") != nil
	if takesValueAsFirst && b.doubtsFirst(first) {
		b.Field("value").Key = first
		return
	}
	b.checkDocumented(first)
	if takesValueAsFirst {
		b.dropOverwrittenProperty(first)
	}
	gathered := b.Fields
	b.Fields = nil
	for _, field := range gathered {
		if field.Key == "value" && !slices.Contains(names, "value") && first != "" {
			field.Key = first
		}
		if slices.Contains(names, field.Key) {
			b.checkType(field, b.Signature.Property(field.Key).Type, false)
		} else {
			b.unknownKey(field, names)
		}
		b.set(field.Key, field.Value, field.Argument)
	}
}
