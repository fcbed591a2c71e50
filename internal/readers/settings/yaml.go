package settings

import (
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"go.yaml.in/yaml/v3"

	"github.com/annolint/annolint/php"
)

// maxAliased is how many values aliases may add to a file. Real settings stay below a thousand.
const maxAliased = 100_000

var (
	yamlError = regexp.MustCompile(`(?s)^(?:yaml: )?(?:line (\d+): )?(.*)`)
	// For these errors the library counts lines from 0.
	yamlGrammarError = regexp.MustCompile(`^did not find expected (?:','|'-'|<|key|node)`)
)

func parseYAML(file *source) (*Node, *Fault) {
	if !utf8.ValidString(file.text) {
		return nil, &Fault{Path: file.path, Message: "the YAML is not valid UTF-8"}
	}
	var document yaml.Node
	masked := maskYAML(file.body())
	err := yaml.Unmarshal([]byte(masked), &document)
	if err != nil {
		err = yaml.Unmarshal([]byte(maskFlowValues(masked)), &document)
	}
	if err != nil {
		return nil, yamlFault(file, err)
	}
	if len(document.Content) == 0 {
		return file.node(Null, "", php.Span{}), nil
	}
	reader := yamlReader{source: file, anchors: map[*yaml.Node]anchored{}}
	root, _ := reader.read(document.Content[0])
	if reader.failure != nil {
		return nil, reader.failure
	}
	return root, nil
}

func yamlFault(file *source, err error) *Fault {
	parts := yamlError.FindStringSubmatch(unmasker.Replace(err.Error()))
	line, _ := strconv.Atoi(parts[1])
	message := parts[2]
	// The library leaves out the first line's number, and has none for an unknown anchor.
	isOnFirstLine := line == 0 && !strings.HasPrefix(message, "unknown anchor")
	if isOnFirstLine || yamlGrammarError.MatchString(message) {
		line++
	}
	return &Fault{Path: file.path, Line: line, Message: "the YAML is not valid: " + message}
}

// anchored is a value that an alias may name, and how many values it holds once its own aliases are expanded.
type anchored struct {
	node *Node
	size int
}

type yamlReader struct {
	*source
	anchors map[*yaml.Node]anchored
	// written counts the values in the text so far, and aliased those that aliases add.
	written, aliased int
	cursor           yamlCursor
	failure          *Fault
}

// read also returns where the text ends, which for an alias is not where its value's span does.
func (r *yamlReader) read(in *yaml.Node) (node *Node, end int) {
	if in.Kind == yaml.AliasNode {
		return r.alias(in)
	}
	before := r.written + r.aliased
	r.written++
	switch in.Kind {
	case yaml.MappingNode:
		node = r.mapping(in)
	case yaml.SequenceNode:
		node = r.sequence(in)
	default:
		node = r.scalar(in)
	}
	if in.Style&yaml.TaggedStyle != 0 && !isPlainTag(in.Tag) {
		node = r.node(Unknown, "", node.Span)
	}
	if in.Anchor != "" {
		r.anchors[in] = anchored{node, r.written + r.aliased - before}
	}
	return node, node.Span.End
}

// isPlainTag reports whether a tag leaves its value as it is written.
func isPlainTag(tag string) bool {
	switch tag {
	case "!", "!str", "!!str", "!!int", "!!float", "!!bool", "!!null", "!!map", "!!seq":
		return true
	}
	return false
}

func (r *yamlReader) alias(in *yaml.Node) (node *Node, end int) {
	start := r.offset(in)
	end = min(start+len("*")+len(in.Value), len(r.text))
	target, ok := r.anchors[in.Alias]
	switch {
	case r.failure != nil:
	case !ok:
		r.failure = r.fault(start, "the alias *"+in.Value+" is inside the value that it names")
	case r.aliased+target.size > maxAliased:
		r.failure = r.fault(start, "the file's aliases stand for too many values")
	default:
		r.aliased += target.size
		return target.node, end
	}
	return r.node(Unknown, "", php.Span{Start: start, End: end}), end
}

func (r *yamlReader) scalar(in *yaml.Node) *Node {
	text := unmasker.Replace(in.Value)
	span := r.scalarSpan(in, text)
	isWord := in.Style == 0 || in.Style == yaml.TaggedStyle && !strings.HasSuffix(in.Tag, "str")
	switch {
	case !isWord:
		return r.node(Scalar, text, span)
	case text == "" || text == "~":
		return r.node(Null, "", span)
	}
	return r.word(text, span)
}

func (r *yamlReader) sequence(in *yaml.Node) *Node {
	start := r.collectionStart(in)
	end := start
	var entries []Entry
	for _, item := range in.Content {
		var value *Node
		value, end = r.read(item)
		entries = append(entries, Entry{Value: value})
	}
	list := r.node(List, "", r.collectionSpan(in, start, end))
	list.Entries = entries
	return list
}

func (r *yamlReader) mapping(in *yaml.Node) *Node {
	start := r.collectionStart(in)
	end := start
	kind := Map
	var set entrySet
	var merged []*Node
	for i := 0; i+1 < len(in.Content); i += 2 {
		var value *Node
		key, _ := r.read(in.Content[i])
		value, end = r.read(in.Content[i+1])
		earlier := set.get(key.Text)
		switch {
		case key.Kind != Scalar && key.Kind != Null:
			kind = Unknown
		case in.Content[i].Tag == "!!merge":
			merged = append(merged, value.Items()...)
		case earlier == nil || earlier.Kind == Null:
			// Of two equal keys, the versions of Symfony that accept them keep the first.
			set.put(Entry{Key: key.Text, KeySpan: key.Span, Value: value})
		}
	}
	for _, other := range merged {
		if other.Kind != Map {
			kind = Unknown
		}
		for _, entry := range other.Entries {
			if set.get(entry.Key) == nil {
				set.put(entry)
			}
		}
	}
	node := r.node(kind, "", r.collectionSpan(in, start, end))
	if kind == Map {
		node.Entries = set.entries
	}
	return node
}
