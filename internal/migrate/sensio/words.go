package sensio

import (
	"strings"

	"github.com/annolint/annolint/php"
)

// word is a token of PHP code, with its text.
type word struct {
	php.Token
	text string
}

type words []word

// wordsIn returns the code of a method's body, with its braces and without comments.
func wordsIn(method *php.Decl) (body words) {
	const open = "<?php "
	source := open + method.File.Text(method.Body)
	lexer := php.NewLexer(source)
	for token := lexer.Next(); token.Kind != php.TokenEOF; token = lexer.Next() {
		if token.Kind == php.TokenOpenTag || token.Kind == php.TokenComment || token.Kind == php.TokenDocComment {
			continue
		}
		text := source[token.Start:token.End]
		token.Start += method.Body.Start - len(open)
		token.End += method.Body.Start - len(open)
		body = append(body, word{Token: token, text: text})
	}
	return body
}

// at returns an empty word beyond either end.
func (all words) at(i int) word {
	if i < 0 || i >= len(all) {
		return word{}
	}
	return all[i]
}

// String returns the words with one space between them.
func (all words) String() string {
	texts := make([]string, len(all))
	for i, w := range all {
		texts[i] = w.text
	}
	return strings.Join(texts, " ")
}

func (w word) is(text string) bool { return strings.EqualFold(w.text, text) }

func (w word) isArrow() bool { return w.is("->") || w.is("?->") }

// nesting is 1 for a word that opens a bracket, and -1 for one that closes it.
func (w word) nesting() int {
	switch w.text {
	case "(", "[", "{", "#[":
		return 1
	case ")", "]", "}":
		return -1
	}
	return 0
}

// literal returns the value of a plain string, or "".
func (w word) literal() string {
	if w.Kind != php.TokenString {
		return ""
	}
	value := php.ParseValue(w.text)
	if value == nil || value.Kind != php.String {
		return ""
	}
	return value.Text
}

// classAt returns the class in "Name::class" or "instanceof Name" whose name is at that place, or "".
func (all words) classAt(i int, method *php.Decl) string {
	isNamed := all.at(i+1).is("::") && all.at(i+2).is("class") || all.at(i-1).is("instanceof")
	if all[i].Kind != php.TokenName || !isNamed {
		return ""
	}
	return method.Scope.Resolve(all[i].text, all[i].Start)
}
