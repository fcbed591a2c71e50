package verify

import (
	"html"
	"io"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"
)

// The files in which projects keep secrets.
const (
	envFiles       = "{,config/}{.env,.env.*}"
	parameterFiles = "{,app/}config/{,packages/}{parameters,secrets}*.{yml,yaml,xml,php,ini}"
	testFiles      = "phpunit{.xml,.xml.dist,.dist.xml}"
	longestFile    = 1 << 20
)

var (
	// assignment is a line of .env, YAML, INI or a PHP array.
	assignment = lazyRegexp(`^(?:export\s+)?['"]?([^'"=:]+?)['"]?\s*(?:=>|=|:)\s*(.*)$`)
	quoted     = lazyRegexp(`^(?:'((?:[^'\\]|\\.|'')*)'|"((?:[^"\\]|\\.)*)")\s*(?:$|[#,;)\]}])`)
	// quotedPair is one of several in a line.
	quotedPair = lazyRegexp(`([\w.()-]+)['"]?\s*(?:=>|:)\s*('(?:[^'\\]|\\.|'')*'|"(?:[^"\\]|\\.)*")`)
	setterCall = lazyRegexp(`(?:set|setParameter|define)\(\s*['"]([^'"]+)['"]\s*,\s*(.*)$`)
	xmlElement = lazyRegexp(
		`<(?:env|server|parameter)\s+(?:name|key)="([^"]+)"(?:\s+value="([^"]*)"|[^>]*>([^<]*)<)`)
)

// variablesInEnvironment takes entries of the form NAME=VALUE.
func variablesInEnvironment(entries []string) (variables []variable) {
	for _, entry := range slices.Sorted(slices.Values(entries)) {
		name, value, _ := strings.Cut(entry, "=")
		variables = append(variables, variable{name, value, fromEnvironment})
	}
	return variables
}

// variablesInProject returns those that annolint sees without PHP. A parser's error quotes the very file that it
// could not read, so the files are read line by line, whatever their syntax.
func variablesInProject(root string) (variables []variable) {
	for _, files := range []struct {
		pattern string
		source  source
	}{{envFiles, fromEnvFile}, {parameterFiles, fromParameterFile}, {testFiles, fromEnvironment}} {
		names, _ := doublestar.Glob(os.DirFS(root), files.pattern)
		slices.Sort(names)
		for _, name := range names {
			variables = append(variables, variablesIn(name, textOf(filepath.Join(root, name)), files.source)...)
		}
	}
	return variables
}

// textOf returns nothing for what is no readable file. A password manager may put a pipe there, for PHP to read.
func textOf(path string) string {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return ""
	}
	file, err := os.Open(path)
	if err != nil {
		return ""
	}
	defer file.Close()
	text, _ := io.ReadAll(io.LimitReader(file, longestFile))
	return string(text)
}

func variablesIn(name, text string, from source) (variables []variable) {
	if strings.Contains(path.Base(name), ".xml") {
		for _, found := range xmlElement().FindAllStringSubmatch(text, -1) {
			variables = append(variables, variable{found[1], html.UnescapeString(found[2] + found[3]), from})
		}
		return variables
	}
	lastName := path.Base(name)
	for line := range strings.Lines(text) {
		line = strings.TrimSpace(line)
		for _, pair := range quotedPair().FindAllStringSubmatch(line, -1) {
			variables = append(variables, variable{pair[1], valueOf(pair[2]), from})
		}
		found := setterCall().FindStringSubmatch(line)
		if found == nil {
			found = assignment().FindStringSubmatch(line)
		}
		switch {
		case found != nil && strings.Trim(found[2], "=") != "":
			// A line that is commented out often holds the password of another system.
			lastName = strings.TrimLeft(found[1], "#; ")
			variables = append(variables, variable{lastName, valueOf(found[2]), from})
		case keyCharacters().MatchString(strings.Trim(line, `'"`)):
			// It continues a key that has several lines.
			variables = append(variables, variable{lastName, strings.Trim(line, `'"`), from})
		}
	}
	return variables
}

// valueOf returns the value at the start of a text. Backslashes stay, since a secret is found with or without them.
func valueOf(text string) string {
	if found := quoted().FindStringSubmatch(text); found != nil {
		return strings.ReplaceAll(found[1], "''", "'") + found[2]
	}
	value, _, _ := strings.Cut(text, " #")
	return strings.Trim(value, `'" `)
}
