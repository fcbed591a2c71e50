package setup

import (
	"path/filepath"
	"slices"
	"sort"
	"strings"

	"github.com/annolint/annolint/internal/readers/settings"
	"github.com/annolint/annolint/php"
)

// call is "new Class(...)", "Class::method(...)" or "$variable->method(...)" in PHP code.
type call struct {
	file *php.File
	// class is resolved, and empty for a call on a variable. method is empty for "new".
	class, method string
	// written is the class as the code has it.
	written          string
	span, methodSpan php.Span
	args             []php.Span
	// isPlain is false if an argument has a name or is unpacked, so that places do not count.
	isPlain bool
}

func (c call) arg(place int) string {
	if place < len(c.args) {
		return c.file.Text(c.args[place])
	}
	return ""
}

type tokens struct {
	file *php.File
	all  []php.Token
	// changes holds, for each variable, the places at which it may get another value.
	changes map[string][]int
}

func tokensOf(file *php.File) tokens {
	t := tokens{file: file, changes: map[string][]int{}}
	lexer := php.NewLexer(file.Source)
	for token := lexer.Next(); token.Kind != php.TokenEOF; token = lexer.Next() {
		if token.Kind != php.TokenComment && token.Kind != php.TokenDocComment {
			t.all = append(t.all, token)
		}
	}
	for place := range t.all {
		if name := t.at(place); strings.HasPrefix(name, "$") && t.mayChange(place) {
			t.changes[name] = append(t.changes[name], place)
		}
	}
	return t
}

func (t tokens) at(place int) string {
	if place < 0 || place >= len(t.all) {
		return ""
	}
	return t.file.Text(t.all[place].Span)
}

// callsOf returns the calls whose class or method has the word in its name.
func (t tokens) callsOf(word string) (calls []call) {
	for i, token := range t.all {
		if token.Kind != php.TokenName || t.at(i+1) != "(" || i < 2 {
			continue
		}
		c := call{file: t.file}
		switch before := strings.ToLower(t.at(i - 1)); {
		case before == "new":
			c.written, c.span.Start = t.at(i), t.all[i-1].Start
		case before == "::" && t.all[i-2].Kind == php.TokenName:
			c.written, c.span.Start = t.at(i-2), t.all[i-2].Start
			c.method, c.methodSpan = t.at(i), token.Span
		case before == "->" && strings.HasPrefix(t.at(i-2), "$") && !slices.Contains([]string{"->", "::"}, t.at(i-3)):
			c.span.Start = t.all[i-2].Start
			c.method, c.methodSpan = t.at(i), token.Span
		default:
			continue
		}
		if c.written != "" {
			c.class = scopeAt(t.file, token.Start).Resolve(c.written, token.Start)
		}
		if strings.Contains(php.ShortName(c.class)+c.method, word) {
			t.readArguments(&c, i+1)
			calls = append(calls, c)
		}
	}
	return calls
}

func (t tokens) readArguments(c *call, opening int) {
	c.isPlain = true
	for first := opening + 1; first < len(t.all); {
		end := t.endOfExpression(first)
		if end > first {
			c.args = append(c.args, php.Span{Start: t.all[first].Start, End: t.all[end-1].End})
			c.isPlain = c.isPlain && t.at(first) != "..." && t.at(first+1) != ":"
		}
		if t.at(end) != "," {
			c.span.End = t.all[min(end, len(t.all)-1)].End
			return
		}
		first = end + 1
	}
}

// endOfExpression returns the place of the comma, semicolon or closing bracket that ends it.
func (t tokens) endOfExpression(first int) int {
	depth := 0
	for place := first; place < len(t.all); place++ {
		switch t.at(place) {
		case "(", "[", "{", "#[":
			depth++
		case ")", "]", "}":
			depth--
		case ",", ";":
			if depth == 0 {
				return place
			}
		}
		if depth < 0 {
			return place
		}
	}
	return len(t.all)
}

// directoriesIn works out an argument that lists directories. It returns nothing unless each is known.
func (t tokens) directoriesIn(code php.Span, root string) (dirs []string, isList bool) {
	script := "<?php " + t.assignmentsFor(code) + "return " + t.file.Text(code) + ";"
	value, _ := settings.Parse(t.file.Path, script)
	for _, item := range value.Items() {
		if !item.Is(settings.Scalar) {
			return nil, false
		}
		dir := filepath.Clean(item.Text)
		if !filepath.IsAbs(dir) {
			dir = filepath.Join(root, dir)
		}
		dirs = append(dirs, dir)
	}
	return dirs, value.Is(settings.List)
}

// assignmentsFor returns the statements that give the code's variables their values.
// A variable that the file changes in any other way gets none, and so stays unknown.
func (t tokens) assignmentsFor(code php.Span) (statements string) {
	first := sort.Search(len(t.all), func(place int) bool { return t.all[place].Start >= code.Start })
	for used := first; used < len(t.all) && code.Contains(t.all[used].Start); used++ {
		name := t.at(used)
		if len(t.changes[name]) != 1 {
			continue
		}
		place := t.changes[name][0]
		end := t.endOfExpression(place + 2)
		if t.at(place+1) == "=" && t.at(end) == ";" && t.all[end].Start < code.Start {
			value := php.Span{Start: t.all[place+2].Start, End: t.all[end].Start}
			statements += t.assignmentsFor(value) + name + " = " + t.file.Text(value) + ";"
		}
	}
	return statements
}

func (t tokens) mayChange(variable int) bool {
	isPushedTo := t.at(variable-1) == "(" && strings.HasPrefix(t.at(variable-2), "array_")
	return isPushedTo || slices.Contains([]string{"=", "[", ".=", "+=", "??="}, t.at(variable+1))
}
