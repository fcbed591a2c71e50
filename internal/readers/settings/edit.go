package settings

import (
	"regexp"
	"strings"

	"github.com/annolint/annolint/php"
)

// Edit replaces a byte range of a file. With an empty range it inserts.
type Edit struct {
	Span php.Span
	Text string
}

// Apply returns the text with the edit made.
func (e Edit) Apply(text string) string { return text[:e.Span.Start] + e.Text + text[e.Span.End:] }

// Replace returns the edit that gives a scalar another value, in the same quotes. text is that of its file.
// ok is false where the value is not written at that place, or may serve another setting too.
func Replace(text string, node *Node, value string) (edit Edit, ok bool) {
	if node.Derived || node.Kind != Scalar || node.Span.End > len(text) || isNamedForReuse(text, node) {
		return Edit{}, false
	}
	span := node.Span
	if span.End-span.Start >= len(`""`) && strings.ContainsRune(`'"`, rune(text[span.Start])) {
		span = php.Span{Start: span.Start + 1, End: span.End - 1}
	}
	switch written := text[span.Start:span.End]; {
	case strings.EqualFold(written, node.Text):
		return Edit{span, value}, true
	case written == strings.ReplaceAll(node.Text, `\`, `\\`):
		return Edit{span, strings.ReplaceAll(value, `\`, `\\`)}, true
	}
	return Edit{}, false
}

var anchorBefore = regexp.MustCompile(`&[^\s,\[\]{}]+\s+(!\S*\s+)?$`)

// isNamedForReuse is true for a value with a YAML anchor, and for one that PHP assigns to a variable.
func isNamedForReuse(text string, node *Node) bool {
	before := text[:node.Span.Start]
	switch Format(node.Path) {
	case "yaml":
		return anchorBefore.MatchString(before[max(len(before)-200, 0):])
	case "php":
		before = strings.TrimRight(before, blanks)
		return !strings.HasSuffix(before, "=>") && !strings.HasSuffix(before, "(") && !strings.HasSuffix(before, ",")
	case "":
		return true // such as .env, which is not under version control
	}
	return false
}

// RenameKey returns the edit that changes the one word of an entry's key, however the format joins its words.
func RenameKey(text string, entry Entry, word, newWord string) (edit Edit, ok bool) {
	if entry.KeySpan.End > len(text) {
		return Edit{}, false
	}
	written := text[entry.KeySpan.Start:entry.KeySpan.End]
	title := func(word string) string { return strings.ToUpper(word[:1]) + word[1:] }
	renamed := strings.NewReplacer(word, newWord, title(word), title(newWord)).Replace(written)
	return Edit{entry.KeySpan, renamed}, renamed != written
}

// Add returns the edit that puts a word or a boolean below some keys of a map, which must not have the last of them.
func Add(text string, parent *Node, keys []string, value string) (edit Edit, ok bool) {
	for len(keys) > 1 && parent.Get(keys[0]).Is(Map) {
		parent, keys = parent.Get(keys[0]), keys[1:]
	}
	if !parent.Is(Map) || parent.Derived || parent.Get(keys[0]) != nil || parent.Span.End > len(text) {
		return Edit{}, false
	}
	file := newSource(parent.Path, text)
	switch Format(parent.Path) {
	case "yaml":
		return file.addToYAML(parent, keys, value)
	case "php":
		return file.addToPHP(parent, keys, value)
	case "xml":
		return file.addToXML(parent, keys, value)
	}
	return Edit{}, false
}

func insertion(offset int, text string) Edit { return Edit{php.Span{Start: offset, End: offset}, text} }

// marginAt returns the line end and the indentation of the line that holds an offset,
// and whether the offset is the first on that line.
func (s *source) marginAt(offset int) (lineEnd, indent string, opensLine bool) {
	before := s.text[s.starts[s.line(offset)-1]:offset]
	indent = before[:len(before)-len(strings.TrimLeft(before, " \t"))]
	return LineEnd(s.text), indent, indent == before
}

// LineEnd returns the one that a text uses.
func LineEnd(text string) string {
	switch at := strings.IndexAny(text, "\r\n"); {
	case at < 0 || text[at] == '\n':
		return "\n"
	case strings.HasPrefix(text[at:], "\r\n"):
		return "\r\n"
	}
	return "\r"
}

// IndentStep returns the indentation of a text's first indented line, or four spaces.
func IndentStep(text string) string {
	for line := range strings.Lines(text) {
		rest := strings.TrimLeft(line, " \t")
		isContent := strings.TrimSpace(rest) != "" && rest[0] != '#' && rest[0] != '*'
		if isContent && len(rest) < len(line) {
			return line[:len(line)-len(rest)]
		}
	}
	return "    "
}

// addToYAML puts the new entry first, since only there the layout is certain.
func (s *source) addToYAML(parent *Node, keys []string, value string) (Edit, bool) {
	start := parent.Span.Start
	if isNamedForReuse(s.text, parent) {
		return Edit{}, false
	}
	if s.text[start] == '{' {
		entry := strings.Join(keys, ": { ") + ": " + value + strings.Repeat(" }", len(keys)-1)
		if len(parent.Entries) == 0 {
			return insertion(start+1, " "+entry+" "), true
		}
		if strings.HasPrefix(s.text[start:], "{ ") {
			return insertion(start+1, " "+entry+","), true
		}
		return insertion(start+1, entry+", "), true
	}
	lineEnd, indent, opensLine := s.marginAt(start)
	lines := YAMLLines(keys, value, indent, IndentStep(s.text))
	return insertion(s.aboveComments(start), strings.Join(lines, lineEnd)+lineEnd), opensLine
}

// aboveComments returns the start of the line at an offset, or of the comment lines that stand right above it.
func (s *source) aboveComments(offset int) int {
	line := s.line(offset) - 1
	for line > 0 && strings.HasPrefix(strings.TrimLeft(s.text[s.starts[line-1]:], " \t"), "#") {
		line--
	}
	return s.starts[line]
}

// YAMLLines returns a value below its keys in block style.
func YAMLLines(keys []string, value, indent, step string) (lines []string) {
	for depth, key := range keys {
		lines = append(lines, indent+strings.Repeat(step, depth)+key+":")
	}
	lines[len(lines)-1] += " " + value
	return lines
}

func (s *source) addToPHP(parent *Node, keys []string, value string) (Edit, bool) {
	start := parent.Span.Start
	if s.text[start] != '[' || isNamedForReuse(s.text, parent) {
		return Edit{}, false
	}
	if value != "true" && value != "false" {
		value = php.Quote(value)
	}
	entry := "'" + strings.Join(keys, "' => ['") + "' => " + value + strings.Repeat("]", len(keys)-1)
	first := len(s.text) - len(strings.TrimLeft(s.text[start+1:], blanks))
	if lineEnd, indent, opensLine := s.marginAt(first); opensLine {
		return insertion(first, entry+","+lineEnd+indent), true
	}
	return insertion(first, entry+", "), true
}

// addToXML adds an attribute, or an empty child with one.
func (s *source) addToXML(parent *Node, keys []string, value string) (Edit, bool) {
	element := s.text[parent.Span.Start:parent.Span.End]
	nameEnd := strings.IndexAny(element, blanks+"/>")
	attribute := strings.ReplaceAll(keys[len(keys)-1], "_", "-") + `="` + value + `"`
	if len(keys) == 1 {
		return insertion(parent.Span.Start+nameEnd, " "+attribute), true
	}
	closing := parent.Span.Start + strings.LastIndex(element, "</")
	if len(keys) > 2 || closing < parent.Span.Start {
		return Edit{}, false
	}
	name := element[len("<"):nameEnd]
	prefix := name[:strings.IndexByte(name, ':')+1]
	child := "<" + prefix + strings.ReplaceAll(keys[0], "_", "-") + " " + attribute + "/>"
	if lineEnd, indent, opensLine := s.marginAt(closing); opensLine {
		return insertion(closing, IndentStep(s.text)+child+lineEnd+indent), true
	}
	return insertion(closing, child), true
}
