package compare

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/internal/eval"
	"github.com/annolint/annolint/internal/migrate/convert"
	"github.com/annolint/annolint/php"
)

// value is what a datum comes to, with its constants worked out.
type value struct {
	// text is set for all but arrays and objects.
	text string
	// doubt says why the text may stand for another value, and is empty for one that is known.
	doubt   string
	isArray bool
	// keys and items are those of an array. A list has its positions as keys.
	keys   []string
	items  []*value
	object *fact
}

var null = &value{text: "null"}

func (v *value) orNull() *value { return cmp.Or(v, null) }

func literal(text string) *value { return &value{text: text} }

func (v *value) isList() bool {
	for i, key := range v.keys {
		if key != strconv.Itoa(i) {
			return false
		}
	}
	return v.isArray
}

func (v *value) String() string {
	if v.object != nil {
		return v.object.describe()
	}
	if !v.isArray {
		return v.text
	}
	items := make([]string, len(v.items))
	isList := v.isList()
	for i, item := range v.items {
		items[i] = item.String()
		if !isList {
			items[i] = v.keys[i] + " => " + items[i]
		}
	}
	return "[" + strings.Join(items, ", ") + "]"
}

// describe returns a nested object as text, with its keys in order.
func (f *fact) describe() string {
	var fields []string
	for _, key := range slices.Sorted(maps.Keys(f.Fields)) {
		fields = append(fields, key+": "+f.given(key).String())
	}
	return php.ShortName(f.Class) + "(" + strings.Join(fields, ", ") + ")"
}

// given returns the value that is written for a key, or nil.
func (f *fact) given(key string) *value {
	d := f.Fields[key]
	if d == nil {
		return nil
	}
	rules := f.rules()
	v := f.resolve(d, slices.Contains(rules.ClassKeys, key))
	if _, err := strconv.Atoi(strings.Trim(v.text, "'")); err == nil && slices.Contains(rules.Numerals, key) {
		return literal(strings.Trim(v.text, "'"))
	}
	if !slices.Contains(rules.Sets, key) || v.text == null.text {
		return v
	}
	return asSet(v)
}

// asSet sorts a list and drops what it repeats. A lone value is a list of one.
func asSet(v *value) *value {
	if !v.isArray {
		return &value{isArray: true, keys: []string{"0"}, items: []*value{v}}
	}
	if !v.isList() {
		return v
	}
	items := slices.Clone(v.items)
	slices.SortFunc(items, func(a, b *value) int { return strings.Compare(a.String(), b.String()) })
	items = slices.CompactFunc(items, func(a, b *value) bool { return a.String() == b.String() })
	return &value{isArray: true, keys: v.keys[:len(items)], items: items}
}

func (f *fact) resolve(d *convert.Datum, namesClass bool) *value {
	switch {
	case d.Statement != nil:
		return &value{object: f.part.factOf(d.Statement)}
	case d.Kind == php.Array && (len(d.Entries) > 0 || len(d.Items) == 0):
		return f.resolveArray(d.Entries, namesClass)
	case d.Kind == php.Array:
		return f.resolveArray(entriesOf(d.Value), namesClass)
	}
	actual := eval.Value(f.part.table, d.Value, f.Origin.Decl)
	switch {
	case actual == nil:
		return &value{text: d.String(), doubt: "the value of " + d.String() + " is not known"}
	case actual.Kind == php.Array:
		return f.resolveArray(entriesOf(actual), namesClass)
	case actual.Kind == php.Object:
		return literal(actual.Object.Class + "::" + d.Text)
	case actual.Kind == php.Float:
		return literal(php.NewFloat(actual.Float).Text)
	case actual.Kind == php.String && namesClass:
		return literal(php.Quote(f.className(actual.Text, d.Kind == php.ClassName)))
	}
	return literal(actual.String())
}

