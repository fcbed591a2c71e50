package rewrite

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/schema"
)

// meaningsOf sorts by kind, since libraries care about the order only within one.
func meaningsOf(nodes []*node, index *schema.Index) (meanings []string) {
	kind := func(n *node) string {
		if s := index.Signature(n.class); s != nil {
			return s.Kind()
		}
		return n.class
	}
	for _, n := range slices.SortedStableFunc(slices.Values(merged(nodes, index)), func(a, b *node) int { return strings.Compare(kind(a), kind(b)) }) {
		meanings = append(meanings, n.meaning(index))
	}
	return meanings
}

// withoutTwins returns the nodes that have no equal among the others.
func withoutTwins(nodes, others []*node, index *schema.Index) []*node {
	if len(others) == 0 {
		return nodes
	}
	twins := map[string]int{}
	for _, other := range merged(others, index) {
		twins[other.meaning(index)]++
	}
	return slices.DeleteFunc(merged(nodes, index), func(n *node) bool {
		meaning := n.meaning(index)
		twins[meaning]--
		return twins[meaning] >= 0
	})
}

// plan works out what the group becomes, or why it must stay.
func (m *migration) plan(g *group) {
	if len(g.source) == 0 {
		g.extra = g.existing[0]
		return
	}
	g.fresh = g.source[0]
	r := reader{index: m.before, attributes: m.attributeIndex()}
	source := r.readAll(g.source)
	g.notices = r.notices
	existing := r.readAll(g.existing)
	if g.refusal = r.refusal; g.refusal != nil {
		return
	}
	fresh, extra := withoutTwins(source, existing, m.after), withoutTwins(existing, source, m.after)
	if len(fresh) == 0 && len(existing) > 0 {
		g.fresh = nil
	}
	if len(extra) > 0 {
		g.extra = extra[0].origin
	}
	// Libraries that read both spellings take the attributes first.
	all := slices.Concat(existing, fresh)
	if m.To == php.Docblock {
		all = slices.Concat(fresh, existing)
	}
	g.want = meaningsOf(all, m.after)
	if g.refusal = m.whyNotPlaceable(g); g.refusal == nil {
		m.spellGroup(g, fresh, existing)
	}
}

func (m *migration) spellGroup(g *group, fresh, existing []*node) {
	s := speller{index: m.after, to: m.To, php: m.php, decl: g.decl, whyNotMetadata: m.whyNotMetadata}
	if m.To == php.Docblock {
		fresh = s.nest(fresh, g.library.profile)
	} else {
		for _, n := range existing {
			if n.signature.Rules.Merge != "" && slices.ContainsFunc(fresh, func(other *node) bool { return other.signature.Name == n.signature.Name }) {
				fresh, g.replaced = slices.Insert(fresh, 0, n), append(g.replaced, n.origin)
			}
		}
		fresh = merged(fresh, m.after)
	}
	counts := map[string]int{}
	for _, a := range g.existing {
		if target := m.after.Signature(a.Class); target != nil && !slices.Contains(g.replaced, a) {
			counts[target.Name]++
		}
	}
	for _, n := range fresh {
		c := s.spell(n, false)
		if g.refusal = s.refusal; g.refusal != nil {
			return
		}
		target := m.after.Signature(c.class)
		if counts[target.Name]++; counts[target.Name] > 1 && !m.mayRepeat(target, g.decl) {
			g.refusal = whyNotRepeated(g, n, m.To)
			return
		}
		g.calls = append(g.calls, c)
	}
}

func (m *migration) mayRepeat(target *schema.Signature, decl *php.Decl) bool {
	if m.To == php.Attribute {
		return target.Repeatable
	}
	return target.ReadsWhich(decl) == "all"
}

func whyNotRepeated(g *group, n *node, to php.Spelling) *refusal {
	for _, other := range g.existing {
		if strings.EqualFold(php.ShortName(other.Class), php.ShortName(n.class)) {
			return refuse(n.origin.NameSpan, "%s differs from %s on line %d", n.origin, other, g.decl.File.Line(other.Span.Start)).
				advise("remove the one that is wrong")
		}
	}
	return refuse(n.origin.NameSpan, "%s is used more than once here, which its %s does not allow", n.origin, to).advise("combine them by hand")
}

// whyNotPlaceable finds what stands in the way at the declaration, whatever the metadata means.
func (m *migration) whyNotPlaceable(g *group) *refusal {
	decl, first := g.decl, g.source[0]
	if decl.Shared {
		return refuse(first.NameSpan, "an attribute applies to every name of this declaration, and a docblock to one").advise("declare each on its own")
	}
	for _, a := range decl.Annotations {
		if a.Err != nil {
			return refuse(first.NameSpan, "%s shares its docblock with a syntax error on line %d", first, decl.File.Line(a.Err.Span.Start))
		}
	}
	if why := m.whyNotKeep(g); why != nil || m.To == php.Attribute {
		return why
	}
	for _, a := range g.source {
		if holdsComment(decl.File, a.Group) && !m.Keep {
			return refuse(a.NameSpan, "%s holds a comment, which an annotation cannot", a).advise("move the comment above it")
		}
	}
	// The reader parses every docblock of a class, and stops at the first tag that it does not know.
	if class := decl.Class(); class != nil {
		for _, member := range class.WithMembers() {
			if i := slices.IndexFunc(member.Annotations, func(a *php.Annotation) bool { return a.Class == "" }); i >= 0 && (member == decl || !HasLiveAnnotations(class)) {
				return refuse(member.Annotations[i].NameSpan, "Doctrine's reader would throw at %s, which it does not know", member.Annotations[i]).
					advise("add @IgnoreAnnotation to the class, or have the reader ignore the name and list it under ignored-names in annolint.toml")
			}
		}
	}
	return nil
}

// HasLiveAnnotations reports whether Doctrine's reader has a reason to read the class.
func HasLiveAnnotations(class *php.Decl) bool {
	return slices.ContainsFunc(class.WithMembers(), func(member *php.Decl) bool {
		return slices.ContainsFunc(member.Annotations, func(a *php.Annotation) bool { return a.Spelling == php.Docblock && a.Class != "" && IsMetadata(a) })
	})
}

func (m *migration) whyNotKeep(g *group) *refusal {
	if !m.Keep || g.fresh == nil || g.library.name == ProjectLibrary {
		return nil
	}
	profile := g.library.profile
	if profile == nil {
		return refuse(g.fresh.NameSpan, "it is not known whether %s would apply both spellings twice", g.library.title).advise("convert it without --keep")
	}
	s := m.before.Signature(g.fresh.Class)
	if profile.Both == schema.BothApply || s != nil && (!s.Release.Reached(profile.MergeSince) || s.Rules.AppliesTwice) {
		return refuse(g.fresh.NameSpan, "%s reads both spellings, so with --keep this would apply twice", profile.Title).advise("convert it without --keep")
	}
	return nil
}

func holdsComment(file *php.File, span php.Span) bool {
	for lexer := php.NewLexer("<?php " + file.Text(span)); ; {
		switch lexer.Next().Kind {
		case php.TokenEOF:
			return false
		case php.TokenComment, php.TokenDocComment:
			return true
		}
	}
}
