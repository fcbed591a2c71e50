package bind

import (
	"fmt"
	"slices"

	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/internal/suggest"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

// Problem is something that throws, or that is silently ignored, when metadata is read.
type Problem struct {
	Kind Kind
	// Rule is the id of the lint rule that reports it, which is Kind as text.
	Rule    string
	Span    php.Span
	Message string
	// Suggestion is the text that was probably meant at Span.
	Suggestion string
	Throws     bool
	// NeedsList is true when the value at Span would do inside a list.
	NeedsList bool
	// Successor is the class that has taken the place of a removed one.
	Successor string
	// Options is the array of options that named arguments must replace, or nil.
	Options *php.Value

	remedy string
}

// Kind says what is wrong. One lint rule reports each kind.
type Kind uint8

// The kinds of problem.
const (
	// Uncertain is no fault, and has no rule: binding needs a value that is not known.
	Uncertain Kind = iota
	Syntax
	Duplicate
	UnknownClass
	NotMetadata
	WrongTarget
	UnknownArgument
	MissingArgument
	ArgumentType
	EnumValue
	UnknownConstant
)

var ruleIDs = [...]string{
	Uncertain:       "",
	Syntax:          "annotation-syntax",
	Duplicate:       "duplicate",
	UnknownClass:    "unknown-class",
	NotMetadata:     "not-metadata",
	WrongTarget:     "wrong-target",
	UnknownArgument: "unknown-argument",
	MissingArgument: "missing-argument",
	ArgumentType:    "argument-type",
	EnumValue:       "enum-value",
	UnknownConstant: "unknown-constant",
}

// RuleID returns the id of the lint rule that reports this kind.
func (k Kind) RuleID() string { return ruleIDs[k] }

// throws records a problem that stops the reader. The message goes on from the metadata's name.
func (b *binder) throws(kind Kind, at php.Span, format string, args ...any) *Problem {
	message := b.Annotation.String() + fmt.Sprintf(format, args...)
	b.Problems = append(b.Problems, Problem{Kind: kind, Rule: kind.RuleID(), Span: at, Message: message, Throws: true})
	return &b.Problems[len(b.Problems)-1]
}

// ignores records a problem that the reader passes over without a word.
func (b *binder) ignores(kind Kind, at php.Span, format string, args ...any) *Problem {
	problem := b.throws(kind, at, format, args...)
	problem.Throws = false
	return problem
}

// uncertain records that the result depends on something that is not known, and what to write instead.
func (b *binder) uncertain(at php.Span, remedy, format string, args ...any) {
	b.ignores(Uncertain, at, format, args...).remedy = remedy
}

// Remedy says how to get rid of a problem.
func Remedy(problem *Problem) string {
	switch {
	case problem.remedy != "":
		return problem.remedy
	case problem.Suggestion != "":
		return suggest.Question(problem.Suggestion)
	}
	return "this throws today, so correct or remove it first; annolint rules " + problem.Rule + " shows how"
}

func (b *binder) missingArgument(key string) {
	b.throws(MissingArgument, b.NameSpan, " needs the argument %q", key)
}

func (b *binder) unnamedAfterNamed(arg php.Argument) {
	b.throws(Syntax, arg.Span(), " takes unnamed values only before the named ones")
}

func (b *binder) surplusArgument(arg php.Argument) {
	count := len(b.Signature.ParameterNames())
	taken := fmt.Sprintf("%d arguments", count)
	switch count {
	case 0:
		taken = "no arguments"
	case 1:
		taken = "one argument"
	}
	b.ignores(UnknownArgument, arg.Span(), " takes %s, so this one is ignored", taken)
}

func (b *binder) unknownKey(field Field, known []string) {
	if b.mayHaveUnseenKeys() {
		return
	}
	name := field.Argument.Name
	if name == "" {
		b.throws(UnknownArgument, field.Argument.Span(), " takes no unnamed value")
		return
	}
	unused := slices.DeleteFunc(slices.Clone(known), func(key string) bool { return b.Value(key) != nil })
	problem := b.throws(UnknownArgument, field.Argument.NameSpan, " has no argument %q", name)
	problem.Suggestion = suggest.Similar(name, unused)
}

// mayHaveUnseenKeys is true where a parent without source, or another version, may take further keys.
func (b *binder) mayHaveUnseenKeys() bool {
	s := b.Signature
	if s.Incomplete && s.Style() != symbols.ByName && b.Spelling == php.Docblock {
		return true
	}
	return slices.ContainsFunc(s.Lineage, func(class *classdef.Class) bool { return class.Approximate })
}

// insideQuotes returns the span of a string's text.
func insideQuotes(span php.Span) php.Span { return php.Span{Start: span.Start + 1, End: span.End - 1} }
