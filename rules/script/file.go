package script

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"go.starlark.net/starlark"

	"github.com/annolint/annolint/internal/suggest"
	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/schema"
)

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
		return byName(name, f.findClass), nil
	case "annotations":
		return function(name, f.listAnnotations), nil
	case "declarations":
		return function(name, f.listDeclarations), nil
	}
	return nil, nil
}

func (f *file) findClass(class string) starlark.Value {
	return f.declaration(f.pass.Index.Decl(class))
}

func (f *file) listAnnotations(a arguments) (starlark.Value, error) {
	var class string
	if err := a.unpack("name?", &class); err != nil {
		return nil, err
	}
	return f.annotations(f.pass.Instances(), strings.TrimPrefix(class, `\`)), nil
}

func (f *file) listDeclarations(a arguments) (starlark.Value, error) {
	var kind string
	if err := a.unpack("kind?", &kind); err != nil {
		return nil, err
	}
	if kinds := kindNames(); kind != "" && !slices.Contains(kinds, kind) {
		return nil, fmt.Errorf("declarations: there is no kind %q; %s", kind, suggest.Question(suggest.Nearest(kind, kinds)))
	}
	var found []starlark.Value
	for _, decl := range f.pass.File.Decls {
		if kind == "" || decl.HasKind(kind) {
			found = append(found, f.declaration(decl))
		}
	}
	return starlark.NewList(found), nil
}

// annotations returns the instances of a class, or with "" of any. A tag that names no class is left out.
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
	var at starlark.Value
	var fix starlark.Value = starlark.None
	var message, help, key string
	var unsafe bool
	err := a.unpack("at", &at, "message", &message, "help?", &help, "argument?", &key, "fix?", &fix, "unsafe?", &unsafe)
	if err != nil {
		return nil, err
	}
	decl, span := placeOf(at, key)
	if decl == nil || decl.File != f.pass.File {
		return nil, fmt.Errorf("report: at must be an annotation or declaration of this file, not %s", at)
	}
	finding := f.pass.Report(span, "%s", message)
	finding.Help = help
	if fix == starlark.None {
		return starlark.None, nil
	}
	finding.Fix, err = buildFix(f.pass, fix)
	if err != nil {
		return nil, fmt.Errorf("report: the fix was rejected: %w", err)
	}
	if finding.Fix != nil {
		finding.Fix.Unsafe = unsafe
	}
	return starlark.None, nil
}

// placeOf returns where a finding goes: at the argument with that key if there is one, and otherwise at the name.
// The declaration is nil for a value that has no place in the source.
func placeOf(at starlark.Value, key string) (*php.Decl, php.Span) {
	switch at := at.(type) {
	case declaration:
		return at.Decl, at.NameSpan
	case annotation:
		field := at.Field(key)
		if key != "" && field != nil {
			return at.Decl, field.Argument.Span()
		}
		return at.Decl, at.NameSpan
	}
	return nil, php.Span{}
}

func kindNames() (names []string) {
	for kind := php.Class; kind <= php.GlobalConstant; kind++ {
		names = append(names, kind.String())
	}
	return names
}
