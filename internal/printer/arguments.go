package printer

import (
	"slices"

	"github.com/annolint/annolint/internal/doctext"
	"github.com/annolint/annolint/php"
)

// EditedArgument is an argument of metadata that stays in its place.
type EditedArgument struct {
	Argument
	// Written is the value in the source, which is kept unless Value is set.
	Written php.Span
}

// Arguments prints new arguments for existing metadata, with their parentheses.
// With asMap they are the entries of the one array that an attribute takes.
func (f *File) Arguments(a *php.Annotation, args []EditedArgument, asMap bool) string {
	isNew := a.Nested && a.Spelling == php.Attribute
	if len(args) == 0 && !asMap && !isNew {
		return ""
	}
	w := &writer{file: f, decl: a.Decl, to: a.Spelling, margin: doctext.Margin(a.Decl), step: docblockStep}
	if a.Spelling == php.Attribute {
		w.margin = f.source.LineEnd(a.Span.Start) + f.source.Indentation(a.Span.Start)
		w.step = f.step
	}
	multiline := slices.ContainsFunc(args, func(arg EditedArgument) bool { return arg.OnNewLine })
	entries := w.sequence(len(args), multiline, 0, func(i, depth int) string {
		arg := args[i]
		value := f.source.Text(arg.Written)
		if arg.Value != nil {
			value = w.value(arg.Value, depth)
		}
		if asMap && arg.Name != "" {
			return php.Quote(arg.Name) + " => " + value
		}
		return w.named(arg.Name, value)
	})
	if asMap {
		return "([" + entries + "])"
	}
	return "(" + entries + ")"
}
