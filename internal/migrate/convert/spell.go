package convert

import (
	"slices"

	"github.com/annolint/annolint/internal/eval"
	"github.com/annolint/annolint/internal/migrate/refusal"
	"github.com/annolint/annolint/internal/printer"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

// speller turns the nodes of one declaration into calls.
type speller struct {
	*Converter
	firstRefusal
	// table defines the classes as they will be.
	table *symbols.Table
	decl  *php.Decl
}

// spell returns nil after a refusal of the node itself.
func (s *speller) spell(n *node, nested bool) *printer.Call {
	call, why := s.call(n, nested)
	if why != nil {
		s.fail(why)
	}
	return call
}

func (s *speller) call(n *node, nested bool) (*printer.Call, *refusal.Reason) {
	profile := n.signature.Profile
	switch {
	case s.To == php.Attribute && n.class == expressionClass:
		return s.expression(n)
	case s.To == php.Attribute:
		return s.attribute(n, nested)
	case profile != nil && len(profile.Tags) > 0 && !n.signature.Annotation:
		return s.tag(n, profile)
	}
	return s.annotation(n, nested)
}

func (s *speller) term(t *term) *printer.Term {
	spelled := &printer.Term{Value: t.Value}
	if s.To == php.Docblock {
		s.checkForDocblock(t)
	}
	if t.object != nil {
		spelled.Call = s.spell(t.object, true)
	}
	for _, item := range t.items {
		entry := printer.Entry{Value: s.term(item.value)}
		if item.key != nil {
			entry.Key = s.term(item.key)
		}
		spelled.Entries = append(spelled.Entries, entry)
	}
	return spelled
}

func (s *speller) checkForDocblock(t *term) {
	if message, help := printer.WhyNotInDocblock(t.Value); message != "" {
		s.fail(refusal.At(t.Span, "%s", message).Advise(help))
	}
	if t.Kind == php.Constant && eval.FindConstant(s.table, eval.ClassOf(t.Value, s.decl), t.Text).IsHidden(t.Text) {
		s.fail(refusal.At(t.Span, "Doctrine cannot read the constant %s, which is not public", t.Text).
			Advise("make it public"))
	}
	for _, item := range t.items {
		if item.key == nil {
			continue
		}
		if message := printer.WhyNoDocblockKey(item.key.Value); message != "" {
			s.fail(refusal.At(item.key.Span, "%s", message).
				Advise("write the key as a string, or move it to a class constant"))
		}
	}
}

func (s *speller) argument(name string, f field) printer.Argument {
	return printer.Argument{Name: name, Value: s.term(f.value), OnNewLine: f.onNewLine}
}

// positionalFirst moves the one positional argument to the front, unless the list starts with one.
func positionalFirst(args []printer.Argument) []printer.Argument {
	place := slices.IndexFunc(args, func(arg printer.Argument) bool { return arg.Name == "" })
	if place <= 0 {
		return args
	}
	return slices.Concat(args[place:place+1], args[:place], args[place+1:])
}

// goesFirst reports whether a parameter for options would take the value for the unnamed one.
func (s *speller) goesFirst(f field, target *symbols.Signature) bool {
	actual := eval.Value(s.table, f.value.Value, s.decl)
	if actual == nil {
		return false
	}
	if _, fit := eval.Coerce(s.table, actual, target.Parameters[0].Type, s.decl); fit != eval.Fits {
		return false
	}
	switch target.Rules.Positional {
	case "scalar":
		return actual.Kind == php.String
	case "list":
		return actual.Kind == php.Object || f.value.isList() && len(f.value.items) > 0
	}
	return false
}

// wasUnnamed reports whether the source gave the value no key, or only Doctrine's stand-in for none.
func (f field) wasUnnamed() bool { return f.written == "" || f.written == "value" && f.key != "value" }

func (s *speller) whyNotOwn(n *node, target *symbols.Signature) *refusal.Reason {
	message, help := s.WhyNotOwn(target)
	return refusal.Of(n.origin, ": %s", message).Advise(help)
}
