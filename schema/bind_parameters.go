package schema

import (
	"fmt"
	"slices"

	"github.com/annolint/annolint/internal/suggest"
	"github.com/annolint/annolint/php"
)

// bindAttribute follows PHP's rules for a constructor call.
func (b *binder) bindAttribute() {
	s := b.Signature
	sawNamed := false
	for position, arg := range b.Args {
		switch {
		case arg.Name != "":
			if slices.ContainsFunc(b.Fields, func(f Field) bool { return f.Key == arg.Name && f.Argument.Name == "" }) {
				b.problem("duplicate", arg.NameSpan, "%s has %q both by position and by name", b.Annotation, arg.Name)
			}
			sawNamed = true
			b.set(arg.Name, arg.Value, arg)
		case sawNamed:
			b.problem("annotation-syntax", arg.Span(), "%s takes unnamed values only before the named ones", b.Annotation)
		case position < len(s.Parameters) && !s.Parameters[position].Variadic:
			b.set(s.Parameters[position].Name, arg.Value, arg)
		case s.Variadic() || s.Approximate:
			b.set("", arg.Value, arg)
		case s.Constructor == nil && !b.Nested:
			b.problem("unknown-argument", arg.Span(), "%s has no constructor, so it takes no arguments", b.Annotation)
		default:
			b.problem("unknown-argument", arg.Span(), "%s takes %s, so this one is ignored", b.Annotation, countOfArguments(s.Parameters)).Throws = false
		}
	}
	b.checkParameters(b.Decl != nil && b.Decl.File.StrictTypes && !b.Plain)
	b.spreadOptions()
}

func countOfArguments(parameters []Parameter) string {
	switch count := len(slices.DeleteFunc(slices.Clone(parameters), func(p Parameter) bool { return p.Variadic })); count {
	case 0:
		return "no arguments"
	case 1:
		return "one argument"
	default:
		return fmt.Sprintf("%d arguments", count)
	}
}

func (s *Signature) parameterNames() (names []string) {
	for _, parameter := range s.Parameters {
		if !parameter.Variadic {
			names = append(names, parameter.Name)
		}
	}
	return names
}

func (b *binder) checkParameters(strict bool) {
	s := b.Signature
	misspelt := false
	for _, field := range b.Fields {
		if parameter := s.Parameter(field.Key); parameter != nil {
			b.checkType(field, parameter.Type, strict)
		} else if field.Key != "" && (!s.Variadic() || b.Spelling == php.Docblock && !b.Plain) {
			b.unknownKey(field, s.parameterNames())
			misspelt = true
		}
	}
	for _, parameter := range s.Parameters {
		// After a misspelt name the missing argument is the same mistake.
		if parameter.Required && b.Value(parameter.Name) == nil && !misspelt && !s.Approximate {
			b.problem("missing-argument", b.NameSpan, "%s needs the argument %q", b.Annotation, parameter.Name)
		}
	}
}

func (b *binder) unknownKey(field Field, known []string) {
	if b.Signature.Incomplete && b.Signature.Style() != ByName && b.Spelling == php.Docblock ||
		slices.ContainsFunc(b.Signature.Lineage, func(class *Class) bool { return class.Approximate }) {
		return
	}
	if field.Argument.Name == "" {
		b.problem("unknown-argument", field.Argument.Span(), "%s takes no unnamed value", b.Annotation)
		return
	}
	unused := slices.DeleteFunc(slices.Clone(known), func(key string) bool { return b.Value(key) != nil })
	b.problem("unknown-argument", field.Argument.NameSpan, "%s has no argument %q", b.Annotation, field.Argument.Name).Suggestion = suggest.Similar(field.Argument.Name, unused)
}

func (b *binder) checkType(field Field, declared string, strict bool) {
	coerced, fit := b.index.Coerce(field.Value, declared, b.Decl)
	switch {
	case b.Signature.Approximate:
	case fit == Mismatch || fit == Coerced && strict:
		reason := ""
		if fit == Coerced {
			reason = ", as this file declares strict_types"
		}
		problem := b.problem("argument-type", field.Value.Span, "%s: %q must be %s%s", b.Annotation, field.Key, declared, reason)
		if fit == Coerced && field.Value.Kind != php.Constant && !ReadsAsFalse(field.Value) {
			problem.Suggestion = coerced.String()
		}
		problem.NeedsList = fit == Mismatch && hasType(declared, "array") && field.Value.Kind != php.Null && !b.Signature.TakesOptions(field.Key)
	case fit == Coerced && coerced.Kind == php.Bool:
		b.checkQuotedFalse(field)
	}
}

func (b *binder) checkQuotedFalse(field Field) {
	if ReadsAsFalse(field.Value) {
		problem := b.problem("argument-type", field.Value.Span, "%s: the string %q counts as true for %q", b.Annotation, field.Value.Text, field.Key)
		problem.Throws, problem.Suggestion = false, "false"
	}
}
