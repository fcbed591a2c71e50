package settings

import (
	"strings"

	"github.com/annolint/annolint/php"
)

// This file reads YAML's [lists] and {maps}. Indentation means nothing in them.

// flowValue reads a value that has no anchor or tag. Without quotes or brackets, it ends at one of the delimiters.
func (r *yamlReader) flowValue(delimiters string) *Node {
	switch first := r.peek(); {
	case first == '[':
		return r.flowList()
	case first == '{':
		return r.flowMap()
	case first == '*':
		return r.alias(delimiters + blanks)
	case isQuote(first):
		return r.quoted()
	}
	return r.flowText(delimiters)
}

// flowItem reads a value with its anchor and its tag, inside the brackets that the closer ends.
func (r *yamlReader) flowItem(closer string) *Node {
	return r.nested(func() *Node {
		return r.anchored(blanks+","+closer, func() *Node {
			r.skipComments()
			tag := r.tag(blanks + ",[]{}")
			r.skipComments()
			isBare := strings.IndexByte(`[{*'"`, r.peek()) < 0
			node := r.flowValue("," + closer)
			if isBare {
				return r.meaningOf(tag, node)
			}
			return r.tagged(tag, node)
		})
	})
}

// flowText reads a text up to a delimiter. One space stands for the comments and the indentation between its lines.
func (r *yamlReader) flowText(delimiters string) *Node {
	span := php.Span{Start: r.at, End: r.at}
	var lines []string
	for r.at < len(r.document) && strings.IndexByte(delimiters, r.peek()) < 0 {
		start := r.at
		line, _ := withoutComment(r.document[start:r.until(start, delimiters+"\r\n")])
		lines = append(lines, line)
		span.End = start + len(line)
		r.at = span.End
		r.skip(padding)
		r.skipComments()
	}
	r.end = span.End
	return r.node(Scalar, strings.Trim(strings.Join(lines, " "), padding), span)
}

// flowEntries calls read at each entry between the brackets, and returns their span.
// In a list, nothing before a comma is an entry too.
func (r *yamlReader) flowEntries(closer byte, read func()) php.Span {
	start := r.at
	r.at++
	hasEntry := false
	for r.skipComments(); r.peek() != closer; r.skipComments() {
		switch {
		case r.at == len(r.document):
			return r.fail(start, `this bracket is not closed with "`+string(closer)+`"`).Span
		case r.peek() == ',' && (hasEntry || closer == '}'):
			r.at++
			hasEntry = false
		default:
			read()
			hasEntry = true
		}
	}
	r.at++
	r.end = r.at
	return php.Span{Start: start, End: r.at}
}

func (r *yamlReader) flowList() *Node {
	var items []Entry
	span := r.flowEntries(']', func() {
		if !r.isAtPair() {
			items = append(items, Entry{Value: r.flowItem("]")})
			return
		}
		// The map in [key: value] has no brackets of its own.
		start := r.at
		var pair mapBuilder
		r.flowPair(&pair, "]")
		items = append(items, Entry{Value: pair.node(r.source, php.Span{Start: start, End: max(start, r.end)})})
	})
	list := r.node(List, "", span)
	list.Entries = items
	return list
}

// isAtPair reports whether the item of a list is a key with a value.
func (r *yamlReader) isAtPair() bool {
	switch first := r.peek(); {
	case isQuote(first):
		return strings.HasPrefix(strings.TrimLeft(r.document[closingQuote(r.document, r.at):], " "), ":")
	case strings.IndexByte("[{*&!:", first) >= 0:
		return false
	}
	item, _, _ := strings.Cut(r.document[r.at:r.until(r.at, ",]\r\n")], " #")
	return strings.Contains(strings.TrimRight(item, " "), ": ")
}

func (r *yamlReader) flowMap() *Node {
	var entries mapBuilder
	span := r.flowEntries('}', func() { r.flowPair(&entries, "}") })
	return entries.node(r.source, span)
}

func (r *yamlReader) flowPair(entries *mapBuilder, closer string) {
	key := r.flowKey(closer)
	r.skipComments()
	for r.peek() == ':' {
		r.at++
		r.skipComments()
	}
	entries.add(key, r.flowItem(closer))
}

func (r *yamlReader) flowKey(closer string) *Node {
	tag := r.tag(blanks + "," + closer)
	if isQuote(r.peek()) {
		return r.tagged(tag, r.quoted())
	}
	start := r.at
	r.at = r.until(start, ":"+closer)
	// The two colons in the name of a constant do not end it.
	for tag != "" && strings.HasPrefix(r.rest(), "::") {
		r.at = r.until(r.at+len("::"), ":"+closer)
	}
	// Symfony takes the first word for the key, and passes over the others.
	word := r.document[start:r.until(start, blanks+":"+closer)]
	if r.peek() != ':' || r.at == start || r.document[start] == '{' {
		return r.fail(start, "between { and }, each entry needs a key and a colon")
	}
	return r.tagged(tag, r.node(Scalar, word, php.Span{Start: start, End: start + len(word)}))
}
