package rewrite

import (
	"cmp"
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
	r := reader{index: m.sourceIndex(), attributes: m.after}
	source := m.readSource(&r, g)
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
	if g.refusal = cmp.Or(m.whyNotPlaceable(g), m.whyAbsorbed(g, all)); g.refusal != nil {
		return
	}
	for _, n := range fresh {
		if g.refusal = m.whyNotAlone(n); g.refusal == nil && n.signature.Rules.Onto != nil && m.To == php.Attribute {
			g.refusal = m.planSatellite(g, n)
		}
		if g.refusal != nil {
			return
		}
	}
	isMoved := func(n *node) bool { return n.signature.Rules.Onto != nil && m.To == php.Attribute }
	g.want = meaningsOf(slices.DeleteFunc(all, isMoved), m.after)
	m.spellGroup(g, slices.DeleteFunc(slices.Clone(fresh), isMoved), existing)
}

// readSource refuses a source in both spellings, which only a move to another library has.
func (m *migration) readSource(r *reader, g *group) []*node {
	if last := g.source[len(g.source)-1]; last.Spelling != g.source[0].Spelling {
		r.fail(refuse(last.NameSpan, "%s has no effect beside %s, which hides it", last, g.source[0]).advise("remove it, or make it an attribute"))
	}
	return r.readAll(g.source)
}

func (m *migration) planSatellite(g *group, n *node) *refusal {
	parameter, why := m.parameterFor(n)
	if why != nil {
		return why
	} else if slices.ContainsFunc(parameter.Attributes, func(a *php.Annotation) bool { return a.Class == n.class }) ||
		slices.ContainsFunc(g.satellites, func(other *group) bool { return other.decl == parameter }) {
		return refuse(n.origin.NameSpan, "%s: $%s is mapped twice", n.origin, parameter.Name)
	}
	satellite := &group{decl: parameter, library: g.library, owner: g, want: meaningsOf([]*node{n}, m.after)}
	m.spellGroup(satellite, []*node{n}, nil)
	g.satellites = append(g.satellites, satellite)
	return satellite.refusal
}

func (m *migration) spellGroup(g *group, fresh, existing []*node) {
	s := speller{index: m.after, to: m.To, php: m.php, decl: g.decl, whyNotMetadata: m.whyNotMetadata, requested: len(m.Only) > 0}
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
	if m.To == php.Attribute || !target.Annotation {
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
	if name, _ := m.before.DialectOf(decl.File.Path); name != "" {
		return refuse(first.NameSpan, "this file's docblocks are in the %s dialect, which annolint does not write", name)
	}
	for _, a := range g.source {
		if holdsComment(decl.File, a.Group) && !m.Keep {
			return refuse(a.NameSpan, "%s holds a comment, which an annotation cannot", a).advise("move the comment above it")
		}
	}
	// The reader parses every docblock of a class, and stops at the first tag that it does not know.
	if class := decl.Class(); class != nil && (g.library.profile == nil || len(g.library.profile.Tags) == 0 && !g.library.profile.OwnReader) {
		unknown := m.unmetTags.Get(class, func() *php.Annotation {
			if HasLiveAnnotations(class) {
				return nil
			}
			return firstUnknownTag(class.WithMembers()...)
		})
		if unknown = cmp.Or(unknown, firstUnknownTag(decl)); unknown != nil {
			return refuse(unknown.NameSpan, "Doctrine's reader would throw at %s, which it does not know", unknown).
				advise("add @IgnoreAnnotation to the class, or have the reader ignore the name and list it under ignored-names in annolint.toml")
		}
	}
	return nil
}

func firstUnknownTag(decls ...*php.Decl) *php.Annotation {
	for _, decl := range decls {
		if i := slices.IndexFunc(decl.Annotations, func(a *php.Annotation) bool { return a.Class == "" }); i >= 0 {
			return decl.Annotations[i]
		}
	}
	return nil
}

// HasLiveAnnotations reports whether Doctrine's reader has a reason to read the class.
func HasLiveAnnotations(class *php.Decl) bool {
	return slices.ContainsFunc(class.WithMembers(), func(member *php.Decl) bool {
		return slices.ContainsFunc(member.Annotations, func(a *php.Annotation) bool {
			return a.Spelling == php.Docblock && a.Class != "" && php.NamespaceOf(a.Class) != schema.MetaNamespace
		})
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
	if g.both == schema.BothApply || profile.OptIn {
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
