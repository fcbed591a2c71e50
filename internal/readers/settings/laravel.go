package settings

import (
	"path/filepath"
	"regexp"
	"strings"

	"github.com/annolint/annolint/internal/textfile"
	"github.com/annolint/annolint/php"
)

// laravel is the Host of a file that returns an array. It knows env() and the functions that give paths.
type laravel struct {
	// root is the directory above config/, or "" for a file that lies elsewhere.
	root   string
	dotenv map[string]*Node
}

var laravelPaths = map[string]string{
	"base_path": "", "app_path": "app", "config_path": "config", "database_path": "database",
	"public_path": "public", "resource_path": "resources", "storage_path": "storage",
}

func newLaravel(path string) *laravel {
	for dir := filepath.Dir(path); dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if filepath.Base(dir) == "config" {
			return &laravel{root: filepath.Dir(dir)}
		}
	}
	return &laravel{}
}

func (l *laravel) Escape(_, _ *Node) {}

func (l *laravel) Call(call Call) *Node {
	first := call.Arg(0)
	if call.Receiver != nil || call.Class != "" || first != nil && first.Kind != Scalar {
		return nil
	}
	if call.Name == "env" && first != nil {
		return l.env(first.Text, call)
	}
	dir, ok := laravelPaths[call.Name]
	if !ok || l.root == "" {
		return nil
	}
	if first != nil {
		dir = filepath.Join(dir, first.Text)
	}
	return call.At.As(Scalar, filepath.Join(l.root, dir))
}

// env gives the value at the place where it is written, which is .env or the call's second argument.
func (l *laravel) env(name string, call Call) *Node {
	if l.dotenv == nil && l.root != "" {
		l.dotenv = readDotenv(filepath.Join(l.root, ".env"))
	}
	value := l.dotenv[name]
	if value == nil {
		value = call.Arg(1)
	}
	if value == nil {
		value = call.At.As(Null, "")
	}
	marked := *value
	marked.Env = name
	return &marked
}

var dotenvLine = regexp.MustCompile(
	`(?m)^\x{FEFF}?[ \t]*(?:export[ \t]+)?([\w.]+)[ \t]*=[ \t]*("(?:[^"\\]|\\.)*"|'[^']*'|[^\s#]*)`)

// readDotenv returns no variables for a file that is missing.
func readDotenv(path string) map[string]*Node {
	text, _ := textfile.Read(path)
	file := newSource(path, text)
	variables := map[string]*Node{}
	for _, place := range dotenvLine.FindAllStringSubmatchIndex(text, -1) {
		variables[text[place[2]:place[3]]] = dotenvValue(file, php.Span{Start: place[4], End: place[5]})
	}
	return variables
}

var dotenvEscapes = strings.NewReplacer(`\\`, `\`, `\"`, `"`, `\n`, "\n")

func dotenvValue(file *source, span php.Span) *Node {
	text := file.text[span.Start:span.End]
	isQuoted := len(text) >= len(`""`) && text[0] == text[len(text)-1]
	switch {
	case isQuoted && text[0] == '\'':
		text = text[1 : len(text)-1]
	case strings.Contains(text, "${"):
		return file.node(Unknown, "", span)
	case isQuoted && text[0] == '"':
		text = dotenvEscapes.Replace(text[1 : len(text)-1])
	}
	switch lower := strings.ToLower(text); lower {
	case "(true)", "(false)", "(null)":
		text = strings.Trim(lower, "()")
	case "empty", "(empty)":
		text = ""
	}
	return file.word(text, span)
}
