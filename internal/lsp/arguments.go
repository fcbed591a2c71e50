package lsp

import (
	"regexp"
	"slices"
	"strings"

	"github.com/tliron/glsp"
	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/annolint/annolint/internal/project"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

// argument is a key that metadata can be given.
type argument struct {
	name, declared, byDefault string
	isRequired                bool
}

func argumentsOf(s *symbols.Signature, spelling php.Spelling) (found []argument) {
	add := func(one argument) {
		if !slices.ContainsFunc(found, func(other argument) bool { return other.name == one.name }) {
			found = append(found, one)
		}
	}
	takesParameters := spelling == php.Attribute || s.Style() == symbols.ByName
	for _, p := range s.Parameters {
		isKey := takesParameters || s.AcceptsKey(p.Name)
		if isKey && !p.Variadic && !(s.TakesArray() && s.TakesOptions(p.Name)) {
			add(argument{p.Name, p.Type, p.Default, p.Required})
		}
	}
	for _, p := range s.Properties {
		if !takesParameters && (p.Public && s.Style() == symbols.ByProperty || slices.Contains(s.OptionKeys(), p.Name)) {
			add(argument{p.Name, p.Type, p.Default, p.Required})
		}
	}
	return found
}

// String writes the argument like a parameter in PHP.
func (a argument) String() string {
	text := strings.TrimSpace(a.declared + " $" + a.name)
	switch {
	case a.isRequired:
		return text
	case a.byDefault == "":
		return text + " = null"
	case a.byDefault == "?":
		return text + " = ..."
	}
	return text + " = " + a.byDefault
}

func (s *server) hover(_ *glsp.Context, params *protocol.HoverParams) (hover *protocol.Hover, err error) {
	documents := s.openDocuments()
	path := pathOf(params.TextDocument.URI)
	text := documents[path].text
	s.inProject(path, documents, func(opened Project) error {
		a := innermostAt(opened.Scope(), path, offsetOf(text, params.Position))
		if a == nil {
			return nil
		}
		if signature := opened.Scope().Symbols().Meant(a); signature != nil && !signature.Outline {
			content := protocol.MarkupContent{Kind: protocol.MarkupKindMarkdown, Value: describe(signature, a)}
			hover = &protocol.Hover{Contents: content, Range: new(positionsIn(text).rangeOf(a.NameSpan))}
		}
		return nil
	})
	return hover, nil
}

func innermostAt(scope project.Scope, path string, offset int) (found *php.Annotation) {
	for _, outer := range metadataAt(scope, path, offset) {
		outer.Walk(func(a *php.Annotation) {
			if a.Span.Contains(offset) {
				found = a
			}
		})
	}
	return found
}

func describe(s *symbols.Signature, a *php.Annotation) string {
	spelling := a.Spelling
	if a.Plain {
		spelling = php.Attribute
	}
	var lines strings.Builder
	for _, one := range argumentsOf(s, spelling) {
		// A default could close the block of code.
		lines.WriteString("\n    " + strings.ReplaceAll(one.String(), "`", "'") + ",")
	}
	if lines.Len() > 0 {
		lines.WriteString("\n")
	}
	return "```php\n" + s.Name + "(" + lines.String() + ")\n```"
}

func (s *server) completion(_ *glsp.Context, params *protocol.CompletionParams) (any, error) {
	documents := s.openDocuments()
	path := pathOf(params.TextDocument.URI)
	text := documents[path].text
	items := []protocol.CompletionItem{}
	call, isAtKey := callAround(text[:offsetOf(text, params.Position)])
	if !isAtKey {
		return items, nil
	}
	s.inProject(path, documents, func(opened Project) error {
		signature := opened.Scope().Symbols().Signature(call.classIn(opened.Scope(), path, text))
		if signature == nil {
			return nil
		}
		separator := map[php.Spelling]string{php.Docblock: "=", php.Attribute: ": "}[call.spelling]
		for _, one := range argumentsOf(signature, call.spelling) {
			if !slices.Contains(call.given, one.name) {
				items = append(items, protocol.CompletionItem{
					Label:      one.name,
					Kind:       new(protocol.CompletionItemKindProperty),
					Detail:     new(one.String()),
					InsertText: new(one.name + separator),
				})
			}
		}
		return nil
	})
	return items, nil
}

// openCall is metadata whose arguments are being typed. Such text seldom parses, so it is read on its own.
type openCall struct {
	spelling php.Spelling
	name     string
	start    int
	given    []string
}

var (
	// callToken matches a string, an open string, a name with its "(", a key, or one other character.
	callToken = regexp.MustCompile(`"[^"]*"|'(?:[^'\\]|\\.)*'|["']|[\w\\]+\(|\w+\s*(?:=>|::|[=:])|[\w\\]+|[^\s*]`)
	header    = regexp.MustCompile(`(?m)^\s*(?:use|namespace)\s[^;]*;`)
)

// callAround reports whether the text ends where the name of an argument may stand.
func callAround(text string) (call openCall, isAtKey bool) {
	docblock := strings.LastIndex(text, "/**")
	start := strings.LastIndex(text, "#[")
	spelling := php.Attribute
	if docblock > strings.LastIndex(text, "*/") {
		start = docblock
		spelling = php.Docblock
	}
	if start < 0 {
		return call, false
	}
	// open holds the brackets around the end. One that is no call has no name.
	var open []openCall
	previous := ""
	for at := start; at < len(text); {
		if spelling == php.Docblock && len(open) == 0 {
			// Prose may have lone quotes and brackets.
			next := strings.IndexByte(text[at:], '@')
			if next < 0 {
				return call, false
			}
			at += next + 1
		}
		span := callToken.FindStringIndex(text[at:])
		if span == nil {
			break
		}
		token := text[at+span[0] : at+span[1]]
		tokenStart := at + span[0]
		at += span[1]
		switch last := token[len(token)-1]; {
		case token == `"` || token == "'":
			return call, false
		case token[0] == '"' || token[0] == '\'':
		case last == '(' || last == '[' || last == '{':
			open = append(open, openCall{spelling: spelling, name: token[:len(token)-1], start: tokenStart})
		case len(open) == 0:
		case last == ')' || last == ']' || last == '}':
			open = open[:len(open)-1]
			if spelling == php.Attribute && len(open) == 0 {
				return call, false
			}
		case len(token) > 1 && (last == '=' || last == ':'):
			open[len(open)-1].given = append(open[len(open)-1].given, strings.TrimRight(token, "=: \t"))
		case at == len(text) && php.IsIdentifier(token):
			continue // the key so far
		}
		previous = token
	}
	if len(open) == 0 {
		return call, false
	}
	call = open[len(open)-1]
	return call, call.name != "" && (previous == "," || previous == call.name+"(")
}

// classIn asks the parsed file, which knows the readers that need no imports, and otherwise only its imports.
func (c openCall) classIn(scope project.Scope, path, text string) string {
	if a := innermostAt(scope, path, c.start); a != nil && a.Name == c.name && a.Class != "" {
		return a.Class
	}
	end := 0
	for _, found := range header.FindAllStringIndex(text[:c.start], -1) {
		// A line that comes after a brace is a trait's.
		if !strings.Contains(text[end:found[0]], "{") {
			end = found[1]
		}
	}
	file := php.Parse(path, text[:end])
	if len(file.Scopes) == 0 {
		return strings.TrimPrefix(c.name, `\`)
	}
	return file.Scopes[len(file.Scopes)-1].Resolve(c.name, end)
}
