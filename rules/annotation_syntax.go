package rules

import (
	"strings"

	"github.com/annolint/annolint/internal/analysis"
	"github.com/annolint/annolint/internal/bind"
	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/php"
)

var annotationSyntax = &lint.Rule{
	ID:       bind.Syntax.RuleID(),
	Summary:  "Doctrine's parser rejects the annotation",
	Severity: lint.Error,
	Doc: `Docblocks have a syntax of their own: strings in double quotes, with "" for a quote inside; arrays in braces; unnamed values first. An unclosed bracket is reported where it opens.

    /** @ORM\Column(type='text') */

The fix replaces single quotes, square brackets, "=>" and \" with what Doctrine reads, if the annotation then parses.`,
	Run: func(pass *lint.Pass) {
		for _, in := range pass.Instances() {
			reportProblems(pass, in, bind.Syntax)
			if in.Err != nil && (in.Class != "" || in.Plain) && !isProse(pass, in) {
				finding := pass.Report(in.Err.Span, "%s", in.Err.Message)
				finding.Fix = repairSyntax(pass, in.Annotation)
			}
		}
	},
}

// repairSyntax returns a fix for arguments that are written as in PHP, or nil if they still would not parse.
func repairSyntax(pass *lint.Pass, a *php.Annotation) *lint.Fix {
	if a.Plain {
		return nil
	}
	start := a.NameSpan.End
	end := max(a.Decl.Doc.End-len("*/"), start)
	rest := pass.File.Source[start:end]
	// A \" may be the end of a string, as in "App\", or an escaped quote. Doctrine's own reading is tried first.
	for _, backslashEscapes := range []bool{false, true} {
		repaired, length := inDoctrineSyntax(rest, backslashEscapes)
		if length > 0 && repaired != rest[:length] && analysis.ProjectOf(pass).Docblocks().Parses(a, repaired) {
			return lint.Replace(php.Span{Start: start, End: start + length}, repaired)
		}
	}
	return nil
}

// inDoctrineSyntax rewrites the parenthesised arguments that start the text, and says how long they were, or 0.
func inDoctrineSyntax(text string, backslashEscapes bool) (repaired string, length int) {
	if !strings.HasPrefix(text, "(") {
		return "", 0
	}
	var out strings.Builder
	var quote byte // the quote that opened the current string, or 0 outside one
	depth := 0
	for i := 0; i < len(text); i++ {
		c := text[i]
		next := text[i+1 : min(i+2, len(text))]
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
		case c == '[':
			out.WriteByte('{')
		case c == ']':
			out.WriteByte('}')
		case c == '(':
			out.WriteByte(c)
			depth++
		case c == ')':
			out.WriteByte(c)
			depth--
			if depth == 0 {
				return out.String(), i + 1
			}
		default:
			out.WriteByte(c)
		}
	}
	return "", 0
}
