package php

import "strings"

// TokenKind classifies a token.
type TokenKind uint8

// The kinds of token. Keywords are names. A string with interpolation or a
// heredoc is one token, with all the code inside it.
const (
	TokenEOF TokenKind = iota
	TokenHTML
	TokenOpenTag
	TokenCloseTag
	TokenComment
	TokenDocComment
	TokenVariable
	TokenName
	TokenNumber
	TokenString
	TokenAttribute
	TokenOperator
	// TokenUnclosed is a string or comment that runs to the end of the file.
	TokenUnclosed
)

// Token is a piece of source. White space yields none.
type Token struct {
	Kind TokenKind
	// Char is the operator if it has one character, otherwise 0.
	Char byte
	Span
}

// Lexer splits PHP source into tokens without allocating.
type Lexer struct {
	src    string
	pos    int
	inCode bool
	depth  int
	// tooDeep says that a string counts as unclosed only because it passed MaxNesting.
	tooDeep bool
}

// NewLexer returns a lexer at the start of a file.
func NewLexer(source string) Lexer { return Lexer{src: source} }

const (
	classNameStart = 1 << iota
	classDigit
	classSpace
)

// byteClasses answers the lexer's most frequent questions with one load. PHP takes every byte
// from 0x80 up for a letter. Here and elsewhere, c|0x20 is an ASCII letter in lower case.
var byteClasses = func() (classes [256]uint8) {
	for c := range classes {
		switch {
		case c >= 0x80 || c == '_' || 'a' <= c|0x20 && c|0x20 <= 'z':
			classes[c] = classNameStart
		case '0' <= c && c <= '9':
			classes[c] = classDigit
		case c == ' ' || c == '\t' || c == '\n' || c == '\r':
			classes[c] = classSpace
		}
	}
	return classes
}()

func isNameStart(c byte) bool { return byteClasses[c]&classNameStart != 0 }
func isNamePart(c byte) bool  { return byteClasses[c]&(classNameStart|classDigit) != 0 }
func isDigit(c byte) bool     { return byteClasses[c]&classDigit != 0 }
func isSpace(c byte) bool     { return byteClasses[c]&classSpace != 0 }

func skipName(src string, i int) int {
	for i < len(src) && isNamePart(src[i]) {
		i++
	}
	return i
}

// at returns the byte at i, or 0 past the end.
func (l *Lexer) at(i int) byte {
	if i < len(l.src) {
		return l.src[i]
	}
	return 0
}

// Next returns the next token, and TokenEOF for ever after the last.
func (l *Lexer) Next() Token {
	if !l.inCode {
		return l.outsideCode()
	}
	src, start := l.src, l.pos
	for start < len(src) && isSpace(src[start]) {
		start++
	}
	if start == len(src) {
		return l.token(TokenEOF, start, start)
	}
	c := src[start]
	if isNameStart(c) {
		return l.name(start)
	}
	next := l.at(start + 1)
	switch c {
	case '(', ')', '[', ']', '{', '}', ',', ';':
		l.pos = start + 1
		return Token{TokenOperator, c, Span{start, start + 1}}
	case '$':
		if isNameStart(next) {
			return l.token(TokenVariable, start, skipName(src, start+1))
		}
	case '\\':
		if isNameStart(next) {
			return l.name(start)
		}
	case '\'', '"', '`':
		return l.closed(TokenString, start, l.quotedEnd(start))
	case '#':
		if next == '[' {
			return l.token(TokenAttribute, start, start+2)
		}
		return l.lineComment(start)
	case '/':
		if next == '/' {
			return l.lineComment(start)
		}
		if next == '*' {
			return l.blockComment(start)
		}
	case '?':
		if next == '>' {
			l.inCode = false
			return l.token(TokenCloseTag, start, l.afterLineEnd(start+2))
		}
	case '<':
		if end, ok := l.heredocEnd(start); ok {
			return l.closed(TokenString, start, end)
		}
	case '0', '1', '2', '3', '4', '5', '6', '7', '8', '9':
		return l.number(start)
	case '.':
		if isDigit(next) {
			return l.number(start)
		}
	}
	return l.operator(start)
}

func (l *Lexer) token(kind TokenKind, start, end int) Token {
	l.pos = end
	return Token{Kind: kind, Span: Span{start, end}}
}

// closed makes a token whose end was searched for; a negative end means that none was found.
func (l *Lexer) closed(kind TokenKind, start, end int) Token {
	if end < 0 {
		return l.token(TokenUnclosed, start, len(l.src))
	}
	return l.token(kind, start, end)
}

func (l *Lexer) afterLineEnd(i int) int {
	if l.at(i) == '\r' {
		i++
	}
	if l.at(i) == '\n' {
		i++
	}
	return i
}

