package plan

import (
	"slices"

	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/php"
)

// unit is the groups that convert together or not at all.
type unit struct {
	groups []*Group
}

// join puts two groups, and all that are with them, in one unit. The smaller unit moves, which keeps this quick.
func join(a, b *Group) {
	if a.unit == b.unit {
		return
	}
	kept, moved := a.unit, b.unit
	if len(kept.groups) < len(moved.groups) {
		kept, moved = moved, kept
	}
	for _, g := range moved.groups {
		g.unit = kept
	}
	kept.groups = append(kept.groups, moved.groups...)
}

// classKey stands for one library's metadata in one class.
type classKey struct {
	class   *php.Decl
	profile *profiles.Profile
}

// formUnits joins the groups of each class, and then the classes that share a mapping.
func (p *planner) formUnits(groups []*Group, used []*profiles.Profile) (units []*unit) {
	// firsts holds the first group of each class, for the libraries whose unit is at least a class.
	firsts := map[classKey]*Group{}
	var inHierarchies []*Group
	for i, g := range groups {
		g.unit = &unit{groups: []*Group{g}}
		p.joinSameKinds(g, groups[:i])
		size := g.Library.Unit()
		key := classKey{g.Decl.Class(), g.Profile}
		if key.class == nil || size != profiles.UnitClass && size != profiles.UnitHierarchy {
			continue
		}
		if first := firsts[key]; first != nil {
			join(first, g)
			continue
		}
		firsts[key] = g
		if size == profiles.UnitHierarchy {
			inHierarchies = append(inHierarchies, g)
		}
	}
	for _, g := range inHierarchies {
		p.joinRelatives(g, firsts, sharingSpelling(g.Profile, used))
	}
	p.joinBound(groups)
	p.judgeSensio(groups)
	p.keepBesideIdleGuards(groups)
	for _, g := range groups {
		if g.unit.groups[0] == g {
			units = append(units, g.unit)
		}
	}
	return units
}

// joinSameKinds joins groups of one declaration whose classes count as the same, as FOSRest's routes do as Symfony's.
func (p *planner) joinSameKinds(g *Group, earlier []*Group) {
	for _, other := range slices.Backward(earlier) {
		if other.Decl != g.Decl {
			return
		}
		others := p.declaredKinds(other)
		if slices.ContainsFunc(p.declaredKinds(g), func(kind string) bool { return slices.Contains(others, kind) }) {
			join(g, other)
		}
	}
}

func (p *planner) declaredKinds(g *Group) (kinds []string) {
	for _, a := range g.Source {
		s := p.job.Symbols().Signature(a.Class)
		if s != nil && s.Rules.Kind != "" && !slices.Contains(kinds, s.Rules.Kind) {
			kinds = append(kinds, s.Rules.Kind)
		}
	}
	return kinds
}

// sharingSpelling returns the profile, with those that it follows before it and those that follow it after.
// Gedmo reads in the ORM's spelling, so a trait's @Slug converts with its entity.
func sharingSpelling(profile *profiles.Profile, used []*profiles.Profile) []*profiles.Profile {
	var followed, followers []*profiles.Profile
	for _, other := range used {
		if slices.Contains(profile.Follows, other.Name) {
			followed = append(followed, other)
		}
		if slices.Contains(other.Follows, profile.Name) {
			followers = append(followers, other)
		}
	}
	return slices.Concat(followed, []*profiles.Profile{profile}, followers)
}

func (p *planner) joinRelatives(g *Group, firsts map[classKey]*Group, libraries []*profiles.Profile) {
	for _, related := range p.job.Relatives(g.Decl.Class()) {
		for _, profile := range libraries {
			other := firsts[classKey{related, profile}]
			if other != nil && p.needsCompany(other.unit, related) {
				join(g, other)
			}
		}
	}
}

// needsCompany is false for a class outside the run that has both spellings, as the traits of libraries do.
func (p *planner) needsCompany(u *unit, class *php.Decl) bool {
	return p.job.Covers(class.File) || slices.ContainsFunc(u.groups, func(g *Group) bool {
		return g.Decl.Class() == class && (g.Fresh != nil || g.extra != nil)
	})
}
