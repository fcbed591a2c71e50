// Package tomlfile decodes TOML strictly, with a line in every error.
package tomlfile

import (
	"errors"
	"fmt"
	"reflect"
	"regexp"
	"strings"

	"github.com/BurntSushi/toml"

	"github.com/annolint/annolint/internal/suggest"
)

// File is the text of a TOML file and the name that errors give it.
type File struct{ Path, Text string }

// Decode fills in target. A key that target has no field for is an error.
func Decode[T any](file File, target *T) error {
	meta, err := toml.Decode(file.Text, target)
	if parseError, ok := errors.AsType[toml.ParseError](err); ok {
		return fmt.Errorf("%s:%d: %s", file.Path, parseError.Position.Line, parseError.Message)
	} else if err != nil {
		typeError := regexp.MustCompile(`^toml: line (\d+) \(last key ("[^"]*")\): `)
		if typeError.MatchString(err.Error()) {
			return errors.New(file.Path + ":" + typeError.ReplaceAllString(err.Error(), "$1: key $2: "))
		}
		return fmt.Errorf("%s: %w", file.Path, err)
	}
	if unknown := meta.Undecoded(); len(unknown) > 0 {
		key := unknown[0]
		nearest := nearestKey(reflect.TypeFor[T](), key)
		return fmt.Errorf("%s:%d: unknown key %q; %s", file.Path, file.keyLine(key), strings.Join(key, "."), suggest.Question(nearest))
	}
	return nil
}

// Errorf returns an error at the first line that holds the text.
func (f File) Errorf(text, format string, args ...any) error {
	return fmt.Errorf("%s: %s", f.Place(text), fmt.Sprintf(format, args...))
}

// Place returns the path and the number of the first line that holds the text.
func (f File) Place(text string) string {
	for _, form := range []string{`"` + text + `"`, "'" + text + "'", strings.ReplaceAll(text, `\`, `\\`), text} {
		if found := f.lineAfter(0, func(line string) bool { return strings.Contains(line, form) }); found > 0 {
			return fmt.Sprintf("%s:%d", f.Path, found)
		}
	}
	return f.Path + ":1"
}

// lineAfter returns the number of the first matching line past skip lines, comments aside, or 0.
func (f File) lineAfter(skip int, matches func(string) bool) int {
	for i, line := range strings.Split(f.Text, "\n") {
		if i >= skip && !strings.HasPrefix(strings.TrimSpace(line), "#") && matches(line) {
			return i + 1
		}
	}
	return 0
}

// keyLine finds each part of the key in turn, since the decoder keeps no positions.
func (f File) keyLine(key toml.Key) int {
	number := 1
	for _, part := range key {
		asKey := regexp.MustCompile(`(^|[\s\[{,."'])` + regexp.QuoteMeta(strings.ToValidUTF8(part, "")) + `["']?\s*[=.\]]`)
		number = max(number, f.lineAfter(number-1, asKey.MatchString))
	}
	return number
}

// nearestKey prefers the same key in another table, then the most similar key of its own table.
func nearestKey(root reflect.Type, key toml.Key) string {
	table, last := strings.Join(key[:len(key)-1], "."), key[len(key)-1]
	var siblings []string
	for _, known := range keysOf(root, "") {
		dot := strings.LastIndexByte(known, '.')
		if known[dot+1:] == last {
			return known
		} else if known[:max(dot, 0)] == table {
			siblings = append(siblings, known)
		}
	}
	if len(siblings) == 0 {
		siblings = keysOf(root, "")
	}
	return suggest.Nearest(strings.Join(key, "."), siblings)
}

func keysOf(table reflect.Type, prefix string) (keys []string) {
	for table.Kind() == reflect.Slice || table.Kind() == reflect.Pointer {
		table = table.Elem()
	}
	if table.Kind() != reflect.Struct {
		return nil
	}
	for field := range table.Fields() {
		if name := field.Tag.Get("toml"); field.Anonymous {
			keys = append(keys, keysOf(field.Type, prefix)...)
		} else if name != "" && name != "-" {
			keys = append(append(keys, prefix+name), keysOf(field.Type, prefix+name+".")...)
		}
	}
	return keys
}