// outsideCode returns the text up to the next open tag, or that tag if it comes first.
func (l *Lexer) outsideCode() Token {
	start := l.pos
	if start == len(l.src) {
		return l.token(TokenEOF, start, start)
	}
	for i := start; ; i += len("<?") {
		found := strings.Index(l.src[i:], "<?")
		if found < 0 {
			return l.token(TokenHTML, start, len(l.src))
		}
		i += found
		length := l.openTagLength(i)
		if length == 0 {
			continue
		}
		if i > start {
			return l.token(TokenHTML, start, i)
		}
		l.inCode = true
		return l.token(TokenOpenTag, i, i+length)
	}
}

// openTagLength takes a short tag only before white space, so that "<?xml" stays text.
func (l *Lexer) openTagLength(i int) int {
	rest := l.src[i+2:]
	saysPHP := len(rest) >= 3 && strings.EqualFold(rest[:3], "php")
	switch {
	case saysPHP && (len(rest) == 3 || isSpace(rest[3])):
		return len("<?php")
	case l.at(i+2) == '=':
		return len("<?=")
	case isSpace(l.at(i + 2)):
		return len("<?")
	}
	return 0
}

// name reads a name with all its parts, such as \App\User.
func (l *Lexer) name(start int) Token {
	end := skipName(l.src, start+1)
	// A lone "b" may be the prefix of a binary string, as in b"text".
	if end == start+1 && l.src[start]|0x20 == 'b' {
		quote := l.at(end)
		if quote == '\'' || quote == '"' {
			return l.closed(TokenString, start, l.quotedEnd(end))
		}
		if heredocEnd, ok := l.heredocEnd(end); ok {
			return l.closed(TokenString, start, heredocEnd)
		}
	}
	for l.at(end) == '\\' && isNameStart(l.at(end+1)) {
		end = skipName(l.src, end+1)
	}
	return l.token(TokenName, start, end)
}

// lineComment stops at the end of the line or at "?>", which closes the code even in such a comment.
func (l *Lexer) lineComment(start int) Token {
	end := start
	for end < len(l.src) {
		c := l.src[end]
		if c == '\n' || c == '\r' || c == '?' && l.at(end+1) == '>' {
			break
		}
		end++
	}
	return l.token(TokenComment, start, end)
}

func (l *Lexer) blockComment(start int) Token {
	kind := TokenComment
	if l.at(start+2) == '*' && isSpace(l.at(start+3)) {
		kind = TokenDocComment
	}
	// Searching for the slash passes over the margin's stars.
	for end := start + 3; end < len(l.src); end++ {
		found := strings.IndexByte(l.src[end:], '/')
		if found < 0 {
			break
		}
		end += found
		if l.src[end-1] == '*' {
			return l.token(kind, start, end+1)
		}
	}
	return l.closed(kind, start, -1)
}

// number reads literals such as 0x1F, 1_000, .5 and 1e-3.
func (l *Lexer) number(start int) Token {
	base := l.at(start+1) | 0x20
	if l.src[start] == '0' && (base == 'x' || base == 'b' || base == 'o') {
		end := l.digits(start+2, base == 'x')
		if end > start+2 {
			return l.token(TokenNumber, start, end)
		}
	}
	end := l.digits(start, false)
	if l.at(end) == '.' {
		end = l.digits(end+1, false)
	}
	if l.at(end)|0x20 == 'e' {
		exponent := end + 1
		sign := l.at(exponent)
		if sign == '+' || sign == '-' {
			exponent++
		}
		if isDigit(l.at(exponent)) {
			end = l.digits(exponent, false)
		}
	}
	return l.token(TokenNumber, start, end)
}

// digits returns the offset after a run of digits. An underscore counts only between two of them.
func (l *Lexer) digits(start int, hex bool) int {
	digit := func(c byte) bool { return isDigit(c) || hex && 'a' <= c|0x20 && c|0x20 <= 'f' }
	end := start
	for digit(l.at(end)) || end > start && l.at(end) == '_' && digit(l.at(end+1)) {
		end++
	}
	return end
}

// operator takes the longest operator that fits. Any other byte is an operator of its own.
func (l *Lexer) operator(start int) Token {
	if start+3 <= len(l.src) {
		switch l.src[start : start+3] {
		case "===", "!==", "<=>", "**=", "...", "<<=", ">>=", "??=", "?->":
			return l.token(TokenOperator, start, start+3)
		}
	}
	if start+2 <= len(l.src) {
		switch l.src[start : start+2] {
		case "->", "=>", "::", "==", "!=", "<>", "<=", ">=", "++", "--", "+=", "-=", "*=", "/=", ".=", "%=",
			"&=", "|=", "^=", "&&", "||", "??", "<<", ">>", "**", "|>":
			return l.token(TokenOperator, start, start+2)
		}
	}
	l.pos = start + 1
	return Token{TokenOperator, l.src[start], Span{start, start + 1}}
}
