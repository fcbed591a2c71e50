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
		} else if next == '*' {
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

func (l *Lexer) outsideCode() Token {
	start := l.pos
	if start == len(l.src) {
		return l.token(TokenEOF, start, start)
	}
	for i := start; ; i += 2 {
		found := strings.Index(l.src[i:], "<?")
		if found < 0 {
			return l.token(TokenHTML, start, len(l.src))
		}
		i += found
		if length := l.openTagLength(i); length > 0 && i > start {
			return l.token(TokenHTML, start, i)
		} else if length > 0 {
			l.inCode = true
			return l.token(TokenOpenTag, i, i+length)
		}
	}
}

// openTagLength takes a short tag only before white space, so that "<?xml" stays text.
func (l *Lexer) openTagLength(i int) int {
	rest := l.src[i+2:]
	switch {
	case len(rest) >= 3 && strings.EqualFold(rest[:3], "php") && (len(rest) == 3 || isSpace(rest[3])):
		return 5
	case l.at(i+2) == '=':
		return 3
	case isSpace(l.at(i + 2)):
		return 2
	}
	return 0
}

func (l *Lexer) name(start int) Token {
	end := skipName(l.src, start+1)
	if end == start+1 && l.src[start]|0x20 == 'b' {
		if c := l.at(end); c == '\'' || c == '"' {
			return l.closed(TokenString, start, l.quotedEnd(end))
		} else if heredocEnd, ok := l.heredocEnd(end); ok {
			return l.closed(TokenString, start, heredocEnd)
		}
	}
	for l.at(end) == '\\' && isNameStart(l.at(end+1)) {
		end = skipName(l.src, end+1)
	}
	return l.token(TokenName, start, end)
}

func (l *Lexer) lineComment(start int) Token {
	end := start
	for ; end < len(l.src); end++ {
		if c := l.src[end]; c == '\n' || c == '\r' || c == '?' && l.at(end+1) == '>' {
			break
		}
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
		if end += found; l.src[end-1] == '*' {
			return l.token(kind, start, end+1)
		}
	}
	return l.closed(kind, start, -1)
}

func (l *Lexer) number(start int) Token {
	if base := l.at(start+1) | 0x20; l.src[start] == '0' && (base == 'x' || base == 'b' || base == 'o') {
		if end := l.digits(start+2, base == 'x'); end > start+2 {
			return l.token(TokenNumber, start, end)
		}
	}
	end := l.digits(start, false)
	if l.at(end) == '.' {
		end = l.digits(end+1, false)
	}
	if l.at(end)|0x20 == 'e' {
		exponent := end + 1
		if c := l.at(exponent); c == '+' || c == '-' {
			exponent++
		}
		if isDigit(l.at(exponent)) {
			end = l.digits(exponent, false)
		}
	}
	return l.token(TokenNumber, start, end)
}

func (l *Lexer) digits(start int, hex bool) int {
	digit := func(c byte) bool { return isDigit(c) || hex && 'a' <= c|0x20 && c|0x20 <= 'f' }
	end := start
	for digit(l.at(end)) || end > start && l.at(end) == '_' && digit(l.at(end+1)) {
		end++
	}
	return end
}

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
