package tomlfile

import (
	"encoding"
	"fmt"
	"reflect"
	"strconv"
	"strings"

	"github.com/BurntSushi/toml"
)

// number is the place of an unquoted word such as 2.10 in a file's text.
type number struct{ start, end int }

// marker starts the string that stands in for a number while its key is looked for.
const marker = "annolint-number-"

// quoteVersions returns the file's text with quotes around each number that the target reads as a version.
// TOML would make 2.1 of 2.10, and the decoder would pass that on as "2.100000".
func (f File) quoteVersions(target reflect.Type) (string, error) {
	numbers := dottedNumbers(f.Text)
	if len(numbers) == 0 {
		return f.Text, nil
	}
	types := f.typesOf(numbers, target)
	var err error
	text := replace(f.Text, numbers, func(i int, written string) string {
		isVersion := types[i] != nil && reflect.PointerTo(types[i]).Implements(textUnmarshaler)
		isString := types[i] != nil && types[i].Kind() == reflect.String
		if isVersion && isDecimal(written) {
			return strconv.Quote(written)
		}
		if (isVersion || isString) && err == nil {
			line := 1 + strings.Count(f.Text[:numbers[i].start], "\n")
			err = fmt.Errorf("%s:%d: %s needs quotes; write %q", f.Path, line, written, written)
		}
		return written
	})
	return text, err
}

var textUnmarshaler = reflect.TypeFor[encoding.TextUnmarshaler]()

// isDecimal accepts 2.10, and neither 2.7.1, which is not TOML, nor 2.1e1.
func isDecimal(word string) bool {
	return strings.Trim(word, "0123456789") == "."
}

// typesOf returns the type that each number would be decoded into, or nil where there is none.
// The decoder keeps no positions, so it reads a copy in which each number is a string that holds its index.
func (f File) typesOf(numbers []number, target reflect.Type) []reflect.Type {
	types := make([]reflect.Type, len(numbers))
	marked := replace(f.Text, numbers, func(i int, _ string) string { return strconv.Quote(marker + strconv.Itoa(i)) })
	var document map[string]any
	if _, err := toml.Decode(marked, &document); err == nil {
		noteTypes(document, target, types)
	}
	return types
}

func noteTypes(value any, target reflect.Type, types []reflect.Type) {
	if target == nil {
		return
	}
	for target.Kind() == reflect.Pointer {
		target = target.Elem()
	}
	switch value := value.(type) {
	case string:
		digits, isMarked := strings.CutPrefix(value, marker)
		index, err := strconv.ParseUint(digits, 10, 0)
		if isMarked && err == nil && index < uint64(len(types)) {
			types[index] = target
		}
	case map[string]any:
		for key, member := range value {
			noteTypes(member, memberType(target, key), types)
		}
	case []map[string]any:
		for _, element := range value {
			noteTypes(element, elementType(target), types)
		}
	case []any:
		for _, element := range value {
			noteTypes(element, elementType(target), types)
		}
	}
}

func memberType(table reflect.Type, key string) reflect.Type {
	if table.Kind() == reflect.Map {
		return table.Elem()
	}
	if table.Kind() != reflect.Struct {
		return nil
	}
	for _, field := range reflect.VisibleFields(table) {
		// The decoder ignores case too.
		if strings.EqualFold(field.Tag.Get("toml"), key) {
			return field.Type
		}
	}
	return nil
}

func elementType(list reflect.Type) reflect.Type {
	if list.Kind() == reflect.Slice {
		return list.Elem()
	}
	return nil
}

func replace(text string, numbers []number, with func(i int, written string) string) string {
	var out strings.Builder
	done := 0
	for i, n := range numbers {
		out.WriteString(text[done:n.start])
		out.WriteString(with(i, text[n.start:n.end]))
		done = n.end
	}
	return out.String() + text[done:]
}

// dottedNumbers finds the words outside strings and comments that start like a number and have a dot.
func dottedNumbers(text string) (numbers []number) {
	for start := 0; start < len(text); {
		token := text[start : start+tokenLength(text[start:])]
		startsAsNumber := strings.IndexByte("0123456789+-", token[0]) >= 0
		if startsAsNumber && strings.Contains(token, ".") {
			numbers = append(numbers, number{start, start + len(token)})
		}
		start += len(token)
	}
	return numbers
}

// tokenLength measures the comment, string, word or single character that the text starts with.
func tokenLength(text string) int {
	if text[0] == '"' || text[0] == '\'' {
		return stringLength(text)
	}
	ends := " \t\r\n=,[]{}#\"'"
	if text[0] == '#' {
		ends = "\n"
	}
	length := strings.IndexAny(text, ends)
	if length < 0 {
		return len(text)
	}
	return max(length, 1)
}

func stringLength(text string) int {
	quote := text[:1]
	if strings.HasPrefix(text, `"""`) || strings.HasPrefix(text, "'''") {
		quote = text[:3]
	}
	for i := len(quote); i < len(text); i++ {
		if text[i] == '\\' && quote[0] == '"' {
			i++
			continue
		}
		if strings.HasPrefix(text[i:], quote) {
			// A string of several lines may end in quotes of its own.
			return len(text) - len(strings.TrimLeft(text[i:], quote))
		}
	}
	return len(text)
}
