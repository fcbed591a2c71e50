package dialect

import (
	"strings"

	"github.com/annolint/annolint/php"
)

// itsMieger reads its-mieger/annotations. What is not JSON is a string, numbers too.
func (t *text) itsMieger(skip func(string) bool) (tags []Tag) {
	inline := 0 // the depth of braces, in which a tag such as {@see} does not count
	for at := 0; at < len(t.s); at++ {
		switch c := t.s[at]; {
		case c == '\\':
			at++ // the next character is escaped
		case c == '{':
			inline++
		case c == '}' && inline > 0:
			inline--
		case c == '@' && inline == 0:
			tag, last := t.miegerTag(at)
			// The library takes the tail of a mail address for an annotation too, which no one then asks for.
			afterTag := len(tags) > 0 && tags[len(tags)-1].Span.End == tag.Span.Start
			glued := at > 0 && !isBlank(t.s[at-1]) && !afterTag
			if tag.Name != "" && !glued && !skip(tag.Name) {
				tags = append(tags, tag)
			}
			at = last
		}
	}
	return tags
}

// miegerTag reads "@A(a, b)", "@A a b" or "@A", and returns the offset of its last character.
func (t *text) miegerTag(at int) (tag Tag, last int) {
	nameEnd := at + 1 + strings.IndexAny(t.s[at+1:], "( \t@\n")
	tag = t.newTag(at, nameEnd)
	tag.Name = strings.ReplaceAll(tag.Name, `\\`, `\`)
	switch t.s[nameEnd] {
	case '(':
		last = t.miegerArguments(tag, nameEnd)
	case '@':
		last = nameEnd - 1
	default:
		last = t.miegerWords(tag, nameEnd)
	}
	tag.Span = t.span(at, last+1)
	return tag, last
}

// unescape writes the character at an offset to word, or what the backslash
// there and the next character stand for. It returns the last offset used.
func (t *text) unescape(at int, word *strings.Builder) int {
	if t.s[at] != '\\' || t.s[at+1] == '\n' {
		word.WriteByte(t.s[at])
		return at
	}
	// Before any other character the backslash stays, as in App\User.
	if !isOneOf(t.s[at+1], `\"'@()[]{}`) {
		word.WriteByte('\\')
	}
	word.WriteByte(t.s[at+1])
	return at + 1
}

// miegerWords reads the rest of the line, and returns the offset of its last character.
func (t *text) miegerWords(tag Tag, at int) (last int) {
	last = at - 1
	for t.s[at] != '\n' {
		if isBlank(t.s[at]) {
			at++
			continue
		}
		var word strings.Builder
		start := at
		for !isBlank(t.s[at]) {
			at = t.unescape(at, &word) + 1
		}
		t.add(tag, "", php.NewString(word.String()), start, at)
		last = at - 1
	}
	return last
}

// miegerArgument is what has been read of one argument so far.
type miegerArgument struct {
	start int
	name  string
	// word collects the name until "=" comes, and then the value.
	word strings.Builder
	// given is true once the value has begun. It tells an empty string in quotes from no value.
	given bool
	json  *php.Value
}

// rejects reports whether c cannot be the argument's next character.
func (arg *miegerArgument) rejects(c byte) bool {
	switch {
	case arg.json != nil:
		return true // nothing may follow a JSON value
	case c == '=':
		return arg.name != "" || arg.word.Len() == 0 // a second name, or an empty one
	}
	return c == ']' || c == '}' // these close nothing
}

// miegerArguments returns the offset of the closing parenthesis, or of the line's end after a fault.
func (t *text) miegerArguments(tag Tag, open int) int {
	arg := miegerArgument{start: open + 1}
	for at := open + 1; at < len(t.s) && tag.Err == nil; at++ {
		switch c := t.s[at]; {
		case isBlank(c):
		case c == ')':
			t.endMiegerArgument(tag, &arg, at)
			return at
		case c == ',':
			t.endMiegerArgument(tag, &arg, at)
			arg = miegerArgument{start: at + 1}
		case arg.rejects(c):
			t.fail(tag, at, at+1, `unexpected "`+string(rune(c))+`"`)
		case c == '=':
			arg.name = arg.word.String()
			arg.word.Reset()
			arg.given = false
			if !php.IsIdentifier(arg.name) {
				tag.Leave = `its key "` + arg.name + `" cannot name an argument`
			}
		case c == '(' || c == '[' || c == '{':
			arg.json, at = t.miegerJSON(tag, at)
		case isQuote(c):
			at = t.miegerString(tag, at, &arg.word)
			arg.given = true
		default:
			at = t.unescape(at, &arg.word)
			arg.given = true
		}
	}
	// If a fault ended the loop, that one is kept.
	t.fail(tag, open, open+1, `this "(" is never closed`)
	return t.lineEnd(open) - 1
}

// endMiegerArgument adds the argument that the "," or ")" at the offset ends.
func (t *text) endMiegerArgument(tag Tag, arg *miegerArgument, at int) {
	start, end := t.trim(arg.start, at)
	if arg.json != nil {
		t.add(tag, arg.name, arg.json, start, end)
		return
	}
	// Nothing before a comma is an empty string, but nothing before ")" is no argument.
	if arg.given || arg.name != "" || t.s[at] == ',' {
		t.add(tag, arg.name, php.NewString(arg.word.String()), start, end)
	}
}

// miegerString drops line breaks and tabs, as the library does, and returns the offset of the closing quote.
func (t *text) miegerString(tag Tag, open int, word *strings.Builder) int {
	for at := open + 1; at < len(t.s); at++ {
		switch c := t.s[at]; {
		case c == t.s[open]:
			return at
		case c == '\n':
			// The next line's indentation goes with the line break.
			rest := strings.TrimLeft(t.s[at:], " \t\n")
			at = len(t.s) - len(rest) - 1
		case c >= ' ':
			at = t.unescape(at, word)
		}
	}
	t.fail(tag, open, open+1, "this string is never closed")
	return open
}

// miegerJSON reads an array, an object, or any value in parentheses, and returns its last offset.
func (t *text) miegerJSON(tag Tag, open int) (*php.Value, int) {
	start := open
	if t.s[open] == '(' {
		start++
	}
	value, length, err := php.ParseLeadingJSON(t.s[start:])
	if err != nil {
		t.fail(tag, start+err.Span.Start, start+err.Span.End, err.Message)
		return nil, open
	}
	if start == open {
		return value, start + length - 1
	}
	closer, _ := t.trim(start+length, len(t.s))
	if !strings.HasPrefix(t.s[closer:], ")") {
		t.fail(tag, open, open+1, `this "(" is never closed`)
	}
	return value, closer
}
