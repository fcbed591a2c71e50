package script

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"go.starlark.net/starlark"

	"github.com/annolint/annolint/internal/memo"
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

func applyOperations(editor *rewrite.Editor, fix starlark.Value) error {
	steps := []starlark.Value{fix}
	if list, isList := fix.(starlark.Sequence); isList {
		steps = slices.Collect(starlark.Elements(list))
	}
	for _, step := range steps {
		o, isOperation := step.(operation)
		if !isOperation {
			return fmt.Errorf("it must be an operation or a list of them, not %s", step.Type())
		}
		o.apply(editor)
	}
	return nil
}

func builtins() starlark.StringDict {
	all := starlark.StringDict{}
	for name, prepare := range map[string]func(arguments) (func(*rewrite.Editor), error){
		"rename": rename, "set_argument": setArgument, "remove_argument": removeArgument, "rename_argument": renameArgument,
		"add_annotation": addAnnotation, "remove_annotation": removeAnnotation,
	} {
		all[name] = function(name, func(a arguments) (starlark.Value, error) {
			apply, err := prepare(a)
			return operation{name: name, apply: apply}, err
		})
	}
	all["constant"], all["matches"] = function("constant", constant), function("matches", matches)
	return all
}

func rename(a arguments) (func(*rewrite.Editor), error) {
	var target annotation
	var class string
	return func(e *rewrite.Editor) { e.Rename(target.Instance, class) }, a.unpack("annotation", &target, "name", &class)
}

func removeAnnotation(a arguments) (func(*rewrite.Editor), error) {
	var target annotation
	return func(e *rewrite.Editor) { e.Remove(target.Instance) }, a.unpack("annotation", &target)
}

func removeArgument(a arguments) (func(*rewrite.Editor), error) {
	var target annotation
	var key string
	return func(e *rewrite.Editor) { e.RemoveArgument(target.Instance, key) }, a.unpack("annotation", &target, "name", &key)
}

func renameArgument(a arguments) (func(*rewrite.Editor), error) {
	var target annotation
	var key, newKey string
	return func(e *rewrite.Editor) { e.RenameArgument(target.Instance, key, newKey) }, a.unpack("annotation", &target, "name", &key, "new_name", &newKey)
}

func setArgument(a arguments) (func(*rewrite.Editor), error) {
	var target annotation
	var key string
	var given starlark.Value
	if err := a.unpack("annotation", &target, "name", &key, "value", &given); err != nil {
		return nil, err
	}
	value, err := phpValue(given, 0)
	return func(e *rewrite.Editor) { e.SetArgument(target.Instance, key, value) }, err
}

func addAnnotation(a arguments) (func(*rewrite.Editor), error) {
	var target declaration
	var class, spelling string
	var given starlark.Value = starlark.NewList(nil)
	if err := a.unpack("declaration", &target, "name", &class, "arguments?", &given, "spelling?", &spelling); err != nil {
		return nil, err
	}
	values, err := phpValue(given, 0)
	if err != nil || values.Kind != php.Array || !slices.Contains([]string{"", "annotation", "attribute"}, spelling) {
		return nil, fmt.Errorf(`%s: arguments must be a dict or list of PHP values, and spelling "annotation" or "attribute"`, a.name)
	}
	var args []php.Argument
	for _, item := range values.Items {
		if args = append(args, php.Argument{Value: item.Value}); item.Key != nil && item.Key.Kind == php.String {
			args[len(args)-1].Name = item.Key.Text
		}
	}
	return func(e *rewrite.Editor) {
		chosen, named := map[string]php.Spelling{"annotation": php.Docblock, "attribute": php.Attribute}[spelling]
		if !named {
			chosen = e.SpellingFor(target.Decl, class)
		}
		e.Add(target.Decl, class, args, chosen)
	}, nil
}

// constant makes "App\Role::ADMIN" or "App\User::class" a value that is printed as code.
func constant(a arguments) (starlark.Value, error) {
	var name string
	if err := a.unpack("name", &name); err != nil {
		return nil, err
	}
	value := php.ParseValue(strings.TrimPrefix(name, `\`))
	if value == nil || value.Kind != php.Constant && value.Kind != php.ClassName {
		return nil, fmt.Errorf("constant: %q is not the name of one", name)
	}
	value.Written = ""
	return code{Value: value}, nil
}

type compiledPattern struct {
	*regexp.Regexp
	err error
}

var patterns memo.Map[string, compiledPattern]

func matches(a arguments) (starlark.Value, error) {
	var pattern, subject string
	if err := a.unpack("pattern", &pattern, "text", &subject); err != nil {
		return nil, err
	}
	compiled := patterns.Get(pattern, func() (c compiledPattern) {
		c.Regexp, c.err = regexp.Compile(pattern)
		return c
	})
	if compiled.err != nil {
		return nil, compiled.err
	}
	return starlark.Bool(compiled.MatchString(subject)), nil
}
