package php

import (
	"strconv"
	"strings"
	"unicode/utf8"
)

var singleQuoteEscapes = strings.NewReplacer(`\\`, `\`, `\'`, `'`)

// decodeString returns the value of a string token, unless it interpolates.
func decodeString(literal string) (string, bool) {
	literal = strings.TrimLeft(literal, "bB")
	switch literal[0] {
	case '\'':
		return singleQuoteEscapes.Replace(literal[1 : len(literal)-1]), true
	case '"':
		return decodeEscapes(literal[1:len(literal)-1], true)
	case '`':
		return "", false // a shell command
	}
	return decodeHeredoc(literal)
}

// decodeHeredoc takes the indentation of the closing label off every line, as PHP does since 7.3.
func decodeHeredoc(literal string) (string, bool) {
	lexer := Lexer{src: literal}
	label, nowdoc, start := lexer.heredocHead(0)
	body := literal[start : len(literal)-len(label)]
	text := strings.TrimRight(body, " \t")
	indentation := len(body) - len(text)
	// The line end before the label is not part of the value.
	text = strings.TrimSuffix(text, "\n")
	text = strings.TrimSuffix(text, "\r")
	lines := strings.SplitAfter(text, "\n")
	for i, line := range lines {
		blanks := len(line) - len(strings.TrimLeft(line, " \t"))
		lines[i] = line[min(blanks, indentation):]
	}
	text = strings.Join(lines, "")
	if nowdoc {
		return text, true
	}
	return decodeEscapes(text, false)
}

// decodeEscapes decodes the inside of double quotes or, if quoted is false, of a heredoc.
func decodeEscapes(text string, quoted bool) (string, bool) {
	var out []byte
	for i := 0; i < len(text); i++ {
		c := text[i]
		rest := text[i+1:]
		switch {
		case rest == "":
			out = append(out, c)
		case opensInterpolation(c, rest[0]):
			return "", false
		case c == '\\':
			var length int
			out, length = appendEscape(out, rest, quoted)
			i += length
		default:
			out = append(out, c)
		}
	}
	return string(out), true
}

// opensInterpolation reports whether the two bytes start "$a", "${a}" or "{$a}".
func opensInterpolation(c, next byte) bool {
	if c == '$' {
		return isNameStart(next) || next == '{'
	}
	return c == '{' && next == '$'
}

// appendEscape decodes the text after a backslash, and says how many of its bytes the escape takes.
func appendEscape(out []byte, text string, quoted bool) ([]byte, int) {
	const letters, meanings = `ntrvef\$`, "\n\t\r\v\x1b\f\\$"
	first := text[0]
	if i := strings.IndexByte(letters, first); i >= 0 {
		return append(out, meanings[i]), 1
	}
	switch first {
	case '"':
		// A quote needs no escape in a heredoc, so the backslash stays there.
		if quoted {
			return append(out, '"'), 1
		}
	case 'x':
		code, digits := leadingNumber(text[1:], 16, 2)
		if digits > 0 {
			return append(out, byte(code)), len("x") + digits
		}
	case 'u':
		code, digits := leadingNumber(strings.TrimPrefix(text, "u{"), 16, 8)
		if digits > 0 {
			return utf8.AppendRune(out, rune(code)), len("u{}") + digits
		}
	default:
		code, digits := leadingNumber(text, 8, 3)
		if digits > 0 {
			return append(out, byte(code)), digits
		}
	}
	// PHP keeps an unknown escape, such as \d, as it is written.
	return append(out, '\\', first), 1
}

// leadingNumber reads at most limit digits of a base and says how many there were.
func leadingNumber(text string, base, limit int) (value uint64, length int) {
	for length = min(limit, len(text)); length > 0; length-- {
		if value, err := strconv.ParseUint(text[:length], base, 64); err == nil {
			return value, length
		}
	}
	return 0, 0
}
