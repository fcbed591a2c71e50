package dialect

import (
	"strings"

	"github.com/annolint/annolint/php"
)

// mindplay reads mindplay/annotations. A tag opens its line or follows another's parentheses.
func (t *text) mindplay(skip func(string) bool) (tags []Tag) {
	for at := 0; at < len(t.s); at++ {
		if isBlank(t.s[at]) {
			continue
		}
		nameEnd, lineEnd := t.skipWhile(at+1, `-\`), at+strings.IndexByte(t.s[at:], '\n')
		if t.s[at] != '@' || nameEnd == at+1 || strings.IndexByte(" (\n", t.s[nameEnd]) < 0 || skip(t.s[at+1:nameEnd]) {
			at = lineEnd
			continue
		}
		tag, end := t.newTag(at, nameEnd), lineEnd
		if start, stop := t.trim(nameEnd, lineEnd); t.s[nameEnd] == '(' {
			end = t.mindplayArguments(tag, nameEnd)
			tag.Span = t.span(at, end+1)
		} else if start < stop {
			tag.FreeText, tag.Span = true, t.span(at, stop)
			t.add(tag, "", php.NewString(t.s[start:stop]), start, stop)
		}
		tags, at = append(tags, tag), end
	}
	return tags
}

// mindplayArguments returns the offset of the closing parenthesis. As in the library, those in strings count too.
func (t *text) mindplayArguments(tag Tag, open int) int {
	end := open + 1
	for depth := 1; end < len(t.s); end++ {
		if t.s[end] == '(' {
			depth++
		} else if t.s[end] == ')' {
			if depth--; depth == 0 {
				break
			}
		}
	}
	if end == len(t.s) {
		t.fail(tag, open, open+1, `this "(" is never closed`)
		return end
	}
	const keyword = "array"
	shift := open - len(keyword)
	array, err := php.ParseCode(keyword + t.s[open:end+1])
	if err != nil {
		t.fail(tag, max(shift+err.Span.Start, open), shift+err.Span.End, err.Message)
		return end
	} else if array.Kind != php.Array {
		t.fail(tag, open, end+1, "expected the entries of a PHP array")
		return end
	}
	positions := 0
	for _, item := range array.Items {
		start, stop, name := shift+item.Value.Span.Start, shift+item.Value.Span.End, ""
		if item.Key == nil || item.Key.Kind == php.Int && item.Key.Int == int64(positions) {
			positions++
		} else if name = item.Key.Text; item.Key.Kind != php.String || !php.IsIdentifier(name) {
			tag.Leave = "its key " + item.Key.String() + " cannot name an argument"
		}
		item.Value.Walk(func(value *php.Value) {
			if value.Kind == php.Expression || value.Kind == php.Object {
				t.fail(tag, shift+value.Span.Start, shift+value.Span.End, "expected a constant value, or a comma before this")
			}
		})
		if tag.Err == nil {
			t.add(tag, name, item.Value, start, stop)
			added := &tag.Args[len(tag.Args)-1]
			if added.OnNewLine = array.Multiline; name != "" {
				added.NameSpan = t.span(shift+item.Key.Span.Start+1, shift+item.Key.Span.End-1)
			}
		}
	}
	return end
}
