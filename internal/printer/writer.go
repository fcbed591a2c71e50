package printer

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/annolint/annolint/internal/eval"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/php"
)

// writer prints calls for one declaration, in one spelling.
type writer struct {
	file *File
	decl *php.Decl
	to   php.Spelling
	// margin starts each further line; it is empty when all must fit on one.
	margin string
	// step is one level of indentation.
	step string
	// importsOnly is true inside an annotation whose reader knows neither the namespace nor "self".
	importsOnly bool
	// isMeasuring is true while a value is printed only to see how wide it is.
	isMeasuring bool
}

// maxWidth is the soft limit of PSR-12, and tabWidth what that standard indents by.
const (
	maxWidth = 120
	tabWidth = 4
)

// fitted prints an attribute or a value in it with one entry to a line, if its first line would be too long.
// around is the number of other characters on that line, after the indentation.
func (w *writer) fitted(around, depth int, multiline bool, print func(multiline bool) string) string {
	if multiline || w.isMeasuring || w.to != php.Attribute || w.margin == "" {
		return print(multiline)
	}
	w.isMeasuring = true
	text := print(false)
	w.isMeasuring = false
	first, _, hasMore := strings.Cut(strings.ReplaceAll(text, "\r", "\n"), "\n")
	indent := strings.TrimLeft(w.margin, "\r\n") + strings.Repeat(w.step, depth)
	width := around + utf8.RuneCountInString(first) + len(indent) + strings.Count(indent, "\t")*(tabWidth-1)
	if width <= maxWidth && !hasMore {
		return text
	}
	return print(width > maxWidth)
}

// docblockStep indents inside a docblock, where a tab would not line up after the margin.
const docblockStep = "    "

// top returns a whole attribute or annotation.
func (w *writer) top(c *Call) string {
	if w.to == php.Attribute {
		return "#[" + w.call(c, len("#[]"), 0, false) + "]"
	}
	profile := w.file.project.Symbols().Profiles.For(c.Class)
	w.importsOnly = profile != nil && profile.OwnReader
	return "@" + w.call(c, 0, 0, false)
}

func (w *writer) call(c *Call, around, depth int, needsParentheses bool) string {
	name := w.file.Name(c.Class, c.Origin, w.decl, w.to)
	if len(c.Args) == 0 && !needsParentheses {
		return name
	}
	multiline := slices.ContainsFunc(c.Args, func(arg Argument) bool { return arg.OnNewLine })
	return w.fitted(around, depth, multiline, func(multiline bool) string {
		arguments := w.sequence(len(c.Args), multiline, depth, func(i, depth int) string {
			label := w.named(c.Args[i].Name, "")
			return label + w.valueBeside(c.Args[i].Value, len(label+","), depth)
		})
		return name + "(" + arguments + ")"
	})
}

func (w *writer) named(name, value string) string {
	switch {
	case name == "":
		return value
	case w.to == php.Attribute:
		return name + ": " + value
	}
	return name + "=" + value
}

// sequence prints what stands between brackets: the entries on one line, or one to a line.
func (w *writer) sequence(count int, multiline bool, depth int, entry func(i, depth int) string) string {
	entries := make([]string, count)
	if !multiline || w.margin == "" || count == 0 {
		for i := range entries {
			entries[i] = entry(i, depth)
		}
		return strings.Join(entries, ", ")
	}
	newLine := w.margin + strings.Repeat(w.step, depth)
	for i := range entries {
		entries[i] = newLine + w.step + entry(i, depth+1)
	}
	if w.to == php.Docblock {
		return strings.Join(entries, ",") + newLine // old versions of Doctrine reject a trailing comma
	}
	return strings.Join(entries, ",") + "," + newLine
}

func (w *writer) value(t *Term, depth int) string { return w.valueBeside(t, len(","), depth) }

