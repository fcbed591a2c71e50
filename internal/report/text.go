package report

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/annolint/annolint/internal/textfile"
	"github.com/annolint/annolint/lint"
)

// Printable escapes what a terminal would act on, so that text from a file stays text.
func Printable(text string) string {
	var out strings.Builder
	for _, r := range textfile.Decode(text) {
		if needsEscape(r) {
			out.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		} else {
			out.WriteRune(r)
		}
	}
	return out.String()
}

// escapeControls is Printable for a document, whose encoder has escaped only what its format demands.
// The format gives a character's number in the document's own syntax, so a program reads the same text.
func escapeControls(document, format string) string {
	isControl := func(r rune) bool { return r != '\n' && needsEscape(r) }
	if !strings.ContainsFunc(document, isControl) {
		return document
	}
	var out strings.Builder
	for _, r := range document {
		if isControl(r) {
			fmt.Fprintf(&out, format, r)
		} else {
			out.WriteRune(r)
		}
	}
	return out.String()
}

func needsEscape(r rune) bool {
	if r >= ' ' && r <= '~' {
		return false
	}
	switch r {
	case '\t':
		return false
	case '\u2028', '\u2029':
		// These are Unicode's line and paragraph separators.
		return true
	}
	return unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r)
}

// The ANSI styles in use.
const (
	bold   = "1"
	red    = "1;31"
	yellow = "1;33"
	blue   = "34"
)

// diffStyles holds the style of a line in a diff, by its first character.
var diffStyles = map[byte]string{'-': "31", '+': "32", '@': "36"}

func (r *Report) paint(style, text string) string {
	if !r.Color {
		return text
	}
	return "\x1b[" + style + "m" + text + "\x1b[0m"
}

// Text returns one finding for people, with or without its source line.
func (r *Report) Text(d *lint.Diagnostic, withSource bool) string {
	f := r.finding(d)
	style := yellow
	if d.Severity == lint.Error {
		style = red
	}
	place := fmt.Sprintf("%s:%d:%d:", Printable(f.Path), f.Line, f.Column)
	label := f.Severity + "[" + f.Rule + "]:"
	text := fmt.Sprintf("%s %s %s\n", r.paint(bold, place), r.paint(style, label), Printable(f.Message))
	number := fmt.Sprintf("%5d", f.Line)
	gutter := strings.Repeat(" ", len(number))
	if withSource && !d.Span.Empty() {
		before, marked, after := excerpt(d)
		carets := strings.Repeat("^", max(utf8.RuneCountInString(marked), 1))
		text += fmt.Sprintf("%s %s\n", r.paint(blue, number+" |"), before+marked+after)
		text += fmt.Sprintf("%s %s%s\n", r.paint(blue, gutter+" |"), strings.Map(blank, before), r.paint(style, carets))
	}
	if f.Help != "" {
		text += fmt.Sprintf("%s %s\n", r.paint(blue, gutter+" ="), Printable(f.Help))
	}
	return text
}

// Note returns a further line for the finding before it.
func (r *Report) Note(text string) string {
	return fmt.Sprintf("%s %s\n", r.paint(blue, "      ="), Printable(text))
}

// blank keeps tabs, so that the carets stand under the marked text at any tab width.
func blank(r rune) rune {
	if r == '\t' {
		return r
	}
	return ' '
}

// excerptWidth is the most bytes shown on each side, so that a minified line does not fill the screen.
const excerptWidth = 120

// excerpt returns the finding's first line in three parts.
func excerpt(d *lint.Diagnostic) (before, marked, after string) {
	source := d.File.Source
	line := d.File.LineAround(d.Span.Start)
	end := min(d.Span.End, line.End)
	before = source[line.Start:d.Span.Start]
	marked = source[d.Span.Start:end]
	after = source[end:line.End]
	if len(before) > excerptWidth {
		before = "..." + strings.ToValidUTF8(before[len(before)-excerptWidth:], "")
	}
	if len(marked) > excerptWidth {
		marked = strings.ToValidUTF8(marked[:excerptWidth], "")
		after = "..."
	} else if len(after) > excerptWidth {
		after = strings.ToValidUTF8(after[:excerptWidth], "") + "..."
	}
	return Printable(strings.TrimPrefix(before, "\xef\xbb\xbf")), Printable(marked), Printable(after)
}

// Source returns a file's text. On a terminal, its control characters are escaped.
func (r *Report) Source(text string) string {
	if !r.IsTerminal {
		return text
	}
	var out strings.Builder
	for line := range strings.Lines(text) {
		out.WriteString(Printable(strings.TrimRight(line, "\r\n")) + "\n")
	}
	return out.String()
}

// Diff returns a unified diff, coloured if the report is.
// With colour, or on a terminal, control characters are escaped.
func (r *Report) Diff(diff string) string {
	if !r.Color && !r.IsTerminal {
		return diff
	}
	var out strings.Builder
	for line := range strings.Lines(diff) {
		text := Printable(strings.TrimRight(line, "\r\n"))
		if style, ok := diffStyles[line[0]]; ok {
			text = r.paint(style, text)
		}
		out.WriteString(text + "\n")
	}
	return out.String()
}
