package settings

import (
	"strings"
	"unicode/utf8"

	"github.com/annolint/annolint/php"
)

// Symfony's YAML is a dialect. It allows much that the standard forbids, such as control characters, any character in
// an anchor's name, and brackets in { path: ^/[a-z]+ }. It also gives some texts other values. A standard parser
// cannot be made to follow it, so these files read it directly: this one the lines and their indentation.
//
// What one version of Symfony rejects is accepted if its meaning is plain. Numbers and dates keep their text.

// yamlReader stops at its first fault, by going to the end of the text.
type yamlReader struct {
	*source
	// document is the text up to the marker of its end.
	document string
	at       int
	// indent is the column of at, once nextLine has put that on the content of a line. It is -1 at the end.
	indent int
	// end is where the last value ends in the text, which for an alias is not where its span does.
	end     int
	depth   int
	anchors anchors
	failure *Fault
}

func parseYAML(file *source) (*Node, *Fault) {
	for offset, r := range file.text {
		if r == utf8.RuneError && !strings.HasPrefix(file.text[offset:], string(utf8.RuneError)) {
			return nil, file.fault(offset, "the YAML is not valid UTF-8")
		}
	}
	r := &yamlReader{source: file, document: file.text, at: file.starts[0]}
	r.skipMarkers()
	root := r.node(Null, "", php.Span{})
	if r.indent >= 0 {
		root = r.block(-1)
	}
	if r.indent >= 0 {
		r.failAtStrayLine()
	}
	if r.failure != nil {
		return nil, r.failure
	}
	return root, nil
}

// skipMarkers passes over "%YAML" and "---" with the rest of their lines, and cuts off a last "...".
func (r *yamlReader) skipMarkers() {
	if strings.HasPrefix(r.rest(), "%YAML") {
		r.at = r.lineEnd(r.at)
	}
	r.toContent()
	hasStart := r.indent == 0 && strings.HasPrefix(r.rest(), "---")
	if hasStart {
		r.at = r.lineEnd(r.at)
	}
	before, hasEnd := strings.CutSuffix(strings.TrimRight(r.document, blanks), "...")
	if hasEnd && len(before) >= r.at && (hasStart || r.column(len(before)) == 0) {
		r.document = before
	}
	r.toContent()
}

func (r *yamlReader) rest() string { return r.document[r.at:] }

// peek returns the next byte, and a line end at the end of the text.
func (r *yamlReader) peek() byte {
	if r.at == len(r.document) {
		return '\n'
	}
	return r.document[r.at]
}

func (r *yamlReader) skip(characters string) {
	r.at = len(r.document) - len(strings.TrimLeft(r.rest(), characters))
}

// until returns the offset of the next of those characters, or the end of the text.
func (r *yamlReader) until(offset int, characters string) int {
	if found := strings.IndexAny(r.document[offset:], characters); found >= 0 {
		return offset + found
	}
	return len(r.document)
}

func (r *yamlReader) lineEnd(offset int) int { return r.until(offset, "\r\n") }

func (r *yamlReader) column(offset int) int { return offset - r.starts[r.line(offset)-1] }

// isLineDone reports whether only a comment, or nothing, is left of the line.
func (r *yamlReader) isLineDone() bool {
	r.skip(" \t")
	return strings.IndexByte("#\r\n", r.peek()) >= 0
}

// skipComments passes over white space, line ends and comments.
func (r *yamlReader) skipComments() {
	for r.skip(blanks); r.peek() == '#'; r.skip(blanks) {
		r.at = r.lineEnd(r.at)
	}
}

// toContent goes from the start or the end of a line to the next text that is no comment.
func (r *yamlReader) toContent() {
	r.skipComments()
	r.indent = -1
	if r.at == len(r.document) {
		return
	}
	r.indent = r.column(r.at)
	if strings.Contains(r.document[r.at-r.indent:r.at], "\t") {
		r.fail(r.at, "this line is indented with a tab; use spaces")
	}
}

func (r *yamlReader) nextLine() {
	r.at = r.lineEnd(r.at)
	r.toContent()
}

// fail returns a node, so that its callers need not check.
func (r *yamlReader) fail(offset int, message string) *Node {
	if r.failure == nil {
		r.failure = r.fault(offset, "the YAML is not valid: "+message)
	}
	r.at = len(r.document)
	r.indent = -1
	return r.node(Unknown, "", php.Span{Start: offset, End: offset})
}

func (r *yamlReader) failAtStrayLine() {
	if strings.HasPrefix(r.rest(), "---") {
		r.fail(r.at, "a second document starts here, and Symfony reads only one")
		return
	}
	r.fail(r.at, "this line does not fit the lines above it; check its indentation and its colon")
}

// nested reads a value one level deeper.
func (r *yamlReader) nested(read func() *Node) *Node {
	// A map and its value each count.
	if r.depth >= 2*php.MaxNesting {
		return r.fail(r.at, "the values are nested too deeply")
	}
	r.depth++
	r.anchors.written++
	node := read()
	r.depth--
	return node
}

