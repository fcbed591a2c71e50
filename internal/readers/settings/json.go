package settings

import (
	"encoding/json"
	"strconv"
	"strings"

	"github.com/annolint/annolint/php"
)

// parseJSON does not use the YAML parser, which rejects some JSON, such as the escapes of a surrogate pair.
func parseJSON(file *source) (*Node, *Fault) {
	// This finds the place of a fault, and limits the nesting. Its values have no spans.
	if _, err := php.ParseJSON(file.body()); err != nil {
		return nil, file.fault(file.starts[0]+err.Span.Start, "the JSON is not valid: "+err.Message)
	}
	reader := jsonReader{source: file, decoder: json.NewDecoder(strings.NewReader(file.body()))}
	reader.decoder.UseNumber()
	return reader.value(), nil
}

// jsonReader reads text that is known to be valid.
type jsonReader struct {
	*source
	decoder *json.Decoder
}

func (r *jsonReader) offset() int { return r.starts[0] + int(r.decoder.InputOffset()) }

func (r *jsonReader) value() *Node {
	start := len(r.text) - len(strings.TrimLeft(r.text[r.offset():], blanks+",:"))
	token, _ := r.decoder.Token()
	span := php.Span{Start: start, End: r.offset()}
	switch token := token.(type) {
	case bool:
		return r.node(Scalar, strconv.FormatBool(token), span)
	case string:
		return r.node(Scalar, token, span)
	case json.Number:
		return r.node(Scalar, string(token), span)
	case json.Delim:
		return r.collection(token, start)
	}
	return r.node(Null, "", span)
}

func (r *jsonReader) collection(opener json.Delim, start int) *Node {
	kind := List
	if opener == '{' {
		kind = Map
	}
	var set entrySet
	for r.decoder.More() {
		first := r.value()
		if kind == Map {
			set.put(Entry{Key: first.Text, KeySpan: first.Span, Value: r.value()})
		} else {
			set.entries = append(set.entries, Entry{Value: first})
		}
	}
	_, _ = r.decoder.Token() // the closing bracket
	node := r.node(kind, "", php.Span{Start: start, End: r.offset()})
	node.Entries = set.entries
	return node
}
