package rewrite

import (
	"cmp"
	"slices"
	"strings"

	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/schema"
)

// verify parses the new text and compares its metadata with what was planned.
func (m *migration) verify(state *fileState, converting []*group) (refused bool) {
	after := php.Parse(state.file.Path, state.text)
	m.after.ReadCopy(after)
	counterparts := matchDecls(state.file, after)
	byDecl := map[*php.Decl][]*group{}
	for _, g := range converting {
		byDecl[g.decl] = append(byDecl[g.decl], g)
	}
	for _, decl := range state.file.Decls {
		groups := byDecl[decl]
		why := m.mismatch(decl, counterparts[decl], groups)
		if why == nil {
			continue
		} else if len(groups) == 0 {
			groups = converting // an import changed what a name means here
		}
		for _, g := range groups {
			if g = cmp.Or(g.owner, g); g.refusal == nil {
				g.refusal, refused = why, true
			}
		}
		if len(groups) == 0 || after.Err != nil {
			m.blockOwnClassesIn(state.file, why.message)
		}
	}
	return refused
}

// matchDecls pairs declarations by name, since a class may have gained a constructor.
func matchDecls(before, after *php.File) map[*php.Decl]*php.Decl {
	pairs := make(map[*php.Decl]*php.Decl, len(before.Decls))
	next := 0
	for _, decl := range before.Decls {
		for i := next; i < len(after.Decls); i++ {
			if candidate := after.Decls[i]; candidate.Kind == decl.Kind && candidate.Name == decl.Name && candidate.Parent == pairs[decl.Parent] {
				pairs[decl], next = candidate, i+1
				break
			}
		}
	}
	return pairs
}

const reportBug = "this is a fault in annolint; please report it with this declaration"

func (m *migration) mismatch(before, after *php.Decl, groups []*group) *refusal {
	if after == nil {
		return refuse(before.NameSpan, "the converted file would not parse").advise(reportBug)
	}
	if len(groups)+len(before.Annotations)+len(after.Annotations) == 0 && len(m.tagProfiles) == 0 {
		return nil
	}
	isIncidental := func(a *php.Annotation) bool { return a.Class != "" && !IsMetadata(m.before, a) }
	pool := slices.DeleteFunc(slices.Clone(m.metadataOn(m.after, after)), isIncidental)
	for _, a := range m.metadataOn(m.before, before) {
		isTouched := func(g *group) bool {
			sameAsIt := func(other *php.Annotation) bool { return other.Span == a.Span }
			return slices.ContainsFunc(g.source, sameAsIt) && !m.Keep || slices.ContainsFunc(g.existing, sameAsIt)
		}
		if isIncidental(a) || slices.ContainsFunc(groups, isTouched) {
			continue
		}
		place := slices.IndexFunc(pool, func(other *php.Annotation) bool { return sameAnnotation(a, other) })
		if place < 0 {
			return refuse(a.NameSpan, "converting the rest would change how %s is read", a).advise("reword the docblock")
		}
		pool = slices.Delete(pool, place, place+1)
	}
	for _, a := range before.Annotations {
		profile := libraryOf(m.before, a).profile
		if profile != nil && profile.ReadsProse && leadingProse(before) != leadingProse(after) && !describesItself(bind(m.before, a)) {
			return refuse(a.NameSpan, "%s would take the text below %s for a description", profile.Title, a).advise("move that text above the tags, or out of the docblock")
		}
	}
	for _, g := range groups {
		var got []*php.Annotation
		pool = slices.DeleteFunc(pool, func(a *php.Annotation) bool {
			if a.Spelling != m.To || !g.yields(a.Class) {
				return false
			}
			got = append(got, a)
			return true
		})
		r := reader{index: m.after, attributes: m.after}
		if meanings := meaningsOf(r.readAll(got), m.after); r.refusal != nil || !slices.Equal(meanings, g.want) {
			return m.whyDifferent(cmp.Or(g.owner, g), after, r.refusal)
		}
	}
	if len(pool) == 0 {
		return nil
	}
	at := before.NameSpan
	if len(groups) > 0 {
		at = cmp.Or(groups[0].owner, groups[0]).source[0].NameSpan
	}
	return refuse(at, "converting this would wake %s, which is not read today", pool[0]).advise("remove it or make it count; annolint lint shows it as dormant")
}

// describesItself reports whether the annotation leaves nothing for the docblock's prose to fill in.
func describesItself(in *schema.Instance) bool {
	return in.Signature != nil && !slices.ContainsFunc([]string{"description", "summary"}, func(key string) bool {
		return in.Signature.Property(key) != nil && in.Value(key) == nil
	})
}

// yields reports whether the group is to end up with metadata of that class.
func (g *group) yields(class string) bool {
	return slices.ContainsFunc(g.calls, func(c *call) bool { return strings.EqualFold(c.class, class) }) ||
		slices.ContainsFunc(g.existing, func(a *php.Annotation) bool { return strings.EqualFold(a.Class, class) })
}

func (m *migration) whyDifferent(g *group, after *php.Decl, cause *refusal) *refusal {
	first := g.source[0]
	for _, comment := range after.File.Comments {
		for _, a := range comment.Annotations {
			if m.To == php.Docblock && comment.Owner == after && a.Dormant != php.Live {
				return refuse(first.NameSpan, "Doctrine would not see %s in this docblock: %s", a, a.Dormant).advise("reword the docblock")
			}
		}
	}
	if cause != nil {
		return refuse(first.NameSpan, "%s would be invalid as an %s: %s", first, m.To, cause.message)
	}
	return refuse(first.NameSpan, "%s would not mean the same as an %s", first, m.To).advise(reportBug)
}

func sameAnnotation(a, b *php.Annotation) bool {
	text := func(a *php.Annotation) string { return (&php.Value{Kind: php.Object, Object: a}).String() }
	return a.Spelling == b.Spelling && a.Name == b.Name && text(a) == text(b)
}
