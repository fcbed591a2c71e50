package doctext

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/textedit"
	"github.com/annolint/annolint/php"
)

// gap marks where an entry was. No docblock that Doctrine can read holds this byte.
const gap = "\xff\x00"

// Cut returns an edit for Edited that removes an entry, and takes the lines that it empties along.
func Cut(span php.Span) textedit.Edit { return textedit.Edit{Span: span, Text: gap} }

// Edited returns a docblock's text after the edits, or "" if nothing worth keeping remains.
func Edited(file *php.File, doc php.Span, edits []textedit.Edit) string {
	byStart := func(a, b textedit.Edit) int { return a.Span.Start - b.Span.Start }
	var marked strings.Builder
	done := doc.Start
	for _, edit := range slices.SortedFunc(slices.Values(edits), byStart) {
		if edit.Span.Start >= done {
			marked.WriteString(file.Source[done:edit.Span.Start])
			marked.WriteString(edit.Text)
			done = edit.Span.End
		}
	}
	marked.WriteString(file.Source[done:doc.End])

	lines := split(marked.String())
	for i := range lines {
		l := &lines[i]
		// Brackets and commas that Doctrine passed over after an annotation are no prose.
		isDebris := i > 0 && lines[i-1].emptied && l.hasText() && strings.Trim(l.text, " \t,)}") == ""
		if isDebris || strings.Contains(l.text, gap) {
			l.text = closeGaps(l.text)
			l.emptied = l.text == ""
		}
	}
	if !slices.ContainsFunc(lines, line.hasText) {
		return ""
	}
	return join(dropEmptied(lines))
}

func closeGaps(text string) string {
	var kept []string
	for i, part := range strings.Split(text, gap) {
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
func dropEmptied(lines []line) (kept []line) {
	for start := 0; start < len(lines); {
		end := start + 1
		for lines[start].isBlank() && end < len(lines) && lines[end].isBlank() {
			end++
		}
		kept = append(kept, shrink(lines[start:end], start == 0, end == len(lines))...)
		start = end
	}
	return kept
}

// shrink returns what stays of a run of blank lines, which may hold the opener or the closer.
func shrink(run []line, opens, closes bool) []line {
	first := run[0]
	last := run[len(run)-1]
	switch {
	case !slices.ContainsFunc(run, func(l line) bool { return l.emptied }):
		return run
	case opens:
		return []line{{lead: strings.TrimRight(first.lead, " \t"), end: first.end}}
	case closes && last.emptied:
		indent := strings.TrimSuffix(last.lead, strings.TrimLeft(last.lead, " \t"))
		return []line{{lead: indent, end: "*/"}}
	case closes:
		return []line{last}
	}
	// One blank line that was there before still separates the paragraphs around it.
	if separator := slices.IndexFunc(run, func(l line) bool { return !l.emptied }); separator >= 0 {
		return run[separator : separator+1]
	}
	return nil
}

// Replacement returns the edits as one, which removes the docblock if they empty it.
func Replacement(file *php.File, doc php.Span, edits []textedit.Edit) textedit.Edit {
	if text := Edited(file, doc, edits); text != "" {
		return textedit.Edit{Span: doc, Text: text}
	}
	span := textedit.WholeLines(file, doc)
	startsLine := func(offset int) bool { return file.LineAround(offset).Start == offset }
	// A blank line between the docblock and its declaration has nothing left to separate.
	for span.End < len(file.Source) && startsLine(span.Start) && startsLine(span.End) {
		next := file.LineAround(span.End)
		if strings.TrimSpace(file.Text(next)) != "" || next.End == len(file.Source) {
			break
		}
		span.End = next.End + len(file.LineEnd(next.End))
	}
	return textedit.Edit{Span: span}
}
