package rewrite

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/discover"
	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/schema"
)

// unit is the groups that convert together or not at all.
type unit struct {
	joined *unit
	groups []*group
	// blocker is a group whose refusal leaves the unit.
	blocker *group
	// heldBy is the blocker of another unit that holds back the whole library.
	heldBy *group
}

func (u *unit) root() *unit {
	for u.joined != nil {
		u = u.joined
	}
	return u
}

func (u *unit) join(other *unit) {
	if u, other = u.root(), other.root(); u != other {
		if len(u.groups) < len(other.groups) {
			u, other = other, u
		}
		u.groups, other.joined = append(u.groups, other.groups...), u
	}
}

// converts reports whether the group's source is to be converted in this run.
func (m *migration) converts(g *group) bool {
	u := g.unit.root()
	return m.concerns(g) && u.blocker == nil && u.heldBy == nil
}

// concerns reports whether the run is asked to convert the group.
func (m *migration) concerns(g *group) bool {
	return len(g.source) > 0 && m.given[g.decl.File.Path] && m.selects(g.library)
}

type classKey struct {
	class   *php.Decl
	profile *schema.Profile
}

// formUnits joins the groups of each class, and then the classes that share a mapping.
func (m *migration) formUnits() {
	byClass := map[classKey]*unit{}
	var keys []classKey
	for i, g := range m.groups() {
		g.unit = &unit{groups: []*group{g}}
		for _, earlier := range slices.Backward(m.groups()[:i]) {
			if earlier.decl != g.decl {
				break
			} else if m.shareKind(g, earlier) {
				g.unit.join(earlier.unit)
			}
		}
		key := classKey{g.decl.Class(), g.library.profile}
		if wide := g.library.unit() == schema.UnitClass || g.library.unit() == schema.UnitHierarchy; !wide || key.class == nil {
			continue
		} else if byClass[key] == nil {
			byClass[key], keys = g.unit, append(keys, key)
		}
		byClass[key].join(g.unit)
	}
	for _, key := range keys {
		if key.profile.Unit != schema.UnitHierarchy {
			continue
		}
		for _, related := range m.relatives(key.class) {
			for _, profile := range append(m.followed(key.profile), key.profile) {
				if other := byClass[classKey{related, profile}]; other != nil && m.needsCompany(other, related) {
					byClass[key].join(other)
				}
			}
			// An entity's own annotations bring in those that its traits have of a library that follows.
			for _, follower := range m.followers(key.profile) {
				if other := byClass[classKey{related, follower}]; other != nil && m.needsCompany(other, related) {
					byClass[key].join(other)
				}
			}
		}
	}
}

// shareKind reports whether one library's classes count as the other's, as FOSRest's routes do as Symfony's.
func (m *migration) shareKind(a, b *group) bool {
	kindOf := func(metadata *php.Annotation) string {
		if s := m.before.Signature(metadata.Class); s != nil {
			return s.Rules.Kind
		}
		return ""
	}
	kinds := map[string]bool{}
	for _, metadata := range a.source {
		if kind := kindOf(metadata); kind != "" {
			kinds[kind] = true
		}
	}
	return len(kinds) > 0 && slices.ContainsFunc(b.source, func(metadata *php.Annotation) bool { return kinds[kindOf(metadata)] })
}

// needsCompany is false for a class outside the run that has both spellings, as the traits of libraries do.
func (m *migration) needsCompany(u *unit, class *php.Decl) bool {
	return m.given[class.File.Path] || slices.ContainsFunc(u.root().groups, func(g *group) bool {
		return g.decl.Class() == class && (g.fresh != nil || g.extra != nil)
	})
}

func (m *migration) followed(profile *schema.Profile) []*schema.Profile {
	return slices.DeleteFunc(slices.Clone(m.profiles), func(other *schema.Profile) bool { return !slices.Contains(profile.Follows, other.Name) })
}

func (m *migration) followers(profile *schema.Profile) []*schema.Profile {
	return slices.DeleteFunc(slices.Clone(m.profiles), func(other *schema.Profile) bool { return !slices.Contains(other.Follows, profile.Name) })
}

// relatives returns the class with its parents and traits, and those of the embeddables and listeners that it names.
func (m *migration) relatives(class *php.Decl) []*php.Decl {
	related := m.before.Lineage(class)
	for _, member := range class.WithMembers() {
		for _, a := range member.Annotations {
			if s := m.before.Signature(a.Class); s == nil || len(s.Rules.Link) == 0 {
				continue
			}
			in := bind(m.before, a)
			for _, name := range m.before.LinkedClasses(in, in.Signature.Rules.Link) {
				if linked := m.before.Decl(name); linked != nil {
					related = append(related, m.before.Lineage(linked)...)
				}
			}
		}
	}
	return related
}

