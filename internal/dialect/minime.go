package dialect

import (
	"strings"

	"github.com/annolint/annolint/php"
)

// minime reads minime/annotations. Tags start at the first line that opens with one,
// and a value runs up to the next "@" after a blank.
func (t *text) minime(skip func(string) bool) (tags []Tag) {
	started := false
	for at := 0; at < len(t.s); at++ {
		if t.s[at] != '@' {
			continue
		}
		if !started && !t.opensLine(at) {
			continue
		}
		started = true
		nameEnd := t.skipWhile(at+1, `0123456789_-.\`)
		// A name may hold digits and dots, but cannot start with one.
		if nameEnd == at+1 || isOneOf(t.s[at+1], "0123456789.") {
			continue
		}
		tag := t.newTag(at, nameEnd)
		end := t.minimeValueEnd(nameEnd)
		if !skip(strings.TrimPrefix(tag.Name, `\`)) {
			start, stop := t.trim(nameEnd, end)
			if start < stop {
				tag.Span = t.span(at, stop)
			}
			tags = append(tags, t.minimeValue(tag, start, stop))
		}
		at = end
	}
	return tags
}

// minimeValueEnd returns the offset of the blank before the next "@", or the end of the text.
func (t *text) minimeValueEnd(start int) int {
	for at := start; at < len(t.s); at++ {
		if isBlank(t.s[at]) && strings.HasPrefix(t.s[at+1:], "@") {
			return at
		}
	}
	return len(t.s)
}

// minimeType returns the word that forces a value's type, such as "string" in "@a string 15", or "".
func (t *text) minimeType(start, end int) string {
	for _, word := range []string{"integer", "string", "float", "json", "->"} {
		rest, ok := strings.CutPrefix(t.s[start:end], word)
		if ok && rest != "" && isBlank(rest[0]) {
			return word
		}
	}
	return ""
}

// minimeValue returns the tag with the arguments that the range gives it.
func (t *text) minimeValue(tag Tag, start, end int) Tag {
	forced := t.minimeType(start, end)
	start, end = t.trim(start+len(forced), end)
	raw := t.s[start:end]
	var value *php.Value
	switch forced {
	case "string":
		value = php.NewString(raw)
	case "integer":
		value = filterNumber(raw)
		if value == nil || value.Kind != php.Int {
			t.fail(tag, start, end, "the value is not an integer")
		}
	case "float":
		number := filterNumber(raw)
		if number == nil {
			t.fail(tag, start, end, "the value is not a number")
			return tag
		}
		value = php.NewFloat(number.Float)
	case "json":
		value = t.json(tag, start, end)
	case "->":
		tag.Builds = true
		t.minimeObject(tag, start, end)
		return tag
	default:
		value = inferred(raw)
	}
	if tag.Err == nil {
		t.add(tag, "", value, start, end)
	}
	return tag
}

// inferred reads a value without a forced type. A tag with no value at all, such as "@get", is true.
func inferred(raw string) *php.Value {
	if raw == "" {
		return php.NewBool(true)
	}
	if value, err := php.ParseJSON(raw); err == nil {
		return value
	}
	// JSON rejects some numbers that PHP takes, such as +15 and .5.
	if number := filterNumber(raw); number != nil {
		return number
	}
	return php.NewString(raw)
}

// minimeObject reads a list of constructor arguments, or a map from methods to their arguments.
func (t *text) minimeObject(tag Tag, start, end int) {
	value := t.json(tag, start, end)
	if value == nil {
		return
	}
	if value.Kind != php.Array {
		t.fail(tag, start, end, `"->" needs a JSON array or object`)
		return
	}
	arguments := value
	if t.s[start] == '{' {
		arguments = php.NewList()
		for _, call := range value.Items {
			if !call.Value.IsList() {
				t.fail(tag, start, end, "each key names a method, and needs an array of its arguments")
				return
			}
			if call.Key.Text == "__construct" {
				arguments = call.Value
			} else {
				tag.Leave = "it calls " + call.Key.Text + "(), and an attribute can only call the constructor"
			}
		}
	}
	for _, argument := range arguments.Elements() {
		t.add(tag, "", argument, start, end)
	}
}
