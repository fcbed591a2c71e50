package script

import (
	"errors"
	"fmt"
	"strconv"

	"go.starlark.net/starlark"

	"github.com/annolint/annolint/php"
)

// code is a PHP value that Starlark has no type for: a constant, a class name, an expression.
type code struct {
	immutable
	*php.Value
}

func (c code) Type() string          { return "code" }
func (c code) Hash() (uint32, error) { return starlark.String(c.String()).Hash() }

// value converts for a script. A constant gives its value where the sources have it.
func (f *file) value(value *php.Value, decl *php.Decl) starlark.Value {
	if isComputed(value) {
		actual := f.pass.Index.Evaluate(value, decl)
		if actual == nil || actual.Kind == php.Object || actual.Kind == php.Array {
			return code{Value: value}
		}
		value = actual
	}
	switch value.Kind {
	case php.Null:
		return starlark.None
	case php.Bool:
		return starlark.Bool(value.Int != 0)
	case php.Int:
		return starlark.MakeInt64(value.Int)
	case php.Float:
		return starlark.Float(value.Float)
	case php.String:
		return text(value.Text)
	case php.Object:
		return annotation{file: f, Instance: f.pass.Bind(value.Object)}
	case php.Array:
		return f.array(value, decl)
	}
	return code{Value: value}
}

func isComputed(value *php.Value) bool {
	return value.Kind == php.Constant || value.Kind == php.ClassName || value.Kind == php.Operation
}

// array converts a PHP array to a list, or to a dict if it has keys.
func (f *file) array(array *php.Value, decl *php.Decl) starlark.Value {
	if array.IsList() {
		return listOf(array.Elements(), func(element *php.Value) starlark.Value { return f.value(element, decl) })
	}
	entries := starlark.NewDict(len(array.Items))
	var highest *php.Value
	for _, item := range array.Items {
		key := nextKey(highest)
		if item.Key != nil {
			key = f.arrayKey(item.Key, decl)
		}
		if key.Kind == php.Int && (highest == nil || key.Int > highest.Int) {
			highest = key
		}
		// This fails only for a key such as an array, which PHP rejects too.
		_ = entries.SetKey(f.value(key, decl), f.value(item.Value, decl))
	}
	return entries
}

// nextKey returns the key of an item without one, given the highest integer key so far, or nil.
func nextKey(highest *php.Value) *php.Value {
	if highest == nil {
		return intValue(0)
	}
	return intValue(highest.Int + 1)
}

// arrayKey casts a key as PHP does: "5", 5.5 and 5 are the same key. A constant of unknown value stays as it is.
func (f *file) arrayKey(written *php.Value, decl *php.Decl) *php.Value {
	key := written
	if isComputed(written) {
		key = f.pass.Index.Evaluate(written, decl)
	}
	if key == nil {
		return written
	}
	switch key.Kind {
	case php.Null:
		return php.NewString("")
	case php.Bool, php.Int:
		return intValue(key.Int)
	case php.Float:
		return intValue(int64(key.Float))
	case php.String:
		whole, err := strconv.ParseInt(key.Text, 10, 64)
		if err == nil && strconv.FormatInt(whole, 10) == key.Text {
			return intValue(whole)
		}
	}
	return written
}

func intValue(whole int64) *php.Value { return &php.Value{Kind: php.Int, Int: whole} }

// phpValue converts what a script gives to a fix.
func phpValue(value starlark.Value, depth int) (*php.Value, error) {
	if depth > php.MaxNesting {
		return nil, errors.New("the value is nested too deeply")
	}
	array := &php.Value{Kind: php.Array}
	switch value := value.(type) {
	case starlark.NoneType:
		return &php.Value{Kind: php.Null}, nil
	case starlark.Bool:
		return php.NewBool(bool(value)), nil
	case starlark.Int:
		if whole, ok := value.Int64(); ok {
			return intValue(whole), nil
		}
	case starlark.Float:
		return php.NewFloat(float64(value)), nil
	case starlark.String:
		return php.NewString(string(value)), nil
	case code:
		return value.Value, nil
	case annotation:
		return &php.Value{Kind: php.Object, Object: value.Annotation}, nil
	case *starlark.Dict:
		for key, element := range value.Entries() {
			k, keyErr := phpValue(key, depth+1)
			v, valueErr := phpValue(element, depth+1)
			if err := errors.Join(keyErr, valueErr); err != nil {
				return nil, err
			}
			array.Items = append(array.Items, php.Item{Key: k, Value: v})
		}
		return array, nil
	case starlark.Sequence:
		for element := range starlark.Elements(value) {
			v, err := phpValue(element, depth+1)
			if err != nil {
				return nil, err
			}
			array.Items = append(array.Items, php.Item{Value: v})
		}
		return array, nil
	}
	return nil, fmt.Errorf("%s has no PHP value", value.Type())
}
