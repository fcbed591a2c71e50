package rewrite

import (
	"slices"

	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/schema"
)

// Unmatched returns the metadata, all of one library on one declaration, for
// which the other spelling has no equal. What cannot be read has none, and an unknown constant may equal anything.
func Unmatched(index *schema.Index, metadata []*php.Annotation) (unmatched []*php.Annotation) {
	var nodes [2][]*node
	r := reader{index: index, attributes: index}
	for spelling := range nodes {
		nodes[spelling] = r.readAll(slices.DeleteFunc(slices.Clone(metadata), func(a *php.Annotation) bool { return a.Spelling != php.Spelling(spelling) }))
	}
	if r.refusal != nil {
		return metadata
	}
	lonely := slices.Concat(withoutTwins(nodes[0], nodes[1], index), withoutTwins(nodes[1], nodes[0], index))
	for _, n := range lonely {
		if slices.ContainsFunc(lonely, func(other *node) bool {
			return other.origin.Spelling != n.origin.Spelling && other.signature.Kind() == n.signature.Kind() && (hasUnknownValue(index, n) || hasUnknownValue(index, other))
		}) {
			continue
		}
		top := slices.IndexFunc(metadata, func(a *php.Annotation) bool { return a.Span.Contains(n.origin.Span.Start) })
		if !slices.Contains(unmatched, metadata[top]) {
			unmatched = append(unmatched, metadata[top])
		}
	}
	return unmatched
}

func hasUnknownValue(index *schema.Index, n *node) (unknown bool) {
	for _, arg := range n.origin.Args {
		arg.Value.Walk(func(value *php.Value) { unknown = unknown || index.Evaluate(value, n.origin.Decl) == nil })
	}
	return unknown
}

// IsDormantMetadata tells an annotation that was meant to count from prose that names a class.
func IsDormantMetadata(index *schema.Index, a *php.Annotation) bool {
	s := bindSignature(index, a)
	return a.Dormant != php.Live && !index.IsScannedFor(a) && s != nil && s.Annotation && php.NamespaceOf(s.Name) != schema.MetaNamespace
}
