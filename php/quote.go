package php

import "strings"

// Quote returns a PHP literal for the text: in single quotes, unless a control character needs an escape.
func Quote(text string) string {
	if strings.ContainsFunc(text, isInvisible) {
		return QuoteOnOneLine(text)
	}
	out := []byte{'\''}
	for i := 0; i < len(text); i++ {
		c := text[i]
		if c == '\'' || c == '\\' && mustDouble(text, i) {
			out = append(out, '\\')
		}
		out = append(out, c)
	}
	return string(append(out, '\''))
}

// isInvisible reports whether r is a control character other than a tab or a line end.
func isInvisible(r rune) bool {
	if r == '\t' || r == '\n' || r == '\r' {
		return false
	}
	return r < ' ' || r == 0x7f
}

// mustDouble reports whether the backslash at i needs an escape in single
// quotes. Most do not, and 'App\User' is easier to read than 'App\\User'.
func mustDouble(text string, i int) bool {
	switch {
	case i+1 == len(text):
		return true // it would escape the closing quote
	case text[i+1] == '\\' || text[i+1] == '\'':
		return true // it would escape that character
	case i > 0 && text[i-1] == '\\':
		return true // the one before it is doubled, and a run should be written in one way
	}
	return false
}

// QuoteOnOneLine returns a double-quoted literal that PHP 7 can pass over as part of a "#" comment.
func QuoteOnOneLine(text string) string {
	const hex = "0123456789abcdef"
	const escaped, letters = "\n\t\r\\$\"", `ntr\$"`
	out := []byte{'"'}
	for i := 0; i < len(text); i++ {
		c := text[i]
		letter := strings.IndexByte(escaped, c)
		// "?>" would end the comment, and the PHP code with it.
		closesCode := c == '>' && i > 0 && text[i-1] == '?'
		switch {
		case letter >= 0:
			out = append(out, '\\', letters[letter])
		case c < ' ' || c == 0x7f || closesCode:
			out = append(out, '\\', 'x', hex[c>>4], hex[c&15])
		default:
			out = append(out, c)
		}
	}
	return string(append(out, '"'))
}
