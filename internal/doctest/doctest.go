// Package doctest compares the docs with the code that they describe. Only tests import it.
package doctest

import (
	"reflect"
	"regexp"
)

// MissingKeys returns the TOML keys of a type, at any depth, that the text does not name in backticks.
func MissingKeys[T any](text string) (missing []string) {
	for _, key := range keysOf(reflect.TypeFor[T]()) {
		if !regexp.MustCompile("`\\[*" + key + "]*`").MatchString(text) {
			missing = append(missing, key)
		}
	}
	return missing
}

func keysOf(table reflect.Type) (keys []string) {
	switch table.Kind() {
	case reflect.Slice, reflect.Pointer:
		return keysOf(table.Elem())
	case reflect.Struct:
		for field := range table.Fields() {
			key := field.Tag.Get("toml")
			if key != "" && key != "-" {
				keys = append(keys, key)
				keys = append(keys, keysOf(field.Type)...)
			} else if field.Anonymous {
				keys = append(keys, keysOf(field.Type)...)
			}
		}
	}
	return keys
}
