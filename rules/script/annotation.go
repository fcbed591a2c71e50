package script

import (
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/annolint/annolint/schema"
)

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
		return byName(name, a.isA), nil
	case "arguments":
		return a.boundArguments()
	}
	return nil, nil
}

func (a annotation) isA(class string) starlark.Value {
	return starlark.Bool(a.file.pass.Index.Stands(a.Instance, class))
}

// boundArguments returns a dict by parameter name. A value that has no name has its position as key.
func (a annotation) boundArguments() (starlark.Value, error) {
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
