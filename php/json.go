package php

import (
	"encoding/json"
	"errors"
	"io"
	"math"
	"strconv"
	"strings"
)

// ParseJSON returns the value that json_decode gives for arrays. The error's span is relative to the text.
func ParseJSON(text string) (*Value, *SyntaxError) {
	value, length, err := ParseLeadingJSON(text)
	if err != nil {
		return nil, err
	}
	if strings.TrimSpace(text[length:]) != "" {
		at := afterJSONSpace(text, length)
		return nil, &SyntaxError{Span{at, at + 1}, "the JSON value ends before this"}
	}
	return value, nil
}

func afterJSONSpace(text string, from int) int {
	return len(text) - len(strings.TrimLeft(text[from:], " \t\r\n"))
}

// ParseLeadingJSON reads the JSON value that starts the text, and says how long it is.
func ParseLeadingJSON(text string) (value *Value, length int, err *SyntaxError) {
	// Decoding it whole first gives the place of a fault, which reading by tokens does not.
	var raw json.RawMessage
	whole := json.NewDecoder(strings.NewReader(text))
	if err := whole.Decode(&raw); err != nil {
		return nil, 0, jsonFault(text, err)
	}
	tokens := json.NewDecoder(strings.NewReader(string(raw)))
	tokens.UseNumber()
	value = readJSON(tokens, 0)
	if value == nil {
		return nil, 0, &SyntaxError{Span{0, 1}, "the JSON value is nested too deeply"}
	}
	return value, int(whole.InputOffset()), nil
}

// jsonFault gives the decoder's error a place in the text.
func jsonFault(text string, cause error) *SyntaxError {
	if syntax, ok := errors.AsType[*json.SyntaxError](cause); ok {
		end := int(syntax.Offset)
		return &SyntaxError{Span{end - 1, end}, "malformed JSON: " + syntax.Error()}
	}
	if errors.Is(cause, io.EOF) {
		return &SyntaxError{Span{}, "expected a JSON value"}
	}
	start := afterJSONSpace(text, 0)
	return &SyntaxError{Span{start, start + 1}, "malformed JSON: this is never closed"}
}

// readJSON reads one value from text that is known to be valid. It returns nil if the value nests too deeply.
func readJSON(tokens *json.Decoder, depth int) *Value {
	token, _ := tokens.Token()
	switch token := token.(type) {
	case bool:
		return NewBool(token)
	case string:
		return NewString(token)
	case json.Number:
		if whole, err := strconv.ParseInt(string(token), 10, 64); err == nil {
			return &Value{Kind: Int, Int: whole}
		}
		number, _ := strconv.ParseFloat(string(token), 64)
		return NewFloat(number)
	case json.Delim:
		return readJSONItems(tokens, token, depth)
	}
	return &Value{Kind: Null}
}

// readJSONItems reads the rest of an array or an object. Reading by tokens keeps the order of the keys.
func readJSONItems(tokens *json.Decoder, opener json.Delim, depth int) *Value {
	if depth >= MaxNesting {
		return nil
	}
	array := &Value{Kind: Array}
	for tokens.More() {
		var item Item
		if opener == '{' {
			item.Key = readJSON(tokens, depth)
		}
		item.Value = readJSON(tokens, depth+1)
		if item.Value == nil {
			return nil
		}
		array.Items = append(array.Items, item)
	}
	_, _ = tokens.Token() // the closing bracket
	return array
}

// JSON returns the value as JSON, if it holds only what JSON can say.
func (v *Value) JSON() (string, bool) {
	switch v.Kind {
	case Null, Bool, Int:
		// String writes the lowest integer as PHP_INT_MIN, which is not JSON.
		return v.String(), v.Int != math.MinInt64
	case Float:
		return NewFloat(v.Float).Text, true
	case String:
		var out strings.Builder
		encoder := json.NewEncoder(&out)
		encoder.SetEscapeHTML(false)
		err := encoder.Encode(v.Text)
		return strings.TrimSpace(out.String()), err == nil
	case Array:
		if v.IsList() {
			return jsonArray(v.Items)
		}
		return jsonObject(v.Items)
	}
	return "", false
}

func jsonArray(items []Item) (string, bool) {
	var elements []string
	for _, item := range items {
		text, ok := item.Value.JSON()
		if !ok {
			return "", false
		}
		elements = append(elements, text)
	}
	return "[" + strings.Join(elements, ", ") + "]", true
}

// jsonObject needs a string as the key of every item, so ['a' => 1, 2] has no JSON form.
func jsonObject(items []Item) (string, bool) {
	var members []string
	for _, item := range items {
		if item.Key == nil || item.Key.Kind != String {
			return "", false
		}
		text, ok := item.Value.JSON()
		if !ok {
			return "", false
		}
		key, _ := item.Key.JSON()
		members = append(members, key+": "+text)
	}
	return "{" + strings.Join(members, ", ") + "}", true
}
