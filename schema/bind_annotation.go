package schema

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/suggest"
	"github.com/annolint/annolint/php"
)

// bindAnnotation follows DocParser: it gathers the values, checks the
// documented types, and then fills the object in one of three ways.
func (b *binder) bindAnnotation() {
	s := b.Signature
	if php.NamespaceOf(s.Name) == MetaNamespace {
		b.bindMeta()
		return
	}
	switch s.Style() {
	case ByName:
		b.gatherByPosition()
		b.checkDocumented(s.Declared, s.Parameters[0].Name)
		b.checkParameters(false)
		b.spreadOptions()
	case ByArray:
		b.gatherUnderValue()
		b.checkDocumented(s.Declared, "")
		b.readOptionMap()
	case ByProperty:
		b.gatherUnderValue()
		b.fillProperties()
	}
}

// bindMeta checks @Target. Doctrine has its own rules for such annotations, whatever their source says.
func (b *binder) bindMeta() {
	b.bindBlindly()
	for _, name := range argument(b.Annotation, "") {
		if _, known := parseTarget(name.Text); php.ShortName(b.Class) == "Target" && name.Kind == php.String && (!known || strings.HasSuffix(name.Text, "CONSTANT") || name.Text == "PARAMETER") {
			valid := []string{"ALL", "CLASS", "METHOD", "PROPERTY", "FUNCTION", "ANNOTATION"}
			inner := php.Span{Start: name.Span.Start + 1, End: name.Span.End - 1}
			b.problem("enum-value", inner, "%s: each target must be one of %s", b.Annotation, strings.Join(valid, ", ")).Suggestion = suggest.Similar(name.Text, valid)
		}
	}
}

func (b *binder) gatherByPosition() {
	parameters := b.Signature.Parameters
	sawNamed := false
	for position, arg := range b.Args {
		switch {
		case arg.Name != "":
			sawNamed = true
			if earlier := slices.IndexFunc(b.Fields, func(f Field) bool { return f.Key == arg.Name && f.Argument.Name == "" }); earlier >= 0 {
				if arg.Value.Kind == php.Null {
					continue
				}
				b.problem("duplicate", arg.NameSpan, "%s has %q both by position and by name, and only the name counts", b.Annotation, arg.Name).Throws = false
			}
			b.set(arg.Name, arg.Value, arg)
		case sawNamed:
			b.problem("annotation-syntax", arg.Span(), "%s takes unnamed values only before the named ones", b.Annotation)
		case position >= len(parameters) || parameters[position].Variadic:
			b.problem("unknown-argument", arg.Span(), "%s takes %s, so this one is ignored", b.Annotation, countOfArguments(parameters)).Throws = false
		case arg.Value.Kind != php.Null:
			b.set(parameters[position].Name, arg.Value, arg)
		}
	}
}

func (b *binder) gatherUnderValue() {
	var unnamed []php.Argument
	place := 0
	for _, arg := range b.Args {
		if arg.Name != "" {
			b.set(arg.Name, arg.Value, arg)
		} else if unnamed = append(unnamed, arg); len(unnamed) == 1 {
			place = len(b.Fields)
		}
	}
	if len(unnamed) == 0 {
		return
	}
	if named := b.Value("value"); named != nil && named.Kind != php.Null {
		b.problem("duplicate", unnamed[0].Span(), `%s has "value" too, so this unnamed value is ignored`, b.Annotation).Throws = false
		return
	}
	b.Fields = slices.DeleteFunc(b.Fields, func(f Field) bool { return f.Key == "value" })
	value := unnamed[0].Value
	if len(unnamed) > 1 {
		value = &php.Value{Kind: php.Array, Span: php.Span{Start: value.Span.Start, End: unnamed[len(unnamed)-1].Value.Span.End}}
		for _, arg := range unnamed {
			value.Items = append(value.Items, php.Item{Value: arg.Value})
			value.Multiline = value.Multiline || arg.OnNewLine
		}
	}
	b.Fields = slices.Insert(b.Fields, min(place, len(b.Fields)), Field{"value", value, unnamed[0]})
}

func (b *binder) field(key string) *Field {
	if i := slices.IndexFunc(b.Fields, func(f Field) bool { return f.Key == key && f.Value.Kind != php.Null }); i >= 0 {
		return &b.Fields[i]
	}
	return nil
}

// checkDocumented applies @Required, @var and @Attributes. Without a type Doctrine checks nothing, not even @Required.
func (b *binder) checkDocumented(properties []Property, defaultKey string) {
	for _, property := range properties {
		if property.DocType == "" || property.DocType == "mixed" {
			continue
		}
		field := b.field(property.Name)
		if field == nil && property.Name == defaultKey {
			field = b.field("value")
		}
		if field == nil {
			if property.Required {
				b.problem("missing-argument", b.NameSpan, "%s needs the argument %q", b.Annotation, property.Name)
			}
			continue
		}
		element, isArray := docType(property.DocType)
		values := []*php.Value{field.Value}
		if actual := b.index.Evaluate(field.Value, b.Decl); isArray && actual == nil {
			b.problem("", field.Value.Span, "%s: Doctrine wraps %s in a list unless it is one, and its value is not known", b.Annotation, field.Value).Throws = false
			continue
		} else if isArray && actual.Kind != php.Array {
			field.Value = &php.Value{Kind: php.Array, Span: field.Value.Span, Items: []php.Item{{Value: field.Value}}}
		} else if isArray {
			values = actual.Elements()
		}
		if slices.ContainsFunc(values, func(v *php.Value) bool { return !b.index.hasDocType(v, element, b.Decl) }) {
			b.problem("argument-type", field.Value.Span, "%s: %q must be %s", b.Annotation, property.Name, property.DocType)
		}
	}
}

func (b *binder) fillProperties() {
	public := slices.DeleteFunc(slices.Clone(b.Signature.Properties), func(p Property) bool { return !p.Public })
	var names []string
	for _, property := range public {
		names = append(names, property.Name)
		b.checkEnum(property)
	}
	first := ""
	if len(names) > 0 {
		first = names[0]
	}
	b.checkDocumented(slices.Concat(b.Signature.Declared, public), first)
	gathered := b.Fields
	b.Fields = nil
	for _, field := range gathered {
		if field.Key == "value" && !slices.Contains(names, "value") && first != "" {
			field.Key = first
		}
		if !slices.Contains(names, field.Key) {
			b.unknownKey(field, names)
		} else {
			b.checkType(field, b.Signature.Property(field.Key).Type, false)
		}
		b.set(field.Key, field.Value, field.Argument)
	}
}

func (b *binder) checkEnum(property Property) {
	field := b.field(property.Name)
	if field == nil || property.Enum == "" {
		return
	}
	actual := b.index.Evaluate(field.Value, b.Decl)
	var allowed, texts []string
	for _, option := range php.ParseValue(property.Enum).Elements() {
		if option = b.index.Evaluate(option, nil); actual == nil || option == nil || looselyEqual(actual, option) {
			return
		}
		allowed, texts = append(allowed, option.String()), append(texts, option.Text)
	}
	problem := b.problem("enum-value", field.Value.Span, "%s: %q must be one of %s", b.Annotation, property.Name, strings.Join(allowed, ", "))
	if field.Value.Kind == php.String {
		if problem.Suggestion = suggest.Similar(actual.Text, texts); problem.Suggestion != "" {
			problem.Span = php.Span{Start: problem.Span.Start + 1, End: problem.Span.End - 1}
		}
	}
}
