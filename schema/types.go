package schema

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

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

func hasType(union, name string) bool {
	for part := range strings.SplitSeq(union, "|") {
		if part == name {
			return true
		}
	}
	return false
}

// Coerce returns what PHP makes of the value when a parameter of that type takes it.
func (x *Index) Coerce(value *php.Value, declared string, decl *php.Decl) (*php.Value, Fit) {
	if declared == "" {
		return value, Fits
	}
	actual := x.Evaluate(value, decl)
	if actual == nil {
		return value, Unsure
	}
	has := func(names ...string) bool {
		return slices.ContainsFunc(names, func(name string) bool { return hasType(declared, name) })
	}
	switch kind := actual.Kind; {
	case kind == php.Null && has("null"),
		kind == php.Bool && has("bool", actual.String()),
		kind == php.Int && has("int", "float"),
		kind == php.Float && has("float"),
		kind == php.String && has("string"),
		kind == php.Array && has("array", "iterable"):
		return value, Fits
	case (kind == php.String || kind == php.Array) && has("callable"):
		return value, Unsure
	case kind == php.Object:
		return value, x.objectFit(actual.Object.Class, declared)
	case kind == php.Null || kind == php.Array:
		return value, Mismatch
	}
	if coerced := coerceScalar(actual, has); coerced != nil {
		coerced.Span = value.Span
		return coerced, Coerced
	}
	return value, Mismatch
}

func (x *Index) objectFit(class, declared string) Fit {
	fit := Mismatch
	for part := range strings.SplitSeq(declared, "|") {
		switch part {
		case "object":
			return Fits
		case "int", "float", "bool", "true", "false", "null", "array":
		case "string", "callable", "iterable":
			// Only a class with __toString, __invoke or an iterator would do, and metadata has none.
			if s := x.Signature(class); s == nil || s.Incomplete || s.Fact("__toString()") != nil || part != "string" {
				fit = Unsure
			}
		default:
			if is, certain := x.IsA(class, part); is {
				return Fits
			} else if !certain || !strings.Contains(part, `\`) {
				// PHP gives classes some of its own interfaces unasked, such as UnitEnum and Stringable.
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

// coerceScalar tries int, float, string and bool in PHP's order.
func coerceScalar(value *php.Value, has func(...string) bool) *php.Value {
	if number := asNumber(value); number != nil {
		whole := number.Float == math.Trunc(number.Float)
		switch {
		case number.Kind == php.Int && has("int"):
			return number
		case has("float") && value.Kind == php.String && !has("int"), has("float") && value.Kind != php.Bool:
			return number
		case has("int") && math.Abs(number.Float) < math.MaxInt64 && (whole || !has("string", "bool")):
			return &php.Value{Kind: php.Int, Int: int64(number.Float)}
		case has("float"):
			return number
		}
	}
	switch {
	case has("string") && value.Kind == php.Bool:
		return php.NewString(strings.Repeat("1", int(value.Int)))
	case has("string") && value.Kind == php.Int:
		return php.NewString(value.String())
	case has("string"):
		return php.NewString(strconv.FormatFloat(value.Float, 'G', 14, 64))
	case has("bool"):
		return php.NewBool(value.Int != 0 || value.Float != 0 || value.Kind == php.String && value.Text != "" && value.Text != "0")
	}
	return nil
}

// ReadsAsFalse reports whether a string says "no" to a person although PHP takes it for true.
func ReadsAsFalse(value *php.Value) bool {
	return value.Kind == php.String && slices.Contains([]string{"false", "no", "off", "null"}, strings.ToLower(value.Text))
}

// typeName returns the name that PHP's gettype gives.
func typeName(value *php.Value) string {
	return map[php.ValueKind]string{php.Null: "NULL", php.Bool: "boolean", php.Int: "integer", php.Float: "double",
		php.String: "string", php.Array: "array", php.Object: "object"}[value.Kind]
}

// docType splits an @var type as Doctrine does. element is empty for a plain array.
func docType(written string) (element string, isArray bool) {
	element = written
	if open := strings.IndexByte(written, '<'); open >= 0 {
		element, isArray = written[open+1:max(len(written)-1, open+1)], true
	} else if open := strings.LastIndexByte(written, '['); open >= 0 {
		element, isArray = written[:open], true
	} else if written == "array" {
		return "", true
	}
	if mapped, found := map[string]string{"float": "double", "bool": "boolean", "Boolean": "boolean", "int": "integer"}[element]; found {
		element = mapped
	}
	return element, isArray
}

// hasDocType compares as Doctrine does: by gettype or instanceof, with no coercion and no unions.
func (x *Index) hasDocType(value *php.Value, element string, decl *php.Decl) bool {
	actual := x.Evaluate(value, decl)
	if actual == nil || element == "" || typeName(actual) == element {
		return true
	} else if actual.Kind != php.Object {
		return false
	}
	is, certain := x.IsA(actual.Object.Class, strings.TrimPrefix(element, `\`))
	return is || !certain
}

// looselyEqual is PHP's == for scalars.
func looselyEqual(a, b *php.Value) bool {
	truth := func(v *php.Value) bool {
		return len(v.Items) > 0 || v.Kind == php.Object || coerceScalar(v, func(names ...string) bool { return names[0] == "bool" }).Int != 0
	}
	if a.Kind == php.Bool || b.Kind == php.Bool {
		return truth(a) == truth(b)
	}
	if left, right := asNumber(a), asNumber(b); left != nil && right != nil {
		return left.Float == right.Float
	}
	return a.Kind == php.String && b.Kind == php.String && a.Text == b.Text
}
