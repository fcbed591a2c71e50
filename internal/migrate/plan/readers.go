package plan

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/annolint/annolint/internal/discover"
	"github.com/annolint/annolint/internal/memo"
	"github.com/annolint/annolint/internal/migrate/refusal"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/readers"
	"github.com/annolint/annolint/php"
)

// askReaders returns why a reader would miss the group in its new spelling, or nil.
// It also notes the settings that must change with the group.
func (p *planner) askReaders(g *Group) *refusal.Reason {
	for _, a := range g.Source {
		// A plugin's author knows who reads what it writes.
		_, isPlugins := g.Replacements[a]
		if isPlugins && g.Profile == nil {
			continue
		}
		verdict := p.job.Readers.Judge(readers.Question{
			Annotation:     a,
			View:           p.job.ViewOf(g.Decl.File),
			To:             p.job.To,
			Vouched:        isPlugins || p.job.VouchesFor(a.Class),
			RewiresOwnCode: p.job.OwnClasses,
			InstallsReader: p.job.InstallsReader,
		})
		// With --keep the old spelling stays, so no reader loses anything. One may still gain something.
		if verdict.Objection != nil && (!p.job.Keep || verdict.Objection.AddsEffect) {
			return p.reasonFrom(a, verdict.Objection)
		}
		g.Switches = append(g.Switches, verdict.Switches...)
		g.Located = g.Located || verdict.Located
		if len(verdict.Sleepers) > 0 && !p.job.VouchesFor(a.Class) {
			g.sleepers = append(g.sleepers, verdict.Sleepers...)
		}
	}
	return nil
}

func (p *planner) reasonFrom(a *php.Annotation, objection *readers.Objection) *refusal.Reason {
	message := objection.Message
	if at := objection.At; at.Path != "" {
		message += fmt.Sprintf(" (%s:%d)", p.job.Display(at.Path), at.Line)
	}
	return refusal.Of(a, ": %s", message).Advise(objection.Help)
}

// joinBound joins the groups that a reader's way of hiding ties together.
func (p *planner) joinBound(groups []*Group) {
	firsts := map[readers.Bond]*Group{}
	for _, g := range groups {
		for _, a := range g.Source {
			for _, bond := range p.job.Readers.Bonds(p.job.ViewOf(g.Decl.File), a) {
				firsts[bond] = cmp.Or(firsts[bond], g)
				join(firsts[bond], g)
			}
		}
	}
	for start := 0; start < len(groups); {
		end := start + 1
		for end < len(groups) && groups[end].Decl == groups[start].Decl {
			end++
		}
		p.joinWholeDocblock(groups[start:end])
		start = end
	}
}

// joinWholeDocblock joins the groups of one declaration, if for an unknown reader any attribute may hide the rest.
func (p *planner) joinWholeDocblock(groups []*Group) {
	if len(groups) < 2 {
		return
	}
	mayHide := func(a *php.Annotation) bool { return readers.MayHideDocblock(p.job.Symbols(), a) }
	place := slices.IndexFunc(groups, func(g *Group) bool { return slices.ContainsFunc(g.Source, mayHide) })
	if place < 0 {
		return
	}
	for _, g := range groups {
		if len(g.Source) > 0 {
			join(groups[place], g)
		}
	}
}

// refuseSleepers leaves metadata that a setting keeps its reader from seeing today, in a directory
// where that reader already has work in the new spelling. There the application runs without it,
// and converting would add it. Elsewhere the setting was merely changed ahead of the code.
func (p *planner) refuseSleepers(groups []*Group) {
	type area struct {
		profile *profiles.Profile
		dir     string
	}
	var inUse memo.Map[area, bool]
	for _, g := range groups {
		for _, sleeper := range g.sleepers {
			key := area{g.Profile, sleeper.Dir}
			hasWork := inUse.Get(key, func() bool { return anyConverted(groups, key.profile, key.dir) })
			if hasWork && g.Fresh != nil {
				g.refuse(p.reasonFrom(g.Fresh, sleeper.Objection(g.Fresh.Class, p.job.To)))
			}
		}
	}
}

// anyConverted reports whether a declaration in the directory has the library's metadata only in the new spelling.
func anyConverted(groups []*Group, profile *profiles.Profile, dir string) bool {
	return slices.ContainsFunc(groups, func(g *Group) bool {
		return g.Profile == profile && len(g.Source) == 0 && discover.Within(g.Decl.File.Path, dir)
	})
}
