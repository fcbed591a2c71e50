package calls

import (
	"strings"

	"github.com/annolint/annolint/php"
)

// Entry is what one call of a method gives a key of the array that is its first argument.
type Entry struct {
	At php.Span
	// Owner is the function or class that holds the call, or nil.
	Owner *php.Decl
	// Value is nil where the code does not show it.
	Value *php.Value
}

// EntriesPassedTo returns an entry for each call of a method of that name whose array may have the key.
func EntriesPassedTo(file *php.File, method, key string) (entries []Entry) {
	c := newCode(nil, file, map[*php.File]*code{})
	for at, token := range c.tokens {
		if !c.isMethodCall(at) || !strings.EqualFold(c.text(at), method) {
			continue
		}
		arguments := c.arguments(at + 1)
		if len(arguments) == 0 {
			continue
		}
		_, array := c.nameOf(arguments[0])
		if value, mayHave := c.entryOf(array, key); mayHave {
			entries = append(entries, Entry{At: token.Span, Owner: c.owner(at), Value: value})
		}
	}
	return entries
}

// entryOf returns the string that an array has for the key. mayHave is false only if it surely lacks the key.
func (c *code) entryOf(array run, key string) (value *php.Value, mayHave bool) {
	if c.word(array.from) == "array" && c.isBracketed(run{array.from + 1, array.to}, "(") {
		array.from++
	} else if !c.isBracketed(array, "[") {
		return nil, true
	}
	for _, item := range c.arguments(array.from) {
		parts := c.split(item, "=>")
		if len(parts) == 1 && c.text(item.from) != "..." {
			continue
		}
		switch name := c.stringAt(parts[0]); {
		case name == nil:
			value, mayHave = nil, true
		case name.Text == key:
			value, mayHave = c.stringAt(run{parts[1].from, item.to}), true
		}
	}
	return value, mayHave
}

// stringAt returns the run's value if it is one plain string, or else nil.
func (c *code) stringAt(r run) *php.Value {
	if value := php.ParseValue(c.textOf(r)); value != nil && value.Kind == php.String {
		return value
	}
	return nil
}

// CallsMethod reports whether the file calls a method of that name, or may pass it on as a callable.
func CallsMethod(file *php.File, method string) bool {
	c := newCode(nil, file, map[*php.File]*code{})
	for at := range c.tokens {
		isCall := c.isAccess(at-1) && c.text(at+1) == "("
		isNamed := c.kind(at) == php.TokenString && c.text(at-1) == "," && c.text(at+1) == "]"
		if (isCall || isNamed) && strings.EqualFold(strings.Trim(c.text(at), `'"`), method) {
			return true
		}
	}
	return false
}
