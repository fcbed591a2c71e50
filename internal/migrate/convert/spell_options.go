package convert

import (
	"cmp"
	"slices"

	"github.com/annolint/annolint/internal/classdef"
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
	if len(n.fields) == 0 && !target.Parameters[0].Required {
		return nil
	}
	return []printer.Argument{{Value: s.optionMap(n.fields, target)}}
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
		entry := printer.Entry{Key: &printer.Term{Value: php.NewString(key)}, Value: s.term(f.value)}
		options.Entries = append(options.Entries, entry)
		options.Multiline = options.Multiline || f.onNewLine
	}
	return options
}
