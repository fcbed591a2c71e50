package schema

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/php"
)

// TakesArray reports whether the first parameter takes the array that Doctrine builds from an annotation.
func (s *Signature) TakesArray() bool {
	if len(s.Parameters) == 0 || s.NamedArguments {
		return false
	}
	first := s.Parameters[0].Type
	hasOptions := slices.ContainsFunc(s.Parameters, func(p Parameter) bool { return slices.Contains(s.Rules.Options, p.Name) })
	return (s.Annotation || hasOptions && s.Rules.Keys != "parameters") && (first == "" || hasType(first, "array") || hasType(first, "iterable"))
}

// isOptionMap reports whether an array has only string keys.
func isOptionMap(value *php.Value) bool {
	return value.Kind == php.Array && !slices.ContainsFunc(value.Items, func(item php.Item) bool { return item.Key == nil || item.Key.Kind != php.String })
}

// spreadOptions turns a map of options, given to one parameter, into the fields that it stands for.
func (b *binder) spreadOptions() {
	s, given := b.Signature, b.Fields
	b.Fields = given[:0] // each field gives at most one, so none is overwritten before it is read
	var mapped []Field
	for _, field := range given {
		isFirst := len(s.Parameters) > 0 && field.Key == s.Parameters[0].Name
		switch takesOptions := s.TakesOptions(field.Key); {
		case !takesOptions && !(isFirst && s.TakesArray()):
			b.Fields = append(b.Fields, field)
		case isOptionMap(field.Value) && b.holdsOptions(field):
			for _, item := range field.Value.Items {
				inner := php.Span{Start: item.Key.Span.Start + 1, End: item.Key.Span.End - 1}
				mapped = append(mapped, Field{item.Key.Text, item.Value, php.Argument{Name: item.Key.Text, NameSpan: inner, Value: item.Value,
					OnNewLine: field.Value.Multiline || field.Argument.OnNewLine}})
			}
		case takesOptions && field.Value.Kind == php.Null:
		case takesOptions && s.UnnamedKey() != "":
			field.Key = s.UnnamedKey()
			b.Fields = append(b.Fields, field)
		default:
			b.Fields = append(b.Fields, field)
		}
	}
	if len(mapped) > 0 {
		named := b.Fields
		b.Fields, b.keys = mapped, nil
		b.readOptionKeys()
		for _, field := range named {
			b.set(field.Key, field.Value, field.Argument)
		}
	}
}

// holdsOptions tells a map of options from a value that merely has keys, such as a route's paths by locale.
func (b *binder) holdsOptions(field Field) bool {
	s := b.Signature
	namesParameter := slices.ContainsFunc(field.Value.Items, func(item php.Item) bool { return item.Key.Text == "value" || s.Parameter(item.Key.Text) != nil })
	switch {
	case s.Rules.Direct != "" && field.Key == s.Rules.Direct:
		return namesParameter && !HoldsOnlyObjects(field.Value)
	case s.NamedArguments && s.UnnamedKey() != "":
		return namesParameter || len(field.Value.Items) == 0
	}
	return true
}

// HoldsOnlyObjects reports whether each value of an array is an object or a list that starts with one.
func HoldsOnlyObjects(array *php.Value) bool {
	return len(array.Items) > 0 && !slices.ContainsFunc(array.Elements(), func(value *php.Value) bool {
		if value.IsList() && len(value.Items) > 0 {
			value = value.Items[0].Value
		}
		return value.Kind != php.Object
	})
}

// readOptionMap does what the library's constructor does with Doctrine's array, as far as its profile says.
func (b *binder) readOptionMap() {
	s := b.Signature
	if first := s.Parameters[0]; first.Type != "" && !hasType(first.Type, "array") && !hasType(first.Type, "iterable") {
		b.problem("not-metadata", b.NameSpan, "%s: Doctrine passes one array, which the constructor of %s does not take; the class needs @NamedArgumentConstructor", b.Annotation, s.Name)
		return
	} else if len(s.Parameters) > 1 && s.Parameters[1].Required {
		b.problem("not-metadata", b.NameSpan, "%s: Doctrine passes one array, but the constructor of %s needs more; the class needs @NamedArgumentConstructor", b.Annotation, s.Name)
		return
	}
	before := len(b.Problems)
	b.readOptionKeys()
	if required := s.Fact(s.Rules.RequiredFrom); required != nil && required.Kind == php.Array && len(b.Problems) == before && b.hasLibraryConstructor() {
		for _, key := range required.Elements() {
			if key.Kind == php.String && b.Value(key.Text) == nil {
				b.problem("missing-argument", b.NameSpan, "%s needs the argument %q", b.Annotation, key.Text)
			}
		}
	}
}

