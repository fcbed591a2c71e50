// Package eval works out what PHP makes of a value: a constant's value, where the sources give it,
// and how a value suits a declared type. It runs no code.
package eval

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

// Constant is the outcome of looking for a class constant.
type Constant struct {
	// Owner is the class that declares it, or nil. Text is its value as PHP, and empty for an enum case.
	Owner *classdef.Class
	Text  string
	// Certain is false when some class that might declare it has no source.
	Certain bool
	// Others holds the constants that were found instead.
	Others []string
}

// IsHidden reports whether the constant of that name is known not to be public. Doctrine cannot read such a one.
func (c Constant) IsHidden(name string) bool {
	if c.Owner == nil || c.Owner.Decl == nil {
		return false
	}
	return slices.ContainsFunc(c.Owner.Decl.Members, func(member *php.Decl) bool {
		isIt := member.Kind == php.ClassConstant && member.Name == name
		return isIt && member.Modifiers&(php.Private|php.Protected) != 0
	})
}

// FindConstant looks in a class and all that it builds on.
func FindConstant(table *symbols.Table, class, name string) Constant {
	result := Constant{Certain: true}
	seen := map[string]bool{"": true}
	for queue := []string{class}; len(queue) > 0; queue = queue[1:] {
		if seen[queue[0]] {
			continue
		}
		seen[queue[0]] = true
		found := table.Unaliased(queue[0])
		if found == nil || found.Outline || found.Origin == classdef.FromConfig {
			result.Certain = false
			continue
		}
		if text, declared := found.Constants[name]; declared {
			return Constant{Owner: found, Text: text, Certain: true}
		}
		// A patch release may add a constant that the catalogue lacks.
		if found.Origin == classdef.FromCatalogue {
			result.Certain = false
		}
		result.Others = slices.AppendSeq(result.Others, maps.Keys(found.Constants))
		queue = slices.Concat(queue, []string{found.Parent}, found.Interfaces, found.Traits)
	}
	return result
}

// ClassOf returns the class of a constant on a declaration, with self and parent resolved.
// It returns "" for those in a trait, where they depend on the class that uses it.
func ClassOf(value *php.Value, decl *php.Decl) string {
	if !php.IsRelativeClass(value.Class) {
		return value.Class
	}
	class := decl.Class()
	switch {
	case class == nil || class.Kind == php.Trait:
		return ""
	case value.Class == "parent":
		return class.Extends
	}
	return class.Name
}

// Value replaces a constant or an operation by its value, where the sources give it.
// An enum case becomes an object. The result is nil when the value cannot be known.
func Value(table *symbols.Table, value *php.Value, decl *php.Decl) *php.Value {
	e := evaluation{table: table, budget: php.MaxNesting}
	return e.value(value, func(v *php.Value) string { return ClassOf(v, decl) })
}

type evaluation struct {
	table *symbols.Table
	// budget bounds constants that refer to each other.
	budget int
}

// value takes classOf to resolve self and parent where the value was written.
func (e *evaluation) value(value *php.Value, classOf func(*php.Value) string) *php.Value {
	e.budget--
	if value == nil || e.budget < 0 {
		return nil
	}
	switch value.Kind {
	case php.Expression:
		return nil
	case php.ClassName:
		return php.NewString(classOf(value))
	case php.Constant:
		return e.constant(FindConstant(e.table, classOf(value), value.Text))
	case php.Operation:
		return e.concatenation(value, classOf)
	}
	return value
}

func (e *evaluation) constant(found Constant) *php.Value {
	if found.Owner == nil {
		return nil
	}
	if found.Text == "" {
		return &php.Value{Kind: php.Object, Object: &php.Annotation{Class: found.Owner.Name}}
	}
	return e.value(php.ParseValue(found.Text), func(v *php.Value) string {
		switch v.Class {
		case "self", "static":
			return found.Owner.Name
		case "parent":
			return found.Owner.Parent
		}
		return v.Class
	})
}

// concatenation returns nil for any other operation.
func (e *evaluation) concatenation(operation *php.Value, classOf func(*php.Value) string) *php.Value {
	if operation.Text != "." {
		return nil
	}
	var joined strings.Builder
	for _, operand := range operation.Items {
		part := e.value(operand.Value, classOf)
		switch {
		case part != nil && part.Kind == php.String:
			joined.WriteString(part.Text)
		case part != nil && part.Kind == php.Int:
			joined.WriteString(strconv.FormatInt(part.Int, 10))
		default:
			return nil
		}
	}
	return php.NewString(joined.String())
}
