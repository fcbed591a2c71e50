package script

import (
	"strings"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/schema"
)

// declaration is a class, member, parameter or function.
type declaration struct {
	immutable
	file *file
	*php.Decl
}

func (d declaration) Type() string { return "declaration" }
func (d declaration) AttrNames() []string {
	return []string{
		"annotation", "annotations", "interfaces", "is_a", "kind", "line", "members",
		"modifiers", "name", "owner", "parents", "short_name", "traits", "type",
	}
}

func (d declaration) CompareSameType(op syntax.Token, other starlark.Value, _ int) (bool, error) {
	return sameness(op, d.Decl == other.(declaration).Decl)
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
		return byName(name, d.firstAnnotation), nil
	case "is_a":
		return byName(name, d.isA), nil
	case "parents":
		parents, _, _ := pass.Index.Ancestry(d.Decl)
		return listOf(parents, text), nil
	case "interfaces":
		_, interfaces, _ := pass.Index.Ancestry(d.Decl)
		return listOf(interfaces, text), nil
	case "traits":
		_, _, traits := pass.Index.Ancestry(d.Decl)
		return listOf(traits, text), nil
	}
	return nil, nil
}

func (d declaration) firstAnnotation(class string) starlark.Value {
	found := d.file.annotations(d.file.pass.On(d.Decl), class)
	if found.Len() == 0 {
		return starlark.None
	}
	return found.Index(0)
}

func (d declaration) isA(class string) starlark.Value {
	if !d.IsClassLike() {
		return starlark.False
	}
	return starlark.Bool(strings.EqualFold(d.Name, class) || d.file.pass.Index.BuildsOn(d.Decl, class))
}
