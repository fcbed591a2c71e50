package convert

import (
	"cmp"
	"slices"

	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/internal/migrate/refusal"
	"github.com/annolint/annolint/internal/printer"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

// takesSameArray reports whether the attribute takes the array that Doctrine passed to the annotation.
// That array is right whatever the constructor does with it.
func takesSameArray(n *node, target *symbols.Signature) bool {
	source := n.signature
	if n.origin.Plain || source.Style() != symbols.ByArray || !target.TakesArray() {
		return false
	}
	return source.Rules.Attribute == "" || target.Is(source.Name) || source.Is(target.Name)
}

func (s *speller) asOneArray(n *node, target *symbols.Signature) []printer.Argument {
	// Doctrine passes [] to a bare annotation, and a bare attribute gets the parameter's default.
	if len(n.fields) == 0 && s.table.TakesNothingAsEmptyArray(target) {
		return nil
	}
	fields := n.fields
	if s.table.HasForeignConstructor(target) {
		fields = inDoctrinesOrder(n)
	}
	return []printer.Argument{{Value: s.optionMap(fields, target)}}
}

// inDoctrinesOrder sorts the fields as a constructor that loops over its array met them:
// each key where it first stands, and then the unnamed value.
func inDoctrinesOrder(n *node) []field {
	args := n.origin.Args
	place := func(f field) int {
		first := slices.IndexFunc(args, func(arg php.Argument) bool { return arg.Name == f.key })
		if first < 0 {
			return len(args)
		}
		return first
	}
	return slices.SortedStableFunc(slices.Values(n.fields), func(a, b field) int { return place(a) - place(b) })
}

// whyNotBare refuses an attribute without arguments whose constructor would get [] in place of its default.
func (s *speller) whyNotBare(n *node, target *symbols.Signature) *refusal.Reason {
	isBare := len(n.origin.Args) == 0 && n.origin.Spelling == php.Attribute && n.signature.Name == target.Name
	if !isBare || !target.TakesArray() || !s.table.HasForeignConstructor(target) {
		return nil
	}
	if s.table.TakesNothingAsEmptyArray(target) {
		return nil
	}
	const format = ": Doctrine would pass [] to the constructor, which gets no argument for $%s now"
	return refusal.Of(n.origin, format, target.Parameters[0].Name).
		Advise("write that argument in the attribute: ([]) if an empty array means the same")
}

// optionsPlace returns the position of the parameter that takes a map of options, or -1.
func optionsPlace(target *symbols.Signature) int {
	return slices.IndexFunc(target.Parameters, func(p classdef.Parameter) bool { return target.TakesOptions(p.Name) })
}

// canUseOptions reports whether a map of options can stand beside the other arguments.
func canUseOptions(target *symbols.Signature, args []printer.Argument, leftOver []field) bool {
	options := optionsPlace(target)
	if options < 0 || !target.TakesArray() && target.Rules.Keys != "setters" {
		return false
	}
	first := target.Parameters[0].Name
	for _, arg := range args {
		// A first argument that is an array is merged into the options, where a list gets lost.
		isFirst := arg.Name == "" || arg.Name == first
		if isFirst && (options == 0 || arg.Value.Kind == php.Array) {
			return false
		}
	}
	return !slices.ContainsFunc(leftOver, func(f field) bool { return f.key == first || !target.AcceptsKey(f.key) })
}

func (s *speller) optionsArgument(target *symbols.Signature, fields []field, followsOthers bool) printer.Argument {
	place := optionsPlace(target)
	name := target.Parameters[place].Name
	// A first parameter goes by position, unless the class itself calls it "options".
	if place == 0 && (target.Constructor.Name != target.Name || name != "options") {
		name = ""
	}
	onNewLine := followsOthers && fields[0].onNewLine
	return printer.Argument{Name: name, Value: s.optionMap(fields, target), OnNewLine: onNewLine}
}

func (s *speller) optionMap(fields []field, target *symbols.Signature) *printer.Term {
	options := &printer.Term{Value: &php.Value{Kind: php.Array}}
	for _, f := range fields {
		key := f.key
		if !target.AcceptsKey(key) {
			key = cmp.Or(f.written, "value")
		}
		// Under its own name, the key would be a part of its value.
		if unless := target.Rules.DirectUnless; key == target.Rules.Direct && len(unless) == 1 {
			key = unless[0]
		}
		entry := printer.Entry{Key: &printer.Term{Value: php.NewString(key)}, Value: s.term(unwrapped(f, target).value)}
		options.Entries = append(options.Entries, entry)
		options.Multiline = options.Multiline || f.onNewLine
	}
	return options
}

// unwrapped undoes the list that reading made of a lone string, where the project's own code may see the
// options as they were written. A subclass of Symfony's Compound gets them in getConstraints().
func unwrapped(f field, target *symbols.Signature) field {
	isMadeList := f.value.Kind == php.Array && f.value.Span.Empty() && len(f.value.items) == 1
	if isMadeList && target.IsOwn() && target.Parameter(f.key) == nil && slices.Contains(target.Rules.Lists, f.key) {
		f.value = f.value.items[0].value
	}
	return f
}
