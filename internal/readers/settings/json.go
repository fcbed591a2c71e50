package settings

import (
	"strconv"

	"github.com/annolint/annolint/php"
)

// parseJSON does not use the YAML parser, which rejects some JSON, such as the escapes of a surrogate pair.
func parseJSON(file *source) (*Node, *Fault) {
	value, err := php.ParseJSON(file.body())
	if err != nil {
		return nil, file.fault(file.starts[0]+err.Span.Start, "the JSON is not valid: "+err.Message)
	}
	return jsonNode(file, value), nil
}

func jsonNode(file *source, value *php.Value) *Node {
	span := php.Span{Start: file.starts[0] + value.Span.Start, End: file.starts[0] + value.Span.End}
	if value.Kind != php.Array {
		return literalNode(file, value, span)
	}
	if file.text[span.Start] == '[' {
		list := file.node(List, "", span)
		for _, item := range value.Items {
			list.Entries = append(list.Entries, Entry{Value: jsonNode(file, item.Value)})
		}
		return list
	}
	var set entrySet
	for _, item := range value.Items {
		key := jsonNode(file, item.Key)
		set.put(Entry{Key: key.Text, KeySpan: key.Span, Value: jsonNode(file, item.Value)})
	}
	object := file.node(Map, "", span)
	object.Entries = set.entries
	return object
}

func literalNode(file *source, value *php.Value, span php.Span) *Node {
	switch value.Kind {
	case php.Null:
		return file.node(Null, "", span)
	case php.Bool:
		return file.node(Scalar, strconv.FormatBool(value.Int != 0), span)
	case php.Int:
		return file.node(Scalar, strconv.FormatInt(value.Int, 10), span)
	case php.Float, php.String:
		return file.node(Scalar, value.Text, span)
	}
	return file.node(Unknown, "", span)
}
