package script

import (
	"fmt"
	"slices"

	"go.starlark.net/starlark"

	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/rewrite"
)

// operation is one step of a fix. It does nothing until it is given to report().
type operation struct {
	immutable
	name  string
	apply func(*rewrite.Editor)
}

func (o operation) String() string { return o.name + "(...)" }
func (o operation) Type() string   { return "operation" }

// buildFix turns what a script gives to report(), an operation or a list of them, into edits.
func buildFix(pass *lint.Pass, fix starlark.Value) (*lint.Fix, error) {
	steps := []starlark.Value{fix}
	if list, ok := fix.(starlark.Sequence); ok {
		steps = slices.Collect(starlark.Elements(list))
	}
	editor := rewrite.NewEditor(pass)
	for _, step := range steps {
		o, ok := step.(operation)
		if !ok {
			return nil, fmt.Errorf("it must be an operation or a list of them, not %s", step.Type())
		}
		o.apply(editor)
	}
	return editor.Fix()
}

// operationFunction makes a built-in that checks its arguments at once, and returns the edit for later.
func operationFunction(name string, prepare func(arguments) (func(*rewrite.Editor), error)) *starlark.Builtin {
	return function(name, func(a arguments) (starlark.Value, error) {
		apply, err := prepare(a)
		if err != nil {
			return nil, err
		}
		return operation{name: name, apply: apply}, nil
	})
}

func rename(a arguments) (func(*rewrite.Editor), error) {
	var target annotation
	var class string
	if err := a.unpack("annotation", &target, "name", &class); err != nil {
		return nil, err
	}
	return func(e *rewrite.Editor) { e.Rename(target.Instance, class) }, nil
}

func removeAnnotation(a arguments) (func(*rewrite.Editor), error) {
	var target annotation
	if err := a.unpack("annotation", &target); err != nil {
		return nil, err
	}
	return func(e *rewrite.Editor) { e.Remove(target.Instance) }, nil
}

func removeArgument(a arguments) (func(*rewrite.Editor), error) {
	var target annotation
	var key string
	if err := a.unpack("annotation", &target, "name", &key); err != nil {
		return nil, err
	}
	return func(e *rewrite.Editor) { e.RemoveArgument(target.Instance, key) }, nil
}

func renameArgument(a arguments) (func(*rewrite.Editor), error) {
	var target annotation
	var key, newKey string
	if err := a.unpack("annotation", &target, "name", &key, "new_name", &newKey); err != nil {
		return nil, err
	}
	return func(e *rewrite.Editor) { e.RenameArgument(target.Instance, key, newKey) }, nil
}

func setArgument(a arguments) (func(*rewrite.Editor), error) {
	var target annotation
	var key string
	var given starlark.Value
	if err := a.unpack("annotation", &target, "name", &key, "value", &given); err != nil {
		return nil, err
	}
	value, err := phpValue(given, 0)
	if err != nil {
		return nil, err
	}
	// Only a value under the same key counts as a copy here, since the annotation's other keys stay.
	for _, source := range target.file.pass.On(target.Decl) {
		if written := source.Value(key); written != nil && target.file.isSeenAs(written, target.Decl, value) {
			value = written
		}
	}
	return func(e *rewrite.Editor) { e.SetArgument(target.Instance, key, value) }, nil
}

func addAnnotation(a arguments) (func(*rewrite.Editor), error) {
	var target declaration
	var class, spelling string
	var given starlark.Value = starlark.NewList(nil)
	err := a.unpack("declaration", &target, "name", &class, "arguments?", &given, "spelling?", &spelling)
	if err != nil {
		return nil, err
	}
	args, err := phpArguments(given)
	isSpelling := spelling == "" || spelling == "annotation" || spelling == "attribute"
	if err != nil || !isSpelling {
		const usage = `arguments must be a dict or list of PHP values, and spelling "annotation" or "attribute"`
		return nil, fmt.Errorf("%s: %s", a.name, usage)
	}
	args = target.file.respelled(args, target.file.pass.On(target.Decl))
	return func(e *rewrite.Editor) {
		switch spelling {
		case "annotation":
			e.Add(target.Decl, class, args, php.Docblock)
		case "attribute":
			e.Add(target.Decl, class, args, php.Attribute)
		default:
			e.Add(target.Decl, class, args, e.SpellingFor(target.Decl, class))
		}
	}, nil
}
