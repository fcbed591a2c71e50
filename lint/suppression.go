package lint

import (
	"fmt"
	"slices"
	"sort"
	"strings"

	"github.com/annolint/annolint/php"
)

// UnusedSuppression is run by the engine itself, after all other rules.
var UnusedSuppression = &Rule{
	ID:      "unused-suppression",
	Summary: "a suppression comment matches no finding",
	Doc: `A suppression that outlives its finding would hide the next real one.

    // annolint:ignore duplicate kept for the old importer
    /** @ORM\Column */

Remove the comment, or the rule id that no longer applies. A suppression is not reported when its rule did not run, or when that rule compares files.`,
}

// suppression is one rule id in an annolint:ignore or annolint:ignore-file comment.
type suppression struct {
	// rule is empty when the comment names none; in ignore-file that stands for all.
	rule       string
	at, covers php.Span
	wholeFile  bool
	used       bool
}

func findSuppressions(file *php.File) (found []*suppression) {
	const marker = "annolint:ignore"
	next := 0
	for i := range file.Comments {
		comment := &file.Comments[i]
		for next < len(file.Decls) && file.Decls[next].NameSpan.Start <= comment.Span.Start {
			next++
		}
		for at := comment.Span.Start; ; {
			offset := strings.Index(file.Source[at:comment.Span.End], marker)
			if offset < 0 {
				break
			}
			start := at + offset
			at = start + len(marker)
			line := strings.TrimSuffix(file.Source[at:min(file.LineAround(at).End, comment.Span.End)], "*/")
			rest, wholeFile := strings.CutPrefix(line, "-file")
			if rest != "" && rest[0] != ' ' && rest[0] != '\t' {
				continue
			}
			covers := php.Span{End: len(file.Source) + 1}
			if !wholeFile {
				covers = coveredBy(file, comment, next)
			}
			for _, id := range ruleIDs(file, php.Span{Start: at + len(line) - len(rest), End: at + len(line)}) {
				s := &suppression{rule: file.Text(id), at: id, covers: covers, wholeFile: wholeFile}
				if id.Empty() {
					s.at = php.Span{Start: start, End: at}
				}
				found = append(found, s)
			}
		}
	}
	return found
}

// ruleIDs returns the comma-separated words that start the span, or one empty span.
func ruleIDs(file *php.File, rest php.Span) (ids []php.Span) {
	for {
		text := strings.TrimLeft(file.Text(rest), " \t")
		start, length := rest.End-len(text), strings.IndexAny(text+" ", ", \t")
		if length > 0 || len(ids) == 0 {
			ids = append(ids, php.Span{Start: start, End: start + length})
		}
		if !strings.HasPrefix(text[length:], ",") {
			return ids
		}
		rest.Start = start + length + 1
	}
}

// trailedBy returns the first declaration that ends before the comment on its line, or nil.
func trailedBy(file *php.File, comment *php.Comment, earlier []*php.Decl) (first *php.Decl) {
	lineStart := file.LineAround(comment.Span.Start).Start
	for _, candidate := range slices.Backward(earlier) {
		for decl := candidate; decl != nil; decl = decl.Parent {
			if decl.Kind != php.Parameter && lineStart < decl.Span.End && decl.Span.End <= comment.Span.Start && (first == nil || decl.Span.Start <= first.Span.Start) {
				first = decl
			}
		}
		if candidate.Span.End <= lineStart {
			break
		}
	}
	return first
}

// coveredBy returns the metadata and head of the declaration that a comment belongs to.
// The one at next is the first whose name follows the comment.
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

func (r *fileRun) applySuppressions(selection *Selection) {
	suppressions := findSuppressions(r.file)
	if len(suppressions) == 0 {
		return
	}
	r.diagnostics = suppress(r.diagnostics, suppressions)
	if !r.settings.runs(UnusedSuppression) {
		return
	}
	unused := func(blanket bool) (found []*Diagnostic) {
		for _, s := range suppressions {
			if (s.rule == "" || s.rule == "all") != blanket {
				continue
			} else if message := s.fault(r.settings, selection); message != "" {
				found = append(found, &Diagnostic{Rule: UnusedSuppression.ID, Message: message, File: r.file, Span: s.at})
			}
		}
		return found
	}
	blankets := unused(true) // these would hide their own finding
	r.diagnostics = slices.Concat(r.diagnostics, blankets, suppress(unused(false), suppressions))
}

// suppress removes the findings that are covered, and marks the suppressions that did it.
func suppress(diagnostics []*Diagnostic, suppressions []*suppression) []*Diagnostic {
	sorted := slices.SortedFunc(slices.Values(diagnostics), func(a, b *Diagnostic) int { return a.Span.Start - b.Span.Start })
	hidden := map[*Diagnostic]bool{}
	for _, s := range suppressions {
		for _, diagnostic := range sorted[sort.Search(len(sorted), func(i int) bool { return sorted[i].Span.Start >= s.covers.Start }):] {
			if !s.covers.Contains(diagnostic.Span.Start) {
				break
			} else if s.rule == diagnostic.Rule || s.rule == "all" || s.rule == "" && s.wholeFile {
				s.used, hidden[diagnostic] = true, true
			}
		}
	}
	return slices.DeleteFunc(diagnostics, func(diagnostic *Diagnostic) bool { return hidden[diagnostic] })
}

// fault says why a suppression has no effect, or returns "".
func (s *suppression) fault(settings ruleSettings, selection *Selection) string {
	rule, err := Find(selection.rules, s.rule)
	switch {
	case s.used || rule == UnusedSuppression:
	case s.rule == "" && !s.wholeFile:
		return "this suppression names no rule"
	case s.rule == "" || s.rule == "all":
		if !selection.narrowed && len(selection.ignored) == 0 {
			return "this suppression matches no finding"
		}
	case err != nil:
		return fmt.Sprintf("this suppression names an %v", err)
	case settings.runs(rule) && rule.Compare == nil:
		return fmt.Sprintf("this suppression matches no finding of %s", s.rule)
	}
	return ""
}
