package calls

import (
	"regexp"
	"strings"

	"github.com/annolint/annolint/php"
)

// Mention returns the first place where code names a class: in "new X", "X::class", "extends X", a type and the
// like, or in a string with its qualified name. Comments, imports and the class's own declaration do not count.
func Mention(file *php.File, class string) (at php.Span, found bool) {
	class = strings.TrimPrefix(class, `\`)
	// Even an alias needs the short name, in its import.
	if class == "" || !strings.Contains(strings.ToLower(file.Source), strings.ToLower(php.ShortName(class))) {
		return php.Span{}, false
	}
	c := newCode(nil, file, map[*php.File]*code{})
	for position, token := range c.tokens {
		if c.namesClass(position, class) || token.Kind == php.TokenString && holdsName(c.text(position), class) {
			return token.Span, true
		}
	}
	return php.Span{}, false
}

func (c *code) namesClass(at int, class string) bool {
	if php.IsRelativeClass(c.text(at)) || !strings.EqualFold(c.className(at), class) || c.isAccess(at-1) {
		return false
	}
	switch c.word(at - 1) {
	case "namespace", "class", "interface", "trait", "enum", "function", "const":
		return false
	case "new", "#[":
		return true
	}
	for _, imported := range c.scope(at).Imports {
		if imported.Statement.Contains(c.tokens[at].Start) {
			return false
		}
	}
	// What is left may be a function, or a constant or an enum case that is being declared.
	return c.text(at+1) != "(" && c.text(at+1) != "="
}

var nameInString = regexp.MustCompile(`[\w\\[:^ascii:]]+`)

// holdsName looks for the whole name, with single or doubled backslashes, as in 'App\\Reader::create'.
func holdsName(literal, class string) bool {
	for _, name := range nameInString.FindAllString(strings.ReplaceAll(literal, `\\`, `\`), -1) {
		if strings.EqualFold(strings.TrimPrefix(name, `\`), class) {
			return true
		}
	}
	return false
}
