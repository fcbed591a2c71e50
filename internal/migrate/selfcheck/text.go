package selfcheck

import (
	"slices"
	"strings"
	"unicode"

	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/internal/migrate/refusal"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/php"
)

// goingText returns, sorted, the parts of the old text that the conversion may take away.
func (p filePair) goingText() (spans []php.Span) {
	for _, out := range p.Outputs {
		for _, a := range slices.Concat(out.Source, out.Replaced) {
			spans = append(spans, a.Span)
			// An import in a docblock, such as @AddNS, goes with its last use.
			if a.Plain && a.Borrowed != nil {
				spans = append(spans, a.Borrowed.Statement)
			}
		}
	}
	for _, decl := range p.Edited {
		spans = append(spans, p.definingTags(decl)...)
	}
	slices.SortFunc(spans, byStart)
	return spans
}

// definingTags returns @Annotation, @Target and their like, which a class loses once it is only an attribute.
func (p filePair) definingTags(decl *php.Decl) (spans []php.Span) {
	isInOwnClass := decl.Kind == php.Class || slices.Contains(p.Constructed, decl.Parent)
	if p.job.To != php.Attribute || !isInOwnClass {
		return nil
	}
	for _, meta := range classdef.MetaAnnotations(decl) {
		spans = append(spans, meta.Span)
	}
	pattern := profiles.Pattern(`@(?:Annotation|Required)\b(?:\(\))?`)
	for _, match := range pattern.FindAllStringIndex(p.Before.Text(decl.Doc), -1) {
		spans = append(spans, php.Span{Start: decl.Doc.Start + match[0], End: decl.Doc.Start + match[1]})
	}
	if decl.Kind != php.Class || !strings.Contains(p.Before.Text(decl.Doc), "@usage") {
		return spans
	}
	if s := p.job.Symbols().Signature(decl.Name); s != nil && s.Decl == decl && s.Usage != nil {
		spans = append(spans, s.Usage.Span)
	}
	return spans
}

// whyTextIsLost checks that each edited docblock still has all its other words, in their order.
func (p filePair) whyTextIsLost(going []php.Span) *refusal.Reason {
	for _, decl := range p.Edited {
		old := words(blanked(p.Before, decl.Doc, going))
		if len(old) == 0 {
			continue
		}
		counterpart := p.counterparts[decl]
		current := words(blanked(p.after, counterpart.Doc, p.newAnnotations(decl, counterpart)))
		for _, word := range old {
			place := slices.Index(current, word)
			if place < 0 {
				return refusal.At(decl.Doc, "converting this file would lose %q from this docblock", word)
			}
			current = current[place+1:]
		}
	}
	return nil
}

// newAnnotations returns, sorted, what a docblock gains. A word in those must not stand in for a lost one.
func (p filePair) newAnnotations(before, after *php.Decl) (spans []php.Span) {
	if p.job.To != php.Docblock {
		return nil
	}
	old := map[string]bool{}
	for _, a := range p.job.MetadataOn(p.table, before) {
		old[resolvedText(a)] = true
	}
	for _, a := range p.job.MetadataOn(p.table, after) {
		if a.Spelling == php.Docblock && a.Class != "" && !old[resolvedText(a)] {
			spans = append(spans, a.Span)
		}
	}
	slices.SortFunc(spans, byStart)
	return spans
}

// blanked returns a comment with spaces in place of those of the sorted spans that start in it.
func blanked(file *php.File, comment php.Span, spans []php.Span) string {
	text := []byte(file.Text(comment))
	first, _ := slices.BinarySearchFunc(spans, comment, byStart)
	for _, span := range spans[first:] {
		if span.Start >= comment.End {
			break
		}
		for offset := span.Start; offset < min(span.End, comment.End); offset++ {
			text[offset-comment.Start] = ' '
		}
	}
	return string(text)
}

// words leaves out a docblock's margin, and the punctuation that goes along with an annotation beside it.
// Any other sign starts a word, so that blanking "@Annotation" in "@Annotation(x)" leaves the next word as it is.
func words(docblock string) (found []string) {
	isSeparator := func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune("/*,;.)}", r) }
	for field := range strings.FieldsFuncSeq(docblock, isSeparator) {
		start := 0
		for i, r := range field {
			isSign := r != '_' && !unicode.IsLetter(r) && !unicode.IsDigit(r)
			if i > 0 && isSign {
				found = append(found, field[start:i])
				start = i
			}
		}
		found = append(found, field[start:])
	}
	return found
}
