package script

import (
	"errors"
	"fmt"
	"slices"

	"go.starlark.net/starlark"

	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/schema"
)

// outcome is what metadata() and leave() return.
type outcome struct {
	immutable
	lint.Converted
}

func (o outcome) String() string { return o.Type() + "(...)" }

func (o outcome) Type() string {
	if o.Leave != "" {
		return "leave"
	}
	return "metadata"
}

func metadata(a arguments) (starlark.Value, error) {
	var class string
	var given starlark.Value = starlark.NewList(nil)
	if err := a.unpack("name", &class, "arguments?", &given); err != nil {
		return nil, err
	}
	args, err := phpArguments(given)
	if err != nil || !php.IsClassName(class) {
		return nil, errors.New("metadata: it takes a class name, and a dict or list of PHP values")
	}
	return outcome{Converted: lint.Converted{Metadata: []lint.Metadata{{Class: class, Args: args}}}}, nil
}

func leave(a arguments) (starlark.Value, error) {
	var result lint.Converted
	if err := a.unpack("reason", &result.Leave, "help?", &result.Help); err != nil {
		return nil, err
	}
	if result.Leave == "" {
		return nil, errors.New("leave: the reason is empty")
	}
	return outcome{Converted: result}, nil
}

// declareConversion is the script's conversion() function.
func (l *loader) declareConversion(
	thread *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple,
) (starlark.Value, error) {
	conversion := &lint.Conversion{}
	rule := &lint.Rule{MetadataOnly: true, Conversion: conversion}
	var convert *starlark.Function
	to := "attributes"
	err := starlark.UnpackArgs("conversion", args, kwargs, "id", &rule.ID, "summary", &rule.Summary, "convert", &convert,
		"class_name?", &conversion.Class, "tag?", &conversion.Tag, "to?", &to, "doc?", &rule.Doc)
	switch {
	case err != nil:
		return nil, err
	case l.loaded:
		return nil, errors.New("conversion: it is declared when the script loads, not while a file is checked")
	case convert.NumParams() != 1:
		return nil, errors.New("conversion: convert must take one parameter, the annotation")
	case (conversion.Class == "") == (conversion.Tag == ""):
		return nil, errors.New("conversion: it takes either class_name or tag")
	case to == "annotations" && conversion.Tag == "":
		conversion.From = php.Attribute
	case to != "attributes":
		return nil, fmt.Errorf(`conversion: to is "attributes", or for a class "annotations", not %q`, to)
	}
	rule.Origin = fmt.Sprintf("%s:%d", l.path, thread.CallFrame(1).Pos.Line)
	conversion.Run = func(pass *lint.Pass, node *schema.Instance) lint.Converted {
		f := &file{pass: pass}
		returned, err := l.call(convert, annotation{file: f, Instance: node})
		var converted lint.Converted
		if err == nil {
			converted, err = convertedBy(returned)
		}
		if err != nil {
			pass.Fail(fmt.Errorf("%w (conversion %s, in %s)", located(l.path, err), rule.ID, relativePath(pass)))
		}
		for i, one := range converted.Metadata {
			converted.Metadata[i].Args = f.respelled(one.Args, []*schema.Instance{node})
		}
		return converted
	}
	l.rules = append(l.rules, rule)
	l.checks = append(l.checks, convert)
	return starlark.None, nil
}

func convertedBy(returned starlark.Value) (converted lint.Converted, err error) {
	values := []starlark.Value{returned}
	if list, isList := returned.(starlark.Sequence); isList {
		values = slices.Collect(starlark.Elements(list))
	}
	for _, value := range values {
		one, isOutcome := value.(outcome)
		if !isOutcome {
			const format = "convert must return metadata(...), a list of those, or leave(...), not %s"
			return converted, fmt.Errorf(format, value.Type())
		}
		if one.Leave != "" {
			return one.Converted, nil
		}
		converted.Metadata = append(converted.Metadata, one.Metadata...)
	}
	return converted, nil
}
