package dialect

import (
	"strings"

	"github.com/annolint/annolint/php"
)

// bulton reads bulton-fr/annotation. A tag opens a line after the docblock's first, and runs up to the next tag.
func (t *text) bulton(skip func(string) bool) (tags []Tag) {
	for at := t.nextBultonTag(0); at < len(t.s); at = t.nextBultonTag(at) {
		nameEnd := t.bultonNameEnd(at + 1)
		tag := t.newTag(at, nameEnd)
		if skip(tag.Name) {
			continue
		}
		start, end := t.trim(nameEnd, t.nextBultonTag(at))
		if start < end {
			tag.Span = t.span(at, end)
			t.bultonValue(tag, start, end)
		}
		tags = append(tags, tag)
	}
	return tags
}

// nextBultonTag returns the offset of the next "@" that opens a line and has a name, or the end of the text.
func (t *text) nextBultonTag(at int) int {
	for {
		found := strings.Index(t.s[at:], "\n@")
		if found < 0 {
			return len(t.s)
		}
		at += found + 1
		if t.bultonNameEnd(at+1) > at+1 {
			return at
		}
	}
}

func (t *text) bultonNameEnd(start int) int { return t.skipWhile(start, "0123456789_") }

// bultonValue reads what follows a tag's name: one value, or a list such as (name="x", size=3).
func (t *text) bultonValue(tag Tag, start, end int) {
	if t.s[start] != '(' {
		t.bultonArgument(tag, "", start, start, end)
		return
	}
	closer := end - 1
	if t.s[closer] != ')' {
		t.fail(tag, start, start+1, `this "(" must close at the end of the annotation, which runs up to the next one`)
		return
	}
	at := start + 1
	for tag.Err == nil {
		key, _ := t.trim(at, end)
		if key >= closer {
			return
		}
		equals := t.bultonNameEnd(key)
		name := t.s[key:equals]
		if !php.IsIdentifier(name) || t.s[equals] != '=' {
			t.fail(tag, key, max(equals, key+1), "expected key=value")
			return
		}
		comma := t.bultonValueEnd(equals+1, closer)
		_, valueEnd := t.trim(equals+1, comma)
		t.bultonArgument(tag, name, key, equals+1, valueEnd)
		at = comma + 1
	}
}

// bultonValueEnd finds the comma after a value. A string ends at the first comma that its quote precedes.
func (t *text) bultonValueEnd(start, limit int) int {
	first := t.s[start]
	for end := start; end < limit; end++ {
		if t.s[end] != ',' {
			continue
		}
		if !isQuote(first) {
			return end
		}
		_, trimmed := t.trim(start, end)
		if t.s[trimmed-1] == first {
			return end
		}
	}
	return limit
}

// bultonArgument adds the value in the range. Its name, if it has one, stands at the offset key.
func (t *text) bultonArgument(tag Tag, name string, key, start, end int) {
	value := t.bultonScalar(tag, start, end, name != "")
	if value == nil {
		return
	}
	t.add(tag, name, value, start, end)
	tag.Args[len(tag.Args)-1].NameSpan = t.span(key, key+len(name))
}

// bultonScalar reads the range as one value. After a fault it returns nil.
func (t *text) bultonScalar(tag Tag, start, end int, inParentheses bool) *php.Value {
	raw := t.s[start:end]
	if raw != "" && isQuote(raw[0]) {
		if len(raw) < 2 || raw[len(raw)-1] != raw[0] {
			t.fail(tag, start, start+1, "this string is never closed")
			return nil
		}
		return php.NewString(bultonString(raw[1:len(raw)-1], inParentheses))
	}
	lower := strings.ToLower(raw)
	if lower == "null" || lower == "true" || lower == "false" {
		return php.ParseValue(lower)
	}
	// The library casts anything else to a number, so an unquoted word silently becomes 0.
	number := filterNumber(raw)
	if number == nil {
		t.fail(tag, start, max(end, start+1), "expected a quoted string, a number, true, false or null")
		return nil
	}
	// Only a dot makes a float, so 1e3 and 007 are integers.
	if number.Kind == php.Float && !strings.Contains(raw, ".") {
		return &php.Value{Kind: php.Int, Int: int64(number.Float)}
	}
	return number
}

// bultonString joins lines with a blank. Between parentheses the library also loses the blanks around commas.
func bultonString(content string, inParentheses bool) string {
	content = replaceWithItsBlanks(content, "\n", " ")
	if inParentheses {
		content = replaceWithItsBlanks(content, ",", ",")
	}
	return content
}

// replaceWithItsBlanks puts glue in the place of each separator and of the blanks on both its sides.
func replaceWithItsBlanks(content, separator, glue string) string {
	parts := strings.Split(content, separator)
	for i := range parts {
		if i > 0 {
			parts[i] = strings.TrimLeft(parts[i], " \t")
		}
		if i < len(parts)-1 {
			parts[i] = strings.TrimRight(parts[i], " \t")
		}
	}
	return strings.Join(parts, glue)
}
