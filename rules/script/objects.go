package script

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/rewrite"
	"github.com/annolint/annolint/schema"
)

// immutable supplies what all of a script's objects have in common.
type immutable struct{}

func (immutable) Freeze()               {}
func (immutable) Truth() starlark.Bool  { return true }
func (immutable) Hash() (uint32, error) { return 0, errors.New("this cannot be a key; use its name") }

type arguments struct {
	name   string
	args   starlark.Tuple
	kwargs []starlark.Tuple
}

func (a arguments) unpack(pairs ...any) error {
	return starlark.UnpackArgs(a.name, a.args, a.kwargs, pairs...)
}

func function(name string, call func(arguments) (starlark.Value, error)) *starlark.Builtin {
	return starlark.NewBuiltin(name, func(_ *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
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

// file is the argument of a rule's check function.
type file struct {
	immutable
	pass    *lint.Pass
	options *starlark.Dict
}

func relativePath(pass *lint.Pass) string {
	path, _ := filepath.Rel(pass.Config.Dir, pass.File.Path)
	return filepath.ToSlash(path)
}

func (f *file) String() string { return relativePath(f.pass) }
func (f *file) Type() string   { return "file" }
func (f *file) AttrNames() []string {
	return []string{"annotations", "declarations", "find_class", "options", "path", "report"}
}

func (f *file) Attr(name string) (starlark.Value, error) {
	switch name {
	case "path":
		return text(f.String()), nil
	case "options":
		return f.options, nil
	case "report":
		return function(name, f.report), nil
	case "find_class":
		return byName(name, func(class string) starlark.Value { return f.declaration(f.pass.Index.Decl(class)) }), nil
	case "annotations":
		return function(name, func(a arguments) (starlark.Value, error) {
			var class string
			err := a.unpack("name?", &class)
			return f.annotations(f.pass.Instances(), strings.TrimPrefix(class, `\`)), err
		}), nil
	case "declarations":
		return function(name, func(a arguments) (starlark.Value, error) {
			var kind string
			err := a.unpack("kind?", &kind)
			var found []starlark.Value
			for _, decl := range f.pass.File.Decls {
				if kind == "" || decl.HasKind(kind) {
					found = append(found, f.declaration(decl))
				}
			}
			return starlark.NewList(found), err
		}), nil
	}
	return nil, nil
}

func (f *file) annotations(instances []*schema.Instance, class string) *starlark.List {
	var found []starlark.Value
	for _, in := range instances {
		if in.Class != "" && (class == "" || f.pass.Index.Stands(in, class)) {
			found = append(found, annotation{file: f, Instance: in})
		}
	}
	return starlark.NewList(found)
}

func (f *file) declaration(decl *php.Decl) starlark.Value {
	if decl == nil {
		return starlark.None
	}
	return declaration{file: f, Decl: decl}
}

func (f *file) report(a arguments) (starlark.Value, error) {
	var at, fix starlark.Value = nil, starlark.None
	var message, help, key string
	var unsafe bool
	if err := a.unpack("at", &at, "message", &message, "help?", &help, "argument?", &key, "fix?", &fix, "unsafe?", &unsafe); err != nil {
		return nil, err
	}
	var span php.Span
	var decl *php.Decl
	switch at := at.(type) {
	case declaration:
		decl, span = at.Decl, at.NameSpan
	case annotation:
		decl, span = at.Decl, at.NameSpan
		if field := at.Field(key); key != "" && field != nil {
			span = field.Argument.Span()
		}
	}
	if decl == nil || decl.File != f.pass.File {
		return nil, fmt.Errorf("report: at must be an annotation or declaration of this file, not %s", at)
	}
	finding := f.pass.Report(span, "%s", message)
	if finding.Help = help; fix == starlark.None {
		return starlark.None, nil
	}
	editor := rewrite.NewEditor(f.pass)
	err := applyOperations(editor, fix)
	if err == nil {
		finding.Fix, err = editor.Fix()
	}
	if err != nil {
		return nil, fmt.Errorf("report: the fix was rejected: %w", err)
	} else if finding.Fix != nil {
		finding.Fix.Unsafe = unsafe
	}
	return starlark.None, nil
}

// declaration is a class, member, parameter or function.
type declaration struct {
	immutable
	file *file
	*php.Decl
}

func (d declaration) Type() string { return "declaration" }
func (d declaration) AttrNames() []string {
	return []string{"annotation", "annotations", "interfaces", "is_a", "kind", "line", "members", "modifiers", "name", "owner", "parents", "short_name", "traits", "type"}
}

func (d declaration) CompareSameType(op syntax.Token, other starlark.Value, _ int) (bool, error) {
	return sameness(op, d.Decl == other.(declaration).Decl)
}

func sameness(op syntax.Token, same bool) (bool, error) {
	if op != syntax.EQL && op != syntax.NEQ {
		return false, errors.New("these have no order")
	}
	return same == (op == syntax.EQL), nil
}

func (d declaration) Attr(name string) (starlark.Value, error) {
	pass := d.file.pass
	switch name {
	case "kind":
		return text(d.Kind.String()), nil
	case "name":
		return text(d.Name), nil
	case "short_name":
		return text(php.ShortName(d.Name)), nil
	case "line":
		return starlark.MakeInt(d.File.Line(d.NameSpan.Start)), nil
	case "type":
		return textOrNone(schema.TypeOf(d.Decl)), nil
	case "modifiers":
		return listOf(d.Modifiers.Keywords(), text), nil
	case "owner":
		return d.file.declaration(d.Parent), nil
	case "members":
		return listOf(d.Members, d.file.declaration), nil
	case "annotations":
		return d.file.annotations(pass.On(d.Decl), ""), nil
	case "annotation":
		return byName(name, func(class string) starlark.Value {
			if found := d.file.annotations(pass.On(d.Decl), class); found.Len() > 0 {
				return found.Index(0)
			}
			return starlark.None
		}), nil
	case "is_a":
		return byName(name, func(class string) starlark.Value {
			return starlark.Bool(d.IsClassLike() && (strings.EqualFold(d.Name, class) || pass.Index.BuildsOn(d.Decl, class)))
		}), nil
	case "parents", "interfaces", "traits":
		parents, interfaces, traits := pass.Index.Ancestry(d.Decl)
		return listOf(map[string][]string{"parents": parents, "interfaces": interfaces, "traits": traits}[name], text), nil
	}
	return nil, nil
}

// annotation is metadata in either spelling.
type annotation struct {
	immutable
	file *file
	*schema.Instance
}

func (a annotation) String() string { return a.Annotation.String() }
func (a annotation) Type() string   { return "annotation" }
func (a annotation) AttrNames() []string {
	return []string{"arguments", "class_name", "declaration", "is_a", "line", "name", "nested", "spelling"}
}

func (a annotation) CompareSameType(op syntax.Token, other starlark.Value, _ int) (bool, error) {
	return sameness(op, a.Annotation == other.(annotation).Annotation)
}

func (a annotation) Attr(name string) (starlark.Value, error) {
	switch name {
	case "name":
		return text(a.Name), nil
	case "class_name":
		return text(a.Class), nil
	case "spelling":
		return text(a.Spelling.String()), nil
	case "nested":
		return starlark.Bool(a.Nested), nil
	case "line":
		return starlark.MakeInt(a.Decl.File.Line(a.Span.Start)), nil
	case "declaration":
		return a.file.declaration(a.Decl), nil
	case "is_a":
		return byName(name, func(class string) starlark.Value { return starlark.Bool(a.file.pass.Index.Stands(a.Instance, class)) }), nil
	case "arguments":
		values := starlark.NewDict(len(a.Fields))
		for position, field := range a.Fields {
			key := text(field.Key)
			if field.Key == "" {
				key = starlark.MakeInt(position)
			}
			if err := values.SetKey(key, a.file.value(field.Value, a.Decl)); err != nil {
				return nil, err
			}
		}
		return values, nil
	}
	return nil, nil
}
