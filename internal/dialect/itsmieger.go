package dialect

import (
	"strings"

	"github.com/annolint/annolint/php"
)

// itsMieger reads its-mieger/annotations. What is not JSON is a string, numbers too.
func (t *text) itsMieger(skip func(string) bool) (tags []Tag) {
	for at, inline := 0, 0; at < len(t.s); at++ {
		switch c := t.s[at]; {
		case c == '\\':
			at++
		case c == '{':
			inline++
		case c == '}' && inline > 0:
			inline--
		case c == '@' && inline == 0:
			nameEnd := at + 1 + strings.IndexAny(t.s[at+1:], "( \t@\n")
			tag, end := t.newTag(at, nameEnd), nameEnd-1
			if t.s[nameEnd] == '(' {
				end = t.miegerArguments(tag, nameEnd)
			} else if t.s[nameEnd] != '@' {
				end = t.miegerWords(tag, nameEnd)
			}
			tag.Span, tag.Name = t.span(at, end+1), strings.ReplaceAll(tag.Name, `\\`, `\`)
			// The library takes the tail of a mail address for an annotation too, which no one then asks for.
			glued := at > 0 && !isBlank(t.s[at-1]) && (len(tags) == 0 || tags[len(tags)-1].Span.End != tag.Span.Start)
			if at = end; tag.Name != "" && !glued && !skip(tag.Name) {
				tags = append(tags, tag)
			}
		}
	}
	return tags
}

// unescaped returns the character at an offset, or what the backslash there and the next stand for, and the last offset used.
func (t *text) unescaped(at int) (string, int) {
	switch {
	case t.s[at] != '\\' || t.s[at+1] == '\n':
		return t.s[at : at+1], at
	case strings.IndexByte(`\"'@()[]{}`, t.s[at+1]) >= 0:
		return t.s[at+1 : at+2], at + 1
	}
	return t.s[at : at+2], at + 1
}

// miegerWords reads the rest of the line, and returns the offset of its last character.
func (t *text) miegerWords(tag Tag, at int) (last int) {
	for last = at - 1; t.s[at] != '\n'; {
		var word strings.Builder
		start := at
		for ; !isBlank(t.s[at]); at++ {
			var part string
			part, at = t.unescaped(at)
			word.WriteString(part)
		}
		if at == start {
			at++
			continue
		}
		t.add(tag, "", php.NewString(word.String()), start, at)
		last = at - 1
	}
	return last
}

// miegerArguments returns the offset of the closing parenthesis, or of the line's end after a fault.
func (t *text) miegerArguments(tag Tag, open int) int {
	var word strings.Builder
	var json *php.Value
	name, start, given := "", open+1, false
	for at := open + 1; at < len(t.s); at++ {
		switch c := t.s[at]; {
		case isBlank(c):
		case c == ',' || c == ')':
			if from, to := t.trim(start, at); json != nil {
				t.add(tag, name, json, from, to)
			} else if given || name != "" || c == ',' {
				t.add(tag, name, php.NewString(word.String()), from, to)
			}
			if c == ')' {
				return at
			}
			word.Reset()
			name, start, given, json = "", at+1, false, nil
		case json != nil || c == '=' && (name != "" || word.Len() == 0) || c == ']' || c == '}':
			t.fail(tag, at, at+1, `unexpected "`+string(rune(c))+`"`)
		case c == '=':
			if name, given = word.String(), false; !php.IsIdentifier(name) {
				tag.Leave = `its key "` + name + `" cannot name an argument`
			}
			word.Reset()
		case c == '(' || c == '[' || c == '{':
			json, at = t.miegerJSON(tag, at)
		case c == '"' || c == '\'':
			at, given = t.miegerString(tag, at, &word), true
		default:
			var part string
			part, at = t.unescaped(at)
			word.WriteString(part)
			given = true
		}
		if tag.Err != nil {
			return open + strings.IndexByte(t.s[open:], '\n') - 1
		}
	}
	t.fail(tag, open, open+1, `this "(" is never closed`)
	return open + strings.IndexByte(t.s[open:], '\n') - 1
}

// miegerString drops line breaks and tabs, as the library does, and returns the offset of the closing quote.
func (t *text) miegerString(tag Tag, open int, word *strings.Builder) int {
	for at := open + 1; at < len(t.s); at++ {
		if t.s[at] == t.s[open] {
			return at
		} else if t.s[at] == '\n' {
			at = len(t.s) - len(strings.TrimLeft(t.s[at:], " \t\n")) - 1
		} else if t.s[at] >= ' ' {
			var part string
			part, at = t.unescaped(at)
			word.WriteString(part)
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
	} else if start == open {
		return value, start + length - 1
	}
	closer, _ := t.trim(start+length, len(t.s))
	if !strings.HasPrefix(t.s[closer:], ")") {
		t.fail(tag, open, open+1, `this "(" is never closed`)
	}
	return value, closer
}
