package dialect

import (
	"strings"

	"github.com/annolint/annolint/php"
)

// bulton reads bulton-fr/annotation. A tag opens a line after the docblock's first, and runs up to the next tag.
func (t *text) bulton(skip func(string) bool) (tags []Tag) {
	nextTag := func(from int) int {
		for {
			found := strings.Index(t.s[from:], "\n@")
			if found < 0 {
				return len(t.s)
			} else if from += found + 1; t.skipWhile(from+1, "0123456789_") > from+1 {
				return from
			}
		}
	}
	for at := nextTag(0); at < len(t.s); at = nextTag(at) {
		nameEnd := t.skipWhile(at+1, "0123456789_")
		tag := t.newTag(at, nameEnd)
		if skip(tag.Name) {
			continue
		}
		if start, end := t.trim(nameEnd, nextTag(at)); start < end {
			tag.Span = t.span(at, end)
			t.bultonValue(tag, start, end)
		}
		tags = append(tags, tag)
	}
	return tags
}

func (t *text) bultonValue(tag Tag, start, end int) {
	if t.s[start] != '(' {
		t.bultonScalar(tag, "", start, start, end)
		return
	} else if t.s[end-1] != ')' {
		t.fail(tag, start, start+1, `this "(" must close at the end of the annotation, which runs up to the next one`)
		return
	}
	for at := start + 1; tag.Err == nil; at++ {
		if at, _ = t.trim(at, end); at >= end-1 {
			return
		}
		equals := t.skipWhile(at, "0123456789_")
		if name := t.s[at:equals]; !php.IsIdentifier(name) || t.s[equals] != '=' {
			t.fail(tag, at, max(equals, at+1), "expected key=value")
		} else {
			stop := t.bultonValueEnd(equals+1, end-1)
			_, trimmed := t.trim(equals+1, stop)
			t.bultonScalar(tag, name, at, equals+1, trimmed)
			at = stop
		}
	}
}

// bultonValueEnd finds the comma after a value. A string ends at the first comma that its quote precedes.
func (t *text) bultonValueEnd(start, limit int) int {
	quote := t.s[start]
	for end := start; end < limit; end++ {
		if t.s[end] != ',' {
			continue
		} else if _, last := t.trim(start, end); quote != '"' && quote != '\'' || t.s[last-1] == quote {
			return end
		}
	}
	return limit
}

func (t *text) bultonScalar(tag Tag, name string, key, start, end int) {
	raw := t.s[start:end]
	var value *php.Value
	switch lower := strings.ToLower(raw); {
	case raw != "" && (raw[0] == '"' || raw[0] == '\''):
		if len(raw) < 2 || raw[len(raw)-1] != raw[0] {
			t.fail(tag, start, start+1, "this string is never closed")
			return
		}
		value = php.NewString(bultonString(raw[1:len(raw)-1], name != ""))
	case lower == "null" || lower == "true" || lower == "false":
		value = php.ParseValue(lower)
	default:
		// The library casts anything else to a number, so an unquoted word silently becomes 0.
		if value = filterNumber(raw); value == nil {
			t.fail(tag, start, max(end, start+1), "expected a quoted string, a number, true, false or null")
			return
		} else if value.Kind == php.Float && !strings.Contains(raw, ".") {
			value = &php.Value{Kind: php.Int, Int: int64(value.Float)}
		}
	}
	t.add(tag, name, value, start, end)
	tag.Args[len(tag.Args)-1].NameSpan = t.span(key, key+len(name))
}

// bultonString joins lines with a blank. Between parentheses the library also loses the blanks around commas.
func bultonString(content string, inParentheses bool) string {
	join := func(text, separator, glue string) string {
		parts := strings.Split(text, separator)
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
	if content = join(content, "\n", " "); inParentheses {
		return join(content, ",", ",")
	}
	return content
}
