package settings

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/sources"
	"github.com/annolint/annolint/internal/textfile"
	"github.com/annolint/annolint/php"
)

const (
	byteOrderMark = "\uFEFF"
	blanks        = " \t\r\n"
)

// LoadIn reads a project's settings file in the format that its extension names.
// It returns a node or a fault, never both.
func LoadIn(files *sources.Files, path string) (*Node, *Fault) {
	text, fault := ReadIn(files, path)
	if fault != nil {
		return nil, fault
	}
	return Parse(path, text)
}

// ReadIn returns a file's bytes unchanged, or the text that an editor has not saved yet.
func ReadIn(files *sources.Files, path string) (string, *Fault) {
	text, err := sources.TextOf(files, path)
	if err != nil {
		return "", &Fault{Path: path, Message: "the file cannot be read: " + textfile.Cause(err).Error()}
	}
	if len(text) > largestFile {
		return "", &Fault{Path: path, Message: "the file has more than 8 MB, which is too much for settings"}
	}
	return text, nil
}

// largestFile keeps a tree of settings, which may take a hundred times the size of its text, within memory.
const largestFile = 8 << 20

// Parse is LoadIn for a text that is already at hand.
func Parse(path, text string) (*Node, *Fault) {
	switch Format(path) {
	case "yaml":
		return parseYAML(newSource(path, text))
	case "json":
		return parseJSON(newSource(path, text))
	case "xml":
		return parseXML(newSource(path, text))
	case "php":
		script, fault := ParseScript(path, text)
		if fault != nil {
			return nil, fault
		}
		return script.Run(newLaravel(path), nil), nil
	}
	return nil, &Fault{Path: path, Message: "the file is not YAML, JSON, XML or PHP"}
}

// Format returns "yaml", "json", "xml", "php" or "". A template such as phpunit.xml.dist has its file's format.
func Format(path string) string {
	name := strings.ToLower(path)
	name = strings.TrimSuffix(name, ".dist")
	name = strings.TrimSuffix(name, ".in")
	switch extension := filepath.Ext(name); extension {
	case ".yaml", ".yml":
		return "yaml"
	case ".json", ".xml", ".php":
		return extension[1:]
	}
	return ""
}

// source is a file's text, with the offset at which each line starts.
type source struct {
	path, text string
	starts     []int
}

func newSource(path, text string) *source {
	starts := []int{len(text) - len(strings.TrimPrefix(text, byteOrderMark))}
	for i := range len(text) {
		loneReturn := text[i] == '\r' && !strings.HasPrefix(text[i+1:], "\n")
		if text[i] == '\n' || loneReturn {
			starts = append(starts, i+1)
		}
	}
	return &source{path: path, text: text, starts: starts}
}

// body returns the text after any byte order mark.
func (s *source) body() string { return s.text[s.starts[0]:] }

func (s *source) line(offset int) int {
	place, _ := slices.BinarySearch(s.starts, offset+1)
	return max(place, 1)
}

func (s *source) node(kind Kind, text string, span php.Span) *Node {
	return &Node{Kind: kind, Text: text, Path: s.path, Line: s.line(span.Start), Span: span}
}

// word returns an unquoted value, in which Symfony takes true, false and null in any case.
func (s *source) word(text string, span php.Span) *Node {
	switch lower := strings.ToLower(text); lower {
	case "true", "false":
		return s.node(Scalar, lower, span)
	case "null":
		return s.node(Null, "", span)
	}
	return s.node(Scalar, text, span)
}

func (s *source) fault(offset int, message string) *Fault {
	return &Fault{Path: s.path, Line: s.line(offset), Message: message}
}
