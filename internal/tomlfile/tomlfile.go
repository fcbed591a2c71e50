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
// A version without quotes, such as 2.10, is read as it is written.
func Decode[T any](file File, target *T) error {
	text, err := file.quoteVersions(reflect.TypeFor[T]())
	if err != nil {
		return err
	}
	meta, err := toml.Decode(text, target)
	if err != nil {
		return file.locate(err)
	}
	unknown := meta.Undecoded()
	if len(unknown) == 0 {
		return nil
	}
	key := unknown[0]
	question := suggest.Question(nearestKey(reflect.TypeFor[T](), key))
	return fmt.Errorf("%s:%d: unknown key %q; %s", file.Path, file.keyLine(key), strings.Join(key, "."), question)
}

// locate starts an error of the decoder with the path and the line.
func (f File) locate(err error) error {
	if parseError, ok := errors.AsType[toml.ParseError](err); ok {
		return fmt.Errorf("%s:%d: %s", f.Path, parseError.Position.Line, parseError.Message)
	}
	// An error about a value's type has its line only in its text.
	typeError := regexp.MustCompile(`^toml: line (\d+) \(last key ("[^"]*")\): `)
	if typeError.MatchString(err.Error()) {
		return errors.New(f.Path + ":" + typeError.ReplaceAllString(err.Error(), "$1: key $2: "))
	}
	return fmt.Errorf("%s: %w", f.Path, err)
}

// Errorf returns an error at the first line that holds the text.
func (f File) Errorf(text, format string, args ...any) error {
	return fmt.Errorf("%s: %s", f.Place(text), fmt.Sprintf(format, args...))
}

// Place returns the path and the number of the first line that holds the text.
func (f File) Place(text string) string {
	// The quoted forms come first, because the bare text may be a part of another value.
	for _, form := range []string{`"` + text + `"`, "'" + text + "'", strings.ReplaceAll(text, `\`, `\\`), text} {
		found := f.lineAfter(0, func(line string) bool { return strings.Contains(line, form) })
		if found > 0 {
			return fmt.Sprintf("%s:%d", f.Path, found)
		}
	}
	return f.Path + ":1"
}

// lineAfter returns the number of the first matching line past skip lines, comments aside, or 0.
func (f File) lineAfter(skip int, matches func(string) bool) int {
	for i, line := range strings.Split(f.Text, "\n") {
		isComment := strings.HasPrefix(strings.TrimSpace(line), "#")
		if i >= skip && !isComment && matches(line) {
			return i + 1
		}
	}
	return 0
}

// keyLine finds each part of the key in turn, since the decoder keeps no positions.
func (f File) keyLine(key toml.Key) int {
	number := 1
	for _, part := range key {
		name := regexp.QuoteMeta(strings.ToValidUTF8(part, ""))
		asKey := regexp.MustCompile(`(^|[\s\[{,."'])` + name + `["']?\s*[=.\]]`)
		number = max(number, f.lineAfter(number-1, asKey.MatchString))
	}
	return number
}

// nearestKey prefers the same key in another table, then the most similar key of its own table.
func nearestKey(root reflect.Type, key toml.Key) string {
	table := strings.Join(key[:len(key)-1], ".")
	last := key[len(key)-1]
	var siblings []string
	for _, known := range keysOf(root, "") {
		dot := strings.LastIndexByte(known, '.')
		if known[dot+1:] == last {
			return known
		}
		if known[:max(dot, 0)] == table {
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
		if field.Anonymous {
			keys = append(keys, keysOf(field.Type, prefix)...)
			continue
		}
		name := field.Tag.Get("toml")
		if name != "" && name != "-" {
			keys = append(keys, prefix+name)
			keys = append(keys, keysOf(field.Type, prefix+name+".")...)
		}
	}
	return keys
}
