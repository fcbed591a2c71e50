// Package doctext edits the text of a docblock as a person would: it removes entries with the lines
// that they leave empty, and adds entries at the right margin. It knows lines, not annotations.
package doctext

import (
	"strings"
	"unicode"

	"github.com/annolint/annolint/php"
)

// line is one line of a docblock: the margin or opener, the text, and the line end or closer.
type line struct {
	lead, text, end string
	// emptied is true for a line that held only what was removed.
	emptied bool
}

func (l line) isBlank() bool {
	return strings.TrimFunc(l.text, func(r rune) bool { return r == '*' || unicode.IsSpace(r) }) == ""
}

func (l line) hasText() bool { return !l.isBlank() }

func (l line) startsWithTag() bool { return strings.HasPrefix(l.text, "@") }

func split(docblock string) []line {
	lines := make([]line, 0, strings.Count(docblock, "\n")+2)
	body := strings.TrimRight(docblock[:len(docblock)-1], "*")
	closer := docblock[len(body):]
	for {
		isFirst := len(lines) == 0
		length := strings.IndexAny(body, "\r\n")
		if length < 0 {
			text := strings.TrimRight(body, " \t")
			return append(lines, newLine(text, body[len(text):]+closer, isFirst))
		}
		end := body[length : length+1]
		if strings.HasPrefix(body[length:], "\r\n") {
			end = "\r\n"
		}
		lines = append(lines, newLine(body[:length], end, isFirst))
		body = body[length+len(end):]
	}
}

func newLine(whole, end string, isFirst bool) line {
	text := strings.TrimLeft(whole, " \t")
	if isFirst {
		text = text[len("/"):]
	}
	text = strings.TrimLeft(text, "*")
	text = strings.TrimLeft(text, " \t")
	return line{lead: whole[:len(whole)-len(text)], text: text, end: end}
}

func join(lines []line) string {
	var text strings.Builder
	for _, l := range lines {
		text.WriteString(l.lead)
		text.WriteString(l.text)
		text.WriteString(l.end)
	}
	return text.String()
}

// Margin returns what starts a further line of text in a declaration's docblock, from the line end on.
func Margin(decl *php.Decl) string {
	at := Start(decl)
	return decl.File.LineEnd(at) + decl.File.Indentation(at) + " * "
}

// Start returns where a declaration's docblock starts, or would start if it had one.
func Start(decl *php.Decl) int {
	if decl.Doc.Empty() {
		return decl.Span.Start
	}
	return decl.Doc.Start
}

// LeadingProse returns the words of a declaration's docblock before the first line that starts with a tag.
func LeadingProse(decl *php.Decl) string {
	if decl.Doc.Empty() {
		return ""
	}
	var words []string
	for _, l := range split(decl.File.Text(decl.Doc)) {
		if l.startsWithTag() {
			break
		}
		words = append(words, strings.Fields(l.text)...)
	}
	return strings.Join(words, " ")
}
