package rewrite

import (
	"strings"

	"github.com/annolint/annolint/php"
)

// commentOutAttributes puts each attribute on one line and ends that line there.
// PHP 7 reads "#[" as a line comment, and so passes over exactly the attribute.
func commentOutAttributes(path, text string) string {
	file := php.Parse(path, text)
	if file.Err != nil {
		return text
	}
	var out strings.Builder
	done, step := 0, indentStep(file)
	for _, decl := range file.Decls {
		for _, attribute := range decl.Attributes {
			group := attribute.Group
			if group.Start < done {
				continue
			}
			indent := file.Indentation(decl.Span.Start)
			if !file.StartsLine(decl.Span.Start) {
				indent += step
			}
			newLine, before := file.LineEnd(group.End)+indent, text[done:group.Start]
			rest := strings.TrimLeft(text[group.End:file.LineAround(group.End).End], " \t")
			endsLine := rest == "" || strings.HasPrefix(rest, "//")
			if !endsLine && !file.StartsLine(group.Start) && before != "" {
				before = strings.TrimRight(before, " \t") + newLine
			}
			out.WriteString(before + onOneLine(file.Text(group)))
			if done = group.End; !endsLine {
				out.WriteString(newLine)
				done = file.LineAround(group.End).End - len(rest)
			}
		}
	}
	return out.String() + text[done:]
}

// onOneLine also rewrites "?>", which would end PHP 7's comment and its code with it.
func onOneLine(code string) string {
	if !strings.ContainsAny(code, "\r\n") && !strings.Contains(code, "?>") {
		return code
	}
	const opener = "<?php "
	source := opener + code
	var out string
	previous := php.Token{Span: php.Span{End: len(opener)}}
	lexer := php.NewLexer(source)
	lexer.Next()
	for token := lexer.Next(); token.Kind != php.TokenEOF; previous, token = token, lexer.Next() {
		gap, text := source[previous.End:token.Start], source[token.Start:token.End]
		if closes := token.Char == ')' || token.Char == ']'; strings.ContainsAny(gap, "\r\n") && closes {
			gap, out = "", strings.TrimSuffix(out, ",")
		} else if strings.ContainsAny(gap, "\r\n") && (previous.Char == '(' || previous.Char == '[' || previous.Kind == php.TokenAttribute) {
			gap = ""
		} else if gap != "" {
			gap = " "
		}
		switch token.Kind {
		case php.TokenComment, php.TokenDocComment:
			words := strings.Fields(strings.NewReplacer("*/", "", "?>", "? >").Replace(strings.TrimLeft(text, "/*#")))
			text = "/* " + strings.Join(words, " ") + " */"
		case php.TokenString:
			if value := php.ParseValue(text); value != nil && value.Kind == php.String && (strings.ContainsAny(text, "\r\n") || strings.Contains(text, "?>")) {
				text = php.QuoteOnOneLine(value.Text)
			}
		}
		out += gap + text
	}
	return out
}
