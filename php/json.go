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
	if err == nil && strings.TrimSpace(text[length:]) != "" {
		at := len(text) - len(strings.TrimLeft(text[length:], " \t\r\n"))
		return nil, &SyntaxError{Span{at, at + 1}, "the JSON value ends before this"}
	}
	return value, err
}

// ParseLeadingJSON reads the JSON value that starts the text, and says how long it is.
func ParseLeadingJSON(text string) (value *Value, length int, err *SyntaxError) {
	// Decoding it whole first gives the place of a fault, which reading by tokens does not.
	var raw json.RawMessage
	whole := json.NewDecoder(strings.NewReader(text))
	if cause := whole.Decode(&raw); cause != nil {
		if syntax, ok := errors.AsType[*json.SyntaxError](cause); ok {
			return nil, 0, &SyntaxError{Span{int(syntax.Offset) - 1, int(syntax.Offset)}, "malformed JSON: " + syntax.Error()}
		} else if errors.Is(cause, io.EOF) {
			return nil, 0, &SyntaxError{Span{}, "expected a JSON value"}
		}
		start := len(text) - len(strings.TrimLeft(text, " \t\r\n"))
		return nil, 0, &SyntaxError{Span{start, start + 1}, "malformed JSON: this is never closed"}
	}
	tokens := json.NewDecoder(strings.NewReader(string(raw)))
	tokens.UseNumber()
	if value = readJSON(tokens, 0); value == nil {
		return nil, 0, &SyntaxError{Span{0, 1}, "the JSON value is nested too deeply"}
	}
	return value, int(whole.InputOffset()), nil
}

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
		array := &Value{Kind: Array}
		for tokens.More() && depth < MaxNesting {
			var item Item
			if token == '{' {
				item.Key = readJSON(tokens, depth)
			}
			if item.Value = readJSON(tokens, depth+1); item.Value == nil {
				return nil
			}
			array.Items = append(array.Items, item)
		}
		if _, _ = tokens.Token(); depth < MaxNesting {
			return array
		}
		return nil
	}
	return &Value{Kind: Null}
}

// JSON returns the value as JSON, if it holds only what JSON can say.
func (v *Value) JSON() (string, bool) {
	switch v.Kind {
	case Null, Bool, Int:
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
		var items []string
		for _, item := range v.Items {
			text, ok := item.Value.JSON()
			if !ok || !v.IsList() && (item.Key == nil || item.Key.Kind != String) {
				return "", false
			} else if item.Key != nil {
				key, _ := item.Key.JSON()
				text = key + ": " + text
			}
			items = append(items, text)
		}
		if v.IsList() {
			return "[" + strings.Join(items, ", ") + "]", true
		}
		return "{" + strings.Join(items, ", ") + "}", true
	}
	return "", false
}
