package bind

import (
	"cmp"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/internal/eval"
	"github.com/annolint/annolint/internal/suggest"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

// Documented returns the keys that Doctrine checks, each with the type and the need that it goes by.
// Without a type Doctrine checks nothing, not even @Required. A property's own type overrules @Attributes.
func Documented(s *symbols.Signature) (checked []classdef.Property) {
	add := func(entry classdef.Property) {
		if entry.DocType == "" || entry.DocType == "mixed" {
			return
		}
		place := slices.IndexFunc(checked, func(earlier classdef.Property) bool { return earlier.Name == entry.Name })
		if place < 0 {
			checked = append(checked, entry)
			return
		}
		// A plain "array" keeps the type of the elements that an earlier entry gave.
		if entry.DocType == "array" && IsListType(checked[place].DocType) {
			entry.DocType = checked[place].DocType
		}
		checked[place] = entry
	}
	for _, entry := range s.Declared {
		add(entry)
	}
	if s.Style() != symbols.ByProperty {
		return checked
	}
	for _, property := range s.Properties {
		if property.Public {
			add(property)
		}
	}
	return checked
}

// IsListType reports whether Doctrine wraps a lone value in a list for an @var type.
func IsListType(docType string) bool {
	_, isList := splitDocType(docType)
	return isList
}

// checkDocumented applies @Required, @var and @Attributes.
func (b *binder) checkDocumented(defaultKey string) {
	for _, property := range Documented(b.Signature) {
		field := b.given(property.Name)
		if field == nil && property.Name == defaultKey {
			field = b.given("value")
		}
		if field != nil {
			b.checkDocType(field, property)
		} else if property.Required {
			b.missingArgument(property.Name)
		}
	}
}

// checkDocType also wraps a lone value in a list where the type asks for one, as Doctrine does.
func (b *binder) checkDocType(field *Field, property classdef.Property) {
	element, isList := splitDocType(property.DocType)
	written := field.Value
	values := []*php.Value{written}
	if isList {
		actual := eval.Value(b.table, written, b.Decl)
		switch {
		case actual == nil:
			const format = ": Doctrine wraps %s in a list unless it is one, and its value is not known"
			b.uncertain(written.Span, "write the value itself, or put it in { } if it is no array", format, written)
			return
		case actual.Kind == php.Array:
			values = actual.Elements()
		default:
			field.Value = &php.Value{Kind: php.Array, Span: written.Span, Items: []php.Item{{Value: written}}}
		}
	}
	for _, value := range values {
		if !b.hasDocType(value, element) {
			b.throws(ArgumentType, written.Span, ": %q must be %s", property.Name, property.DocType)
			return
		}
	}
}

// docTypeAliases maps the names that Doctrine accepts to those that PHP's gettype gives.
var docTypeAliases = map[string]string{"float": "double", "bool": "boolean", "Boolean": "boolean", "int": "integer"}

var typeNames = map[php.ValueKind]string{
	php.Null:   "NULL",
	php.Bool:   "boolean",
	php.Int:    "integer",
	php.Float:  "double",
	php.String: "string",
	php.Array:  "array",
	php.Object: "object",
}

// splitDocType reads "array<T>" and "T[]" as Doctrine does. element is empty for a plain array.
func splitDocType(written string) (element string, isList bool) {
	angle := strings.IndexByte(written, '<')
	bracket := strings.LastIndexByte(written, '[')
	switch {
	case written == "array":
		return "", true
	case angle >= 0:
		element = written[angle+1 : max(len(written)-1, angle+1)]
	case bracket >= 0:
		element = written[:bracket]
	default:
		element = written
	}
	return cmp.Or(docTypeAliases[element], element), angle >= 0 || bracket >= 0
}

// hasDocType compares as Doctrine does: by gettype or instanceof, with no coercion and no unions.
func (b *binder) hasDocType(value *php.Value, element string) bool {
	actual := eval.Value(b.table, value, b.Decl)
	if actual == nil || element == "" || typeNames[actual.Kind] == element {
		return true
	}
	if actual.Kind != php.Object {
		return false
	}
	is, certain := b.table.IsA(actual.Object.Class, strings.TrimPrefix(element, `\`))
	return is || !certain
}

func (b *binder) checkEnum(property classdef.Property) {
	field := b.given(property.Name)
	if field == nil || property.Enum == "" {
		return
	}
	actual := eval.Value(b.table, field.Value, b.Decl)
	var allowed, texts []string
	for _, written := range php.ParseValue(property.Enum).Elements() {
		option := eval.Value(b.table, written, nil)
		if actual == nil || option == nil || eval.LooselyEqual(actual, option) {
			return
		}
		allowed = append(allowed, option.String())
		texts = append(texts, option.Text)
	}
	choices := strings.Join(allowed, ", ")
	problem := b.throws(EnumValue, field.Value.Span, ": %q must be one of %s", property.Name, choices)
	if field.Value.Kind == php.String {
		problem.Suggestion = suggest.Similar(actual.Text, texts)
	}
	if problem.Suggestion != "" {
		problem.Span = insideQuotes(problem.Span)
	}
}
