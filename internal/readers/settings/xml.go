package settings

import (
	"encoding/xml"
	"errors"
	"io"
	"regexp"
	"strings"

	"github.com/annolint/annolint/php"
)

// xmlAttribute finds names and quoted values in a start tag that the decoder has accepted.
var xmlAttribute = regexp.MustCompile(`([^\s=<"']+)\s*=\s*("[^"]*"|'[^']*')`)

// parseXML returns the root element as Symfony's XmlUtils sees it: attributes and children are keys, repeated
// children are a list, and text beside them has the key "value".
func parseXML(file *source) (*Node, *Fault) {
	reader := xmlReader{source: file, decoder: xml.NewDecoder(strings.NewReader(file.text))}
	// Converting another encoding would shift the offsets. Its ASCII part reads the same.
	reader.decoder.CharsetReader = func(_ string, input io.Reader) (io.Reader, error) { return input, nil }
	root, err := reader.document()
	if err == nil {
		return root, nil
	}
	message := err.Error()
	var syntax *xml.SyntaxError
	if errors.As(err, &syntax) {
		message = syntax.Msg
	}
	return nil, file.fault(int(reader.decoder.InputOffset()), "the XML is not valid: "+message)
}

type xmlReader struct {
	*source
	decoder *xml.Decoder
}

func (r *xmlReader) next() (xml.Token, php.Span, error) {
	start := int(r.decoder.InputOffset())
	token, err := r.decoder.Token()
	return token, php.Span{Start: start, End: int(r.decoder.InputOffset())}, err
}

func (r *xmlReader) document() (root *Node, err error) {
	for {
		token, span, err := r.next()
		switch {
		case err == io.EOF && root == nil:
			return nil, errors.New("there is no element")
		case err == io.EOF:
			return root, nil
		case err != nil:
			return nil, err
		}
		start, ok := token.(xml.StartElement)
		if !ok {
			continue
		}
		if root != nil {
			return nil, errors.New("there is a second root element")
		}
		root, err = r.element(start, span, 0)
		if err != nil {
			return nil, err
		}
	}
}

// xmlContent is what has been read of one element.
type xmlContent struct {
	entrySet
	text     string
	textSpan php.Span
}

func (r *xmlReader) element(start xml.StartElement, tag php.Span, depth int) (*Node, error) {
	if depth > php.MaxNesting {
		return nil, errors.New("the elements are nested too deeply")
	}
	content := xmlContent{entrySet: r.attributes(start, tag)}
	for {
		token, span, err := r.next()
		if err != nil {
			return nil, err
		}
		switch token := token.(type) {
		case xml.StartElement:
			child, err := r.element(token, span, depth+1)
			if err != nil {
				return nil, err
			}
			name := php.Span{Start: span.Start + len("<")}
			name.End = span.Start + strings.IndexAny(r.text[span.Start:], blanks+"/>")
			content.add(Entry{Key: xmlKey(token.Name), KeySpan: name, Value: child})
		case xml.CharData:
			if text := strings.Trim(string(token), blanks); text != "" {
				content.text = text
				content.textSpan = r.trimmed(span)
			}
		case xml.EndElement:
			node := r.finish(content, php.Span{Start: tag.Start, End: span.End})
			node.Namespace = start.Name.Space
			return node, nil
		}
	}
}

func (r *xmlReader) attributes(start xml.StartElement, tag php.Span) (set entrySet) {
	places := xmlAttribute.FindAllStringSubmatchIndex(r.text[tag.Start:tag.End], len(start.Attr))
	for i, place := range places {
		attribute := start.Attr[i]
		isForeign := attribute.Name.Space != "" && attribute.Name.Space != start.Name.Space
		if isForeign || attribute.Name.Local == "xmlns" {
			continue
		}
		name := php.Span{Start: tag.Start + place[2], End: tag.Start + place[3]}
		value := php.Span{Start: tag.Start + place[4], End: tag.Start + place[5]}
		set.put(Entry{Key: xmlKey(attribute.Name), KeySpan: name, Value: r.word(attribute.Value, value)})
	}
	return set
}

func xmlKey(name xml.Name) string { return strings.ReplaceAll(name.Local, "-", "_") }

// add turns a key that comes again into a list. No element is a list itself.
func (c *xmlContent) add(entry Entry) {
	earlier := c.get(entry.Key)
	if earlier == nil {
		c.put(entry)
		return
	}
	list := earlier
	if earlier.Kind != List {
		list = &Node{Kind: List, Path: earlier.Path, Line: earlier.Line, Span: earlier.Span}
		list.Entries = []Entry{{Value: earlier}}
		c.entries[c.places[entry.Key]].Value = list
	}
	list.Entries = append(list.Entries, Entry{Value: entry.Value})
	list.Span.End = entry.Value.Span.End
}

func (r *xmlReader) trimmed(span php.Span) php.Span {
	text := strings.TrimLeft(r.text[span.Start:span.End], blanks)
	start := span.End - len(text)
	return php.Span{Start: start, End: start + len(strings.TrimRight(text, blanks))}
}

func (r *xmlReader) finish(content xmlContent, span php.Span) *Node {
	if content.text != "" {
		value := r.word(content.text, content.textSpan)
		if len(content.entries) == 0 {
			return value
		}
		content.put(Entry{Key: "value", Value: value})
	}
	if len(content.entries) == 0 {
		return r.node(Null, "", span)
	}
	node := r.node(Map, "", span)
	node.Entries = content.entries
	return node
}
