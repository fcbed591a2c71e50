package settings

import (
	"strings"
	"unicode/utf8"

	"go.yaml.in/yaml/v3"

	"github.com/annolint/annolint/php"
)

// The YAML parser says only where a value starts, in lines and characters. This file works out its bytes.

const blanks = " \t\r\n"

// yamlCursor is the last position that was looked up. Going on from it keeps a long line from costing its square.
type yamlCursor struct{ line, column, offset int }

func (r *yamlReader) offset(in *yaml.Node) int {
	if in.Line < 1 || in.Line > len(r.starts) {
		return len(r.text)
	}
	at := &r.cursor
	if at.line != in.Line || at.column > in.Column {
		*at = yamlCursor{line: in.Line, column: 1, offset: r.starts[in.Line-1]}
	}
	for at.column < in.Column && at.offset < len(r.text) {
		_, size := utf8.DecodeRuneInString(r.text[at.offset:])
		at.offset += size
		at.column++
	}
	return at.offset
}

// until returns the offset of the next of those characters, or the end of the text.
func (r *yamlReader) until(offset int, characters string) int {
	found := strings.IndexAny(r.text[offset:], characters)
	if found < 0 {
		return len(r.text)
	}
	return offset + found
}

// skip passes over those characters, and over comments.
func (r *yamlReader) skip(offset int, characters string) int {
	for offset < len(r.text) {
		switch {
		case r.text[offset] == '#':
			offset = r.until(offset, "\r\n")
		case strings.IndexByte(characters, r.text[offset]) >= 0:
			offset++
		default:
			return offset
		}
	}
	return offset
}

// afterProperties returns the offset that follows a value's anchor and tag.
func (r *yamlReader) afterProperties(in *yaml.Node) int {
	offset := r.offset(in)
	anchor := in.Anchor
	mayHaveTag := in.Kind == yaml.ScalarNode || in.Style&yaml.TaggedStyle != 0
	for next := offset; next < len(r.text); next = r.skip(offset, blanks) {
		rest := r.text[next:]
		switch {
		case anchor != "" && strings.HasPrefix(rest, "&"+anchor):
			offset = next + len("&") + len(anchor)
			anchor = ""
		case mayHaveTag && rest[0] == '!':
			offset = r.until(next, blanks+":")
			mayHaveTag = false
		default:
			return offset
		}
		if !mayHaveTag && strings.HasPrefix(r.text[offset:], ":") && strings.HasPrefix(rest, "!php/") {
			offset++
		}
	}
	return offset
}

func (r *yamlReader) scalarSpan(in *yaml.Node, text string) php.Span {
	start := r.afterProperties(in)
	if text == "" && in.Style&^yaml.TaggedStyle == 0 {
		return php.Span{Start: start, End: start}
	}
	start = r.skip(start, blanks)
	switch {
	case in.Style&(yaml.SingleQuotedStyle|yaml.DoubleQuotedStyle) != 0:
		return php.Span{Start: start, End: r.quotedEnd(start)}
	case in.Style&(yaml.LiteralStyle|yaml.FoldedStyle) != 0:
		return php.Span{Start: start, End: r.unquotedEnd(r.until(start, "\r\n"), text)}
	}
	return php.Span{Start: start, End: r.unquotedEnd(start, text)}
}

func (r *yamlReader) quotedEnd(start int) int {
	for i := start + 1; i < len(r.text); i++ {
		quote := r.text[start]
		isEscape := quote == '"' && r.text[i] == '\\' || quote == '\'' && strings.HasPrefix(r.text[i:], "''")
		if isEscape {
			i++
		} else if r.text[i] == quote {
			return i + 1
		}
	}
	return len(r.text)
}

// unquotedEnd follows the value through the file. Without quotes, the two differ only in white space.
func (r *yamlReader) unquotedEnd(offset int, text string) int {
	for i := range len(text) {
		if strings.IndexByte(blanks, text[i]) >= 0 {
			continue
		}
		found := strings.IndexByte(r.text[offset:], text[i])
		if found < 0 {
			break
		}
		offset += found + 1
	}
	return offset
}

func (r *yamlReader) collectionStart(in *yaml.Node) int { return r.skip(r.afterProperties(in), blanks) }

// collectionSpan takes the end of the last entry, and adds the closing bracket if there is one.
func (r *yamlReader) collectionSpan(in *yaml.Node, start, end int) php.Span {
	end = max(start, end)
	opening, closing := "[", "]"
	if in.Kind == yaml.MappingNode {
		opening, closing = "{", "}"
	}
	// The map in [key: value] has no brackets of its own.
	if in.Style&yaml.FlowStyle == 0 || !strings.HasPrefix(r.text[start:], opening) {
		return php.Span{Start: start, End: end}
	}
	last := r.skip(max(end, start+1), blanks+",:")
	if strings.HasPrefix(r.text[last:], closing) {
		end = last + 1
	}
	return php.Span{Start: start, End: end}
}
