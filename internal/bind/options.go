package bind

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

// spreadOptions turns a map of options, given to one parameter, into the fields that it stands for.
func (b *binder) spreadOptions() {
	s := b.Signature
	given := b.Fields
	// Each field gives at most one, so none is overwritten before it is read.
	b.Fields = given[:0]
	var spread []Field
	for _, field := range given {
		takesOptions := s.TakesOptions(field.Key)
		takesArray := s.TakesArray() && b.isFirstArgument(field)
		switch {
		case (takesOptions || takesArray) && b.holdsOptions(field):
			spread = append(spread, entriesOf(field)...)
			continue
		case takesOptions && field.Value.Kind == php.Null:
			continue
		case takesOptions && s.UnnamedKey() != "":
			field.Key = s.UnnamedKey()
		}
		b.Fields = append(b.Fields, field)
	}
	if len(spread) == 0 {
		return
	}
	// The named arguments come last, because in Symfony's constraints they win over the map. Elsewhere, as in
	// JMS Serializer and GraphQLite, the map may win.
	isConstraint := s.Rules.RequiredFrom != ""
	named := b.Fields
	b.Fields = spread
	b.keys = nil
	b.readOptionKeys()
	for _, field := range named {
		if b.given(field.Key) != nil && !isConstraint {
			const format = " gives %q both in its array and as an argument; remove one of them"
			b.ignores(Uncertain, field.Argument.Span(), format, field.Key)
		}
		b.set(field.Key, field.Value, field.Argument)
	}
}

// Options returns the values that an attribute gives to its library's constructor as options, in place of arguments.
func Options(table *symbols.Table, a *php.Annotation) []*php.Value {
	b := &binder{Instance: &Instance{Annotation: a, Signature: table.Signature(a.Class)}, table: table}
	b.bind()
	return b.options
}

// checkOptions notes the arrays of options, which are a fault in a version that no longer takes them.
func (b *binder) checkOptions() {
	s := b.Signature
	if !s.Rules.OptionsUntil.Known() || !b.table.HasLibraryConstructor(s) {
		return
	}
	for _, field := range b.Fields {
		isForOptions := s.TakesOptions(field.Key) && field.Value.Kind != php.Null
		if isForOptions || b.isFirstArgument(field) && b.namesOnlyOptions(field.Value) {
			b.options = append(b.options, field.Value)
		}
	}
	if !s.Release.Passed(s.Rules.OptionsUntil) {
		return
	}
	for _, value := range b.options {
		const format = ": from version %s, %s takes no options here, only named arguments"
		b.throws(UnknownArgument, value.Span, format, s.Rules.OptionsUntil, s.Release.Package).Options = value
	}
}

// namesOnlyOptions reports whether a value is a map whose keys are all those of the class, and so no plain value.
func (b *binder) namesOnlyOptions(value *php.Value) bool {
	s := b.Signature
	isOther := func(item php.Item) bool {
		return item.Key == nil || item.Key.Text != "value" && !slices.Contains(s.OptionKeys(), item.Key.Text)
	}
	isMap := value.Kind == php.Array && len(value.Items) > 0 && !slices.ContainsFunc(value.Items, isOther)
	return isMap && (s.Rules.Direct == "" || !IsDirect(s, value))
}

// isFirstArgument also finds the lone argument of __construct(...$values), which has no key.
func (b *binder) isFirstArgument(field Field) bool {
	if len(b.Signature.Parameters) == 0 {
		return false
	}
	first := b.Signature.Parameters[0]
	if first.Variadic {
		return field.Key == "" && len(b.Args) == 1
	}
	return field.Key == first.Name
}

func entriesOf(options Field) (fields []Field) {
	for _, item := range options.Value.Items {
		arg := php.Argument{
			Name:      item.Key.Text,
			NameSpan:  insideQuotes(item.Key.Span),
			Value:     item.Value,
			OnNewLine: options.Value.Multiline || options.Argument.OnNewLine,
		}
		fields = append(fields, Field{item.Key.Text, item.Value, arg})
	}
	return fields
}

