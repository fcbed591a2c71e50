package dialect

import (
	"regexp"
	"strconv"
	"strings"
	"sync"

	"github.com/annolint/annolint/php"
)

// minime reads minime/annotations. Tags start at the first line that opens with one,
// and a value runs up to the next "@" after a blank.
func (t *text) minime(skip func(string) bool) (tags []Tag) {
	started := false
	for at := 0; at < len(t.s); at++ {
		if t.s[at] != '@' || !started && !t.opensLine(at) {
			continue
		}
		started = true
		nameEnd := t.skipWhile(at+1, `0123456789_-.\`)
		if nameEnd == at+1 || strings.IndexByte("0123456789.", t.s[at+1]) >= 0 {
			continue
		}
		end := nameEnd
		for end < len(t.s) && !(isBlank(t.s[end]) && strings.HasPrefix(t.s[end+1:], "@")) {
			end++
		}
		if tag := t.newTag(at, nameEnd); !skip(strings.TrimPrefix(tag.Name, `\`)) {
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

func (t *text) minimeValue(tag Tag, start, end int) Tag {
	forced := ""
	for _, name := range []string{"integer", "string", "float", "json", "->"} {
		if after := start + len(name); after < end && strings.HasPrefix(t.s[start:], name) && isBlank(t.s[after]) {
			forced = name
			start, end = t.trim(after, end)
			break
		}
	}
	raw := t.s[start:end]
	var value *php.Value
	switch forced {
	case "string":
		value = php.NewString(raw)
	case "integer":
		if value = filterNumber(raw); value == nil || value.Kind != php.Int {
			t.fail(tag, start, end, "the value is not an integer")
		}
	case "float":
		if value = filterNumber(raw); value == nil {
			t.fail(tag, start, end, "the value is not a number")
		} else {
			value = php.NewFloat(value.Float)
		}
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

func inferred(raw string) *php.Value {
	if raw == "" {
		return php.NewBool(true)
	} else if value, err := php.ParseJSON(raw); err == nil {
		return value
	} else if value := filterNumber(raw); value != nil {
		return value
	}
	return php.NewString(raw)
}

var decimal = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?$`) })

// filterNumber is PHP's filter_var: an integer has no leading zeros, and a float may have them.
func filterNumber(raw string) *php.Value {
	if !decimal().MatchString(raw) {
		return nil
	}
	if whole, err := strconv.ParseInt(raw, 10, 64); err == nil && strings.TrimLeft(raw, "+-") == strings.TrimPrefix(strconv.FormatInt(whole, 10), "-") {
		return &php.Value{Kind: php.Int, Int: whole, Float: float64(whole)}
	} else if number, err := strconv.ParseFloat(raw, 64); err == nil {
		return php.NewFloat(number)
	}
	return nil
}

// minimeObject reads a list of constructor arguments, or a map from methods to their arguments.
func (t *text) minimeObject(tag Tag, start, end int) {
	value := t.json(tag, start, end)
	if value == nil {
		return
	} else if value.Kind != php.Array {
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
			} else if call.Key.Text == "__construct" {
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
