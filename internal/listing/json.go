package listing

import (
	"encoding/json"
	"math"
	"strconv"
	"strings"

	"github.com/annolint/annolint/internal/textfile"
	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/schema"
)

// Arguments returns the bound values as a JSON object, in their order. A value without a name has its position as key.
func Arguments(index *schema.Index, in *schema.Instance) json.RawMessage {
	var members []string
	for i, field := range in.Fields {
		key := field.Key
		if key == "" {
			key = strconv.Itoa(i)
		}
		members = append(members, jsonString(key)+":"+jsonValue(index, field.Value, in.Decl))
	}
	return json.RawMessage("{" + strings.Join(members, ",") + "}")
}

func jsonString(text string) string {
	encoded, _ := json.Marshal(textfile.Decode(text))
	return string(encoded)
}

func jsonValue(index *schema.Index, value *php.Value, decl *php.Decl) string {
	switch value.Kind {
	case php.Null, php.Bool:
		return value.String()
	case php.Int:
		return strconv.FormatInt(value.Int, 10)
	case php.Float:
		if !math.IsInf(value.Float, 0) {
			return php.NewFloat(value.Float).Text
		}
	case php.String:
		return jsonString(value.Text)
	case php.ClassName:
		if name := index.Evaluate(value, decl); name.Text != "" {
			return jsonString(name.Text)
		}
	case php.Constant:
		return `{"constant":` + jsonString(value.String()) + "}"
	case php.Object:
		return `{"class":` + jsonString(value.Object.Class) + `,"arguments":` + string(Arguments(index, index.Bind(value.Object))) + "}"
	case php.Array:
		return jsonArray(index, value, decl)
	}
	return `{"expression":` + jsonString(value.String()) + "}"
}

func jsonArray(index *schema.Index, array *php.Value, decl *php.Decl) string {
	var items []string
	isList, next := array.IsList(), int64(0)
	for _, item := range array.Items {
		text := jsonValue(index, item.Value, decl)
		switch key := item.Key; {
		case isList:
		case key == nil:
			text, next = jsonString(strconv.FormatInt(next, 10))+":"+text, next+1
		case key.Kind == php.String:
			text = jsonString(key.Text) + ":" + text
		default:
			if text = jsonString(key.String()) + ":" + text; key.Kind == php.Int {
				next = max(next, key.Int+1)
			}
		}
		items = append(items, text)
	}
	if isList {
		return "[" + strings.Join(items, ",") + "]"
	}
	return "{" + strings.Join(items, ",") + "}"
}
