package settings

import (
	"encoding/base64"
	"regexp"
	"strconv"
	"strings"

	"github.com/annolint/annolint/php"
)

// This file reads YAML's texts and tags.

// padding is what PHP trims from a text.
const padding = blanks + "\x00\v"

func isQuote(c byte) bool { return c == '"' || c == '\'' }

// tag passes over a tag and the space after it. It returns "" if there is none.
func (r *yamlReader) tag(delimiters string) string {
	if r.peek() != '!' {
		return ""
	}
	tag := r.document[r.at:r.until(r.at, delimiters)]
	// Before Symfony 3.4 the value followed a colon, as in !php/const:App\Mode::ON.
	if colon := strings.IndexByte(tag, ':'); colon >= 0 && strings.HasPrefix(tag, "!php/") {
		tag = tag[:colon+1]
	}
	r.at += len(tag)
	r.end = r.at
	r.skip(" \t")
	return tag
}

// tagged returns what a tag, which may be "", makes of a value.
func (r *yamlReader) tagged(tag string, node *Node) *Node {
	switch tag {
	case "", "!", "!str", "!!str", "!!int", "!!float", "!!bool", "!!null", "!!map", "!!seq":
		return node
	case "!!binary":
		decoded, err := base64.StdEncoding.DecodeString(strings.Join(strings.Fields(node.Text), ""))
		if err == nil {
			return node.As(Scalar, string(decoded))
		}
	}
	return r.node(Unknown, "", node.Span)
}

// meaningOf is tagged for a text without quotes, which may stand for null or a boolean.
func (r *yamlReader) meaningOf(tag string, bare *Node) *Node {
	switch {
	case strings.HasSuffix(tag, "!str"):
	case bare.Text == "" || bare.Text == "~":
		bare = r.node(Null, "", bare.Span)
	case len(bare.Text) <= len("false"):
		bare = r.word(bare.Text, bare.Span)
	}
	return r.tagged(tag, bare)
}

