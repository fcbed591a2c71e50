package rewrite

import (
	"slices"
	"strings"
	"unicode"

	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/php"
)

// docLine is one line of a docblock: the margin or opener, the text, and the line end or closer.
type docLine struct {
	lead, text, end string
	// emptied is true for a line that held only what was removed.
	emptied bool
}

func (l docLine) blank() bool { return strings.TrimFunc(l.text, isMargin) == "" }

func isMargin(r rune) bool { return r == '*' || unicode.IsSpace(r) }

// cut marks where an annotation was. No docblock that Doctrine can read holds this byte.
const cut = "\xff\x00"

func splitDocblock(text string) (lines []docLine) {
	lines = make([]docLine, 0, strings.Count(text, "\n")+2)
	body := strings.TrimRight(text[:len(text)-1], "*")
	closer := text[len(body):]
	for more := true; more; {
		var line docLine
		end := strings.IndexAny(body, "\r\n")
		if more = end >= 0; !more {
			line.text = strings.TrimRight(body, " \t")
			line.end = body[len(line.text):] + closer
		} else if line.text, line.end = body[:end], body[end:end+1]; strings.HasPrefix(body[end:], "\r\n") {
			line.end = "\r\n"
		}
		if more {
			body = body[end+len(line.end):]
		}
		rest := strings.TrimLeft(line.text, " \t")
		if len(lines) == 0 {
			rest = rest[1:]
		}
		rest = strings.TrimLeft(strings.TrimLeft(rest, "*"), " \t")
		line.lead, line.text = line.text[:len(line.text)-len(rest)], rest
		lines = append(lines, line)
	}
	return lines
}

// editedDocblock returns a docblock's text after the edits, or "" if nothing worth keeping remains.
// An edit whose text is cut removes, and takes the lines that it empties along.
func editedDocblock(file *php.File, doc php.Span, edits []lint.Edit) string {
	var marked strings.Builder
	done := doc.Start
	for _, edit := range slices.SortedFunc(slices.Values(edits), func(a, b lint.Edit) int { return a.Span.Start - b.Span.Start }) {
		if edit.Span.Start >= done {
			marked.WriteString(file.Source[done:edit.Span.Start] + edit.Text)
			done = edit.Span.End
		}
	}
	lines := splitDocblock(marked.String() + file.Source[done:doc.End])
	for i := range lines {
		line := &lines[i]
		// Brackets and commas that Doctrine passed over after an annotation are no prose.
		if strings.Contains(line.text, cut) || i > 0 && lines[i-1].emptied && !line.blank() && strings.Trim(line.text, " \t,)}") == "" {
			line.text = closeGaps(line.text)
			line.emptied = line.text == ""
		}
	}
	if !slices.ContainsFunc(lines, func(line docLine) bool { return !line.blank() }) {
		return ""
	}
	return joinDocblock(dropEmptied(lines))
}

func closeGaps(text string) string {
	var kept []string
	for i, part := range strings.Split(text, cut) {
		if i > 0 {
			part = strings.TrimLeft(part, " \t,;")
		}
		if strings.Trim(part, " \t,;.)}*") != "" {
			kept = append(kept, strings.Trim(part, " \t"))
		}
	}
	return strings.Join(kept, " ")
}

// dropEmptied removes the emptied lines, and the blank ones that then separate nothing.
func dropEmptied(lines []docLine) (kept []docLine) {
	for start := 0; start < len(lines); {
		end := start + 1
		for lines[start].blank() && end < len(lines) && lines[end].blank() {
			end++
		}
		gap := lines[start:end]
		separator := slices.IndexFunc(gap, func(line docLine) bool { return !line.emptied })
		switch first, last := gap[0], gap[len(gap)-1]; {
		case !slices.ContainsFunc(gap, func(line docLine) bool { return line.emptied }):
			kept = append(kept, gap...)
		case start == 0:
			kept = append(kept, docLine{lead: strings.TrimRight(first.lead, " \t"), end: first.end})
		case end == len(lines) && last.emptied:
			kept = append(kept, docLine{lead: last.lead[:len(last.lead)-len(strings.TrimLeft(last.lead, " \t"))], end: "*/"})
		case end == len(lines):
			kept = append(kept, last)
		case separator >= 0:
			kept = append(kept, gap[separator])
		}
		start = end
	}
	return kept
}