// className resolves a name as Doctrine's mappers do. In a trait it is relative to each class that uses it.
func (f *fact) className(name string, isQualified bool) string {
	class := f.Origin.Decl.Class()
	if isQualified || class == nil || class.Kind == php.Trait {
		return strings.TrimPrefix(name, `\`)
	}
	return strings.TrimPrefix(classdef.RelativeClass(name, class), `\`)
}

func entriesOf(array *php.Value) (entries []convert.Entry) {
	for _, item := range array.Items {
		entry := convert.Entry{Value: &convert.Datum{Value: item.Value}}
		if item.Key != nil {
			entry.Key = &convert.Datum{Value: item.Key}
		}
		entries = append(entries, entry)
	}
	return entries
}

// resolveArray gives the keys that PHP would: "1" is 1, a key that is repeated counts once, and the next is numbered.
func (f *fact) resolveArray(entries []convert.Entry, namesClass bool) *value {
	array := &value{isArray: true}
	places := map[string]int{}
	next := 0
	for _, entry := range entries {
		key := strconv.Itoa(next)
		if entry.Key != nil {
			written := f.resolve(entry.Key, false)
			key = written.String()
			array.doubt = cmp.Or(array.doubt, written.doubt)
		}
		bare := strings.Trim(key, "'")
		if number, err := strconv.Atoi(bare); err == nil && strconv.Itoa(number) == bare {
			key = bare
			next = max(next, number+1)
		}
		item := f.resolve(entry.Value, namesClass)
		if place, isRepeated := places[key]; isRepeated {
			array.items[place] = item
			continue
		}
		places[key] = len(array.keys)
		array.keys = append(array.keys, key)
		array.items = append(array.items, item)
	}
	return array
}

// assumed returns what the class takes for a key that is not written, or nil if that is null or not known.
func (f *fact) assumed(key string) *value {
	if implied := f.implied(key); implied != nil {
		return implied
	}
	text := cmp.Or(f.rules().Assumes[key], f.declaredDefault(key))
	parsed := php.ParseValue(text)
	if text == "" || parsed == nil || parsed.Kind == php.Expression {
		return nil
	}
	parsed.Walk(func(v *php.Value) {
		if php.IsRelativeClass(v.Class) {
			v.Class = f.Class
		}
	})
	v := f.resolve(&convert.Datum{Value: parsed}, false)
	if v.doubt != "" {
		return nil
	}
	return v
}

// declaredDefault looks at the constructor, and then at the property that a null there leaves alone.
func (f *fact) declaredDefault(key string) string {
	s := cmp.Or(f.part.table.Signature(f.Class), f.Signature)
	if parameter := s.Parameter(key); parameter != nil && isSet(parameter.Default) {
		return parameter.Default
	}
	if property := s.Property(key); property != nil && isSet(property.Default) {
		return property.Default
	}
	return ""
}

// isSet passes over the constant that swagger-php has for a key without a value.
func isSet(declared string) bool { return declared != "" && !strings.HasSuffix(declared, "UNDEFINED") }

// change is a key whose value differs, or may.
type change struct {
	// key has dots where it leads into arrays and objects.
	key           string
	before, after string
	doubt         string
}

const notSet = "not set"

func (c change) String() string {
	text := fmt.Sprintf("%s was %s and is %s", c.key, c.before, c.after)
	if c.doubt != "" {
		return text + ", and " + c.doubt
	}
	return text
}

func isSame(a, b *fact) bool { return len(changesBetween(a, b)) == 0 }

func changesBetween(before, after *fact) (changes []change) {
	if before.IsUnbound != after.IsUnbound {
		before = before.asWritten()
		after = after.asWritten()
	}
	before, after = before.spreadLike(after), after.spreadLike(before)
	keys := slices.Concat(before.keys(), after.keys())
	slices.Sort(keys)
	for _, key := range slices.Compact(keys) {
		old := valueAt(key, before, after)
		current := valueAt(key, after, before)
		found := differ(key, old, current, slices.Contains(after.rules().Ordered, key))
		for i := range found {
			found[i].doubt = cmp.Or(found[i].doubt, doubtAbout(key, before, after))
		}
		changes = append(changes, found...)
	}
	return changes
}

func (f *fact) asWritten() *fact {
	written := *f
	written.Statement = convert.AsWritten(f.part.table, f.Origin)
	return &written
}

// spreadLike gives an attribute's one array as keys, where Doctrine passed such an array for the other tree's
// annotation. The class may no longer say so, once it is only an attribute.
func (f *fact) spreadLike(other *fact) *fact {
	tookArray := other.Origin.Spelling == php.Docblock && !other.IsUnbound && other.Signature.TakesArray()
	if !tookArray || f.Origin.Spelling != php.Attribute || f.Signature.Profile != nil || len(f.Signature.Parameters) != 1 {
		return f
	}
	array := f.Fields[f.Signature.Parameters[0].Name]
	if array == nil || array.Kind != php.Array || other.Fields[f.Signature.Parameters[0].Name] != nil {
		return f
	}
	statement := *f.Statement
	statement.Fields = map[string]*convert.Datum{}
	for _, entry := range array.Entries {
		if entry.Key == nil || entry.Key.Kind != php.String {
			return f
		}
		statement.Fields[entry.Key.Text] = entry.Value
	}
	spread := *f
	spread.Statement = &statement
	return &spread
}

func (f *fact) keys() []string {
	return append(slices.Collect(maps.Keys(f.Fields)), f.impliedKeys()...)
}

// valueAt also asks the other tree for a default: one version of a class may declare what another hides in code.
func valueAt(key string, f, other *fact) *value {
	given := f.given(key)
	if given != nil && (given.text != null.text || f.implied(key) == nil) {
		return given
	}
	if assumed := f.assumed(key); assumed != nil {
		return assumed
	}
	if other.implied(key) != nil {
		return nil
	}
	return other.assumedFor(f, key)
}

// assumedFor lends a default only to the same class: a subclass may have one of its own.
func (f *fact) assumedFor(other *fact, key string) *value {
	if php.ShortName(f.Class) != php.ShortName(other.Class) {
		return nil
	}
	return f.assumed(key)
}

// doubtAbout covers a class without a source: an unnamed value may be the one that the other side names.
func doubtAbout(key string, before, after *fact) string {
	isUnnamed := func(f *fact) bool { return f.Fields["0"] != nil }
	isOneSided := (before.Fields[key] == nil) != (after.Fields[key] == nil)
	if before.IsUnbound && isOneSided && isUnnamed(before) != isUnnamed(after) {
		return "nothing is known about the class " + after.Class
	}
	return ""
}

// differ takes nil for a key that is not set.
func differ(key string, before, after *value, keepsOrder bool) []change {
	a := before.orNull()
	b := after.orNull()
	switch {
	case a.object != nil && b.object != nil && a.object.kind == b.object.kind:
		return within(key, changesBetween(a.object, b.object))
	case a.isArray && b.isArray && !keepsOrder && !a.isList() && !b.isList() && a.doubt+b.doubt == "":
		return differByKey(key, a, b)
	case a.isArray && b.isArray && slices.Equal(a.keys, b.keys):
		found := differByKey(key, a, b)
		if len(found) == 0 || slices.ContainsFunc(a.items, isStructured) {
			return found
		}
	case a.String() == b.String():
		return nil
	}
	return []change{{key: key, before: textOf(before), after: textOf(after), doubt: doubtBetween(a, b)}}
}

func isStructured(v *value) bool { return v.isArray || v.object != nil }

// doubtBetween returns why two values that look different may be equal, or "".
func doubtBetween(a, b *value) string {
	if !a.isArray || !b.isArray {
		return cmp.Or(a.doubt, b.doubt)
	}
	if len(a.items) != len(b.items) {
		return ""
	}
	doubt := cmp.Or(a.doubt, b.doubt)
	for _, item := range slices.Concat(a.items, b.items) {
		isShared := func(v *value) bool {
			return slices.ContainsFunc(v.items, func(other *value) bool { return other.text == item.text })
		}
		if item.doubt != "" && !(isShared(a) && isShared(b)) {
			doubt = cmp.Or(doubt, item.doubt)
		}
	}
	return doubt
}

func differByKey(key string, before, after *value) (changes []change) {
	old := before.byKey()
	current := after.byKey()
	keys := slices.Concat(before.keys, after.keys)
	slices.Sort(keys)
	for _, inner := range slices.Compact(keys) {
		path := key + "." + strings.Trim(inner, "'")
		// In an array, null is a value like any other: a route's default of null makes its parameter optional.
		if old[inner] == nil || current[inner] == nil {
			changes = append(changes, change{key: path, before: textOf(old[inner]), after: textOf(current[inner])})
			continue
		}
		changes = append(changes, differ(path, old[inner], current[inner], false)...)
	}
	return changes
}

func (v *value) byKey() map[string]*value {
	items := make(map[string]*value, len(v.keys))
	for i, key := range v.keys {
		items[key] = v.items[i]
	}
	return items
}

func within(key string, changes []change) []change {
	for i := range changes {
		changes[i].key = key + "." + changes[i].key
	}
	return changes
}

func textOf(v *value) string {
	if v == nil {
		return notSet
	}
	return v.String()
}