// block reads the value that starts here, at the start of a line or after a dash.
// parent is the column of the key or the dash that it belongs to.
func (r *yamlReader) block(parent int) *Node {
	column := r.column(r.at)
	switch {
	case r.isAtDash():
		return r.nested(func() *Node { return r.list(column) })
	case r.colonOfKey() >= 0:
		return r.nested(func() *Node { return r.mapping(column) })
	case column == r.indent:
		return r.value(parent, onOwnLine)
	}
	return r.value(parent, afterDash)
}

func (r *yamlReader) isAtDash() bool { return r.peek() == '-' && r.isBlankAt(r.at+1) }

func (r *yamlReader) isBlankAt(offset int) bool {
	return offset >= len(r.document) || strings.IndexByte(blanks, r.document[offset]) >= 0
}

func (r *yamlReader) list(column int) *Node {
	list := r.node(List, "", php.Span{Start: r.at})
	for isMore := true; isMore; isMore = r.indent == column && r.isAtDash() {
		r.at++
		r.end = r.at
		item := r.anchored(blanks, func() *Node {
			if r.isLineDone() {
				return r.below(column, afterDash)
			}
			return r.block(column)
		})
		list.Entries = append(list.Entries, Entry{Value: item})
	}
	if r.indent > column {
		r.failAtStrayLine()
	}
	list.Span.End = r.end
	return list
}

func (r *yamlReader) mapping(column int) *Node {
	start := r.at
	var entries mapBuilder
	for isMore := true; isMore; isMore = r.indent == column {
		colon := r.colonOfKey()
		if colon < 0 || r.isAtDash() {
			r.failAtStrayLine()
			break
		}
		key := r.key(colon)
		r.at = max(r.at, colon+1)
		r.end = r.at
		entries.add(key, r.anchored(blanks, func() *Node { return r.value(column, afterKey) }))
	}
	if r.indent > column {
		r.failAtStrayLine()
	}
	return entries.node(r.source, php.Span{Start: start, End: max(start, r.end)})
}

// colonOfKey returns the offset of the colon if a key starts here, or else -1.
func (r *yamlReader) colonOfKey() int {
	line := r.document[:r.lineEnd(r.at)]
	offset := r.at
	if r.peek() == '!' {
		offset = len(line) - len(strings.TrimLeft(line[r.until(offset, blanks):], " \t"))
	}
	if offset == len(line) || strings.IndexByte("[{!#", line[offset]) >= 0 {
		return -1
	}
	if isQuote(line[offset]) {
		after := strings.TrimLeft(line[closingQuote(line, offset):], " ")
		if colon := len(line) - len(after); strings.HasPrefix(after, ":") && r.isBlankAt(colon+1) {
			return colon
		}
		return -1
	}
	for offset++; offset < len(line) && !strings.HasPrefix(line[offset:], " #"); offset++ {
		if line[offset] == ':' && r.isBlankAt(offset+1) {
			return offset
		}
	}
	return -1
}

func (r *yamlReader) key(colon int) *Node {
	start := r.at
	tag := r.tag(blanks)
	if isQuote(r.peek()) {
		return r.tagged(tag, r.quoted())
	}
	text := strings.TrimRight(r.document[min(r.at, colon):colon], padding)
	if tag == "" {
		return r.node(Scalar, text, php.Span{Start: start, End: start + len(text)})
	}
	return r.tagged(tag, r.node(Scalar, text, php.Span{Start: start, End: colon}))
}

// position says what stands before a value. Symfony reads a text without quotes differently at each.
type position int

const (
	afterKey position = iota
	afterDash
	onOwnLine
)

// below reads the value on the lines under a key or a dash. A list need not be indented further than its key.
func (r *yamlReader) below(parent int, where position) *Node {
	empty := php.Span{Start: r.end, End: r.end}
	line := r.line(r.at)
	r.nextLine()
	// Symfony also gives an empty item the items that follow it, if a comment or an empty line is between them.
	takesList := where == afterKey || r.line(r.at) > line+1
	if r.indent > parent || (takesList && r.indent == parent && r.isAtDash()) {
		return r.block(parent)
	}
	return r.node(Null, "", empty)
}

// value reads what is no list or map in block style, and goes on to the next line with content.
func (r *yamlReader) value(parent int, where position) *Node {
	return r.nested(func() *Node {
		r.skip(" \t")
		tag := r.tag(blanks + "[{")
		switch {
		case r.isLineDone():
			return r.tagged(tag, r.below(parent, where))
		case r.peek() == '|' || r.peek() == '>':
			return r.tagged(tag, r.blockScalar(parent))
		case r.peek() != '[' && r.peek() != '{' && r.peek() != '*' && !isQuote(r.peek()):
			return r.plain(tag, parent, where)
		}
		isQuoted := isQuote(r.peek())
		node := r.flowValue(blanks)
		// After a bracket, and under a quoted text that has its own line, Symfony passes over anything.
		if isQuoted && where != onOwnLine && !r.isLineDone() {
			return r.fail(r.at, "there is more text after the closing quote")
		}
		r.nextLine()
		for isQuoted && where == onOwnLine && r.indent > parent {
			r.nextLine()
		}
		return r.tagged(tag, node)
	})
}
