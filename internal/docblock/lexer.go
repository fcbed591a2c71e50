package docblock

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/annolint/annolint/php"
)

// Punctuation is its own kind: '@', '(' and so on.
type kind byte

const (
	end kind = iota
	other
	identifier
	integer
	float
	quoted
)

type token struct {
	kind kind
	php.Span
	// length is that of the token's value, by which Doctrine measures adjacency.
	// For a string that is the decoded text, so what follows a string is never glued to it.
	length int
}

// lexer yields the tokens of Doctrine's DocLexer. src ends where Doctrine's input ends.
type lexer struct {
	src string
	pos int
}

func (l *lexer) next() token {
	for l.pos < len(l.src) {
		start := l.pos
		c, size := rune(l.src[start]), 1
		if c >= utf8.RuneSelf {
			c, size = utf8.DecodeRuneInString(l.src[start:])
		}
		// U+180E is white space to PCRE, though no longer to Unicode.
		if c == ' ' || c == '*' || unicode.IsSpace(c) || c == 0x180e {
			l.pos += size
			continue
		}
		found := l.scan(start, c, size)
		length := l.pos - start
		if found == quoted {
			length = len(unquote(l.src[start:l.pos]))
		}
		return token{found, php.Span{Start: start, End: l.pos}, length}
	}
	return token{Span: php.Span{Start: len(l.src), End: len(l.src)}}
}

// scan moves over the token whose first character is c, of size bytes.
func (l *lexer) scan(start int, c rune, size int) kind {
	l.pos = start + size
	switch {
	case c == '\\' || l.letterAt(start) > 0:
		l.pos = l.identifierEnd(l.pos)
		if c == '\\' && l.pos == start+1 {
			return '\\'
		}
		// Doctrine tells a name by its first byte, which must be ASCII.
		if size > 1 {
			return other
		}
		return identifier
	case l.digitAt(start) || (c == '+' || c == '-') && l.digitAt(start+1):
		return l.number()
	case c == '"':
		l.pos = l.stringEnd(start)
		return quoted
	case strings.ContainsRune("@,(){}=:-", c):
		return kind(c)
	}
	return other
}

// letterAt returns the size of the letter or underscore at i, or 0. Doctrine
// matches [a-z] without case, which takes in the long s and the Kelvin sign.
func (l *lexer) letterAt(i int) int {
	switch {
	case i >= len(l.src):
		return 0
	case l.src[i] == '_' || 'a' <= l.src[i]|0x20 && l.src[i]|0x20 <= 'z':
		return 1
	case l.src[i] < utf8.RuneSelf:
		return 0
	case strings.HasPrefix(l.src[i:], "\u017f"):
		return 2
	case strings.HasPrefix(l.src[i:], "\u212a"):
		return 3
	}
	return 0
}

func (l *lexer) digitAt(i int) bool { return i < len(l.src) && '0' <= l.src[i] && l.src[i] <= '9' }

// identifierEnd finds the end of an identifier whose second character is at i. It runs over
// colons and backslashes, but must end in a letter that is not its first, or digits after one.
func (l *lexer) identifierEnd(i int) int {
	end := i
	afterLetter := false
	for i < len(l.src) {
		size := l.letterAt(i)
		switch {
		case size > 0:
			i += size
			afterLetter = true
		case l.digitAt(i):
			i++
		case l.src[i] == ':' || l.src[i] == '\\':
			i++
			afterLetter = false
		default:
			return end
		}
		if afterLetter {
			end = i
		}
	}
	return end
}

// number moves over the rest of a number, whose sign or first digit is already taken.
func (l *lexer) number() kind {
	found := integer
	l.skipDigits()
	dots := 0
	for l.digitAt(l.pos+1) && l.src[l.pos] == '.' {
		found = float
		dots++
		l.pos++
		l.skipDigits()
	}
	if l.pos+1 < len(l.src) && l.src[l.pos]|0x20 == 'e' {
		exponent := l.pos + 1
		if l.src[exponent] == '+' || l.src[exponent] == '-' {
			exponent++
		}
		if l.digitAt(exponent) {
			found = float
			l.pos = exponent
			l.skipDigits()
		}
	}
	// To Doctrine, 1.2.3 is one token but no number.
	if dots > 1 {
		return other
	}
	return found
}

func (l *lexer) skipDigits() {
	for l.digitAt(l.pos) {
		l.pos++
	}
}

// stringEnd treats a quote that nothing closes as an empty string of its own, as Doctrine does.
func (l *lexer) stringEnd(start int) int {
	for i := start + 1; ; i++ {
		found := strings.IndexByte(l.src[i:], '"')
		if found < 0 {
			return start + 1
		}
		i += found + 1
		// Two quotes in a row stand for one, and do not end the string.
		if !strings.HasPrefix(l.src[i:], `"`) {
			return i
		}
	}
}

func unquote(literal string) string {
	if len(literal) < 2 {
		return ""
	}
	return strings.ReplaceAll(literal[1:len(literal)-1], `""`, `"`)
}
