package selfcheck

import (
	"slices"

	"github.com/annolint/annolint/internal/migrate/refusal"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/php"
)

// This file accounts for what the old text says, and never looks at what the converter has read or planned.
// Each statement must still be there, or have a successor with its values, or be named by a finding.

// whyLost finds a statement of the declaration, or a value in one, that goes without a successor or a finding.
func (p filePair) whyLost(decl *php.Decl, findings findings) *refusal.Reason {
	r := statementReader{table: p.job.ViewOf(decl.File).Symbols(), decl: decl}
	gone, stayed, arrived := p.changesOn(decl)
	if len(gone) == 0 {
		return nil
	}
	var old []*statement
	for _, a := range gone {
		// What a plugin makes of its source is the plugin's word, and must then arrive whole.
		replacements := p.Replacements[a.NameSpan]
		if len(replacements) == 0 {
			replacements = []*php.Annotation{a}
		}
		for _, one := range replacements {
			old = append(old, findings.unnamed(r.read(one))...)
		}
	}
	var heirs []*heir
	for _, a := range slices.Concat(arrived, p.arrivedOnParameters(decl)) {
		heirs = append(heirs, heirsIn(r.read(a), false)...)
	}
	for _, a := range stayed {
		if a.Spelling == p.job.To {
			heirs = append(heirs, heirsIn(r.read(a), true)...)
		}
	}
	return (&succession{heirs: heirs}).whyIncomplete(old)
}

// changesOn sorts a declaration's metadata by whether the old text has it, both have it, or the new text has it.
func (p filePair) changesOn(decl *php.Decl) (gone, stayed, arrived []*php.Annotation) {
	pair := declPair{job: p.job, table: p.table, before: decl}
	old := slices.Clone(p.job.MetadataOn(p.job.ViewOf(decl.File).Symbols(), decl))
	old = slices.DeleteFunc(old, pair.isIncidental)
	current := p.job.MetadataOn(p.table, p.counterparts[decl])
	gone, _ = partedBy(current, old)
	arrived, stayed = partedBy(old, current)
	return gone, stayed, arrived
}

// partedBy parts metadata into what the others lack, and what they have too. Each of those counts once.
func partedBy(others, metadata []*php.Annotation) (lacking, shared []*php.Annotation) {
	// Mostly one side has only annotations and the other only attributes, and then no text is needed.
	sharesSpelling := func(spelling php.Spelling) bool {
		has := func(a *php.Annotation) bool { return a.Spelling == spelling }
		return slices.ContainsFunc(others, has) && slices.ContainsFunc(metadata, has)
	}
	if !sharesSpelling(php.Docblock) && !sharesSpelling(php.Attribute) {
		return metadata, nil
	}
	counts := map[string]int{}
	for _, a := range others {
		counts[resolvedText(a)]++
	}
	for _, a := range metadata {
		text := resolvedText(a)
		counts[text]--
		if counts[text] < 0 {
			lacking = append(lacking, a)
		} else {
			shared = append(shared, a)
		}
	}
	return lacking, shared
}

func (p filePair) arrivedOnParameters(decl *php.Decl) (all []*php.Annotation) {
	if decl.Kind != php.Method {
		return nil
	}
	for _, parameter := range decl.Members {
		if p.counterparts[parameter] != nil {
			_, _, arrived := p.changesOn(parameter)
			all = append(all, arrived...)
		}
	}
	return all
}

// findings holds the notices that say that something goes or changes, sorted by their places.
type findings []refusal.Notice

func findingsIn(notices []refusal.Notice) findings {
	isOther := func(n refusal.Notice) bool {
		return n.Rule != refusal.Dropped && n.Rule != refusal.Twin && n.Rule != refusal.Coerced
	}
	found := slices.DeleteFunc(slices.Clone(notices), isOther)
	slices.SortFunc(found, func(a, b refusal.Notice) int { return byStart(a.At, b.At) })
	return found
}

// within returns those that start in the span.
func (f findings) within(span php.Span) findings {
	startsAt := func(n refusal.Notice, offset int) int { return n.At.Start - offset }
	first, _ := slices.BinarySearchFunc(f, span.Start, startsAt)
	end, _ := slices.BinarySearchFunc(f, span.End, startsAt)
	return f[first:max(first, end)]
}

// covers reports whether a finding of the rule is about all of the span.
func (f findings) covers(rule string, span php.Span) bool {
	return slices.ContainsFunc(f, func(n refusal.Notice) bool {
		return n.Rule == rule && n.At.Start <= span.Start && span.End <= n.At.End && !span.Empty()
	})
}

// unnamed returns the statement and its children, without those and without the values that a finding names.
func (f findings) unnamed(s *statement) (rest []*statement) {
	around := s.Span
	if s.Plain {
		// The rows of a tag are statements of their own, and a finding is about the whole tag.
		around.Start = s.Decl.Doc.Start
	}
	return f.within(around).unnamedIn(s)
}

func (f findings) unnamedIn(s *statement) (rest []*statement) {
	// A finding at the name alone says that it is a twin, or that it is empty.
	isEmpty := len(s.values)+len(s.children) == 0
	isAtName := func(n refusal.Notice) bool {
		return n.At == s.NameSpan && (n.Rule == refusal.Twin || (n.Rule == refusal.Dropped && isEmpty))
	}
	if f.covers(refusal.Dropped, s.Span) || slices.ContainsFunc(f, isAtName) {
		return nil
	}
	isCoerced := f.covers(refusal.Coerced, s.Span)
	s.values = slices.DeleteFunc(s.values, func(v scalar) bool {
		return isCoerced || f.covers(refusal.Dropped, v.written.Span)
	})
	rest = []*statement{s}
	// Such a finding says that one argument overwrites another, and quotes them all.
	if slices.ContainsFunc(f, s.hasNameAt) {
		s.values = nil
		return rest
	}
	for _, child := range s.children {
		rest = append(rest, f.unnamedIn(child)...)
	}
	return rest
}

// hasNameAt reports whether a finding stands at the name of an argument, or at a key of the array that holds them.
func (s *statement) hasNameAt(n refusal.Notice) bool {
	isAt := func(name php.Span) bool { return name.Contains(n.At.Start) && n.At.End <= name.End }
	isAtKey := func(item php.Item) bool { return item.Key != nil && isAt(item.Key.Span) }
	return n.Rule == refusal.Dropped && slices.ContainsFunc(s.Args, func(arg php.Argument) bool {
		return isAt(arg.NameSpan) || slices.ContainsFunc(arg.Value.Items, isAtKey)
	})
}

// countsTwice reports whether the library applies the statement beside an equal one in the other spelling.
func (s *statement) countsTwice() bool {
	if s.signature == nil || s.signature.Profile == nil || s.Nested {
		return false
	}
	return s.signature.Both() == profiles.BothApply && s.rules.Identity == ""
}
