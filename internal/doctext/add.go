package doctext

import (
	"slices"
	"strings"
)

// AddInline returns a docblock of one line with more entries at its end. An empty one is created.
func AddInline(docblock string, entries []string) string {
	text := strings.TrimPrefix(docblock, "/**")
	text = strings.TrimSuffix(text, "*/")
	text = strings.TrimRight("/** "+strings.Trim(text, " "), " ")
	return text + " " + strings.Join(entries, " ") + " */"
}

// Add returns a docblock with more entries, one to a line: before the line that holds the
// text ahead if there is one, and else at the end. An empty docblock is created.
func Add(docblock string, entries []string, margin, ahead string) string {
	if docblock == "" {
		return "/**" + margin + strings.Join(entries, margin) + strings.TrimRight(margin, " ") + "/"
	}
	lead := strings.TrimLeft(margin, "\r\n")
	lineEnd := strings.TrimSuffix(margin, lead)
	lines := withOwnBrackets(split(docblock), lead, lineEnd)
	added := []line{{lead: lead, text: strings.Join(entries, margin), end: lineEnd}}
	place := slices.IndexFunc(lines, func(l line) bool { return ahead != "" && strings.Contains(l.text, ahead) })
	if place >= 0 {
		return join(slices.Insert(lines, place, added...))
	}
	closer := len(lines) - 1
	// A blank line parts the first tag from the prose.
	if lines[closer-1].hasText() && !slices.ContainsFunc(lines, line.startsWithTag) {
		added = slices.Insert(added, 0, line{lead: strings.TrimRight(lead, " "), end: lineEnd})
	}
	return join(slices.Insert(lines, closer, added...))
}

// withOwnBrackets gives the opener and the closer each a line to itself.
func withOwnBrackets(lines []line, lead, lineEnd string) []line {
	if lines[0].hasText() {
		lines[0].lead = lead
		lines = slices.Insert(lines, 0, line{lead: "/**", end: lineEnd})
	}
	if last := &lines[len(lines)-1]; last.hasText() || len(lines) == 1 {
		last.end = lineEnd
		lines = append(lines, line{lead: strings.TrimSuffix(lead, "* "), end: "*/"})
	}
	return lines
}
