package ownclass

import (
	"slices"

	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/internal/eval"
	"github.com/annolint/annolint/php"
)

// allowedValues returns the list that the constructor checks a property's value against, or nil for none.
//
// Doctrine checked @Enum first: before it wrapped a lone value in a list, before PHP converted it for a typed
// property, and only under the property's own name. So a value that works today may fail in the constructor.
func (f *filling) allowedValues(property classdef.Property, isList bool) *php.Value {
	if property.Enum == "" || f.class.root != nil {
		return nil
	}
	allowed := php.ParseValue(property.Enum)
	if allowed == nil {
		return nil
	}
	if isList {
		for i, item := range allowed.Items {
			allowed.Items[i].Value = php.NewList(item.Value)
		}
	}
	for _, in := range f.uses {
		field := in.Field(property.Name)
		if field == nil || field.Value.Kind == php.Null {
			continue
		}
		value, fit := eval.Coerce(f.job.Symbols(), field.Value, property.Type, in.Decl)
		hasKey := field.Argument.Name == property.Name || property.Name == "value"
		wasChecked := hasKey && !isList && fit != eval.Coerced
		if !wasChecked && !f.isAmong(value, allowed, in.Decl) {
			return nil
		}
	}
	return allowed
}

// isAmong reports whether in_array() is certain to find a value, which is written on a declaration.
func (f *filling) isAmong(value, allowed *php.Value, decl *php.Decl) bool {
	return slices.ContainsFunc(allowed.Elements(), func(option *php.Value) bool { return f.equals(value, option, decl) })
}

func (f *filling) equals(written, option *php.Value, decl *php.Decl) bool {
	value := eval.Value(f.job.Symbols(), written, decl)
	option = eval.Value(f.job.Symbols(), option, nil)
	switch {
	case value == nil || option == nil:
		return false
	case option.Kind == php.Array:
		return value.IsList() && len(value.Items) == 1 && f.equals(value.Items[0].Value, option.Items[0].Value, decl)
	}
	return eval.LooselyEqual(value, option)
}
