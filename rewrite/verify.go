package rewrite

import (
	"cmp"
	"slices"
	"strings"
	"sync"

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
	pool, changed := m.withoutUntouched(m.metadataOn(m.after, after), before, groups)
	if changed != nil {
		return refuse(changed.NameSpan, "converting the rest would change how %s is read", changed).advise("reword the docblock")
	}
	proseChanges := sync.OnceValue(func() bool { return leadingProse(before) != leadingProse(after) })
	for _, a := range before.Annotations {
		profile := libraryOf(m.before, a).profile
		if profile != nil && profile.ReadsProse && proseChanges() && !describesItself(bind(m.before, a)) {
			return refuse(a.NameSpan, "%s would take the text below %s for a description", profile.Title, a).advise("move that text above the tags, or out of the docblock")
		}
	}
	for _, g := range groups {
		var got []*php.Annotation
		yields := g.classes()
		pool = slices.DeleteFunc(pool, func(a *php.Annotation) bool {
			if a.Spelling != m.To || !yields[strings.ToLower(a.Class)] {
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

// classes returns, in lower case, those that the group is to end up with.
func (g *group) classes() map[string]bool {
	classes := map[string]bool{}
	for _, c := range g.calls {
		classes[strings.ToLower(c.class)] = true
	}
	for _, a := range g.existing {
		classes[strings.ToLower(a.Class)] = true
	}
	return classes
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

// withoutUntouched takes what the groups leave alone out of a declaration's new metadata. If one is not there, it returns that.
func (m *migration) withoutUntouched(metadata []*php.Annotation, before *php.Decl, groups []*group) (rest []*php.Annotation, changed *php.Annotation) {
	isIncidental := func(a *php.Annotation) bool { return a.Class != "" && !IsMetadata(m.before, a) }
	text := func(a *php.Annotation) string {
		return a.Spelling.String() + " " + a.Name + " " + (&php.Value{Kind: php.Object, Object: a}).String()
	}
	touched := map[php.Span]bool{}
	for _, g := range groups {
		for _, a := range g.source {
			touched[a.Span] = !m.Keep
		}
		for _, a := range g.existing {
			touched[a.Span] = true
		}
	}
	untouched := slices.DeleteFunc(slices.Clone(m.metadataOn(m.before, before)), func(a *php.Annotation) bool { return touched[a.Span] || isIncidental(a) })
	awaited := map[string]int{}
	for _, a := range untouched {
		awaited[text(a)]++
	}
	for _, a := range metadata {
		if isIncidental(a) {
			continue
		} else if len(untouched) > 0 && awaited[text(a)] > 0 {
			awaited[text(a)]--
		} else {
			rest = append(rest, a)
		}
	}
	if i := slices.IndexFunc(untouched, func(a *php.Annotation) bool { return awaited[text(a)] > 0 }); i >= 0 {
		return nil, untouched[i]
	}
	return rest, nil
}
