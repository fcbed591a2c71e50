package listing

import (
	"encoding/json"
	"math"
	"strconv"
	"strings"

	"github.com/annolint/annolint/internal/bind"
	"github.com/annolint/annolint/internal/eval"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/internal/textfile"
	"github.com/annolint/annolint/php"
)

// Arguments returns the bound values as a JSON object, in their order.
// A value without a name has its position as key.
func (e Entry) Arguments() json.RawMessage { return jsonArguments(e.table, e.Instance) }

func jsonArguments(table *symbols.Table, in *bind.Instance) json.RawMessage {
	var members []string
	for i, field := range in.Fields {
		key := field.Key
		if key == "" {
			key = strconv.Itoa(i)
		}
		members = append(members, jsonString(key)+":"+jsonValue(table, field.Value, in.Decl))
	}
	return json.RawMessage("{" + strings.Join(members, ",") + "}")
}

func jsonString(text string) string {
	encoded, _ := json.Marshal(textfile.Decode(text))
	return string(encoded)
}

func jsonValue(table *symbols.Table, value *php.Value, decl *php.Decl) string {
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
		name := eval.Value(table, value, decl)
		if name.Text != "" {
			return jsonString(name.Text)
		}
	case php.Constant:
		return `{"constant":` + jsonString(value.String()) + "}"
	case php.Object:
		arguments := jsonArguments(table, bind.Annotation(table, value.Object))
		return `{"class":` + jsonString(value.Object.Class) + `,"arguments":` + string(arguments) + "}"
	case php.Array:
		return jsonArray(table, value, decl)
	}
	return `{"expression":` + jsonString(value.String()) + "}"
}

// jsonArray writes a list as a JSON array, and any other PHP array as an object.
func jsonArray(table *symbols.Table, array *php.Value, decl *php.Decl) string {
	var items []string
	if array.IsList() {
		for _, item := range array.Items {
			items = append(items, jsonValue(table, item.Value, decl))
		}
		return "[" + strings.Join(items, ",") + "]"
	}
	// An item without a key is numbered as PHP does it: in [5 => "a", "b"], "b" has the key 6.
	var next int64
	for _, item := range array.Items {
		var key string
		switch {
		case item.Key == nil:
			key = strconv.FormatInt(next, 10)
			next++
		case item.Key.Kind == php.String:
			key = item.Key.Text
		case item.Key.Kind == php.Int:
			key = item.Key.String()
			next = max(next, item.Key.Int+1)
		default:
			key = item.Key.String()
		}
		items = append(items, jsonString(key)+":"+jsonValue(table, item.Value, decl))
	}
	return "{" + strings.Join(items, ",") + "}"
}
