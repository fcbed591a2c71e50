package eval

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

// Fit is how a value suits a declared type.
type Fit uint8

// The fits. Coerced means that PHP accepts the value only without strict_types.
const (
	Fits Fit = iota
	Coerced
	Mismatch
	// Unsure means that the value is a constant or expression of unknown type.
	Unsure
)

// union is a declared type, such as "int|null".
type union string

func (u union) has(name string) bool { return classdef.HasType(string(u), name) }

// Coerce returns what PHP makes of the value when a parameter of that type takes it.
func Coerce(table *symbols.Table, value *php.Value, declared string, decl *php.Decl) (*php.Value, Fit) {
	if declared == "" {
		return value, Fits
	}
	actual := Value(table, value, decl)
	if actual == nil {
		return value, Unsure
	}
	types := union(declared)
	switch {
	case takesAsItIs(types, actual):
		return value, Fits
	case (actual.Kind == php.String || actual.Kind == php.Array) && types.has("callable"):
		return value, Unsure
	case actual.Kind == php.Object:
		return value, objectFit(table, actual.Object.Class, declared)
	case actual.Kind == php.Null || actual.Kind == php.Array:
		return value, Mismatch
	}
	coerced := coerceScalar(actual, types)
	if coerced == nil {
		return value, Mismatch
	}
	coerced.Span = value.Span
	return coerced, Coerced
}

func takesAsItIs(types union, value *php.Value) bool {
	switch value.Kind {
	case php.Null:
		return types.has("null")
	case php.Bool:
		return types.has("bool") || types.has(value.String())
	case php.Int:
		return types.has("int") || types.has("float")
	case php.Float:
		return types.has("float")
	case php.String:
		return types.has("string")
	case php.Array:
		return types.has("array") || types.has("iterable")
	}
	return false
}

func objectFit(table *symbols.Table, class, declared string) Fit {
	fit := Mismatch
	for part := range strings.SplitSeq(declared, "|") {
		switch part {
		case "object":
			return Fits
		case "int", "float", "bool", "true", "false", "null", "array":
		case "callable", "iterable":
			fit = Unsure
		case "string":
			if s := table.Signature(class); s == nil || s.Incomplete || s.Fact("__toString()") != nil {
				fit = Unsure
			}
		default:
			is, certain := table.IsA(class, part)
			if is {
				return Fits
			}
			// PHP gives classes some of its own interfaces unasked, such as UnitEnum and Stringable.
			if !certain || !strings.Contains(part, `\`) {
				fit = Unsure
			}
		}
	}
	return fit
}

var numeric = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^[ \t\n\r\v\f]*[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?[ \t\n\r\v\f]*$`)
})

// asNumber returns an Int or Float for a number, a boolean or a numeric string, and otherwise nil.
// The result's Float is set for an Int too.
func asNumber(value *php.Value) *php.Value {
	switch value.Kind {
	case php.Int, php.Bool:
		return &php.Value{Kind: php.Int, Int: value.Int, Float: float64(value.Int)}
	case php.Float:
		return php.NewFloat(value.Float)
	case php.String:
		if !numeric().MatchString(value.Text) {
			return nil
		}
		text := strings.TrimSpace(value.Text)
		if whole, err := strconv.ParseInt(text, 10, 64); err == nil {
			return &php.Value{Kind: php.Int, Int: whole, Float: float64(whole)}
		}
		number, _ := strconv.ParseFloat(text, 64)
		return php.NewFloat(number)
	}
	return nil
}

// coerceScalar tries int, float, string and bool in PHP's order. It returns nil if none will do.
func coerceScalar(value *php.Value, types union) *php.Value {
	if number := coerceToNumber(value, types); number != nil {
		return number
	}
	switch {
	case types.has("string") && value.Kind == php.Bool:
		return php.NewString(strings.Repeat("1", int(value.Int)))
	case types.has("string") && value.Kind == php.Int:
		return php.NewString(value.String())
	case types.has("string"):
		return php.NewString(floatAsString(value.Float))
	case types.has("bool"):
		return php.NewBool(isTruthy(value))
	}
	return nil
}

func coerceToNumber(value *php.Value, types union) *php.Value {
	number := asNumber(value)
	if number == nil {
		return nil
	}
	if types.has("float") || number.Kind == php.Int && types.has("int") {
		return number
	}
	// PHP cuts a fraction off even if the union has string or bool, which could keep it.
	isInRange := number.Float >= math.MinInt64 && number.Float < math.MaxInt64
	if types.has("int") && isInRange {
		return &php.Value{Kind: php.Int, Int: int64(number.Float)}
	}
	return nil
}

// floatAsString is PHP's (string) at the default precision of 14 digits.
func floatAsString(number float64) string {
	if math.IsInf(number, 0) || math.IsNaN(number) {
		return strings.ToUpper(strings.TrimPrefix(fmt.Sprint(number), "+"))
	}
	text := strconv.FormatFloat(number, 'G', 14, 64)
	digits, exponent, hasExponent := strings.Cut(text, "E")
	if !hasExponent {
		return text
	}
	// PHP keeps the zeros when it rounds a tie of 15 digits down: 100000000000005.0 is 1.0000000000000E+14.
	if exponent == "+14" && math.Mod(math.Abs(number), 100) == 5 {
		return strconv.FormatFloat(number, 'E', 13, 64)
	}
	if !strings.Contains(digits, ".") {
		digits += ".0"
	}
	return digits + "E" + exponent[:1] + strings.TrimLeft(exponent[1:], "0")
}

func isTruthy(value *php.Value) bool {
	if value.Kind == php.String {
		return value.Text != "" && value.Text != "0"
	}
	return value.Int != 0 || value.Float != 0 || len(value.Items) > 0 || value.Kind == php.Object
}

// ReadsAsFalse reports whether a string says "no" to a person although PHP takes it for true.
func ReadsAsFalse(value *php.Value) bool {
	noes := []string{"false", "no", "off", "null"}
	return value.Kind == php.String && slices.Contains(noes, strings.ToLower(value.Text))
}

// LooselyEqual is PHP's == for scalars.
func LooselyEqual(a, b *php.Value) bool {
	if a.Kind == php.Bool || b.Kind == php.Bool {
		return isTruthy(a) == isTruthy(b)
	}
	left := asNumber(a)
	right := asNumber(b)
	if left != nil && right != nil {
		return left.Float == right.Float
	}
	return a.Kind == php.String && b.Kind == php.String && a.Text == b.Text
}