// valueBeside prints a value that shares its line with so many other characters.
func (w *writer) valueBeside(t *Term, around, depth int) string {
	switch t.Kind {
	case php.Object:
		if w.to == php.Attribute {
			return "new " + w.call(t.Call, around+len("new "), depth, true)
		}
		return "@" + w.call(t.Call, around, depth, false)
	case php.Array:
		return w.fitted(around, depth, t.Multiline, func(multiline bool) string { return w.array(t, multiline, depth) })
	case php.String:
		return w.text(t.Value)
	case php.Float:
		return floatText(t.Value)
	case php.ClassName:
		return w.class(t.Value) + "::class"
	case php.Constant:
		return w.constant(t.Value)
	}
	return t.String()
}

func (w *writer) text(value *php.Value) string {
	if w.to == php.Docblock {
		return `"` + strings.ReplaceAll(value.Text, `"`, `""`) + `"`
	}
	if strings.Contains(value.Text, "'") && !strings.ContainsAny(value.Text, "\"$\\\r\n") {
		return php.QuoteOnOneLine(value.Text) // double quotes spare the escapes
	}
	return value.String()
}

// floatText keeps the literal unless it lacks a digit beside the point, which a docblock needs.
func floatText(value *php.Value) string {
	digits := strings.TrimPrefix(value.Text, "-")
	if strings.HasPrefix(digits, ".") || strings.HasSuffix(digits, ".") || strings.Contains(digits, ".e") {
		return php.NewFloat(value.Float).Text
	}
	return value.Text
}

func (w *writer) constant(value *php.Value) string {
	if value.Class != "" {
		return w.class(value) + "::" + value.Text
	}
	// To Doctrine every constant is global, and PHP would look in the namespace first.
	if w.to == php.Attribute && (w.decl.Scope.Namespace != "" || strings.Contains(value.Text, `\`)) {
		return `\` + value.Text
	}
	return value.Text
}

func (w *writer) class(value *php.Value) string {
	name := w.file.classOf(value, w.decl, w.to)
	alias, _ := php.SplitAlias(name)
	if !w.importsOnly || alias == "" || w.decl.Scope.Import(php.ImportClass, alias, w.decl.Span.Start) != nil {
		return name
	}
	return `\` + eval.ClassOf(value, w.decl)
}

func (w *writer) array(t *Term, multiline bool, depth int) string {
	arrow := " => "
	if w.to == php.Docblock {
		arrow = "="
	}
	entries := w.sequence(len(t.Entries), multiline, depth, func(i, depth int) string {
		entry := t.Entries[i]
		if entry.Key == nil {
			return w.value(entry.Value, depth)
		}
		label := w.value(entry.Key, depth) + arrow
		return label + w.valueBeside(entry.Value, len(label+","), depth)
	})
	if w.to == php.Docblock {
		return "{" + entries + "}"
	}
	return "[" + entries + "]"
}

// tagLines prints the plain tags among the calls. Further rows of a table go below its first, without the name.
func tagLines(calls []*Call) (lines []string) {
	var tables []*profiles.Tag
	for _, c := range calls {
		switch {
		case c.Tag == nil || slices.Contains(tables, c.Tag):
		case c.Tag.Rows:
			lines = append(lines, tableLines(c.Tag, calls)...)
			tables = append(tables, c.Tag)
		default:
			lines = append(lines, tagLine(c))
		}
	}
	return lines
}

func tableLines(tag *profiles.Tag, calls []*Call) (lines []string) {
	lead := "@" + tag.Name + " "
	for _, row := range calls {
		if row.Tag == tag {
			lines = append(lines, lead+row.TagValue)
			lead = strings.Repeat(" ", len(lead))
		}
	}
	return lines
}

// IndentStep returns the file's unit of indentation.
func IndentStep(file *php.File) string {
	for _, decl := range file.Decls {
		if decl.Parent == nil || !file.StartsLine(decl.Span.Start) {
			continue
		}
		outer := file.Indentation(decl.Parent.Span.Start)
		if step, isNested := strings.CutPrefix(file.Indentation(decl.Span.Start), outer); isNested && step != "" {
			return step
		}
	}
	if strings.Contains(file.Source, "\n\t") {
		return "\t"
	}
	return "    "
}

func tagLine(c *Call) string {
	if strings.HasPrefix(c.Tag.Text, "(") {
		return "@" + c.Tag.Name + c.TagValue
	}
	return strings.TrimSpace("@" + c.Tag.Name + " " + c.TagValue)
}
