package php

import (
	"iter"
	"strings"
)

// Interpolated yields the tokens of the code inside a string token, such as those of {$row[Key::NAME]}.
// Strings in that code are followed by their own inner tokens.
func (f *File) Interpolated(token Token) iter.Seq[Token] {
	return func(yield func(Token) bool) { interpolated(f.Source, token, yield) }
}

// interpolated returns false once yield has.
func interpolated(source string, token Token, yield func(Token) bool) bool {
	if token.Kind != TokenString {
		return true
	}
	l := Lexer{src: source[:token.End]}
	start := token.End - len(strings.TrimLeft(source[token.Start:token.End], "bB"))
	_, isNowdoc, _ := l.heredocHead(start)
	if isNowdoc || source[start] == '\'' {
		return true
	}
	for i := start; 0 <= i && i < token.End; {
		if source[i] == '\\' {
			i += 2
			continue
		}
		end := l.afterInterpolation(i)
		if end > i+1 {
			code := Lexer{src: source[:end], pos: i + strings.IndexByte(source[i:], '{'), inCode: true}
			for inner := code.Next(); inner.Kind != TokenEOF; inner = code.Next() {
				if !yield(inner) || !interpolated(source, inner, yield) {
					return false
				}
			}
		}
		i = end
	}
	return true
}

// quotedEnd returns the offset after the string that opens at start, or -1.
func (l *Lexer) quotedEnd(start int) int {
	quote := l.src[start]
	// An interpolation that never closes makes i negative.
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
	pair := l.src[i:min(i+2, len(l.src))]
	if pair != "{$" && pair != "${" {
		return i + 1
	}
	if l.depth >= MaxNesting {
		l.tooDeep = true
		return -1
	}
	// The braces hold code, whose own strings may hold quotes and braces: "{$a["}"]}".
	brace := i + strings.IndexByte(pair, '{')
	inner := Lexer{src: l.src, pos: brace + 1, inCode: true, depth: l.depth + 1}
	for open := 1; open > 0; {
		token := inner.Next()
		switch {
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

// heredocHead reads the "<<<LABEL" line at start, and gives the offset of the
// next line as body. The label is empty if no heredoc opens there.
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
	body = l.afterLineEnd(end)
	endsLine := body > end
	if !endsLine || !isNameStart(l.at(i)) {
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
	lineStart := true
	for 0 <= i && i < len(l.src) {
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
			// A line end is never escaped, so the label may still follow it.
			i += 2
		case c == '{' || c == '$':
			i = l.afterInterpolation(i)
		default:
			i++
		}
	}
	return -1, true
}
