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
	file := e.open(node.Path)
	if file == nil {
		return change, false
	}
	text := file.Text()
	if settings.Format(node.Path) == "php" && strings.HasSuffix(text[:node.Span.End], "::class") {
		change.Summary = php.ShortName(node.Text) + " to " + php.ShortName(value)
		written := strings.TrimSuffix(text[node.Span.Start:node.Span.End], "::class")
		change.edits = []settings.Edit{{Span: node.Span, Text: e.nameLike(&change, written, value) + "::class"}}
		return change, php.IsClassName(strings.TrimPrefix(written, `\`))
	}
	edit, ok := file.Replace(node, value)
	change.edits = []settings.Edit{edit}
	return change, ok
}

// nameLike names a class as its neighbour in the same namespace is written, and notes the import that this needs.
func (e *Editor) nameLike(change *Change, written, class string) string {
	if strings.Contains(written, `\`) {
		return strings.TrimSuffix(written, php.ShortName(written)) + php.ShortName(class)
	}
	return e.name(change, class)
}

type classIn struct{ path, class string }

// className is how one file can name a class.
type className struct {
	written     string
	needsImport bool
}

// name returns how a change names a class, and notes the import that this needs.
func (e *Editor) name(change *Change, class string) string {
	key := classIn{change.Path, class}
	name, isKnown := e.names[key]
	if !isKnown {
		name = nameIn(php.Parse(change.Path, e.open(change.Path).Text()), class)
		e.names[key] = name
	}
	if name.needsImport {
		change.imports = append(change.imports, class)
	}
	return name.written
}

// nameIn returns the short name of a class, or its full name if the file may mean another by that.
func nameIn(file *php.File, class string) className {
	short := php.ShortName(class)
	isTaken := regexp.MustCompile(`(?i)\b` + short + `\b`).MatchString(file.Source)
	hasOneNamespace := len(file.Scopes) == 1
	if strings.Contains(file.Source, "use "+class+";") && hasOneNamespace {
		return className{written: short}
	}
	if isTaken || !hasOneNamespace {
		return className{written: `\` + class}
	}
	return className{written: short, needsImport: true}
}

// Add returns the change that gives a map a key which it lacks.
func (e *Editor) Add(parent *settings.Node, keys []string, value string) (change Change, ok bool) {
	change = Change{Path: parent.Path, Line: parent.Line, Summary: strings.Join(keys, ".") + " set to " + value}
	file := e.open(parent.Path)
	if file == nil {
		return change, false
	}
	edit, ok := file.Add(parent, keys, value)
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
	file := e.open(parent.Path)
	for _, entry := range parent.Entries {
		if file == nil || entry.Key != key || parent.Get(newKey) != nil {
			continue
		}
		lastWord := func(key string) string { return key[strings.LastIndexByte(key, '_')+1:] }
		edit, ok := file.RenameKey(entry, lastWord(key), lastWord(newKey))
		change = Change{Path: parent.Path, Summary: key + " to " + newKey, edits: []settings.Edit{edit}}
		change.Line = file.Line(edit.Span.Start)
		return change, ok
	}
	return Change{}, false
}
