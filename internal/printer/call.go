// Package printer writes metadata in either spelling, in the style of the file that it goes in, and
// turns changes to declarations into edits and imports. It decides nothing about meaning.
package printer

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/php"
)

// Call is a class and its arguments, ready to be printed in one spelling.
type Call struct {
	Class string
	// Origin lends its way of writing the name. It may be nil.
	Origin *php.Annotation
	Args   []Argument
	// Tag is set for a plain tag, whose text is TagValue.
	Tag      *profiles.Tag
	TagValue string
}

// Argument is one entry between a call's parentheses.
type Argument struct {
	// Name is empty for a positional argument.
	Name      string
	Value     *Term
	OnNewLine bool
}

// Term is a value whose objects are calls.
type Term struct {
	*php.Value
	// Entries stands in for the Items of an array.
	Entries []Entry
	Call    *Call
}

// Entry is one item of an array. Key is nil where none is written.
type Entry struct{ Key, Value *Term }

// WhyNotInDocblock says why a docblock cannot hold the value itself, and what to do. It does not look into arrays.
func WhyNotInDocblock(value *php.Value) (message, help string) {
	const useConstant = "move the value to a class constant"
	isControl := func(r rune) bool { return r < ' ' && r != '\t' && r != '\n' && r != '\r' }
	isString := value.Kind == php.String
	switch {
	case value.Kind == php.Operation || value.Kind == php.Expression:
		return "a docblock cannot hold an expression", useConstant
	case isString && strings.Contains(value.Text, "*/"):
		return `a docblock cannot hold a string with "*/"`, useConstant
	case isString && (!utf8.ValidString(value.Text) || strings.ContainsFunc(value.Text, isControl)):
		return "a docblock cannot hold a string with control characters or bytes that are not UTF-8", useConstant
	case php.IsRelativeClass(value.Class) && value.Class != "self":
		return fmt.Sprintf("Doctrine cannot resolve %q", value.Class), "name the class"
	}
	return "", ""
}

// WhyNoDocblockKey says why the value cannot be a key of an array in a docblock, or returns "".
func WhyNoDocblockKey(key *php.Value) string {
	switch key.Kind {
	case php.Int, php.String, php.Constant, php.ClassName:
		return ""
	}
	return "a docblock takes only strings, integers and constants as keys"
}

// IsDocblockIdentifier is narrower than PHP's rule: only ASCII, and none of Doctrine's keywords.
func IsDocblockIdentifier(name string) bool {
	isASCII := !strings.ContainsFunc(name, func(r rune) bool { return r >= utf8.RuneSelf })
	isKeyword := slices.Contains([]string{"true", "false", "null"}, strings.ToLower(name))
	return php.IsIdentifier(name) && isASCII && !isKeyword
}

// HoldsComment reports whether the code in a span has a comment, which printing it anew would lose.
func HoldsComment(file *php.File, span php.Span) bool {
	lexer := php.NewLexer("<?php " + file.Text(span))
	for token := lexer.Next(); token.Kind != php.TokenEOF; token = lexer.Next() {
		if token.Kind == php.TokenComment || token.Kind == php.TokenDocComment {
			return true
		}
	}
	return false
}
