package php

import (
	"strconv"
	"strings"
	"unicode/utf8"
)

// quotedEnd returns the offset after the string that opens at start, or -1.
func (l *Lexer) quotedEnd(start int) int {
	quote := l.src[start]
	for i := start + 1; 0 <= i && i < len(l.src); {
		switch c := l.src[i]; {
		case c == quote:
			return i + 1
		case c == '\\':
			i += 2
		case (c == '{' || c == '$') && quote != '\'':
			i = l.afterInterpolation(i)
		default:
			i++
		}
	}
	return -1
}

// afterInterpolation passes over the "{$...}" or "${...}" at i, or else over one byte.
// It returns -1 when the braces do not close.
func (l *Lexer) afterInterpolation(i int) int {
	if pair := l.src[i:min(i+2, len(l.src))]; pair != "{$" && pair != "${" {
		return i + 1
	}
	if l.depth >= MaxNesting {
		l.tooDeep = true
		return -1
	}
	inner := Lexer{src: l.src, pos: i + strings.IndexByte(l.src[i:], '{') + 1, inCode: true, depth: l.depth + 1}
	for open := 1; open > 0; {
		switch token := inner.Next(); {
		case token.Kind == TokenEOF || token.Kind == TokenUnclosed:
			l.tooDeep = inner.tooDeep
			return -1
		case token.Char == '{':
			open++
		case token.Char == '}':
			open--
		}
	}
	return inner.pos
}

// heredocHead reads the "<<<LABEL" line at start.
func (l *Lexer) heredocHead(start int) (label string, nowdoc bool, body int) {
	if !strings.HasPrefix(l.src[start:], "<<<") {
		return "", false, 0
	}
	i := l.afterBlanks(start + 3)
	quote := l.at(i)
	quoted := quote == '\'' || quote == '"'
	if quoted {
		i++
	}
	end := skipName(l.src, i)
	label = l.src[i:end]
	if quoted {
		if l.at(end) != quote {
			return "", false, 0
		}
		end++
	}
	if body = l.afterLineEnd(end); body == end || !isNameStart(l.at(i)) {
		return "", false, 0
	}
	return label, quote == '\'', body
}

func (l *Lexer) afterBlanks(i int) int {
	for l.at(i) == ' ' || l.at(i) == '\t' {
		i++
	}
	return i
}

// heredocEnd reports whether a heredoc opens at start, and gives the offset after it or -1.
func (l *Lexer) heredocEnd(start int) (end int, ok bool) {
	label, nowdoc, i := l.heredocHead(start)
	if label == "" {
		return 0, false
	}
	for lineStart := true; 0 <= i && i < len(l.src); {
		if lineStart {
			i = l.afterBlanks(i)
			if strings.HasPrefix(l.src[i:], label) && !isNamePart(l.at(i+len(label))) {
				return i + len(label), true
			}
		}
		c := l.at(i)
		lineStart = c == '\n' || c == '\r'
		switch {
		case nowdoc:
			i++
		case c == '\\' && l.at(i+1) != '\n' && l.at(i+1) != '\r':
			i += 2
		case c == '{' || c == '$':
			i = l.afterInterpolation(i)
		default:
			i++
		}
	}
	return -1, true
}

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
		return "", false
	}
	lexer := Lexer{src: literal}
	label, nowdoc, start := lexer.heredocHead(0)
	body := literal[start : len(literal)-len(label)]
	text := strings.TrimRight(body, " \t")
	lines := strings.SplitAfter(strings.TrimSuffix(strings.TrimSuffix(text, "\n"), "\r"), "\n")
	for i, line := range lines {
		blanks := len(line) - len(strings.TrimLeft(line, " \t"))
		lines[i] = line[min(blanks, len(body)-len(text)):]
	}
	if nowdoc {
		return strings.Join(lines, ""), true
	}
	return decodeEscapes(strings.Join(lines, ""), false)
}

func decodeEscapes(text string, quoted bool) (string, bool) {
	var out []byte
	for i := 0; i < len(text); i++ {
		c, rest := text[i], text[i+1:]
		if rest != "" && (c == '$' && (isNameStart(rest[0]) || rest[0] == '{') || c == '{' && rest[0] == '$') {
			return "", false
		}
		if c != '\\' || rest == "" {
			out = append(out, c)
			continue
		}
		if simple := strings.IndexByte(`ntrvef\$"`, rest[0]); simple >= 0 && (quoted || rest[0] != '"') {
			out = append(out, "\n\t\r\v\x1b\f\\$\""[simple])
			i++
		} else if code, n := leadingNumber(rest, 8, 3); n > 0 {
			out = append(out, byte(code))
			i += n
		} else if code, n := leadingNumber(rest[1:], 16, 2); n > 0 && rest[0] == 'x' {
			out = append(out, byte(code))
			i += n + 1
		} else if code, n := leadingNumber(strings.TrimPrefix(rest, "u{"), 16, 8); n > 0 && rest[0] == 'u' {
			out = utf8.AppendRune(out, rune(code))
			i += n + 3
		} else {
			out = append(out, c, rest[0])
			i++
		}
	}
	return string(out), true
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

// Quote returns a PHP literal for the text: in single quotes, unless a control character needs an escape.
func Quote(text string) string {
	if strings.ContainsFunc(text, func(r rune) bool { return r < ' ' && r != '\t' && r != '\n' && r != '\r' || r == 0x7f }) {
		return QuoteOnOneLine(text)
	}
	out := []byte{'\''}
	for i := 0; i < len(text); i++ {
		c := text[i]
		// Only a backslash before a backslash or a quote is an escape; the others stay readable.
		ambiguous := c == '\\' && (i+1 == len(text) || text[i+1] == '\\' || text[i+1] == '\'' || i > 0 && text[i-1] == '\\')
		if c == '\'' || ambiguous {
			out = append(out, '\\')
		}
		out = append(out, c)
	}
	return string(append(out, '\''))
}

// QuoteOnOneLine returns a double-quoted literal that PHP 7 can pass over as part of a "#" comment.
func QuoteOnOneLine(text string) string {
	const hex = "0123456789abcdef"
	out := []byte{'"'}
	for i := 0; i < len(text); i++ {
		c := text[i]
		if simple := strings.IndexByte("\n\t\r\\$\"", c); simple >= 0 {
			out = append(out, '\\', `ntr\$"`[simple])
		} else if c < ' ' || c == 0x7f || c == '>' && i > 0 && text[i-1] == '?' {
			out = append(out, '\\', 'x', hex[c>>4], hex[c&15])
		} else {
			out = append(out, c)
		}
	}
	return string(append(out, '"'))
}
