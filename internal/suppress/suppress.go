// Package suppress reads annolint:ignore comments, and filters findings by them. It changes nothing.
package suppress

import (
	"slices"
	"sort"
	"strings"

	"github.com/annolint/annolint/internal/analysis"
	"github.com/annolint/annolint/php"
)

// Comment is one rule id in an annolint:ignore or annolint:ignore-file comment.
type Comment struct {
	// Rule is empty when the comment names none; in ignore-file that stands for all.
	Rule      string
	WholeFile bool
	// At is where the id stands, and Covers where it hides findings.
	At, Covers php.Span
}

// IsBlanket reports whether the comment names no rule in particular.
func (c *Comment) IsBlanket() bool { return c.Rule == "" || c.Rule == "all" }

func (c *Comment) hides(rule string) bool {
	return c.Rule == rule || c.Rule == "all" || c.Rule == "" && c.WholeFile
}

// Filter returns the findings that no comment hides, and the comments that hid any.
func Filter(findings []*analysis.Diagnostic, comments []*Comment) ([]*analysis.Diagnostic, map[*Comment]bool) {
	byStart := func(a, b *analysis.Diagnostic) int { return a.Span.Start - b.Span.Start }
	sorted := slices.SortedFunc(slices.Values(findings), byStart)
	hidden := map[*analysis.Diagnostic]bool{}
	used := map[*Comment]bool{}
	for _, comment := range comments {
		first := sort.Search(len(sorted), func(i int) bool { return sorted[i].Span.Start >= comment.Covers.Start })
		for _, finding := range sorted[first:] {
			if !comment.Covers.Contains(finding.Span.Start) {
				break
			}
			if comment.hides(finding.Rule) {
				hidden[finding] = true
				used[comment] = true
			}
		}
	}
	isHidden := func(finding *analysis.Diagnostic) bool { return hidden[finding] }
	return slices.DeleteFunc(slices.Clone(findings), isHidden), used
}

// Migrate stands in the place of a rule's id to keep a declaration out of migrations.
const Migrate = "migrate"

const marker = "annolint:ignore"

// Find returns a file's suppressions.
func Find(file *php.File) (found []*Comment) {
	// next is the first declaration whose name follows the comment.
	next := 0
	for i := range file.Comments {
		comment := &file.Comments[i]
		for next < len(file.Decls) && file.Decls[next].NameSpan.Start <= comment.Span.Start {
			next++
		}
		for at := comment.Span.Start; ; at += len(marker) {
			offset := strings.Index(file.Source[at:comment.Span.End], marker)
			if offset < 0 {
				break
			}
			at += offset
			found = append(found, readMarker(file, comment, at, next)...)
		}
	}
	return found
}

func readMarker(file *php.File, comment *php.Comment, at, next int) (found []*Comment) {
	word := php.Span{Start: at, End: at + len(marker)}
	lineEnd := min(file.LineAround(word.End).End, comment.Span.End)
	line := strings.TrimSuffix(file.Source[word.End:lineEnd], "*/")
	rest, wholeFile := strings.CutPrefix(line, "-file")
	if rest != "" && rest[0] != ' ' && rest[0] != '\t' {
		return nil // a longer word
	}
	covers := php.Span{End: len(file.Source) + 1}
	if !wholeFile {
		covers = coveredBy(file, comment, next)
	}
	end := word.End + len(line)
	for _, id := range ruleIDs(file, php.Span{Start: end - len(rest), End: end}) {
		suppression := &Comment{Rule: file.Text(id), WholeFile: wholeFile, At: id, Covers: covers}
		if id.Empty() {
			suppression.At = word
		}
		found = append(found, suppression)
	}
	return found
}

// ruleIDs returns the comma-separated words that start the span, or one empty span.
func ruleIDs(file *php.File, rest php.Span) (ids []php.Span) {
	for {
		text := strings.TrimLeft(file.Text(rest), " \t")
		start := rest.End - len(text)
		length := strings.IndexAny(text+" ", ", \t")
		if length > 0 || len(ids) == 0 {
			ids = append(ids, php.Span{Start: start, End: start + length})
		}
		if !strings.HasPrefix(text[length:], ",") {
			return ids
		}
		rest.Start = start + length + len(",")
	}
}

// coveredBy returns the metadata and head of the declaration that a comment belongs to.
func coveredBy(file *php.File, comment *php.Comment, next int) php.Span {
	decl := comment.Owner
	if decl == nil && !comment.Doc {
		decl = trailedBy(file, comment, file.Decls[:next])
	}
	if decl == nil && next < len(file.Decls) {
		decl = file.Decls[next]
	}
	if decl == nil {
		return php.Span{Start: comment.Span.Start, End: len(file.Source)}
	}
	covered := php.Span{Start: min(comment.Span.Start, decl.Span.Start), End: decl.Span.End}
	if !decl.Doc.Empty() {
		covered.Start = min(covered.Start, decl.Doc.Start)
	}
	if !decl.Body.Empty() {
		covered.End = decl.Body.Start
	}
	return covered
}

// trailedBy returns the first declaration that ends before the comment on its line, or nil.
func trailedBy(file *php.File, comment *php.Comment, earlier []*php.Decl) (first *php.Decl) {
	lineStart := file.LineAround(comment.Span.Start).Start
	for _, candidate := range slices.Backward(earlier) {
		for decl := candidate; decl != nil; decl = decl.Parent {
			endsOnLine := lineStart < decl.Span.End && decl.Span.End <= comment.Span.Start
			if endsOnLine && decl.Kind != php.Parameter && (first == nil || decl.Span.Start <= first.Span.Start) {
				first = decl
			}
		}
		if candidate.Span.End <= lineStart {
			break
		}
	}
	return first
}
