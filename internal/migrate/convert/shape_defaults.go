package convert

import (
	"maps"
	"slices"

	"github.com/annolint/annolint/internal/eval"
	"github.com/annolint/annolint/internal/migrate/refusal"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

// defaultsShape covers keys that the two constructors treat differently. It writes out what only the annotation
// assumes, so that @OA\PathParameter(name="id") gains required: true, and refuses what one of them would ignore.
var defaultsShape = shape{toAttribute: addDefaults, toAnnotation: removeDefaults}

func addDefaults(r *reader, n *node) {
	rules := n.rules()
	if why := whyKeysDiffer(r.written, n, rules); why != nil {
		r.fail(why)
	}
	for _, key := range slices.Sorted(maps.Keys(rules.Defaults)) {
		if n.get(key) == nil {
			n.add(key, parsedTerm(rules.Defaults[key]))
		}
	}
}

func removeDefaults(s *speller, n *node, rules *profiles.ClassRules) {
	if why := whyKeysDiffer(s.table, n, rules); why != nil {
		s.fail(why)
	}
	for _, key := range slices.Sorted(maps.Keys(rules.Defaults)) {
		assumed := rules.Defaults[key]
		switch {
		case n.get(key) == nil:
			s.fail(refusal.Of(n.origin, " has no %q, and as an annotation it would have %s", key, assumed).
				Advise("add " + key + ": " + assumed))
		case n.get(key).String() == php.ParseValue(assumed).String():
			n.take(key)
		}
	}
}

func whyKeysDiffer(table *symbols.Table, n *node, rules *profiles.ClassRules) *refusal.Reason {
	for _, f := range n.fields {
		fixed, isFixed := rules.Fixed[f.key]
		if !isFixed {
			continue
		}
		actual := eval.Value(table, f.value.Value, n.origin.Decl)
		if fixed == "" || actual == nil || actual.String() != php.ParseValue(fixed).String() {
			pkg := n.signature.Release.Package
			return refusal.Of(n.origin, ": this version of %s obeys %q in only one of the two spellings", pkg, f.key).
				Advise("remove the key, or upgrade " + pkg + " first")
		}
	}
	hasValue := func(key string) bool { return n.get(key) != nil || rules.Fixed[key] != "" }
	if len(rules.NeedsOne) > 0 && !slices.ContainsFunc(rules.NeedsOne, hasValue) {
		key := rules.NeedsOne[0]
		return refusal.Of(n.origin, " has no %q, and the two spellings then give it different values", key).
			Advise(`add the key "` + key + `"`)
	}
	return nil
}

// parsedTerm returns the term for a PHP literal.
func parsedTerm(literal string) *term {
	value := php.ParseValue(literal)
	value.Span = php.Span{}
	return &term{Value: value}
}

// add appends a field, on a line of its own if the last one has that.
func (n *node) add(key string, value *term) {
	onNewLine := len(n.fields) > 0 && n.fields[len(n.fields)-1].onNewLine
	n.fields = append(slices.Clone(n.fields), namedField(key, value, onNewLine))
}
