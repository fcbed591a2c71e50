package bind

import (
	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/internal/eval"
	"github.com/annolint/annolint/php"
)

// bindAttribute follows PHP's rules for a constructor call.
func (b *binder) bindAttribute() {
	s := b.Signature
	sawNamed := false
	for position, arg := range b.Args {
		switch {
		case arg.Name != "":
			if b.givenByPosition(arg.Name) {
				b.throws(Duplicate, arg.NameSpan, " has %q both by position and by name", arg.Name)
			}
			sawNamed = true
			b.set(arg.Name, arg.Value, arg)
		case sawNamed:
			b.unnamedAfterNamed(arg)
		case position < len(s.Parameters) && !s.Parameters[position].Variadic:
			b.set(s.Parameters[position].Name, arg.Value, arg)
		case s.Variadic() || s.Approximate:
			b.set("", arg.Value, arg)
		case s.Constructor == nil && !b.Nested:
			b.throws(UnknownArgument, arg.Span(), " has no constructor, so it takes no arguments")
		default:
			b.surplusArgument(arg)
		}
	}
	strict := b.Decl != nil && b.Decl.File.StrictTypes && !b.Plain
	b.checkParameters(strict)
	if b.sortsOwnArguments() {
		b.bindVariadic()
		return
	}
	b.checkOptions()
	b.spreadOptions()
}

func (b *binder) checkParameters(strict bool) {
	s := b.Signature
	// PHP hands any further names to a variadic parameter, and Doctrine does not.
	takesAnyName := s.Variadic() && !b.isDoctrines()
	misspelt := false
	for _, field := range b.Fields {
		if parameter := s.Parameter(field.Key); parameter != nil {
			b.checkType(field, parameter.Type, strict)
		} else if field.Key != "" && !takesAnyName {
			b.unknownKey(field, s.ParameterNames())
			misspelt = true
		}
	}
	// After a misspelt name the missing argument is the same mistake.
	if misspelt || s.Approximate {
		return
	}
	for _, parameter := range s.Parameters {
		if parameter.Required && b.Value(parameter.Name) == nil {
			b.missingArgument(parameter.Name)
		}
	}
}

func (b *binder) checkType(field Field, declared string, strict bool) {
	if b.Signature.Approximate {
		return
	}
	value := field.Value
	coerced, fit := eval.Coerce(b.table, value, declared, b.Decl)
	switch {
	case fit == eval.Mismatch:
		problem := b.throws(ArgumentType, value.Span, ": %q must be %s", field.Key, declared)
		takesList := classdef.HasType(declared, "array") && !b.Signature.TakesOptions(field.Key)
		problem.NeedsList = takesList && value.Kind != php.Null
	case fit == eval.Coerced && strict:
		const format = ": %q must be %s, as this file declares strict_types"
		problem := b.throws(ArgumentType, value.Span, format, field.Key, declared)
		if value.Kind != php.Constant && !eval.ReadsAsFalse(value) {
			problem.Suggestion = coerced.String()
		}
	case fit == eval.Coerced && coerced.Kind == php.Bool:
		b.checkQuotedFalse(field)
	}
}

func (b *binder) checkQuotedFalse(field Field) {
	value := field.Value
	if eval.ReadsAsFalse(value) {
		problem := b.ignores(ArgumentType, value.Span, ": the string %q counts as true for %q", value.Text, field.Key)
		problem.Suggestion = "false"
	}
}
