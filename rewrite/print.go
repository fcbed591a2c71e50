package rewrite

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/php"
)

// printer writes calls for one declaration.
type printer struct {
	names *namer
	decl  *php.Decl
	to    php.Spelling
	// margin starts each further line; it is empty when all must fit on one.
	margin string
	// step is one level of indentation.
	step string
	// importsOnly is true inside an annotation whose reader knows neither the namespace nor "self".
	importsOnly bool
}

// top returns a whole attribute or annotation.
func (p *printer) top(c *call) string {
	if p.to == php.Attribute {
		return "#[" + p.call(c, 0, false) + "]"
	}
	profile := p.names.index.ProfileOf(c.class)
	p.importsOnly = profile != nil && profile.OwnReader
	return "@" + p.call(c, 0, false)
}

func (p *printer) class(value *php.Value) string {
	name := p.names.value(value, p.decl, p.to)
	alias, _ := php.SplitAlias(name)
	if !p.importsOnly || alias == "" || p.decl.Scope.Import(php.ImportClass, alias, p.decl.Span.Start) != nil {
		return name
	}
	return `\` + p.names.index.Evaluate(&php.Value{Kind: php.ClassName, Class: value.Class}, p.decl).Text
}

func (p *printer) call(c *call, depth int, needsParentheses bool) string {
	name := p.names.metadata(c.class, c.origin, p.decl, p.to)
	if len(c.args) == 0 && !needsParentheses {
		return name
	}
	multiline := slices.ContainsFunc(c.args, func(arg argument) bool { return arg.onNewLine })
	return name + p.sequence("(", ")", len(c.args), multiline, depth, func(i, depth int) string {
		text := p.value(c.args[i].value, depth)
		if c.args[i].name == "" {
			return text
		} else if p.to == php.Attribute {
			return c.args[i].name + ": " + text
		}
		return c.args[i].name + "=" + text
	})
}

// sequence prints entries on one line, or one a line. Old versions of Doctrine reject a trailing comma.
func (p *printer) sequence(opener, closer string, count int, multiline bool, depth int, entry func(i, depth int) string) string {
	entries := make([]string, count)
	if !multiline || p.margin == "" || count == 0 {
		for i := range entries {
			entries[i] = entry(i, depth)
		}
		return opener + strings.Join(entries, ", ") + closer
	}
	newLine := p.margin + strings.Repeat(p.step, depth)
	for i := range entries {
		entries[i] = newLine + p.step + entry(i, depth+1)
	}
	if p.to == php.Attribute {
		newLine = "," + newLine
	}
	return opener + strings.Join(entries, ",") + newLine + closer
}

func (p *printer) value(t *term, depth int) string {
	isAttribute := p.to == php.Attribute
	switch t.Kind {
	case php.Object:
		if isAttribute {
			return "new " + p.call(t.call, depth, true)
		}
		return "@" + p.call(t.call, depth, false)
	case php.Array:
		return p.array(t, depth)
	case php.String:
		if !isAttribute {
			return `"` + strings.ReplaceAll(t.Text, `"`, `""`) + `"`
		} else if strings.Contains(t.Text, "'") && !strings.ContainsAny(t.Text, "\"$\\\r\n") {
			return php.QuoteOnOneLine(t.Text) // double quotes spare the escapes
		}
	case php.Float:
		// A docblock needs a digit on both sides of the point.
		if strings.HasSuffix(t.Text, ".") || strings.Contains(t.Text, ".e") || strings.HasPrefix(strings.TrimPrefix(t.Text, "-"), ".") {
			return php.NewFloat(t.Float).Text
		}
	case php.ClassName:
		return p.class(t.Value) + "::class"
	case php.Constant:
		if t.Class != "" {
			return p.class(t.Value) + "::" + t.Text
		} else if isAttribute && (p.decl.Scope.Namespace != "" || strings.Contains(t.Text, `\`)) {
			return `\` + t.Text
		}
	}
	return t.String()
}

func (p *printer) array(t *term, depth int) string {
	opener, closer, arrow := "[", "]", " => "
	if p.to == php.Docblock {
		opener, closer, arrow = "{", "}", "="
	}
	return p.sequence(opener, closer, len(t.items), t.Multiline, depth, func(i, depth int) string {
		if key := t.items[i].key; key != nil {
			return p.value(key, depth) + arrow + p.value(t.items[i].value, depth)
		}
		return p.value(t.items[i].value, depth)
	})
}

// indentStep returns the file's unit of indentation.
func indentStep(file *php.File) string {
	for _, decl := range file.Decls {
		if decl.Parent == nil || !file.StartsLine(decl.Span.Start) {
			continue
		}
		if step, nested := strings.CutPrefix(file.Indentation(decl.Span.Start), file.Indentation(decl.Parent.Span.Start)); nested && step != "" {
			return step
		}
	}
	if strings.Contains(file.Source, "\n\t") {
		return "\t"
	}
	return "    "
}
