package config

import (
	"fmt"
	"maps"
	"slices"

	"github.com/annolint/annolint/php"
)

// Policy is a lint rule that needs no code. docs/plugins.md describes each key.
type Policy struct {
	ID       string `toml:"id"`
	Message  string `toml:"message"`
	Severity string `toml:"severity"`

	// What it applies to.
	On         Names `toml:"on"`
	Has        Names `toml:"has"`
	Implements Names `toml:"implements"`
	Extends    Names `toml:"extends"`

	// What it asks for.
	Require Names `toml:"require"`
	// OwnOnly stops a companion on the class from counting for its members.
	OwnOnly  bool     `toml:"own-only"`
	Forbid   Names    `toml:"forbid"`
	Argument string   `toml:"argument"`
	Optional bool     `toml:"optional"`
	Matches  string   `toml:"matches"`
	OneOf    []Option `toml:"one-of"`
}

// Names is a list of strings, of which a single one needs no brackets.
type Names []string

// UnmarshalTOML implements toml.Unmarshaler.
func (n *Names) UnmarshalTOML(data any) error {
	value, err := optionValue(data)
	if err != nil {
		return err
	}
	for _, element := range value.Elements() {
		if element.Kind != php.String {
			return fmt.Errorf("expected a string or a list of strings, found %s", value)
		}
		*n = append(*n, element.Text)
	}
	return nil
}

// Option is a TOML value as the PHP value that it corresponds to.
type Option struct{ *php.Value }

// UnmarshalTOML implements toml.Unmarshaler.
func (o *Option) UnmarshalTOML(data any) (err error) {
	o.Value, err = optionValue(data)
	return err
}

// optionValue converts what the TOML decoder gives. Of its types only dates have no PHP value.
func optionValue(data any) (*php.Value, error) {
	switch data := data.(type) {
	case string:
		return php.NewString(data), nil
	case bool:
		return php.NewBool(data), nil
	case int64:
		return &php.Value{Kind: php.Int, Int: data}, nil
	case float64:
		return php.NewFloat(data), nil
	case []any:
		return optionList(data)
	case []map[string]any:
		return optionList(data)
	case map[string]any:
		return optionTable(data)
	}
	return nil, fmt.Errorf("%v is a date; write it as a string", data)
}

// optionList converts the elements that it can, and returns the error of the last one that it cannot.
func optionList[T any](elements []T) (list *php.Value, lastErr error) {
	list = php.NewList()
	for _, element := range elements {
		value, err := optionValue(element)
		if err != nil {
			lastErr = err
			continue
		}
		list.Items = append(list.Items, php.Item{Value: value})
	}
	return list, lastErr
}

// optionTable is optionList for a table. It sorts the keys, because the decoder does not keep their order.
func optionTable(table map[string]any) (array *php.Value, lastErr error) {
	array = &php.Value{Kind: php.Array}
	for _, key := range slices.Sorted(maps.Keys(table)) {
		value, err := optionValue(table[key])
		if err != nil {
			lastErr = err
			continue
		}
		array.Items = append(array.Items, php.Item{Key: php.NewString(key), Value: value})
	}
	return array, lastErr
}
