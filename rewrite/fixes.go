package rewrite

import (
	"slices"

	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/schema"
)

// Remove returns a fix that takes a live annotation or an attribute off its declaration.
func Remove(index *schema.Index, a *php.Annotation) *lint.Fix {
	change := &declChange{decl: a.Decl, removed: []*php.Annotation{a}}
	return changeFix(newNamer(index, a.Decl.File, change.removedSpans()), []*declChange{change})
}

// Unmatched returns the metadata, all of one library on one declaration, for
// which the other spelling has no equal. What cannot be read has none.
func Unmatched(index *schema.Index, metadata []*php.Annotation) (unmatched []*php.Annotation) {
	var nodes [2][]*node
	r := reader{index: index, attributes: index}
	for spelling := range nodes {
		nodes[spelling] = r.readAll(slices.DeleteFunc(slices.Clone(metadata), func(a *php.Annotation) bool { return a.Spelling != php.Spelling(spelling) }))
	}
	if r.refusal != nil {
		return metadata
	}
	for _, n := range slices.Concat(withoutTwins(nodes[0], nodes[1], index), withoutTwins(nodes[1], nodes[0], index)) {
		top := slices.IndexFunc(metadata, func(a *php.Annotation) bool { return a.Span.Contains(n.origin.Span.Start) })
		if !slices.Contains(unmatched, metadata[top]) {
			unmatched = append(unmatched, metadata[top])
		}
	}
	return unmatched
}

// IsDormantMetadata tells an annotation that was meant to count from prose that names a class.
func IsDormantMetadata(index *schema.Index, a *php.Annotation) bool {
	s := bindSignature(index, a)
	return a.Dormant != php.Live && !index.IsScannedFor(a) && s != nil && s.Annotation && php.NamespaceOf(s.Name) != schema.MetaNamespace
}
