package php

import (
	"math"
	"strconv"
	"strings"
)

// ValueKind says which fields of a Value hold it.
type ValueKind uint8

// The kinds of value.
const (
	Null       ValueKind = iota
	Bool                 // Int is 0 or 1
	Int                  // Int
	Float                // Float; Text is the literal
	String               // Text, decoded
	Array                // Items
	Constant             // Class and Text; Class is empty for a global constant
	ClassName            // Class, from Name::class
	Object               // Object
	Operation            // Text is the operator, Items the operands from left to right
	Expression           // anything else; Text is its source
)

// Value is a node of an argument's value tree.
type Value struct {
	Kind ValueKind
	Span Span
	Text string
	// Class is fully qualified, or "self", "static" or "parent".
	Class string
	// Written is Class as it stands in the source.
	Written string
	Int     int64
	Float   float64
	Items   []Item
	Object  *Annotation
	// Multiline is true for an array with a line break before one of its items.
	Multiline bool
}

// Item is an array entry. Key is nil where none is written.
type Item struct{ Key, Value *Value }

// Walk calls visit for the value and all keys and values in it, but does not enter objects.
func (v *Value) Walk(visit func(*Value)) {
	visit(v)
	for _, item := range v.Items {
		if item.Key != nil {
			item.Key.Walk(visit)
		}
		item.Value.Walk(visit)
	}
}

// NewString returns a string value.
func NewString(text string) *Value { return &Value{Kind: String, Text: text} }

// NewBool returns a boolean value.
func NewBool(truth bool) *Value {
	if truth {
		return &Value{Kind: Bool, Int: 1}
	}
	return &Value{Kind: Bool}
}

// NewList returns an array without keys.
func NewList(values ...*Value) *Value {
	list := &Value{Kind: Array}
	for _, value := range values {
		list.Items = append(list.Items, Item{Value: value})
	}
	return list
}

// NewFloat returns a float value with a literal that both spellings accept.
func NewFloat(number float64) *Value {
	literal := strconv.FormatFloat(number, 'g', -1, 64)
	switch {
	case math.IsInf(number, 1):
		literal = "1e999" // infinity has no literal, but this one overflows to it
	case math.IsInf(number, -1):
		literal = "-1e999"
	case !strings.ContainsAny(literal, ".e"):
		literal += ".0" // without it the literal would be an integer
	}
	return &Value{Kind: Float, Float: number, Text: literal}
}

// IsList reports whether the value is an array written without keys.
func (v *Value) IsList() bool {
	for _, item := range v.Items {
		if item.Key != nil {
			return false
		}
	}
	return v.Kind == Array
}

// Elements returns an array's values, or else the value alone.
func (v *Value) Elements() []*Value {
	if v.Kind != Array {
		return []*Value{v}
	}
	values := make([]*Value, len(v.Items))
	for i, item := range v.Items {
		values[i] = item.Value
	}
	return values
}
