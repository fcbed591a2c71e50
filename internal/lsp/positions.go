package lsp

import (
	"net/url"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf16"

	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/annolint/annolint/php"
)

// positions turns byte offsets into the protocol's lines and UTF-16 units. A line ends at LF, CRLF or CR.
type positions struct {
	text   string
	starts []int
}

func positionsIn(text string) positions {
	starts := []int{0}
	for i := range len(text) {
		if text[i] == '\n' || text[i] == '\r' && !strings.HasPrefix(text[i+1:], "\n") {
			starts = append(starts, i+1)
		}
	}
	return positions{text, starts}
}

func (p positions) lineOf(offset int) int {
	line, isStart := slices.BinarySearch(p.starts, offset)
	if !isStart {
		line--
	}
	return line
}

func (p positions) at(offset int) protocol.Position {
	offset = min(offset, len(p.text))
	line := p.lineOf(offset)
	units := 0
	for _, r := range p.text[p.starts[line]:offset] {
		units += utf16.RuneLen(r)
	}
	return protocol.Position{Line: protocol.UInteger(line), Character: protocol.UInteger(units)}
}

func (p positions) rangeOf(span php.Span) protocol.Range {
	return protocol.Range{Start: p.at(span.Start), End: p.at(span.End)}
}

// offsetOf takes a position beyond its line for the line's end, as the protocol asks.
func offsetOf(text string, position protocol.Position) int {
	starts := positionsIn(text).starts
	if int(position.Line) >= len(starts) {
		return len(text)
	}
	start := starts[position.Line]
	units := 0
	for i, r := range text[start:] {
		if units >= int(position.Character) || r == '\r' || r == '\n' {
			return start + i
		}
		units += utf16.RuneLen(r)
	}
	return len(text)
}

// editBetween returns one edit of whole lines, from the first that differs to the last.
func editBetween(before, after string) protocol.TextEdit {
	same := 0
	for same < min(len(before), len(after)) && before[same] == after[same] {
		same++
	}
	p := positionsIn(before)
	start := p.starts[p.lineOf(same)]
	tail := 0
	for tail < min(len(before), len(after))-start && before[len(before)-1-tail] == after[len(after)-1-tail] {
		tail++
	}
	end := len(before)
	if place, _ := slices.BinarySearch(p.starts, len(before)-tail); place < len(p.starts) {
		end = p.starts[place]
	}
	kept := len(before) - end
	return protocol.TextEdit{Range: p.rangeOf(php.Span{Start: start, End: end}), NewText: after[start : len(after)-kept]}
}

// pathOf returns "" for what is no file.
func pathOf(uri string) string {
	parsed, err := url.Parse(uri)
	if err != nil || parsed.Scheme != "file" {
		return ""
	}
	path := parsed.Path
	// On Windows the path is /C:/dir.
	if len(path) > 1 && filepath.VolumeName(path[1:]) != "" {
		path = path[1:]
	}
	if path = filepath.FromSlash(path); !filepath.IsAbs(path) {
		return ""
	}
	return filepath.Clean(path)
}

func uriOf(path string) string {
	return (&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")}).String()
}
