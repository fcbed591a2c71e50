package convert

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/internal/eval"
	"github.com/annolint/annolint/internal/migrate/refusal"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

// A node holds each value as the library ends up with it, whichever way it came in.

// isDefaultNull finds a null that a library's constructor takes for "not given".
func (r *reader) isDefaultNull(n *node, f field) bool {
	if f.value.Kind != php.Null {
		return false
	}
	s := n.signature
	if s.Rules.DropsNull && defaultsToNull(r.target.Signature(n.class), f.key) {
		if !f.direct {
			r.fail(n.refuseAt(f.value.Span, ": the attribute takes null for no %q at all", f.key).
				Advise("remove the key"))
		}
		return true
	}
	if !s.TakesArray() || !r.written.HasLibraryConstructor(s) || !defaultsToNull(s, f.key) {
		return false
	}
	// In Doctrine's array, null overwrites a default, and for a list becomes an empty one.
	property := s.Property(f.key)
	overwritesNothing := property != nil && !property.HasValue && !slices.Contains(s.Rules.Lists, f.key)
	return f.direct || overwritesNothing
}

func defaultsToNull(s *symbols.Signature, key string) bool {
	return s != nil && s.Parameter(key) != nil && s.Parameter(key).DefaultsToNull
}

// coerced applies the weak typing of the parameter or property that took the value.
func (r *reader) coerced(n *node, f field) field {
	value, fit := eval.Coerce(r.written, f.value.Value, receivingType(n, f), n.origin.Decl)
	if fit == eval.Coerced {
		f.value = &term{Value: value}
	}
	if n.origin.Spelling == php.Attribute && isMadeString(r.written, f.value.Value, receivingType(n, f), n.origin.Decl) {
		r.checkMadeString(n, f)
	}
	return f
}

// isMadeString reports whether a type takes an object only by turning it into a string, which strict_types forbids.
func isMadeString(table *symbols.Table, value *php.Value, declared string, decl *php.Decl) bool {
	actual := eval.Value(table, value, decl)
	if actual == nil || actual.Kind != php.Object || !classdef.HasType(declared, "string") {
		return false
	}
	others := slices.DeleteFunc(strings.Split(declared, "|"), func(part string) bool { return part == "string" })
	_, fit := eval.Coerce(table, value, strings.Join(append(others, "null"), "|"), decl)
	return fit == eval.Mismatch
}

// checkMadeString refuses an attribute whose object becomes a string, unless its annotation would do the same.
func (r *reader) checkMadeString(n *node, f field) {
	s := n.signature
	if s.Annotation && s.Style() == symbols.ByName && !n.origin.Decl.File.StrictTypes {
		return
	}
	r.fail(n.refuseAt(f.value.Span, ": the attribute takes %q only as a string, and this is an object", f.key).
		Advise("write the string"))
}

// keepsObject reports whether an attribute's parameter does with an object what the annotation did.
// Doctrine calls a constructor without strict_types, and the attribute follows its own file.
func (s *speller) keepsObject(n *node, f field, declared string) bool {
	if !isMadeString(s.table, f.value.Value, declared, s.decl) {
		return true
	}
	wasMadeString := isMadeString(s.table, f.value.Value, receivingType(n, f), s.decl)
	return wasMadeString && !s.decl.File.StrictTypes
}

// receivingType is "" for a value in an array of options, which no declared type checks.
func receivingType(n *node, f field) string {
	s := n.signature
	isByName := n.origin.Spelling == php.Docblock && s.Style() == symbols.ByName
	if parameter := s.Parameter(f.key); parameter != nil && (f.direct || isByName) {
		return parameter.Type
	}
	if property := s.Property(f.key); property != nil && s.Style() == symbols.ByProperty {
		return property.Type
	}
	return ""
}

// normalize gives a value that bypassed the parameters the type that the attribute declares,
// where the library would treat the two alike.
func (r *reader) normalize(n *node, f *field) {
	s := n.signature
	target := r.target.Signature(n.class)
	actual := eval.Value(r.written, f.value.Value, n.origin.Decl)
	if target == nil || actual == nil {
		return
	}
	declared := ""
	if parameter := target.Parameter(f.key); parameter != nil {
		declared = parameter.Type
	}
	coerced, fit := eval.Coerce(r.written, f.value.Value, declared, n.origin.Decl)
	isLoneString := actual.Kind == php.String && slices.Contains(s.Rules.Lists, f.key)
	if isLoneString && (fit == eval.Mismatch || s.Rules.Merge == f.key || s.TakesArray()) {
		f.value = listOf([]*term{f.value}, false)
		return
	}
	if actual.Kind == php.Object && fit == eval.Mismatch && slices.Contains(s.Rules.Lists, f.key) {
		f.value = listOf([]*term{f.value}, false)
		return
	}
	if !isAlike(r.written, target, *f, n.origin.Decl) {
		return
	}
	if fit != eval.Coerced || s.Rules.Keys == "" || !treatsAlike(s, target, actual, coerced) {
		return
	}
	losesValue := s.Rules.Document != "" && coerced.Kind == php.Bool && !spellsBoolean(actual)
	if r.describes() && (losesValue || r.coercionShows(n, f.key)) {
		return
	}
	if !target.TakesArray() {
		format := "%s: %s becomes %s, the type that the attribute takes for %q"
		if s.Rules.Document != "" {
			format += ", in the document too"
		}
		rule := refusal.Coerced
		if losesValue {
			rule = refusal.Differs
		}
		r.warn(rule, f.value.Span, format, n.origin, actual, coerced, f.key)
	}
	f.value = &term{Value: coerced}
}

// spellsBoolean reports whether a value says nothing more than the boolean that it is coerced to.
func spellsBoolean(value *php.Value) bool {
	return slices.Contains([]string{"1", "0", "'1'", "'0'", "''", "'true'"}, strings.ToLower(value.String()))
}

// treatsAlike reports whether the library does the same with a value and with what PHP coerces it to.
func treatsAlike(source, target *symbols.Signature, actual, coerced *php.Value) bool {
	switch {
	case coerced.Kind == php.Bool:
		// Another class may print "false" rather than test it, and then neither boolean is right.
		return source.Name == target.Name || !eval.ReadsAsFalse(actual)
	case actual.Kind == php.String:
		return coerced.String() == actual.Text // "3" is 3, and "03" is not
	case coerced.Kind == php.String:
		return coerced.Text == actual.String() && !target.TakesArray()
	}
	return false
}