// checkUnit looks for what no single group shows.
func (m *migration) checkUnit(u *unit) {
	asked := slices.IndexFunc(u.groups, m.concerns)
	if asked < 0 {
		return
	}
	first := u.groups[asked]
	compared := map[library]bool{}
	for _, g := range u.groups {
		if !m.concerns(g) {
			continue
		} else if g.refusal == nil {
			g.refusal = m.whyNotBesideUnimported(g)
		}
		if g.refusal == nil && !compared[g.library] && g.both.ReadsOne() {
			g.refusal = m.whyNotBesideOthers(g, u)
		}
		compared[g.library] = true // once for each unit is enough
	}
	if slices.ContainsFunc(u.groups, func(g *group) bool { return m.concerns(g) && g.refusal != nil }) {
		return
	}
	for _, g := range u.groups {
		if g.fresh == nil || m.concerns(g) {
			continue
		}
		where := fmt.Sprintf("%s:%d", m.Display(g.decl.File.Path), g.decl.File.Line(g.fresh.Span.Start))
		switch {
		case !m.selects(g.library) && m.To == php.Attribute && len(g.library.profile.Follows) > 0:
			continue // it may follow later
		case !m.selects(g.library):
			first.refusal = refuse(first.source[0].NameSpan, "%s must convert together with %s at %s", first.source[0], g.fresh, where).advise("add " + g.library.name + " to --only")
		case discover.Within(g.decl.File.Path, m.before.Composer.Vendor):
			first.refusal = refuse(first.source[0].NameSpan, "this mapping includes %s at %s, in a dependency", g.fresh, where).advise("upgrade it to a version that has both spellings")
		default:
			first.refusal = refuse(first.source[0].NameSpan, "this mapping includes %s at %s, outside the given paths", g.fresh, where).advise("migrate both in one run")
		}
		return
	}
}

// whyNotBesideOthers refuses where the library reads one spelling and the two do not say the same.
func (m *migration) whyNotBesideOthers(g *group, u *unit) *refusal {
	hasFresh := slices.ContainsFunc(u.groups, func(part *group) bool { return part.library == g.library && part.fresh != nil })
	for _, other := range u.groups {
		if other.library != g.library {
			continue
		}
		stray := other.extra
		if stray == nil && len(other.existing) > 0 && g.both == schema.BothHide && hasFresh {
			stray = other.existing[0]
		}
		if stray != nil {
			return refuse(g.source[0].NameSpan, "%s reads only one spelling here, and with %s at %s:%d the two do not say the same",
				g.library.title, stray, m.Display(other.decl.File.Path), other.decl.File.Line(stray.Span.Start)).
				advise("decide which is right; annolint lint shows them as mixed-spelling")
		}
	}
	return nil
}

// whyNotBesideUnimported finds a name in the class that lacks its import and looks like part of the same mapping.
func (m *migration) whyNotBesideUnimported(g *group) *refusal {
	class := g.decl.Class()
	if g.library.unit() != schema.UnitHierarchy || class == nil || m.checkedClasses[classKey{class, g.library.profile}] {
		return nil
	}
	m.checkedClasses[classKey{class, g.library.profile}] = true
	lineage := m.before.Lineage(class)
	if unknown := m.before.UnknownBase(lineage); unknown != "" {
		g.notices = append(g.notices, notice{"unchecked", g.source[0].NameSpan,
			fmt.Sprintf("the source of %s is not here; if it carries part of this mapping, it must have %ss too", unknown, m.To)})
	}
	for _, base := range lineage {
		for _, member := range base.WithMembers() {
			for _, a := range member.Annotations {
				if a.Class == "" && IsMetadata(m.before, a) && m.before.Signature(g.library.profile.Namespace+`\`+php.ShortName(a.Name)) != nil {
					return refuse(g.source[0].NameSpan, "%s at %s:%d was never imported, and may be part of this mapping",
						a, m.Display(base.File.Path), base.File.Line(a.Span.Start)).advise("add its use statement")
				}
			}
		}
	}
	return nil
}

// settle leaves each unit that has a refusal, and what that holds back.
func (m *migration) settle() {
	holders := map[*schema.Profile]*group{}
	for _, g := range m.groups() {
		if u := g.unit.root(); m.concerns(g) && g.refusal != nil && u.blocker == nil {
			u.blocker = g
		}
	}
	if m.Partial {
		return
	}
	for _, g := range m.groups() {
		if u := g.unit.root(); m.concerns(g) && u.blocker != nil && g.library.both() == schema.BothBySetting && holders[g.library.profile] == nil {
			holders[g.library.profile] = u.blocker
		}
	}
	for _, g := range m.groups() {
		if g.library.both() == schema.BothBySetting && holders[g.library.profile] == nil && m.isStranded(g) {
			holders[g.library.profile] = g
		}
	}
	for _, g := range m.groups() {
		if u := g.unit.root(); m.concerns(g) && u.heldBy == nil {
			u.heldBy = holders[g.library.profile]
		}
	}
}

// isStranded reports whether a group outside the run shares its directory, and so its driver, with one inside.
func (m *migration) isStranded(g *group) bool {
	path := g.decl.File.Path
	if g.fresh == nil || m.given[path] && g.decl.File.Err == nil || discover.Within(path, m.before.Composer.Vendor) {
		return false
	}
	for dir := range m.directoriesOf(g.library.profile) {
		if discover.Within(path, dir) || discover.Within(dir, filepath.Dir(path)) {
			return true
		}
	}
	return false
}

func (m *migration) directoriesOf(profile *schema.Profile) map[string]bool {
	if m.directories[profile] == nil {
		m.directories[profile] = map[string]bool{}
		for _, g := range m.groups() {
			if g.library.profile == profile && m.concerns(g) {
				m.directories[profile][filepath.Dir(g.decl.File.Path)] = true
			}
		}
	}
	return m.directories[profile]
}

// brokenFileGroups stands in for the mappings that a file which cannot be parsed may hold.
func (m *migration) brokenFileGroups(file *php.File) (groups []*group) {
	for _, profile := range m.before.Profiles.All() {
		if at := strings.Index(file.Source, profile.Namespace); profile.Both == schema.BothBySetting && profile.Namespace != "" && at >= 0 {
			decl := &php.Decl{File: file, Kind: php.Function}
			groups = append(groups, &group{decl: decl, library: library{profile.Name, profile.Title, profile},
				fresh: &php.Annotation{Decl: decl, Span: file.Err.Span}})
		}
	}
	return groups
}
