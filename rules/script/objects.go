package script

import (
	"errors"
	"strings"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

// immutable supplies what all of a script's objects have in common.
type immutable struct{}

func (immutable) Freeze()               {}
func (immutable) Truth() starlark.Bool  { return true }
func (immutable) Hash() (uint32, error) { return 0, errors.New("this cannot be a key; use its name") }

// arguments is what a script passes to the function of that name.
type arguments struct {
	name   string
	args   starlark.Tuple
	kwargs []starlark.Tuple
}

func (a arguments) unpack(pairs ...any) error {
	return starlark.UnpackArgs(a.name, a.args, a.kwargs, pairs...)
}

// function makes a built-in that scripts can call.
func function(name string, call func(arguments) (starlark.Value, error)) *starlark.Builtin {
	return starlark.NewBuiltin(name, func(
		_ *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple,
	) (starlark.Value, error) {
		return call(arguments{name, args, kwargs})
	})
}

// byName makes a function of one class name.
func byName(name string, call func(class string) starlark.Value) *starlark.Builtin {
	return function(name, func(a arguments) (starlark.Value, error) {
		var class string
		if err := a.unpack("name", &class); err != nil {
			return nil, err
		}
		return call(strings.TrimPrefix(class, `\`)), nil
	})
}

func listOf[T any](items []T, convert func(T) starlark.Value) *starlark.List {
	values := make([]starlark.Value, len(items))
	for i, item := range items {
		values[i] = convert(item)
	}
	return starlark.NewList(values)
}

func text(s string) starlark.Value { return starlark.String(s) }

func textOrNone(s string) starlark.Value {
	if s == "" {
		return starlark.None
	}
	return text(s)
}

// sameness answers == and != for objects that can only be the same one or not.
func sameness(op syntax.Token, same bool) (bool, error) {
	if op != syntax.EQL && op != syntax.NEQ {
		return false, errors.New("these have no order")
	}
	return same == (op == syntax.EQL), nil
}
