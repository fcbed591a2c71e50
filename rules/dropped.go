package rules

import (
	"strings"

	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/schema"
)

// This file has the fixes for what a new major version of a library has dropped.

// offerSuccessor changes the name where the old namespace is written: in the import, or in the attribute itself.
func offerSuccessor(pass *lint.Pass, finding *lint.Diagnostic, in *schema.Instance, successor string) {
	finding.Help = "use " + successor
	old := php.NamespaceOf(in.Class)
	place := in.NameSpan
	alias, _ := php.SplitAlias(in.Name)
	if imported := in.Decl.Scope.Import(php.ImportClass, alias, in.Span.Start); imported != nil {
		place = imported.Statement
	}
	text := pass.File.Text(place)
	// An import of a parent namespace, or a group that splits it, does not hold the old one in one piece.
	if strings.Count(text, old) != 1 || php.ShortName(successor) != php.ShortName(in.Class) {
		return
	}
	finding.Fix = lint.Replace(place, strings.Replace(text, old, php.NamespaceOf(successor), 1))
}

// offerNamedArguments turns an array of options into arguments, if the constructor has one for each key.
func offerNamedArguments(pass *lint.Pass, finding *lint.Diagnostic, in *schema.Instance, at php.Span) {
	s := in.Signature
	finding.Help = "write each option as a named argument"
	if s.IsOwn() {
		finding.Help = "give " + php.ShortName(s.Name) + " a constructor with a parameter for each option, and name them here"
	}
	if len(in.Args) == 0 || in.Args[0].Name != "" || in.Args[0].Value.Span != at {
		return
	}
	options := in.Args[0].Value
	isMap := options.Kind == php.Array && len(options.Items) > 0 && options.Items[0].Key != nil
	if !isMap {
		if key := s.UnnamedKey(); s.Parameter(key) != nil && !s.IsOwn() {
			finding.Help = "write " + key + ": before the value"
			finding.Fix = &lint.Fix{Edits: []lint.Edit{lint.Insert(at.Start, key+": ")}}
		}
		return
	}
	if edits := editsToNamed(pass.File, in, options); edits != nil {
		finding.Fix = &lint.Fix{Edits: edits}
	}
}

// editsToNamed keeps the values, the comments and the layout. It returns nil if a key has no parameter.
func editsToNamed(file *php.File, in *schema.Instance, options *php.Value) []lint.Edit {
	if file.Source[options.Span.Start] != '[' || len(in.Args) > 1 {
		return nil
	}
	edits := []lint.Edit{{Span: php.Span{Start: options.Span.Start, End: options.Span.Start + 1}}}
	for _, item := range options.Items {
		if item.Key == nil || item.Key.Kind != php.String {
			return nil
		}
		key := item.Key.Text
		if key == "value" {
			key = in.Signature.ValueKey()
		}
		parameter := in.Signature.Parameter(key)
		arrow := file.Text(php.Span{Start: item.Key.Span.End, End: item.Value.Span.Start})
		if parameter == nil || strings.TrimSpace(arrow) != "=>" || !fitsAsWritten(parameter.Takes, item.Value) {
			return nil
		}
		edits = append(edits, lint.Edit{Span: php.Span{Start: item.Key.Span.Start, End: item.Value.Span.Start}, Text: key + ": "})
	}
	closing := php.Span{Start: options.Span.End - 1, End: options.Span.End}
	// The array's own last comma and one after it would make two.
	if strings.HasPrefix(strings.TrimSpace(file.Source[closing.End:in.Span.End]), ",") {
		return nil
	}
	return append(edits, lint.Edit{Span: closing})
}

// fitsAsWritten is false where the array of options allowed a type that the parameter does not.
func fitsAsWritten(takes func(typeName string) bool, value *php.Value) bool {
	switch value.Kind {
	case php.String:
		return takes("string") || takes("callable")
	case php.Object:
		return !takes("array") || takes("object")
	}
	return true
}