func joinDocblock(lines []docLine) string {
	var text strings.Builder
	for _, line := range lines {
		text.WriteString(line.lead + line.text + line.end)
	}
	return text.String()
}

// editDocblock returns the edits as one, which removes the docblock if they empty it.
func editDocblock(file *php.File, doc php.Span, edits []lint.Edit) lint.Edit {
	if text := editedDocblock(file, doc, edits); text != "" {
		return lint.Edit{Span: doc, Text: text}
	}
	span := lint.WholeLines(file, doc)
	// A blank line between the docblock and its declaration has nothing left to separate.
	for span.End < len(file.Source) && file.LineAround(span.End).Start == span.End && file.LineAround(span.Start).Start == span.Start {
		next := file.LineAround(span.End)
		if strings.TrimSpace(file.Text(next)) != "" || next.End == len(file.Source) {
			break
		}
		span.End = next.End + len(file.LineEnd(next.End))
	}
	return lint.Edit{Span: span}
}

// docMargin returns what starts a further line of text in a declaration's docblock.
func docMargin(decl *php.Decl) string {
	at := decl.Span.Start
	if !decl.Doc.Empty() {
		at = decl.Doc.Start
	}
	return decl.File.LineEnd(at) + decl.File.Indentation(at) + " * "
}

// withEntries returns a docblock with more annotations: before the line that starts with
// the text ahead if there is one, and else at the end. An empty docblock is created.
func withEntries(text string, entries []string, margin, ahead string, inline bool) string {
	if inline && !strings.ContainsAny(text, "\r\n") {
		return strings.TrimRight("/** "+strings.Trim(strings.TrimSuffix(strings.TrimPrefix(text, "/**"), "*/"), " "), " ") + " " + strings.Join(entries, " ") + " */"
	}
	blankLine := strings.TrimRight(margin, " ")
	if text == "" {
		return "/**" + margin + strings.Join(entries, margin) + blankLine + "/"
	}
	lines := splitDocblock(text)
	lead := strings.TrimLeft(margin, "\r\n")
	lineEnd := margin[:len(margin)-len(lead)]
	if !lines[0].blank() {
		lines = slices.Insert(lines, 0, docLine{lead: "/**", end: lineEnd})
		lines[1].lead = lead
	}
	if last := &lines[len(lines)-1]; !last.blank() || len(lines) == 1 {
		last.end = lineEnd
		lines = append(lines, docLine{lead: strings.TrimSuffix(lead, "* "), end: "*/"})
	}
	place := slices.IndexFunc(lines, func(line docLine) bool { return ahead != "" && strings.Contains(line.text, ahead) })
	added := []docLine{{lead: lead, text: strings.Join(entries, margin), end: lineEnd}}
	if place < 0 {
		place = len(lines) - 1
		if above := lines[place-1]; !above.blank() && !slices.ContainsFunc(lines, func(line docLine) bool { return strings.HasPrefix(line.text, "@") }) {
			added = slices.Insert(added, 0, docLine{lead: strings.TrimRight(lead, " "), end: lineEnd})
		}
	}
	return joinDocblock(slices.Insert(lines, place, added...))
}

// leadingProse returns the words of a declaration's docblock before the first line that starts with a tag.
func leadingProse(decl *php.Decl) string {
	if decl.Doc.Empty() {
		return ""
	}
	var words []string
	for _, line := range splitDocblock(decl.File.Text(decl.Doc)) {
		if strings.HasPrefix(line.text, "@") {
			break
		}
		words = append(words, strings.Fields(line.text)...)
	}
	return strings.Join(words, " ")
}
