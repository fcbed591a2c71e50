package settings

import (
	"slices"
	"strings"
	"sync"

	"github.com/annolint/annolint/php"
)

// Edit replaces a byte range of a file. With an empty range it inserts.
type Edit struct {
	Span php.Span
	Text string

	intent *intent
}

// File makes the edits of one text. What it learns of the whole text, it works out once for all of them.
type File struct {
	*source
	lineEnd    string
	indentStep func() string
	tree       func() *Node
}

// NewFile takes the text that the nodes to be edited were read from.
func NewFile(path, text string) *File {
	return &File{
		source:     newSource(path, text),
		lineEnd:    lineEndOf(text),
		indentStep: sync.OnceValue(func() string { return indentStepOf(text) }),
		tree: sync.OnceValue(func() *Node {
			root, _ := Parse(path, text)
			return root
		}),
	}
}

// Text returns the file's text without any edit.
func (f *File) Text() string { return f.text }

// Tree returns the file's values, or nil if it does not parse.
func (f *File) Tree() *Node { return f.tree() }

// Line returns the number of the line that holds an offset.
func (f *File) Line(offset int) int { return f.line(offset) }

// Replace returns the edit that gives a scalar another value, in the same quotes.
// ok is false where the value is not written at that place, or may serve another setting too.
func (f *File) Replace(node *Node, value string) (edit Edit, ok bool) {
	if node.Derived || node.Kind != Scalar || node.Span.End > len(f.text) || f.isNamedForReuse(node) {
		return Edit{}, false
	}
	edit = Edit{Span: node.Span, Text: value, intent: &intent{at: node.Span, value: &value}}
	written := f.text[node.Span.Start:node.Span.End]
	isQuoted := len(written) >= len(`""`) && isQuote(written[0])
	if isQuoted {
		edit.Span = php.Span{Start: node.Span.Start + 1, End: node.Span.End - 1}
		written = written[1 : len(written)-1]
	}
	isYAML := Format(f.path) == "yaml"
	switch {
	case strings.EqualFold(written, node.Text):
	case written == strings.ReplaceAll(node.Text, `\`, `\\`), isYAML && isQuoted && f.text[node.Span.Start] == '"':
		edit.Text = strings.ReplaceAll(value, `\`, `\\`)
	case isYAML && !isQuoted && strings.HasSuffix(written, " "+node.Text):
		edit.Span.Start = edit.Span.End - len(node.Text) // the one line under ">-"
	default:
		return Edit{}, false
	}
	return edit, true
}

// isNamedForReuse is true for a value with a YAML anchor, and for one that PHP assigns to a variable.
func (f *File) isNamedForReuse(node *Node) bool {
	switch Format(f.path) {
	case "php":
		before := strings.TrimRight(f.text[:node.Span.Start], blanks)
		return !strings.HasSuffix(before, "=>") && !strings.HasSuffix(before, "(") && !strings.HasSuffix(before, ",")
	case "":
		return true // such as .env, which is not under version control
	}
	return node.hasAnchor
}

// RenameKey returns the edit that changes the one word of an entry's key, however the format joins its words.
func (f *File) RenameKey(entry Entry, word, newWord string) (edit Edit, ok bool) {
	if entry.KeySpan.End > len(f.text) {
		return Edit{}, false
	}
	written := f.text[entry.KeySpan.Start:entry.KeySpan.End]
	title := func(word string) string { return strings.ToUpper(word[:1]) + word[1:] }
	rename := strings.NewReplacer(word, newWord, title(word), title(newWord)).Replace
	meant := &intent{at: entry.KeySpan, key: new(rename(entry.Key))}
	return Edit{Span: entry.KeySpan, Text: rename(written), intent: meant}, rename(written) != written
}

// Add returns the edit that puts a word or a boolean below some keys of a map, which must not have the last of them.
func (f *File) Add(parent *Node, keys []string, value string) (edit Edit, ok bool) {
	for len(keys) > 1 && parent.Get(keys[0]).Is(Map) {
		parent, keys = parent.Get(keys[0]), keys[1:]
	}
	if !parent.Is(Map) || parent.Derived || parent.Get(keys[0]) != nil || parent.Span.End > len(f.text) {
		return Edit{}, false
	}
	switch Format(f.path) {
	case "yaml":
		edit, ok = f.addToYAML(parent, keys, value)
	case "php":
		edit, ok = f.addToPHP(parent, keys, value)
	case "xml":
		edit, ok = f.addToXML(parent, keys, value)
	}
	added := &Node{Kind: Scalar, Text: value}
	for _, key := range slices.Backward(keys) {
		added = &Node{Kind: Map, Entries: []Entry{{Key: key, Value: added}}}
	}
	edit.intent = &intent{at: parent.Span, added: added.Entries}
	return edit, ok
}

// Append returns the edit that adds lines of YAML, after an empty one, at the end of a map in block style.
// A tab at the start of a line stands for one further level.
func (f *File) Append(parent *Node, lines ...string) (edit Edit, ok bool) {
	indent, opensLine := f.marginAt(parent.Span.Start)
	text := f.lineEnd
	for _, line := range lines {
		text += f.lineEnd + indent + strings.ReplaceAll(line, "\t", indent)
	}
	added, fault := Parse(f.path, text)
	if !opensLine || indent == "" || fault != nil {
		return Edit{}, false
	}
	end := len(f.text)
	if next := strings.IndexAny(f.text[parent.Span.End:], "\r\n"); next >= 0 {
		end = parent.Span.End + next
	}
	edit = insertion(end, text)
	edit.intent = &intent{at: parent.Span, added: added.Entries}
	return edit, true
}

func insertion(offset int, text string) Edit {
	return Edit{Span: php.Span{Start: offset, End: offset}, Text: text}
}

// marginAt returns the indentation of the line that holds an offset, and whether the offset is the first on it.
func (f *File) marginAt(offset int) (indent string, opensLine bool) {
	before := f.text[f.starts[f.line(offset)-1]:offset]
	indent = before[:len(before)-len(strings.TrimLeft(before, " \t"))]
	return indent, indent == before
}

// lineEndOf returns the one that a text uses.
func lineEndOf(text string) string {
	switch at := strings.IndexAny(text, "\r\n"); {
	case at < 0 || text[at] == '\n':
		return "\n"
	case strings.HasPrefix(text[at:], "\r\n"):
		return "\r\n"
	}
	return "\r"
}

// indentStepOf returns the indentation of a text's first indented line, or four spaces.
func indentStepOf(text string) string {
	for line := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == '\r' || r == '\n' }) {
		rest := strings.TrimLeft(line, " \t")
		isContent := strings.TrimSpace(rest) != "" && rest[0] != '#' && rest[0] != '*'
		if isContent && len(rest) < len(line) {
			return line[:len(line)-len(rest)]
		}
	}
	return "    "
}

// addToYAML puts the new entry first, since only there the layout is certain.
func (f *File) addToYAML(parent *Node, keys []string, value string) (Edit, bool) {
	start := parent.Span.Start
	if f.isNamedForReuse(parent) {
		return Edit{}, false
	}
	if f.text[start] == '{' {
		entry := strings.Join(keys, ": { ") + ": " + value + strings.Repeat(" }", len(keys)-1)
		if len(parent.Entries) == 0 {
			return insertion(start+1, " "+entry+" "), true
		}
		if strings.HasPrefix(f.text[start:], "{ ") {
			return insertion(start+1, " "+entry+","), true
		}
		return insertion(start+1, entry+", "), true
	}
	indent, opensLine := f.marginAt(start)
	lines := YAMLLines(keys, value, indent, f.indentStep())
	return insertion(f.aboveComments(start), strings.Join(lines, f.lineEnd)+f.lineEnd), opensLine
}

// aboveComments returns the start of the line at an offset, or of the comment lines that stand right above it.
func (f *File) aboveComments(offset int) int {
	line := f.line(offset) - 1
	for line > 0 && strings.HasPrefix(strings.TrimLeft(f.text[f.starts[line-1]:], " \t"), "#") {
		line--
	}
	return f.starts[line]
}

// YAMLLines returns a value below its keys in block style.
func YAMLLines(keys []string, value, indent, step string) (lines []string) {
	for depth, key := range keys {
		lines = append(lines, indent+strings.Repeat(step, depth)+key+":")
	}
	lines[len(lines)-1] += " " + value
	return lines
}

func (f *File) addToPHP(parent *Node, keys []string, value string) (Edit, bool) {
	start := parent.Span.Start
	if f.text[start] != '[' || f.isNamedForReuse(parent) {
		return Edit{}, false
	}
	if value != "true" && value != "false" {
		value = php.Quote(value)
	}
	entry := "'" + strings.Join(keys, "' => ['") + "' => " + value + strings.Repeat("]", len(keys)-1)
	first := len(f.text) - len(strings.TrimLeft(f.text[start+1:], blanks))
	if indent, opensLine := f.marginAt(first); opensLine {
		return insertion(first, entry+","+f.lineEnd+indent), true
	}
	return insertion(first, entry+", "), true
}

// addToXML adds an attribute, or an empty child with one.
func (f *File) addToXML(parent *Node, keys []string, value string) (Edit, bool) {
	element := f.text[parent.Span.Start:parent.Span.End]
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
	if indent, opensLine := f.marginAt(closing); opensLine {
		return insertion(closing, f.indentStep()+child+f.lineEnd+indent), true
	}
	return insertion(closing, child), true
}
