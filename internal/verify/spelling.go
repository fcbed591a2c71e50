package verify

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// pattern finds a text however it is escaped. For each character it holds the ways to write it. Backslashes are left
// out, and may stand before any character, which covers var_export, JSON and preg_quote, also one inside the other.
type pattern [][]string

var namedEscapes = map[rune][]string{
	'\n': {"n"},
	'\r': {"r"},
	'\t': {"t"},
	' ':  {"+"},
	'%':  {"%%"},
	'&':  {"&amp;"},
	'<':  {"&lt;"},
	'>':  {"&gt;"},
	'"':  {"&quot;", `""`},
	'\'': {"&apos;", "&#039;", "''", `'\''`},
}

func patternOf(text string) (p pattern) {
	for _, r := range strings.ReplaceAll(text, `\`, "") {
		p = append(p, spellingsOf(r))
	}
	return p
}

func spellingsOf(r rune) []string {
	plain := string(r)
	if isLetterOrDigit(r) {
		return []string{plain}
	}
	var inURL, inJSON, inHex string
	for _, b := range []byte(plain) {
		inURL += fmt.Sprintf("%%%02X", b)
		inHex += fmt.Sprintf(`\x%02x`, b)
	}
	for _, unit := range utf16.AppendRune(nil, r) {
		inJSON += fmt.Sprintf(`\u%04x`, unit)
	}
	inURLTwice := strings.ReplaceAll(inURL, "%", "%25")
	inSymfonysURL := strings.ReplaceAll(inURL, "%", "%%")
	escapes := []string{inURL, inURLTwice, inSymfonysURL, inHex, inJSON}
	return slices.Concat([]string{plain, fmt.Sprintf("&#%d;", r), fmt.Sprintf("&#x%x;", r)}, escapes, namedEscapes[r])
}

func isLetterOrDigit(r rune) bool {
	return ('a' <= r && r <= 'z') || ('A' <= r && r <= 'Z') || ('0' <= r && r <= '9')
}

// firstCharacters returns those that a match may start with.
func (p pattern) firstCharacters() string {
	if len(p[0]) == 1 {
		return p[0][0]
	}
	var characters []rune
	for _, spelling := range p[0] {
		characters = append(characters, []rune(spelling)[0])
	}
	return string(characters)
}

// match returns how many of the pattern's characters the text starts with, and how many bytes they take.
func (p pattern) match(text string) (characters, size int) {
	// One spelling may be the start of another, as % is of %25, so several places are followed at once.
	var first, second [8]int
	ends := append(first[:0], 0)
	next := second[:0]
	for i, spellings := range p {
		next = next[:0]
		for _, end := range ends {
			next = appendEnds(next, text, end, spellings, i > 0)
		}
		if len(next) == 0 {
			break
		}
		ends, next = next, ends
		characters++
	}
	// The shortest, or the quote that closes a string would go with a secret that ends in one.
	return characters, slices.Min(ends)
}

// appendEnds adds each place at which a spelling ends that starts at the offset.
func appendEnds(ends []int, text string, offset int, spellings []string, mayBeEscaped bool) []int {
	for {
		for i, spelling := range spellings {
			end := offset + len(spelling)
			if end > len(text) || slices.Contains(ends, end) {
				continue
			}
			// The digits of an escape come in either case.
			isEscape := i > 0 && len(spelling) > 1
			if text[offset:end] == spelling || (isEscape && strings.EqualFold(text[offset:end], spelling)) {
				ends = append(ends, end)
			}
		}
		skipped := backslashAt(text[offset:])
		if skipped == 0 || !mayBeEscaped {
			return ends
		}
		offset += skipped
	}
}

// backslashAt returns the size of the backslash that the text starts with, or 0.
func backslashAt(text string) int {
	for _, spelling := range [...]string{`\`, "%5C", "%5c", "%255C"} {
		if strings.HasPrefix(text, spelling) {
			return len(spelling)
		}
	}
	return 0
}

// cutAt returns the offset, moved back to the start of a character.
func cutAt(text string, offset int) int {
	for offset > 0 && offset < len(text) && !utf8.RuneStart(text[offset]) {
		offset--
	}
	return offset
}
