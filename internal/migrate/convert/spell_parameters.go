package convert

import (
	"slices"

	"github.com/annolint/annolint/internal/bind"
	"github.com/annolint/annolint/internal/eval"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

// parameterFor returns the name to pass a field by, which is empty for its position.
func (s *speller) parameterFor(n *node, f field, target *symbols.Signature, position int) (name string, fits bool) {
	if len(target.Parameters) == 0 {
		return "", false
	}
	parameter := target.Parameter(f.key)
	switch {
	case parameter == nil && target.Variadic() && (n.signature.Style() == symbols.ByName || n.origin.Plain):
		return f.key, true
	case parameter == nil && target.Variadic() && takesKeysByName(n, target):
		return f.key, php.IsIdentifier(f.key)
	case s.goesIntoOptionsParameter(f, target):
		return "", true
	case parameter == nil || target.TakesOptions(f.key) || !s.parameterTakes(n, f, target):
		return "", false
	case mayOmitName(n, f, target, position):
		return "", true
	}
	return f.key, true
}

// goesIntoOptionsParameter reports whether the main value can stand first, as in #[Route('/')] for $data.
func (s *speller) goesIntoOptionsParameter(f field, target *symbols.Signature) bool {
	if f.key != target.UnnamedKey() || !target.TakesOptions(target.Parameters[0].Name) {
		return false
	}
	keepsItsName := f.written != "" && f.written != "value" && target.Parameter(f.key) != nil
	return !keepsItsName && s.goesFirst(f, target) && isAlike(s.table, target, f, s.decl)
}

// parameterTakes reports whether the field's parameter does with the value what the annotation did.
func (s *speller) parameterTakes(n *node, f field, target *symbols.Signature) bool {
	declared := target.Parameter(f.key).Type
	_, fit := eval.Coerce(s.table, f.value.Value, declared, s.decl)
	switch {
	case fit == eval.Mismatch || fit == eval.Coerced || !s.keepsObject(n, f, declared):
		return false
	case !target.TakesArray() || n.signature.Style() != symbols.ByArray:
		return true
	case !isAlike(s.table, target, f, s.decl):
		return false
	case fit == eval.Unsure && slices.Contains(target.Rules.Lists, f.key):
		return false // the array would wrap a string, and the parameter would not
	case f.value.Kind == php.Null:
		return false // the array would set null, and the parameter takes it for no value
	}
	return f.key != target.Parameters[0].Name || !s.mayPassForOptions(f, target)
}

// mayOmitName reports whether a value that had no name in the source can do without one.
func mayOmitName(n *node, f field, target *symbols.Signature, position int) bool {
	isInPlace := position < len(target.Parameters) && target.Parameters[position].Name == f.key
	switch {
	case n.origin.Plain && f.written == "" && isInPlace:
		return true // a tag gives its values in the order of the parameters
	case !f.wasUnnamed():
		return false
	case target.Rules.Positional == "never" && f.key != "value":
		return false // another version of the library has another order
	case f.key == target.Parameters[0].Name:
		return true
	}
	// Later positions stay only where Doctrine bound by position too, and no library may reorder them.
	followsNamed := slices.ContainsFunc(n.fields[:position], func(earlier field) bool { return earlier.written != "" })
	return isInPlace && !followsNamed && n.signature.Style() == symbols.ByName && target.Profile == nil
}

// isAlike reports whether the field's parameter and the array of options treat its value alike, as far as is known.
func isAlike(table *symbols.Table, class *symbols.Signature, f field, decl *php.Decl) bool {
	declared := class.Rules.Alike[f.key]
	_, fit := eval.Coerce(table, f.value.Value, declared, decl)
	return declared != "never" && (fit == eval.Fits || fit == eval.Unsure)
}

// mayPassForOptions reports whether the first parameter could mistake the value for Doctrine's array.
func (s *speller) mayPassForOptions(f field, target *symbols.Signature) bool {
	actual := eval.Value(s.table, f.value.Value, s.decl)
	if actual == nil || actual.Kind != php.Array {
		return false
	}
	if f.key != target.Rules.Direct {
		return !actual.IsList() || len(actual.Items) == 0 || target.Rules.Positional == "never"
	}
	// Versions differ in how they tell the two apart, and the result should outlast an upgrade.
	looksLikeOption := func(item php.Item) bool {
		return item.Key != nil && (item.Key.Text == "value" || target.Parameter(item.Key.Text) != nil)
	}
	return !bind.IsDirect(target, actual) || slices.ContainsFunc(actual.Items, looksLikeOption)
}

// takesKeysByName reports whether a profile says that "...$rest" gets the keys that the annotation's array had.
func takesKeysByName(n *node, target *symbols.Signature) bool {
	return n.rules().Keys != "" && target.Profile != nil && (!target.TakesArray() || target.Parameters[0].Variadic)
}
