// Package expression reads enough of Symfony's expression language to find an expression's variables
// and functions, and rewrites that of a Sensio @Security for Symfony's IsGranted. It touches only text.
package expression

import (
	"regexp"
	"slices"
	"strings"
)

type kind uint8

const (
	// other is a number, punctuation, a keyword, a member's name or a key of a map.
	other kind = iota
	quoted
	variable
	function
)

type token struct {
	kind  kind
	text  string
	start int
}

// tokenPattern matches a string, a number, a name, the range operator, or any one character.
var tokenPattern = regexp.MustCompile(
	`(?s)"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|\d\w*|[A-Za-z_\x{80}-\x{10ffff}][\w\x{80}-\x{10ffff}]*|\.\.|\S`)

var namePattern = regexp.MustCompile(`^[A-Za-z_\x{80}-\x{10ffff}]`)

var constants = []string{"true", "TRUE", "false", "FALSE", "null", "NULL"}

var operators = []string{"not", "and", "or", "xor", "in", "matches", "contains"}

func scan(source string) (tokens []token) {
	for _, span := range tokenPattern.FindAllStringIndex(source, -1) {
		tokens = append(tokens, token{text: source[span[0]:span[1]], start: span[0]})
	}
	textAt := func(i int) string {
		if i < 0 || i >= len(tokens) {
			return ""
		}
		return tokens[i].text
	}
	for i, t := range tokens {
		tokens[i].kind = kindOf(textAt(i-1), t.text, textAt(i+1))
	}
	return tokens
}

func kindOf(before, text, after string) kind {
	takesWith := func(word string) bool { return word == "starts" || word == "ends" }
	switch {
	case len(text) > 1 && (text[0] == '"' || text[0] == '\''):
		return quoted
	case !namePattern.MatchString(text), before == ".":
		return other
	case slices.Contains(constants, text), slices.Contains(operators, text):
		return other
	case takesWith(text) && after == "with", text == "with" && takesWith(before):
		return other
	case after == ":" && (before == "{" || before == ","):
		return other
	case after == "(":
		return function
	}
	return variable
}

func namesOf(tokens []token, wanted kind) (names []string) {
	for _, t := range tokens {
		if t.kind == wanted && !slices.Contains(names, t.text) {
			names = append(names, t.text)
		}
	}
	return names
}

// Variables returns each variable that the expression reads, in order.
func Variables(source string) []string { return namesOf(scan(source), variable) }

// renamed replaces the variables that have a new name, and keeps every other byte.
func renamed(source string, names map[string]string) string {
	var text strings.Builder
	end := 0
	for _, t := range scan(source) {
		if t.kind == variable && names[t.text] != "" {
			text.WriteString(source[end:t.start] + names[t.text])
			end = t.start + len(t.text)
		}
	}
	return text.String() + source[end:]
}
