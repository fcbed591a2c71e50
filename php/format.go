package php

import (
	"math"
	"strconv"
	"strings"
)

// String returns the value as PHP on one line with qualified names, which ParseValue reads back.
func (v *Value) String() string {
	switch v.Kind {
	case Null:
		return "null"
	case Bool:
		return strconv.FormatBool(v.Int != 0)
	case Int:
		if v.Int == math.MinInt64 {
			return "PHP_INT_MIN" // its digits without the sign would make a float
		}
		return strconv.FormatInt(v.Int, 10)
	case String:
		if strings.ContainsAny(v.Text, "\r\n") {
			return QuoteOnOneLine(v.Text)
		}
		return Quote(v.Text)
	case Constant:
		if v.Class != "" {
			return v.Class + "::" + v.Text
		}
	case ClassName:
		return v.Class + "::class"
	case Array:
		items := make([]string, len(v.Items))
		for i, item := range v.Items {
			if items[i] = item.Value.String(); item.Key != nil {
				items[i] = item.Key.String() + " => " + items[i]
			}
		}
		return "[" + strings.Join(items, ", ") + "]"
	case Object:
		args := make([]string, len(v.Object.Args))
		for i, arg := range v.Object.Args {
			if args[i] = arg.Value.String(); arg.Name != "" {
				args[i] = arg.Name + ": " + args[i]
			}
		}
		return "new " + v.Object.Class + "(" + strings.Join(args, ", ") + ")"
	case Operation:
		if len(v.Items) == 1 {
			return v.Text + "(" + v.Items[0].Value.String() + ")"
		}
		return "(" + v.Items[0].Value.String() + " " + v.Text + " " + v.Items[1].Value.String() + ")"
	}
	return v.Text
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
