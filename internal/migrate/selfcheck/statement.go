package selfcheck

import (
	"maps"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/eval"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

// statement is one annotation, attribute, tag or nested child as it is written. Nothing is bound,
// so that a fault in binding or converting cannot hide a loss.
type statement struct {
	*php.Annotation
	// signature is nil for an unknown class, whose rules are empty.
	signature *symbols.Signature
	rules     *profiles.ClassRules
	// classes holds, in lower case, each name that the class may have in either spelling.
	classes []string
	// values holds the scalars in its arguments, without those of its children.
	values   []scalar
	children []*statement
}

// scalar is one value that is no array, no object and not null.
type scalar struct {
	written *php.Value
	// actual has a constant's value where that is known, and otherwise its full name as a string.
	actual *php.Value
	// key is the nearest name that it stands under, or "".
	key string
}

// text is equal for values that PHP turns into the same string. A class name may start with a backslash.
func (v scalar) text() string {
	if v.actual.Kind == php.String {
		return strings.TrimPrefix(v.actual.Text, `\`)
	}
	return v.actual.String()
}

// statementReader reads the metadata of one declaration, in the old text or the new.
type statementReader struct {
	table *symbols.Table
	// decl is that of the old text. It gives "self" its meaning in both.
	decl *php.Decl
}

func (r statementReader) read(a *php.Annotation) *statement {
	s := &statement{Annotation: a, signature: r.table.Meant(a), rules: &profiles.ClassRules{}}
	s.classes = r.namesOf(a.Class)
	if s.signature != nil {
		s.rules = &s.signature.Rules
		s.classes = r.namesOf(a.Class, s.signature.AttributeClass(a.Class), s.rules.NestedAs)
	}
	for _, variant := range s.rules.Variants {
		s.classes = append(s.classes, r.namesOf(variant.Attribute)...)
	}
	for _, arg := range a.Args {
		r.add(s, arg.Name, arg.Value)
	}
	return s
}

// namesOf resolves aliases. Symfony's Route has two names.
func (r statementReader) namesOf(classes ...string) (names []string) {
	for _, class := range classes {
		if class == "" {
			continue
		}
		if s := r.table.Signature(class); s != nil {
			class = s.Name
		}
		if name := strings.ToLower(class); !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}

func (r statementReader) add(s *statement, key string, value *php.Value) {
	switch value.Kind {
	case php.Null:
	case php.Array:
		for _, item := range value.Items {
			r.addItem(s, key, item)
		}
	case php.Object:
		r.addChild(s, r.read(value.Object))
	default:
		s.values = append(s.values, r.scalar(key, value))
	}
}

// addItem passes over an entry's key, since that may become the name of an argument.
// Only in a map that stands for pairs is it a value of the annotation.
func (r statementReader) addItem(s *statement, key string, item php.Item) {
	if item.Key != nil {
		key = item.Key.Text
		if s.rules.Pairs != nil && s.Spelling == php.Attribute {
			r.add(s, "", item.Key)
		}
	}
	r.add(s, key, item.Value)
}

// addChild counts a child that is only an array to the attribute as a part of its parent.
func (r statementReader) addChild(parent, child *statement) {
	isPair := parent.rules.Pairs != nil && child.is(parent.rules.Pairs.Child)
	if isPair || len(child.rules.AsArray) > 0 {
		parent.values = append(parent.values, child.values...)
		parent.children = append(parent.children, child.children...)
		return
	}
	for _, rule := range parent.rules.Flatten {
		if child.is(rule.Child) {
			child.classes = append(child.classes, r.namesOf(rule.As)...)
		}
	}
	parent.children = append(parent.children, child)
}

func (r statementReader) scalar(key string, written *php.Value) scalar {
	actual := eval.Value(r.table, written, r.decl)
	switch {
	case actual != nil && actual.Kind != php.Array && actual.Kind != php.Object:
	case written.Kind == php.Constant:
		actual = php.NewString(eval.ClassOf(written, r.decl) + "::" + written.Text)
	default:
		actual = php.NewString(written.String())
	}
	return scalar{written: written, actual: actual, key: key}
}

// literals returns the values of a profile's table from keys to PHP literals.
func literals(table map[string]string) (values []scalar) {
	for _, key := range slices.Sorted(maps.Keys(table)) {
		value := php.ParseValue(table[key])
		values = append(values, scalar{written: value, actual: value})
	}
	return values
}

func (s *statement) is(class string) bool {
	return strings.EqualFold(s.Class, class) || (s.signature != nil && s.signature.Is(class))
}

func (s *statement) sharesClassWith(other *statement) bool {
	return slices.ContainsFunc(s.classes, func(class string) bool { return slices.Contains(other.classes, class) })
}

// withChildren returns the statement, and then all that are nested in it.
func (s *statement) withChildren() []*statement {
	all := []*statement{s}
	for _, child := range s.children {
		all = append(all, child.withChildren()...)
	}
	return all
}
