package symfony

import (
	"regexp"
	"strings"

	"github.com/annolint/annolint/internal/readers/settings"
	"github.com/annolint/annolint/php"
)

// builder is one object of a config builder such as DoctrineConfig, and the map that its calls fill.
type builder struct {
	extension string
	// path is the keys that lead to it, with "*" for a name: "doctrine.orm.entity_managers.*".
	path string
	node *settings.Node
	// places holds those of the keys in each map that is being built. The builders of a root share it.
	places map[*settings.Node]map[string]int
}

// namedChildren holds the methods whose first argument names a child, and the key of those children. Only the
// extension's schema tells them from setters. Taking another for a setter misplaces keys that no reader asks for.
var namedChildren = map[string]string{
	"doctrine.dbal.connection":                     "connections",
	"doctrine.orm.entity_manager":                  "entity_managers",
	"doctrine.orm.entity_managers.*.mapping":       "mappings",
	"doctrine.orm.entity_managers.*.filter":        "filters",
	"doctrine.orm.mapping":                         "mappings",
	"doctrine_mongodb.connection":                  "connections",
	"doctrine_mongodb.document_manager":            "document_managers",
	"doctrine_mongodb.document_managers.*.mapping": "mappings",
	"doctrine_mongodb.document_managers.*.filter":  "filters",
	"jms_serializer.metadata.directory":            "directories",
	"nelmio_api_doc.areas":                         "areas",
	"stof_doctrine_extensions.mongodb":             "mongodb",
	"stof_doctrine_extensions.orm":                 "orm",
	"vich_uploader.mapping":                        "mappings",
}

var wordStart = regexp.MustCompile(`\B[A-Z]`)

func snakeCase(name string) string { return strings.ToLower(wordStart.ReplaceAllString(name, "_$0")) }

// builderExtension returns "doctrine" for Symfony\Config\DoctrineConfig, and "" for a class that is no builder.
func builderExtension(class string) string {
	name, ok := strings.CutSuffix(php.ShortName(class), "Config")
	if !ok || php.NamespaceOf(class) != `Symfony\Config` {
		return ""
	}
	return snakeCase(name)
}

func (h *scriptHost) newRoot(extension string) *settings.Node {
	root := &builder{extension: extension, path: extension, node: h.container.As(settings.Map, "")}
	root.places = map[*settings.Node]map[string]int{}
	h.roots = append(h.roots, root)
	return h.objectOf(root)
}

func (h *scriptHost) objectOf(b *builder) *settings.Node {
	object := b.node.As(settings.Unknown, "")
	h.builders[object] = b
	return object
}

// build follows one call on a builder, and returns the object that the next call goes to.
func (h *scriptHost) build(b *builder, call settings.Call) *settings.Node {
	key := snakeCase(call.Name)
	first := call.Arg(0)
	if plural := namedChildren[b.path+"."+key]; plural != "" && first != nil {
		if first.Kind != settings.Scalar {
			b.put(plural, call, call.At)
			return call.At
		}
		child := b.child(plural, plural, call).child(first.Text, "*", call)
		child.fill(call.Arg(1), call)
		if given := call.Arg(1); given != nil && given.Kind != settings.Map && !isEmpty(given) {
			b.child(plural, plural, call).put(first.Text, call, given)
			return call.Receiver
		}
		return h.objectOf(child)
	}
	switch {
	case len(call.Args) > 1:
		b.child(key, key, call).put(first.Text, call, call.Args[1])
	case first == nil || first.Kind == settings.Map:
		child := b.child(key, key, call)
		child.fill(first, call)
		return h.objectOf(child)
	default:
		b.put(key, call, first)
	}
	return call.Receiver
}

// child returns the builder of the map under a key, which it adds if need be. An unknown value stays unknown.
func (b *builder) child(key, step string, call settings.Call) *builder {
	var earlier *settings.Node
	if place, isSet := b.placeOf(key); isSet {
		earlier = b.node.Entries[place].Value
	}
	node := call.At.As(settings.Map, "")
	switch {
	case earlier.Is(settings.Map):
		// The map may be one that a variable holds, so it is copied once.
		if earlier.Derived {
			node = earlier
			break
		}
		node.Entries = append(node.Entries, earlier.Entries...)
		b.set(key, call.NameSpan, node)
	case !earlier.Is(settings.Unknown):
		b.set(key, call.NameSpan, node)
	}
	return &builder{extension: b.extension, path: b.path + "." + step, node: node, places: b.places}
}

// fill takes the keys of an array that is given in place of calls.
func (b *builder) fill(values *settings.Node, call settings.Call) {
	if values.Is(settings.Map) {
		for _, entry := range values.Entries {
			call.NameSpan = entry.KeySpan
			b.put(entry.Key, call, entry.Value)
		}
	}
}

// put sets a value, which is unknown if the call may not happen.
func (b *builder) put(key string, call settings.Call, value *settings.Node) {
	if call.Unsure {
		value = value.As(settings.Unknown, "")
	}
	b.set(key, call.NameSpan, value)
}

func (b *builder) set(key string, keySpan php.Span, value *settings.Node) {
	entry := settings.Entry{Key: key, KeySpan: keySpan, Value: value}
	if place, isSet := b.placeOf(key); isSet {
		b.node.Entries[place] = entry
		return
	}
	b.node.Entries = append(b.node.Entries, entry)
}

// placeOf first takes in the entries that are new since it was last asked.
func (b *builder) placeOf(key string) (place int, isSet bool) {
	places := b.places[b.node]
	if places == nil {
		places = map[string]int{}
		b.places[b.node] = places
	}
	for next := len(places); next < len(b.node.Entries); next++ {
		places[b.node.Entries[next].Key] = next
	}
	place, isSet = places[key]
	return place, isSet
}