// plain reads a text without quotes, which goes on in the lines that are indented further than its parent.
func (r *yamlReader) plain(tag string, parent int, where position) *Node {
	span := php.Span{Start: r.at}
	var text strings.Builder
	for separator, isOver := "", false; ; {
		start := r.at
		line, hasComment := withoutComment(r.document[start:r.lineEnd(start)])
		if !isOver {
			if tag == "" && where != afterDash && strings.Contains(line, ": ") {
				const message = `a value without quotes cannot hold ": "; check the indentation, or put it in quotes`
				return r.fail(start, message)
			}
			span.End = start + len(line)
			text.WriteString(separator)
			separator = " "
			if where == onOwnLine && strings.HasSuffix(line, `\`) && r.continues(parent) {
				line, separator = line[:len(line)-1], ""
			}
			text.WriteString(line)
		}
		// Symfony joins the lines first, so a comment takes all that follow.
		isOver = isOver || hasComment
		r.at = r.lineEnd(start)
		if !r.continues(parent) {
			break
		}
		if breaks := r.toContinuation(); breaks > 0 {
			separator = strings.Repeat("\n", breaks)
		}
	}
	r.end = span.End
	r.toContent()
	return r.meaningOf(tag, r.node(Scalar, strings.Trim(text.String(), padding), span))
}

func withoutComment(line string) (text string, hasComment bool) {
	for i := 1; i < len(line) && !hasComment; i++ {
		if line[i] == '#' && (line[i-1] == ' ' || line[i-1] == '\t') {
			line, hasComment = line[:i], true
		}
	}
	return strings.TrimRight(line, padding), hasComment
}

// continues reports whether the next line with content has more spaces before it than the parent.
func (r *yamlReader) continues(parent int) bool {
	here := r.at
	r.at = r.lineEnd(here)
	r.skipComments()
	next := r.at
	r.at = here
	margin := r.document[next-r.column(next) : next]
	return next < len(r.document) && len(margin)-len(strings.TrimLeft(margin, " ")) > parent
}

// toContinuation goes to the next content, and returns the number of empty lines on the way.
func (r *yamlReader) toContinuation() (breaks int) {
	first := r.line(r.at)
	r.skipComments()
	for _, start := range r.starts[first : r.line(r.at)-1] {
		if strings.Trim(r.document[start:r.lineEnd(start)], blanks) == "" {
			breaks++
		}
	}
	return breaks
}

// closingQuote returns the offset after the quoted text that starts at an offset, or the text's end.
func closingQuote(text string, start int) int {
	quote := text[start]
	for i := start + 1; i < len(text); i++ {
		switch {
		case quote == '"' && text[i] == '\\', quote == '\'' && strings.HasPrefix(text[i:], "''"):
			i++
		case text[i] == quote:
			return i + 1
		}
	}
	return len(text)
}

func (r *yamlReader) quoted() *Node {
	start := r.at
	quote := r.peek()
	var text strings.Builder
	for r.at++; r.at < len(r.document); {
		next := r.until(r.at, "'\"\\\r\n")
		text.WriteString(r.document[r.at:next])
		r.at = next
		switch c := r.peek(); {
		case r.at == len(r.document):
		case c == '\r' || c == '\n':
			text.WriteString(r.fold())
		case c == '\\' && quote == '"':
			text.WriteString(r.escape())
		case quote == '\'' && strings.HasPrefix(r.rest(), "''"):
			text.WriteByte(c)
			r.at += len("''")
		case c == quote:
			r.at++
			r.end = r.at
			return r.node(Scalar, text.String(), php.Span{Start: start, End: r.at})
		default:
			text.WriteByte(c)
			r.at++
		}
	}
	return r.fail(start, "this quote is not closed")
}

// fold passes over line ends and indentation between quotes, and returns what they stand for.
func (r *yamlReader) fold() string {
	isJoined := r.document[r.at-1] == '\\'
	first := r.line(r.at)
	r.skip(" \r\n")
	if emptyLines := r.line(r.at) - first - 1; emptyLines > 0 || isJoined {
		return strings.Repeat("\n", emptyLines)
	}
	return " "
}

var (
	escapes = map[byte]string{
		'0': "\x00", 'a': "\a", 'b': "\b", 't': "\t", '\t': "\t", 'n': "\n", 'v': "\v", 'f': "\f", 'r': "\r",
		'e': "\x1b", ' ': " ", '"': `"`, '/': "/", '\\': `\`,
		'N': "\u0085", '_': "\u00a0", 'L': "\u2028", 'P': "\u2029",
	}
	digitsAfter = map[byte]int{'x': 2, 'u': 4, 'U': 8}
)

// escape reads a backslash and what follows it.
func (r *yamlReader) escape() string {
	r.at++
	letter := r.peek()
	if letter == '\r' || letter == '\n' {
		return ""
	}
	r.at++
	if text, isKnown := escapes[letter]; isKnown {
		return text
	}
	digits, hasDigits := digitsAfter[letter]
	if !hasDigits {
		r.fail(r.at-1, `between double quotes, a backslash must be written as \\`)
		return ""
	}
	code, err := strconv.ParseUint(r.rest()[:min(digits, len(r.rest()))], 16, 32)
	if err != nil {
		return "\x00" // what Symfony makes of the \U in "App\User"
	}
	r.at = min(r.at+digits, len(r.document))
	return string(rune(code))
}

var blockHeader = regexp.MustCompile(`^[|>]([+-]?)(\d{0,4})([+-]?)(?:[ \t]+#.*)?[ \t]*$`)

// blockScalar reads the lines under "|" or ">".
func (r *yamlReader) blockScalar(parent int) *Node {
	start := r.at
	header := blockHeader.FindStringSubmatch(r.document[start:r.lineEnd(start)])
	if header == nil {
		return r.fail(start, `a value that starts with "|" or ">" must be in quotes`)
	}
	r.at = r.lineEnd(start)
	r.end = start + len("|") + len(header[1]+header[2]+header[3])
	step, _ := strconv.Atoi(header[2])
	lines := r.blockLines(max(parent, 0), step)
	text := strings.Join(lines, "\n")
	if r.document[start] == '>' {
		text = folded(lines)
	}
	trimmed := strings.TrimRight(text, "\n")
	switch chomping := header[1] + header[3]; {
	case chomping == "-", chomping == "" && trimmed == "" && r.at == len(r.document):
		text = trimmed
	case chomping == "" && trimmed != text:
		text = trimmed + "\n"
	}
	r.toContent()
	return r.node(Scalar, text, php.Span{Start: start, End: r.end})
}

// blockLines returns the lines without their indentation, and an empty one for a last line end.
// Without a step, the first line with text sets the indentation.
func (r *yamlReader) blockLines(parent, step int) (lines []string) {
	for _, start := range r.starts[r.line(r.at):] {
		if start > len(r.document) {
			break
		}
		line := r.document[start:r.lineEnd(start)]
		spaces := len(line) - len(strings.TrimLeft(line, " "))
		isBlank := spaces == len(line)
		if step == 0 && !isBlank {
			step = max(spaces-parent, 1)
		}
		if !isBlank && spaces < parent+step {
			return append(lines, "")
		}
		r.at = start + len(line)
		if !isBlank {
			r.end = r.at
		}
		if step == 0 {
			line = ""
		}
		lines = append(lines, line[min(parent+step, len(line)):])
	}
	return lines
}

// folded joins lines with spaces, except around those that are empty or indented.
func folded(lines []string) string {
	var text strings.Builder
	previous := ""
	for _, line := range lines {
		switch {
		case line == "" || line[0] == ' ' || strings.HasPrefix(previous, " "):
			text.WriteByte('\n')
		case previous != "":
			text.WriteByte(' ')
		}
		text.WriteString(line)
		previous = line
	}
	return text.String()
}
