package printer

import (
	"strings"

	"github.com/annolint/annolint/php"
)

// ForPHP7 puts each attribute on one line and ends that line there.
// PHP 7 reads "#[" as a line comment, and so passes over exactly the attribute.
func ForPHP7(path, text string) string {
	file := php.Parse(path, text)
	if file.Err != nil {
		return text
	}
	var out strings.Builder
	step := IndentStep(file)
	done := 0
	for _, decl := range file.Decls {
		for _, attribute := range decl.Attributes {
			group := attribute.Group
			if group.Start < done {
				continue
			}
			newLine := file.LineEnd(group.End) + file.Indentation(decl.Span.Start)
			if !file.StartsLine(decl.Span.Start) {
				newLine += step
			}
			before := text[done:group.Start]
			lineEnd := file.LineAround(group.End).End
			rest := strings.TrimLeft(text[group.End:lineEnd], " \t")
			if rest == "" || strings.HasPrefix(rest, "//") {
				out.WriteString(before + onOneLine(file.Text(group)))
				done = group.End
				continue
			}
			// Code follows on the line, so the attribute gets one to itself.
			if !file.StartsLine(group.Start) && before != "" {
				before = strings.TrimRight(before, " \t") + newLine
			}
			out.WriteString(before + onOneLine(file.Text(group)) + newLine)
			done = lineEnd - len(rest)
		}
	}
	return out.String() + text[done:]
}

// endsComment reports whether code has a line end or "?>", either of which ends PHP 7's comment.
func endsComment(code string) bool {
	return strings.ContainsAny(code, "\r\n") || strings.Contains(code, "?>")
}

func onOneLine(code string) string {
	if !endsComment(code) {
		return code
	}
	const opener = "<?php "
	source := opener + code
	lexer := php.NewLexer(source)
	lexer.Next()
	var out string
	previous := php.Token{Span: php.Span{End: len(opener)}}
	for token := lexer.Next(); token.Kind != php.TokenEOF; token = lexer.Next() {
		gap := source[previous.End:token.Start]
		breaks := strings.ContainsAny(gap, "\r\n")
		switch {
		case breaks && (token.Char == ')' || token.Char == ']'):
			out = strings.TrimSuffix(out, ",")
		case breaks && (previous.Char == '(' || previous.Char == '[' || previous.Kind == php.TokenAttribute):
		case gap != "":
			out += " "
		}
		out += tokenOnOneLine(token.Kind, source[token.Start:token.End])
		previous = token
	}
	return out
}

func tokenOnOneLine(kind php.TokenKind, text string) string {
	if kind == php.TokenComment || kind == php.TokenDocComment {
		prose := strings.NewReplacer("*/", "", "?>", "? >").Replace(strings.TrimLeft(text, "/*#"))
		return "/* " + strings.Join(strings.Fields(prose), " ") + " */"
	}
	if kind == php.TokenString && endsComment(text) {
		if value := php.ParseValue(text); value != nil && value.Kind == php.String {
			return php.QuoteOnOneLine(value.Text)
		}
	}
	return text
}
