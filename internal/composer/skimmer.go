package composer

import (
	"encoding/json"
	"strings"
)

// skimmer walks JSON without building it.
type skimmer struct {
	text string
	pos  int
	// broken is set at a fault in the syntax. The skimmer does not say what or where it is.
	broken bool
}

func (s *skimmer) skipBlanks() {
	for s.pos < len(s.text) && s.text[s.pos] <= ' ' {
		s.pos++
	}
}

// peek returns the next byte that is not blank, or 0 at the end.
func (s *skimmer) peek() byte {
	s.skipBlanks()
	if s.pos == len(s.text) {
		return 0
	}
	return s.text[s.pos]
}

func (s *skimmer) take(c byte) bool {
	found := s.peek() == c
	if found {
		s.pos++
	}
	return found
}

func (s *skimmer) expect(c byte) {
	if !s.broken && !s.take(c) {
		s.broken = true
	}
}

// each calls entry, which must take the value, for each entry of an object
// or array. It passes over any other value. The key is empty in an array.
func (s *skimmer) each(opener byte, entry func(key string)) {
	if !s.take(opener) {
		s.value()
		return
	}
	closer := byte(']')
	if opener == '{' {
		closer = '}'
	}
	more := s.peek() != closer
	for more && !s.broken {
		key := ""
		if opener == '{' {
			key = strings.Trim(s.value(), `"`)
			s.expect(':')
		}
		entry(key)
		more = s.take(',')
	}
	s.expect(closer)
}

// value passes over one value and returns its text. Inside brackets it only counts them, and checks nothing else.
func (s *skimmer) value() string {
	const scalarStarts = "-0123456789tfn" // a number, true, false or null
	s.skipBlanks()
	start := s.pos
	depth := 0
	for {
		c := s.peek()
		switch {
		case c == '"':
			s.passString()
		case c == '{' || c == '[':
			depth++
			s.pos++
		case (c == '}' || c == ']') && depth > 0:
			depth--
			s.pos++
		case c == 0 || depth == 0 && strings.IndexByte(scalarStarts, c) < 0:
			s.broken = true
		default:
			// This is a scalar, which runs up to the next delimiter, or else one "," or ":".
			length := strings.IndexAny(s.text[s.pos:], " \n\t,:]}\"[{")
			s.pos += max(length, 1)
		}
		if depth == 0 || s.broken {
			return s.text[start:s.pos]
		}
	}
}

func (s *skimmer) passString() {
	s.pos++
	for {
		length := strings.IndexByte(s.text[s.pos:], '"')
		s.broken = length < 0
		if s.broken {
			return
		}
		content := s.text[s.pos : s.pos+length]
		s.pos += length + 1
		// An odd number of backslashes escapes the quote.
		backslashes := len(content) - len(strings.TrimRight(content, `\`))
		if backslashes%2 == 0 {
			return
		}
	}
}

// member is one key of an object, and its value as JSON.
type member struct{ key, value string }

// membersOf returns those of an object in their order, or nothing for any other text.
func membersOf(object string) (members []member) {
	s := &skimmer{text: object}
	s.each('{', func(key string) {
		members = append(members, member{unquoted(`"` + key + `"`), s.value()})
	})
	return members
}

// memberOf returns the value of one key as JSON, or "".
func memberOf(object, key string) string {
	for _, found := range membersOf(object) {
		if found.key == key {
			return found.value
		}
	}
	return ""
}

// unquoted returns the value of a JSON string, or "" for any other text.
func unquoted(value string) string {
	if len(value) < len(`""`) || value[0] != '"' {
		return ""
	}
	if !strings.Contains(value, `\`) {
		return value[1 : len(value)-1]
	}
	var decoded string
	_ = json.Unmarshal([]byte(value), &decoded) // a broken escape leaves it empty
	return decoded
}
