package rules

import (
	"cmp"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/eval"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/schema"
)

// This file has the fixes for what a major version of a library drops.

// namespacePlace returns where the namespace of an attribute's class is written: in its import, or in its own name.
func namespacePlace(in *schema.Instance) php.Span {
	alias, _ := php.SplitAlias(in.Name)
	if imported := in.Decl.Scope.Import(php.ImportClass, alias, in.Span.Start); imported != nil {
		return imported.Statement
	}
	return in.NameSpan
}

func offerSuccessor(pass *lint.Pass, finding *lint.Diagnostic, in *schema.Instance, successor string) {
	finding.Help = "use " + successor
	old := php.NamespaceOf(in.Class)
	place := namespacePlace(in)
	text := pass.File.Text(place)
	// An import of a parent namespace, or a group that splits it, does not hold the old one in one piece.
	if !strings.Contains(text, old) || php.ShortName(successor) != php.ShortName(in.Class) {
		return
	}
	renamed := strings.ReplaceAll(text, old, php.NamespaceOf(successor))
	// An import of the namespace itself gives its last part as the alias.
	if strings.HasSuffix(text, old+";") {
		renamed = strings.TrimSuffix(renamed, ";") + " as " + php.ShortName(old) + ";"
	}
	finding.Fix = lint.Replace(place, renamed)
}

func isMap(value *php.Value) bool {
	return value.Kind == php.Array && len(value.Items) > 0 && value.Items[0].Key != nil
}

func helpWithOptions(s *symbols.Signature, options *php.Value) string {
	switch {
	case s.IsOwn():
		return "give " + php.ShortName(s.Name) + " a constructor with a parameter for each option, and name them here"
	case !isMap(options) && s.UnnamedKey() != "":
		return "write " + s.UnnamedKey() + ": before the value"
	}
	return "write each option as a named argument"
}

// namedArguments returns the fix that turns an array of options into arguments, or nil if one has no parameter
// that treats it alike. It keeps the values, the comments and the layout.
func namedArguments(table *symbols.Table, s *symbols.Signature, in *schema.Instance, options *php.Value) *lint.Fix {
	if len(in.Args) == 0 || in.Args[0].Name != "" || in.Args[0].Value != options {
		return nil
	}
	takes := func(key string, value *php.Value) bool {
		parameter := s.Parameter(key)
		if parameter == nil || s.TakesOptions(key) || s.Rules.Alike[key] == "never" || value.Kind == php.Null {
			return false
		}
		_, fit := eval.Coerce(table, value, cmp.Or(s.Rules.Alike[key], parameter.Type), in.Decl)
		return fit != eval.Mismatch && fit != eval.Coerced
	}
	othersHaveNames := !slices.ContainsFunc(in.Args[1:], func(arg php.Argument) bool { return arg.Name == "" })
	if !isMap(options) {
		if !othersHaveNames || !takes(s.UnnamedKey(), options) {
			return nil
		}
		return &lint.Fix{Edits: []lint.Edit{lint.Insert(options.Span.Start, s.UnnamedKey()+": ")}}
	}
	file := in.Decl.File
	closing := php.Span{Start: options.Span.End - 1, End: options.Span.End}
	// The array's own last comma and one after it would make two.
	isLast := strings.HasPrefix(strings.TrimSpace(file.Source[closing.End:]), ")")
	if file.Source[options.Span.Start] != '[' || !isLast {
		return nil
	}
	fix := &lint.Fix{Edits: []lint.Edit{{Span: php.Span{Start: options.Span.Start, End: options.Span.Start + 1}}}}
	var keys []string
	for _, item := range options.Items {
		if item.Key == nil || item.Key.Kind != php.String {
			return nil
		}
		key := item.Key.Text
		if key == "value" {
			key = s.ValueKey()
		}
		arrow := file.Text(php.Span{Start: item.Key.Span.End, End: item.Value.Span.Start})
		if strings.TrimSpace(arrow) != "=>" || !takes(key, item.Value) || slices.Contains(keys, key) {
			return nil
		}
		keys = append(keys, key)
		beforeValue := php.Span{Start: item.Key.Span.Start, End: item.Value.Span.Start}
		fix.Edits = append(fix.Edits, lint.Edit{Span: beforeValue, Text: key + ": "})
	}
	// A parameter without a default, which the array has stood in for, must be among them.
	if first := s.Parameters[0]; first.Required && !slices.Contains(keys, first.Name) {
		return nil
	}
	fix.Edits = append(fix.Edits, lint.Edit{Span: closing})
	return fix
}
