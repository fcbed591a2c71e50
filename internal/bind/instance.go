// Package bind gives each argument of an annotation or attribute its key, as Doctrine or PHP would,
// and records what would throw or be ignored on the way. It changes nothing.
package bind

import (
	"strings"

	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/internal/eval"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

// Instance is an annotation or attribute with its arguments bound as Doctrine or PHP would bind them.
type Instance struct {
	*php.Annotation
	// Signature is nil when nothing is known about the class.
	Signature *symbols.Signature
	// Fields holds what takes effect, under keys that are the same in both spellings.
	Fields   []Field
	Problems []Problem
}

// Field is one bound value.
type Field struct {
	// Key is empty for an unnamed value that nothing gives a name.
	Key string
	// Value is as written, except that a list which Doctrine makes of it is spelled out.
	Value *php.Value
	// Argument is where the value was written.
	Argument php.Argument
}

// Field returns the argument bound to a key, or nil.
func (in *Instance) Field(key string) *Field {
	for i := range in.Fields {
		if in.Fields[i].Key == key {
			return &in.Fields[i]
		}
	}
	return nil
}

// Value returns the value bound to a key, or nil.
func (in *Instance) Value(key string) *php.Value {
	if field := in.Field(key); field != nil {
		return field.Value
	}
	return nil
}

// Is reports whether the class is the named one, an alias of it or a subclass.
func (in *Instance) Is(class string) bool {
	return strings.EqualFold(in.Class, class) || in.Signature != nil && in.Signature.Is(class)
}

// Throws returns the first problem that stops the reader, or nil.
func (in *Instance) Throws() *Problem {
	for i := range in.Problems {
		if in.Problems[i].Throws {
			return &in.Problems[i]
		}
	}
	return nil
}

// Stands reports whether metadata counts as the named class in either spelling: it is that
// class, a subclass, an alias, or the class that takes its place in the other spelling.
func Stands(table *symbols.Table, in *Instance, class string) bool {
	if in.Is(class) {
		return true
	}
	if in.Signature == nil {
		return false
	}
	if strings.EqualFold(in.Signature.Rules.Attribute, class) {
		return true
	}
	named := table.Signature(class)
	if named == nil {
		return false
	}
	return in.Signature.Is(named.Name) || named.Rules.Attribute != "" && in.Is(named.Rules.Attribute)
}

// LinkedClasses returns the classes that the first given key names; the key "$type" stands for the property's type.
func LinkedClasses(table *symbols.Table, in *Instance, keys []string) []string {
	for _, key := range keys {
		if key == "$type" && in.Decl.IsProperty() {
			if declared := classdef.ClassTypeOf(in.Decl); declared != "" {
				return []string{declared}
			}
		}
		if value := in.Value(key); value != nil {
			return classesIn(table, value, in.Decl)
		}
	}
	return nil
}

func classesIn(table *symbols.Table, value *php.Value, decl *php.Decl) (names []string) {
	for _, element := range value.Elements() {
		name := eval.Value(table, element, decl)
		if name != nil && name.Kind == php.String && name.Text != "" {
			names = append(names, classdef.RelativeClass(name.Text, decl))
		}
	}
	return names
}
