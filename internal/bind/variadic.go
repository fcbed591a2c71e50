package bind

import (
	"cmp"

	"github.com/annolint/annolint/internal/eval"
	"github.com/annolint/annolint/php"
)

// This file is about a library's __construct(...$values) that serves both spellings, as a profile's "variadic" says.

func (b *binder) sortsOwnArguments() bool {
	s := b.Signature
	return s.Rules.Variadic != "" && s.Variadic() && b.table.HasLibraryConstructor(s)
}

// bindVariadic turns an attribute's arguments into the keys of Doctrine's array, as the constructor does.
func (b *binder) bindVariadic() {
	given := b.Fields
	if len(given) == 0 || given[0].Key != "" {
		b.readOptionKeys()
		return
	}
	first := given[0]
	actual := eval.Value(b.table, first.Value, b.Decl)
	switch {
	case actual == nil || actual.Kind == php.Null || (actual.Kind == php.Array && !b.holdsOptions(first)):
		b.doubtFirstArgument(first, actual)
		return
	case actual.Kind == php.String && b.Signature.Rules.Variadic == "children":
		b.Fields = []Field{{"value", asOneList(b.Args), first.Argument}}
		given = given[:1]
	case actual.Kind == php.Array:
		b.Fields = entriesOf(first)
	default:
		b.Fields = []Field{{"value", first.Value, first.Argument}}
	}
	for _, other := range given[1:] {
		b.ignores(UnknownArgument, other.Argument.Span(), " reads only its first argument if that has no name")
	}
	b.keys = nil
	b.readOptionKeys()
}

func (b *binder) doubtFirstArgument(first Field, actual *php.Value) {
	remedy := "give the argument its name, as in " + cmp.Or(b.Signature.ValueKey(), "value") + ": ..."
	if b.Signature.Rules.Variadic == "children" {
		remedy = "give each class as an argument of its own, as in (A::class, B::class)"
	}
	if actual == nil {
		b.uncertain(first.Value.Span, remedy, ": an array would count as all arguments, and this value is not known")
		return
	}
	b.uncertain(first.Value.Span, remedy, " does not take a list or null for its value in this version of its library")
}

func asOneList(args []php.Argument) *php.Value {
	if len(args) > 1 {
		return asOneValue(args)
	}
	list := php.NewList(args[0].Value)
	list.Span = args[0].Value.Span
	return list
}

// checkChildrenKey finds children under their property's name, where the constructor takes only the unnamed value.
func (b *binder) checkChildrenKey(field Field) {
	isForChildren := b.Signature.Rules.Variadic == "children" && field.Key == b.Signature.ValueKey()
	if isForChildren && b.sortsOwnArguments() {
		const format = " does not read %q in this version of its library, so this has no effect"
		b.uncertain(field.Argument.Span(), "remove the name "+field.Key+" if it should count", format, field.Key)
	}
}