// hasLibraryConstructor reports whether the profile's account of the constructor holds.
func (b *binder) hasLibraryConstructor() bool { return b.index.HasLibraryConstructor(b.Signature) }

// HasLibraryConstructor reports whether a profile says how the constructor treats keys, which it
// cannot know of a constructor that a subclass brings.
func (x *Index) HasLibraryConstructor(s *Signature) bool {
	if s.Rules.Keys == "" || s.Constructor == nil {
		return false
	}
	return x.ProfileOf(s.Constructor.Name) != nil || s.Profile != nil && s.Profile.PackageOf(s.Name) != ""
}

func (b *binder) readOptionKeys() {
	s, given := b.Signature, b.Fields
	if !b.hasLibraryConstructor() {
		return
	}
	if s.Rules.Direct != "" {
		direct := &php.Value{Kind: php.Array, Span: b.Span}
		for _, field := range given {
			direct.Items = append(direct.Items, php.Item{Key: php.NewString(field.Key), Value: field.Value})
			direct.Multiline = direct.Multiline || field.Argument.OnNewLine
		}
		if HoldsOnlyObjects(direct) {
			b.Fields = []Field{{s.Rules.Direct, direct, php.Argument{Name: s.Rules.Direct, Value: direct}}}
			return
		}
	}
	known := s.optionKeys()
	b.Fields = nil
	for _, field := range given {
		if key, found := s.optionKey(field.Key, known); found {
			field.Key = key
		} else if !s.hasComputedUnnamedKey() || field.Key != "value" {
			b.unknownKey(field, known)
		}
		if parameter := s.Parameter(field.Key); parameter != nil && hasType(parameter.Type, "bool") && !hasType(parameter.Type, "string") {
			b.checkQuotedFalse(field)
		}
		b.set(field.Key, field.Value, field.Argument)
	}
}

func (s *Signature) hasComputedUnnamedKey() bool {
	fact := s.Fact(s.Rules.Unnamed)
	return fact != nil && fact.Kind != php.String && fact.Kind != php.Null
}

// optionKeys returns the keys that the library's constructor takes from an array.
func (s *Signature) optionKeys() (keys []string) {
	switch s.Rules.Keys {
	case "properties":
		for _, property := range s.Properties {
			keys = append(keys, property.Name)
		}
		// Older libraries create these properties on first use.
		return append(keys, s.Rules.Lists...)
	case "setters":
		for _, class := range s.Lineage {
			keys = append(keys, class.Setters...)
		}
		return keys
	}
	return s.parameterNames()
}

// optionKey returns the key under which both spellings know an option.
func (s *Signature) optionKey(written string, known []string) (key string, found bool) {
	if unnamed := s.UnnamedKey(); written == "value" && unnamed != "" {
		return unnamed, true
	} else if renamed := s.Rules.Rename[written]; renamed != "" {
		return renamed, true
	} else if s.Rules.Keys != "setters" {
		return written, slices.Contains(known, written) || s.Rules.Keys == "any" || written == "value" && s.TakesChildren()
	}
	// Method names ignore case, and parameter names do not.
	sameName := func(name string) bool { return strings.EqualFold(name, written) }
	setter := slices.IndexFunc(known, sameName)
	if names := s.parameterNames(); setter >= 0 && slices.ContainsFunc(names, sameName) {
		return names[slices.IndexFunc(names, sameName)], true
	} else if setter >= 0 {
		return known[setter], true
	}
	return written, false
}

// AcceptsKey reports whether Doctrine's array may hold the key under that very name.
func (s *Signature) AcceptsKey(key string) bool {
	known := s.optionKeys()
	return s.Rules.Keys == "" || s.Rules.Keys == "any" || slices.ContainsFunc(known, func(name string) bool {
		return name == key || s.Rules.Keys == "setters" && strings.EqualFold(name, key)
	})
}
