package rules

import (
	"strings"

	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/php"
)

var annotationSyntax = &lint.Rule{
	ID:       "annotation-syntax",
	Summary:  "Doctrine's parser rejects the annotation",
	Severity: lint.Error,
	Doc: `Docblocks have a syntax of their own: strings in double quotes, with "" for a quote inside; arrays in braces; unnamed values first. An unclosed bracket is reported where it opens.

    /** @ORM\Column(type='text') */

The fix replaces single quotes, square brackets, "=>" and \" with what Doctrine reads, if the annotation then parses.`,
	Run: func(pass *lint.Pass) {
		for _, in := range pass.Instances() {
			if reportProblems(pass, in, "annotation-syntax"); in.Err != nil {
				pass.Report(in.Err.Span, "%s", in.Err.Message).Fix = repairSyntax(pass, in.Annotation)
			}
		}
	},
}

func repairSyntax(pass *lint.Pass, a *php.Annotation) *lint.Fix {
	if a.Plain {
		return nil
	}
	rest := pass.File.Source[a.NameSpan.End:max(a.Decl.Doc.End-len("*/"), a.NameSpan.End)]
	for _, backslashEscapes := range []bool{false, true} {
		repaired, length := inDoctrineSyntax(rest, backslashEscapes)
		if length > 0 && repaired != rest[:length] && pass.Index.Parses(a, repaired) {
			return lint.Replace(php.Span{Start: a.NameSpan.End, End: a.NameSpan.End + length}, repaired)
		}
	}
	return nil
}

// inDoctrineSyntax rewrites the parenthesised arguments that start the text, and says how long they were, or 0.
func inDoctrineSyntax(text string, backslashEscapes bool) (repaired string, length int) {
	var out strings.Builder
	var quote byte
	for i, depth := 0, 0; i < len(text) && text[0] == '('; i++ {
		c, next := text[i], text[i+1:min(i+2, len(text))]
		switch {
		case quote == '\'' && c == '\\' && next == "'":
			out.WriteByte('\'')
			i++
		case quote == '"' && c == '\\' && next == `"` && backslashEscapes:
			out.WriteString(`""`)
			i++
		case quote == '\'' && c == '"':
			out.WriteString(`""`)
		case quote != 0 && c == quote:
			out.WriteByte('"')
			quote = 0
		case quote != 0:
			out.WriteByte(c)
		case c == '"' || c == '\'':
			out.WriteByte('"')
			quote = c
		case c == '=' && next == ">":
			out.WriteByte('=')
			i++
		case c == '[' || c == ']':
			out.WriteByte(c + '{' - '[')
		default:
			out.WriteByte(c)
			if c == '(' {
				depth++
			} else if c == ')' {
				if depth--; depth == 0 {
					return out.String(), i + 1
				}
			}
		}
	}
	return "", 0
}
