package convert

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/internal/eval"
	"github.com/annolint/annolint/internal/migrate/refusal"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

// Meanings reads metadata of one spelling on one declaration, and returns what Output.Want is compared with.
func Meanings(table *symbols.Table, metadata []*php.Annotation) ([]string, *refusal.Reason) {
	r := reader{written: table, target: table}
	nodes := r.readAll(metadata)
	return meaningsOf(table, nodes), r.refusal
}

// meaningsOf sorts by kind, since libraries care about the order only within one.
func meaningsOf(table *symbols.Table, nodes []*node) (meanings []string) {
	kindOf := func(n *node) string {
		if s := table.Signature(n.class); s != nil {
			return s.Kind()
		}
		return n.class
	}
	nodes = merged(table, nodes)
	slices.SortStableFunc(nodes, func(a, b *node) int { return strings.Compare(kindOf(a), kindOf(b)) })
	for _, n := range nodes {
		meanings = append(meanings, n.meaning(table))
	}
	return meanings
}

// meaning returns a text that is equal for two nodes if the library cannot tell them apart.
func (n *node) meaning(table *symbols.Table) string {
	class := n.class
	if s := table.Signature(class); s != nil {
		class = s.Name
	}
	decl := n.origin.Decl
	// In a trait, a class name in a string is relative to each class that uses it.
	knowsNamespace := decl.Class() != nil && decl.Class().Kind != php.Trait
	fields := slices.Clone(n.fields)
	slices.SortStableFunc(fields, func(a, b field) int { return strings.Compare(a.key, b.key) })
	texts := make([]string, len(fields))
	for i, f := range fields {
		value := n.comparable(f)
		if knowsNamespace && slices.Contains(n.rules().ClassKeys, f.key) {
			value = value.withQualifiedStrings(decl)
		}
		texts[i] = f.key + ": " + value.meaning(table, decl)
	}
	return strings.ToLower(class) + "(" + strings.Join(texts, ", ") + ")"
}

func (t *term) withQualifiedStrings(decl *php.Decl) *term {
	if t.Kind == php.String {
		return stringTerm(classdef.RelativeClass(t.Text, decl))
	}
	qualified := *t
	qualified.items = nil
	for _, item := range t.items {
		qualified.items = append(qualified.items, termItem{item.key, item.value.withQualifiedStrings(decl)})
	}
	return &qualified
}

func (t *term) meaning(table *symbols.Table, decl *php.Decl) string {
	switch t.Kind {
	case php.Object:
		return t.object.meaning(table)
	case php.Float:
		return php.NewFloat(t.Float).Text
	case php.ClassName, php.Constant:
		return constantMeaning(t.Value, eval.Value(table, t.Value, decl))
	case php.Array:
		items := make([]string, len(t.items))
		for i, item := range t.items {
			items[i] = item.value.meaning(table, decl)
			isOwnPosition := item.key == nil || item.key.Kind == php.Int && item.key.Int == int64(i)
			if !isOwnPosition {
				items[i] = item.key.meaning(table, decl) + " => " + items[i]
			}
		}
		return "[" + strings.Join(items, ", ") + "]"
	}
	return t.String()
}

// constantMeaning makes Types::STRING equal to "string", where its value is known.
func constantMeaning(written, actual *php.Value) string {
	switch {
	case actual == nil:
	case actual.Kind == php.Object:
		return actual.Object.Class + "::" + written.Text
	case actual.Kind == php.Int, actual.Kind == php.String && actual.Text != "":
		return actual.String()
	}
	return written.String()
}

// withoutTwins returns the nodes that have no equal among the others.
func withoutTwins(table *symbols.Table, nodes, others []*node) []*node {
	if len(nodes) == 0 || len(others) == 0 {
		return nodes
	}
	twins := map[string]int{}
	for _, other := range merged(table, others) {
		twins[other.meaning(table)]++
	}
	return slices.DeleteFunc(merged(table, nodes), func(n *node) bool {
		meaning := n.meaning(table)
		twins[meaning]--
		return twins[meaning] >= 0
	})
}

// Unmatched returns the metadata, all of one library on one declaration, for which the other
// spelling has no equal. What cannot be read has none, and an unknown constant may equal anything.
func Unmatched(table *symbols.Table, metadata []*php.Annotation) (unmatched []*php.Annotation) {
	r := reader{written: table, target: table}
	annotations := r.readAll(inSpelling(metadata, php.Docblock))
	attributes := r.readAll(inSpelling(metadata, php.Attribute))
	if r.refusal != nil {
		return metadata
	}
	lonely := slices.Concat(withoutTwins(table, annotations, attributes), withoutTwins(table, attributes, annotations))
	for _, n := range lonely {
		if slices.ContainsFunc(lonely, func(other *node) bool { return mayBeTwins(table, n, other) }) {
			continue
		}
		// The node may have been flattened out of another.
		top := slices.IndexFunc(metadata, func(a *php.Annotation) bool { return a.Span.Contains(n.origin.Span.Start) })
		if !slices.Contains(unmatched, metadata[top]) {
			unmatched = append(unmatched, metadata[top])
		}
	}
	return unmatched
}

func inSpelling(metadata []*php.Annotation, spelling php.Spelling) []*php.Annotation {
	return slices.DeleteFunc(slices.Clone(metadata), func(a *php.Annotation) bool { return a.Spelling != spelling })
}

func mayBeTwins(table *symbols.Table, a, b *node) bool {
	if a.origin.Spelling == b.origin.Spelling || a.signature.Kind() != b.signature.Kind() {
		return false
	}
	return hasUnknownValue(table, a.origin) || hasUnknownValue(table, b.origin)
}

func hasUnknownValue(table *symbols.Table, a *php.Annotation) (unknown bool) {
	for _, arg := range a.Args {
		arg.Value.Walk(func(value *php.Value) {
			unknown = unknown || eval.Value(table, value, a.Decl) == nil
		})
	}
	return unknown
}