// holdsOptions tells a map of options from a value that merely has keys, such as a route's paths by locale.
func (b *binder) holdsOptions(field Field) bool {
	s := b.Signature
	items := field.Value.Items
	lacksName := func(item php.Item) bool { return item.Key == nil || item.Key.Kind != php.String }
	if field.Value.Kind != php.Array || slices.ContainsFunc(items, lacksName) {
		return false
	}
	namesParameter := slices.ContainsFunc(items, func(item php.Item) bool {
		return item.Key.Text == "value" || s.Parameter(item.Key.Text) != nil
	})
	switch {
	case s.Rules.Direct != "" && field.Key == s.Rules.Direct:
		return !IsDirect(s, field.Value)
	case s.NamedArguments && s.UnnamedKey() != "":
		return namesParameter || len(items) == 0
	}
	return true
}

// IsDirect reports whether a class with a "direct" key takes the array for that key's value, and not for options.
func IsDirect(s *symbols.Signature, array *php.Value) bool {
	if keys := s.Rules.DirectUnless; len(keys) > 0 {
		isOption := func(item php.Item) bool { return item.Key != nil && slices.Contains(keys, item.Key.Text) }
		return !slices.ContainsFunc(array.Items, isOption)
	}
	// A field without constraints is null or an empty list.
	isEmpty := func(item php.Item) bool {
		return item.Value.Kind == php.Null || item.Value.Kind == php.Array && len(item.Value.Items) == 0
	}
	filled := &php.Value{Items: slices.DeleteFunc(slices.Clone(array.Items), isEmpty)}
	return len(filled.Items) == 0 || HoldsOnlyObjects(filled)
}

// HoldsOnlyObjects reports whether each value of an array is an object or a list that starts with one.
func HoldsOnlyObjects(array *php.Value) bool {
	for _, item := range array.Items {
		value := item.Value
		if value.IsList() && len(value.Items) > 0 {
			value = value.Items[0].Value
		}
		if value.Kind != php.Object {
			return false
		}
	}
	return len(array.Items) > 0
}

// readOptionMap does what the library's constructor does with Doctrine's array, as far as its profile says.
func (b *binder) readOptionMap() {
	const remedy = "the class needs @NamedArgumentConstructor"
	s := b.Signature
	if first := &s.Parameters[0]; !first.Takes("array") && !first.Takes("iterable") {
		const format = ": Doctrine passes one array, which the constructor of %s does not take; %s"
		b.throws(NotMetadata, b.NameSpan, format, s.Name, remedy)
		return
	}
	if len(s.Parameters) > 1 && s.Parameters[1].Required {
		const format = ": Doctrine passes one array, but the constructor of %s needs more; %s"
		b.throws(NotMetadata, b.NameSpan, format, s.Name, remedy)
		return
	}
	problems := len(b.Problems)
	b.readOptionKeys()
	// After a misspelt key the missing one is the same mistake.
	if len(b.Problems) == problems {
		b.checkRequiredOptions()
	}
}

func (b *binder) checkRequiredOptions() {
	s := b.Signature
	required := s.Fact(s.Rules.RequiredFrom)
	if required == nil || required.Kind != php.Array || !b.table.HasLibraryConstructor(s) {
		return
	}
	for _, key := range required.Elements() {
		if key.Kind == php.String && b.Value(key.Text) == nil {
			b.missingArgument(key.Text)
		}
	}
}

