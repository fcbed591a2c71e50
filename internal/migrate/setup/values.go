package setup

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/annolint/annolint/internal/readers/settings"
	"github.com/annolint/annolint/internal/readers/symfony"
	"github.com/annolint/annolint/php"
)

// Replace returns the change that gives a setting another value.
func (e *Editor) Replace(node *settings.Node, value string) (change Change, ok bool) {
	change = Change{Path: node.Path, Line: node.Line, Summary: fmt.Sprintf(`"%s" to "%s"`, node.Text, value)}
	text := e.textOf(node.Path)
	if text == "" {
		return change, false
	}
	if settings.Format(node.Path) == "php" && strings.HasSuffix(text[:node.Span.End], "::class") {
		change.Summary = php.ShortName(node.Text) + " to " + php.ShortName(value)
		written := strings.TrimSuffix(text[node.Span.Start:node.Span.End], "::class")
		change.edits = []settings.Edit{{Span: node.Span, Text: change.nameLike(written, value, text) + "::class"}}
		return change, php.IsClassName(strings.TrimPrefix(written, `\`))
	}
	edit, ok := settings.Replace(text, node, value)
	change.edits = []settings.Edit{edit}
	return change, ok
}

// nameLike names a class as its neighbour in the same namespace is written, and notes the import that this needs.
func (c *Change) nameLike(written, class, text string) string {
	short := php.ShortName(class)
	if strings.Contains(written, `\`) {
		return strings.TrimSuffix(written, php.ShortName(written)) + short
	}
	return c.name(class, text)
}

// name returns the short name of a class with an import, or its full name if the file may mean another by that.
func (c *Change) name(class, text string) string {
	short := php.ShortName(class)
	isTaken := regexp.MustCompile(`(?i)\b` + short + `\b`).MatchString(text)
	hasOneNamespace := len(php.Parse(c.Path, text).Scopes) == 1
	if strings.Contains(text, "use "+class+";") && hasOneNamespace {
		return short
	}
	if isTaken || !hasOneNamespace {
		return `\` + class
	}
	c.imports = append(c.imports, class)
	return short
}

// Add returns the change that gives a map a key which it lacks.
func (e *Editor) Add(parent *settings.Node, keys []string, value string) (change Change, ok bool) {
	change = Change{Path: parent.Path, Line: parent.Line, Summary: strings.Join(keys, ".") + " set to " + value}
	text := e.textOf(parent.Path)
	if text == "" {
		return change, false
	}
	edit, ok := settings.Add(text, parent, keys, value)
	change.edits = []settings.Edit{edit}
	return change, ok
}

// Set returns the change that sets a key of a Symfony application, which so far has its default.
func (e *Editor) Set(app *symfony.App, key, value string) (change Change, ok bool) {
	keys := strings.Split(key, ".")
	if section := app.CommonSection(keys[0], keys[1]); section != nil {
		return e.Add(section, keys[1:], value)
	}
	// Settings of an extension whose bundle is not there would stop the kernel.
	path := app.NewFileFor(keys[0])
	change = Change{Path: path, Line: 1, Summary: key + " set to " + value}
	change.created = strings.Join(settings.YAMLLines(keys, value, "", "    "), "\n") + "\n"
	return change, path != "" && app.Registers(keys[0])
}

// RenameKey returns the change that puts a new word into an entry's key.
func (e *Editor) RenameKey(parent *settings.Node, key, newKey string) (change Change, ok bool) {
	for _, entry := range parent.Entries {
		if entry.Key != key || parent.Get(newKey) != nil {
			continue
		}
		lastWord := func(key string) string { return key[strings.LastIndexByte(key, '_')+1:] }
		text := e.textOf(parent.Path)
		edit, ok := settings.RenameKey(text, entry, lastWord(key), lastWord(newKey))
		change = Change{Path: parent.Path, Summary: key + " to " + newKey, edits: []settings.Edit{edit}}
		change.Line = 1 + strings.Count(text[:min(edit.Span.Start, len(text))], settings.LineEnd(text))
		return change, ok
	}
	return Change{}, false
}
