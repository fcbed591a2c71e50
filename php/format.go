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
			items[i] = item.Value.String()
			if item.Key != nil {
				items[i] = item.Key.String() + " => " + items[i]
			}
		}
		return "[" + strings.Join(items, ", ") + "]"
	case Object:
		args := make([]string, len(v.Object.Args))
		for i, arg := range v.Object.Args {
			args[i] = arg.Value.String()
			if arg.Name != "" {
				args[i] = arg.Name + ": " + args[i]
			}
		}
		return "new " + v.Object.Class + "(" + strings.Join(args, ", ") + ")"
	case Operation:
		// The parentheses keep the grouping without any regard to precedence.
		first := v.Items[0].Value.String()
		if len(v.Items) == 1 {
			return v.Text + "(" + first + ")"
		}
		second := v.Items[1].Value.String()
		return "(" + first + " " + v.Text + " " + second + ")"
	}
	return v.Text
}