// readOptionKeys gives each option the key under which both spellings know it.
func (b *binder) readOptionKeys() {
	s := b.Signature
	if !b.table.HasLibraryConstructor(s) {
		return
	}
	if s.Rules.Direct != "" {
		if whole := b.fieldsAsArray(); IsDirect(s, whole) {
			b.Fields = []Field{{s.Rules.Direct, whole, php.Argument{Name: s.Rules.Direct, Value: whole}}}
			return
		}
	}
	b.dropOverwrittenOption()
	known := s.OptionKeys()
	given := b.Fields
	b.Fields = nil
	for _, field := range given {
		if old := renamedTo(s, field.Key, given); old != "" {
			b.ignores(Duplicate, field.Argument.NameSpan, " has %q too, which replaces %q", old, field.Key)
			continue
		}
		b.checkChildrenKey(field)
		if key, found := optionKey(s, field.Key, known); found {
			field.Key = key
		} else if field.Key != "value" || !hasComputedUnnamedKey(s) {
			b.unknownKey(field, known)
		}
		if field.Key == s.UnnamedKey() && b.given(field.Key) != nil {
			const format = ` gives %q both with and without its name; remove one of them`
			b.ignores(Uncertain, field.Argument.Span(), format, field.Key)
		}
		if isFlag(s.Parameter(field.Key)) && s.Rules.Alike[field.Key] == "" {
			b.checkQuotedFalse(field)
		}
		b.set(field.Key, field.Value, field.Argument)
	}
}

// dropOverwrittenOption lets "value" win over the default option's own key, in whichever order they stand.
func (b *binder) dropOverwrittenOption() {
	key := b.Signature.ValueKey()
	named := b.Field(key)
	if !b.Signature.HasDefaultOption() || key == "value" || named == nil || b.given("value") == nil {
		return
	}
	b.ignores(Duplicate, named.Argument.Span(), " sets %q twice, and this value is overwritten", key)
	b.Fields = slices.DeleteFunc(b.Fields, func(f Field) bool { return f.Key == key })
}

// renamedTo returns another given key whose value the constructor moves to this one, wherever it stands, or "".
func renamedTo(s *symbols.Signature, key string, given []Field) string {
	for old, current := range s.Rules.Rename {
		if current == key && old != key && slices.ContainsFunc(given, func(f Field) bool { return f.Key == old }) {
			return old
		}
	}
	return ""
}

func (b *binder) fieldsAsArray() *php.Value {
	array := &php.Value{Kind: php.Array, Span: b.Span}
	for _, field := range b.Fields {
		array.Items = append(array.Items, php.Item{Key: php.NewString(field.Key), Value: field.Value})
		array.Multiline = array.Multiline || field.Argument.OnNewLine
	}
	return array
}

// isFlag reports whether a parameter, which may be nil, takes a boolean and no string.
func isFlag(parameter *classdef.Parameter) bool {
	return parameter != nil && parameter.Takes("bool") && !parameter.Takes("string")
}

func hasComputedUnnamedKey(s *symbols.Signature) bool {
	fact := s.Fact(s.Rules.Unnamed)
	return fact != nil && fact.Kind != php.String && fact.Kind != php.Null
}

func optionKey(s *symbols.Signature, written string, known []string) (key string, found bool) {
	switch {
	case written == "value" && s.ValueKey() != "":
		return s.ValueKey(), true
	case s.Rules.Rename[written] != "":
		return s.Rules.Rename[written], true
	case s.Rules.Keys == "setters":
		return setterKey(s, written, known)
	case s.Rules.Keys == "any", written == "value" && s.TakesChildren():
		return written, true
	}
	return written, slices.Contains(known, written)
}

// setterKey prefers the parameter's spelling: method names ignore case, and parameter names do not.
func setterKey(s *symbols.Signature, written string, setters []string) (key string, found bool) {
	isSame := func(name string) bool { return strings.EqualFold(name, written) }
	setter := slices.IndexFunc(setters, isSame)
	if setter < 0 {
		return written, false
	}
	names := s.ParameterNames()
	if place := slices.IndexFunc(names, isSame); place >= 0 {
		return names[place], true
	}
	return setters[setter], true
}
