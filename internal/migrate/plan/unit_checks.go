package plan

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/classify"
	"github.com/annolint/annolint/internal/discover"
	"github.com/annolint/annolint/internal/migrate/refusal"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/php"
)

// checkUnit refuses for what no single group shows.
func (p *planner) checkUnit(u *unit) {
	asked := slices.DeleteFunc(slices.Clone(u.groups), func(g *Group) bool { return !g.Asked })
	if len(asked) == 0 {
		return
	}
	// The first group of each library speaks for the unit.
	var compared []classify.Library
	for _, g := range asked {
		if g.refusal == nil {
			p.checkLineage(g)
		}
		if slices.Contains(compared, g.Library) {
			continue
		}
		compared = append(compared, g.Library)
		if g.refusal == nil && g.both.ReadsOne() {
			g.refuse(p.whySpellingsDiffer(g, u))
		}
	}
	if slices.ContainsFunc(asked, func(g *Group) bool { return g.refusal != nil }) {
		return
	}
	for _, g := range u.groups {
		if !g.Asked && g.Fresh != nil {
			asked[0].refuse(p.whyNotWithout(asked[0].Source[0], g))
		}
	}
}

// whyNotWithout says why metadata cannot convert while another group of its unit stays, or returns nil.
func (p *planner) whyNotWithout(a *php.Annotation, staying *Group) *refusal.Reason {
	other := staying.Fresh
	where := p.job.PlaceOf(other)
	isSelected := p.job.Selects(staying.Library)
	switch {
	case !isSelected && p.mayFollowLater(staying):
		return nil
	case !isSelected:
		return refusal.Of(a, " must convert together with %s at %s", other, where).
			Advise("add " + strings.Join(p.unselectedIn(staying.unit), ",") + " to --only")
	case p.isInDependency(staying):
		return refusal.At(a.NameSpan, "this mapping includes %s at %s, in a dependency", other, where).
			Advise("upgrade it to a version that has both spellings")
	}
	return refusal.At(a.NameSpan, "this mapping includes %s at %s, outside the given paths", other, where).
		Advise("migrate both in one run")
}

// unselectedIn returns the libraries that --only lacks for the unit to convert.
func (p *planner) unselectedIn(u *unit) (names []string) {
	for _, g := range u.groups {
		if g.Fresh != nil && !p.job.Selects(g.Library) && !p.mayFollowLater(g) {
			names = append(names, g.Library.Name)
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// mayFollowLater is true for a library that goes on reading its annotations beside another's attributes.
// Its attribute driver expects nested annotations side by side, and misses those that are still nested.
func (p *planner) mayFollowLater(g *Group) bool {
	if p.job.To != php.Attribute || g.Profile == nil || len(g.Profile.Follows) == 0 {
		return false
	}
	return !slices.ContainsFunc(g.Source, hasNested)
}

func hasNested(a *php.Annotation) (has bool) {
	a.Walk(func(other *php.Annotation) { has = has || other != a })
	return has
}

func (p *planner) isInDependency(g *Group) bool {
	return discover.InDependency(p.job.Project.Composer, g.Decl.File.Path)
}

// whySpellingsDiffer refuses where the library reads one spelling and the two do not say the same.
func (p *planner) whySpellingsDiffer(g *Group, u *unit) *refusal.Reason {
	parts := slices.DeleteFunc(slices.Clone(u.groups), func(part *Group) bool { return part.Library != g.Library })
	// Where one spelling hides the other, even a matching attribute hides the annotations that lack a twin.
	hidesSome := g.both == profiles.BothHide && slices.ContainsFunc(parts, func(part *Group) bool {
		return part.Fresh != nil
	})
	for _, part := range parts {
		stray := part.extra
		if stray == nil && hidesSome && len(part.Existing) > 0 {
			stray = part.Existing[0]
		}
		if stray != nil {
			const format = "%s reads only one spelling here, and with %s at %s the two do not say the same"
			return refusal.At(g.Source[0].NameSpan, format, g.Library.Title, stray, p.job.PlaceOf(stray)).
				Advise("decide which is right; annolint lint shows them as mixed-spelling")
		}
	}
	return nil
}

// checkLineage looks, once for each class, for parts of its mapping that cannot be seen.
func (p *planner) checkLineage(g *Group) {
	key := classKey{g.Decl.Class(), g.Profile}
	if g.Library.Unit() != profiles.UnitHierarchy || key.class == nil || p.checkedClasses[key] {
		return
	}
	p.checkedClasses[key] = true
	at := g.Source[0].NameSpan
	lineage := p.job.Symbols().Lineage(key.class)
	if unknown := p.job.Symbols().UnknownBase(lineage); unknown != "" {
		const format = "the source of %s is not here; if it carries part of this mapping, it must have %ss too"
		message := fmt.Sprintf(format, unknown, p.job.To)
		g.Notices = append(g.Notices, refusal.Notice{Rule: refusal.Unchecked, At: at, Message: message})
	}
	if a := p.unimportedIn(lineage, g.Profile); a != nil {
		g.refuse(refusal.At(at, "%s at %s was never imported, and may be part of this mapping", a, p.job.PlaceOf(a)).
			Advise("add its use statement"))
	}
}

// unimportedIn returns a tag that lacks its import and has the name of one of the library's classes, or nil.
func (p *planner) unimportedIn(lineage []*php.Decl, profile *profiles.Profile) *php.Annotation {
	table := p.job.Symbols()
	isSuspect := func(a *php.Annotation) bool {
		if a.Class != "" || !classify.IsMetadata(table, a) {
			return false
		}
		return table.Signature(profile.Namespace+`\`+php.ShortName(a.Name)) != nil
	}
	for _, base := range lineage {
		for _, member := range base.WithMembers() {
			if i := slices.IndexFunc(member.Annotations, isSuspect); i >= 0 {
				return member.Annotations[i]
			}
		}
	}
	return nil
}

// findStranded returns, for each library whose spelling one setting picks, a group outside the run
// that shares its directory, and so its driver, with one inside.
func (p *planner) findStranded(groups []*Group) map[*profiles.Profile]*Group {
	directories := map[*profiles.Profile]map[string]bool{}
	for _, g := range groups {
		if !g.Asked || g.Library.Both() != profiles.BothBySetting {
			continue
		}
		if directories[g.Profile] == nil {
			directories[g.Profile] = map[string]bool{}
		}
		directories[g.Profile][filepath.Dir(g.Decl.File.Path)] = true
	}
	stranded := map[*profiles.Profile]*Group{}
	for _, g := range groups {
		file := g.Decl.File
		isInRun := p.job.Covers(file) && file.Err == nil
		if g.Fresh == nil || isInRun || stranded[g.Profile] != nil || p.isInDependency(g) {
			continue
		}
		for dir := range directories[g.Profile] {
			if discover.Within(file.Path, dir) || discover.Within(dir, filepath.Dir(file.Path)) {
				stranded[g.Profile] = g
			}
		}
	}
	return stranded
}
