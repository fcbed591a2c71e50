package plan

import (
	"fmt"
	"slices"

	"github.com/annolint/annolint/internal/migrate/refusal"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/readers"
	"github.com/annolint/annolint/php"
)

// This file is about metadata of a package that the application does not have.

// whyAbsent refuses a group whose new spelling nothing in the application could read.
func (p *planner) whyAbsent(g *Group) *refusal.Reason {
	if !g.Asked {
		return nil
	}
	for _, a := range g.Source {
		// A plugin's author knows who reads what it writes.
		if _, isPlugins := g.Replacements[a]; isPlugins {
			continue
		}
		if absence := readers.AbsenceOf(p.job.ViewOf(g.Decl.File), a, p.job.To); absence != nil {
			return p.reasonFrom(a, &absence.Objection)
		}
	}
	return nil
}

// noteAbsent says where metadata that moves to another library gains a reader by that, or where a check may lose one.
func (p *planner) noteAbsent(g *Group) {
	table := p.job.ViewOf(g.Decl.File).Symbols()
	for _, a := range g.Source {
		note := func(format, pkg string) {
			message := fmt.Sprintf(format, a, pkg)
			g.Notices = append(g.Notices, refusal.Notice{Rule: refusal.Differs, At: a.NameSpan, Message: message})
		}
		if pkg := table.AbsentPackage(a.Class); pkg != "" {
			note("%s had no effect, because composer.lock does not have %s, and now it has one", pkg)
		}
		if pkg := readers.AbsentNewReader(table, a); pkg != "" && readers.IsGuard(table, a) {
			note("%s becomes a check that is off unless you set up its listener: run composer require %s", pkg)
		}
	}
}

// keepBesideIdleGuards keeps what an access check without its package stands over, for as long as the check stays.
// On Symfony 7 nothing reads @Route either, and as an attribute it would open the action to everybody.
func (p *planner) keepBesideIdleGuards(groups []*Group) {
	guarded := map[*php.Decl][]*Group{}
	for _, g := range groups {
		if a := p.idleGuardIn(g); a != nil {
			for _, decl := range p.reachOf(g.Decl) {
				guarded[decl] = append(guarded[decl], g)
			}
		}
	}
	for _, g := range groups {
		for _, guard := range guarded[g.Decl] {
			switch {
			case !g.Asked || g.Profile == guard.Profile:
			case guard.Asked:
				join(guard, g)
			default:
				g.refuse(p.whyUnguarded(g, p.idleGuardIn(guard)))
			}
		}
	}
}

// idleGuardIn returns the first of a group's metadata that lacks its package, in a library that has access checks.
// Its other classes can guard too, as a lookup does that finds only the visitor's own records.
func (p *planner) idleGuardIn(g *Group) *php.Annotation {
	isCheck := func(rules profiles.ClassRules) bool { return slices.Contains(rules.Guards, "*") }
	if g.Profile == nil || !slices.ContainsFunc(g.Profile.Classes, isCheck) {
		return nil
	}
	table := p.job.ViewOf(g.Decl.File).Symbols()
	for _, a := range slices.Concat(g.Source, g.Existing) {
		if table.AbsentPackage(a.Class) != "" {
			return a
		}
	}
	return nil
}

// reachOf returns the declarations that a check applies to: for a class, also its methods and those that it inherits.
func (p *planner) reachOf(decl *php.Decl) []*php.Decl {
	reach := []*php.Decl{decl}
	if !decl.IsClassLike() {
		return reach
	}
	for _, class := range p.job.Symbols().Lineage(decl) {
		for _, member := range class.Members {
			if member.Kind == php.Method {
				reach = append(reach, member)
			}
		}
	}
	return reach
}

func (p *planner) whyUnguarded(g *Group, guard *php.Annotation) *refusal.Reason {
	view := p.job.ViewOf(guard.Decl.File)
	const format = " could take effect without %s at %s, which is off: composer.lock does not have %s"
	why := refusal.Of(g.Source[0], format, guard, p.job.PlaceOf(guard), view.Symbols().AbsentPackage(guard.Class))
	if absence := readers.AbsenceOf(view, guard, p.job.To); absence != nil {
		return why.Advise(absence.Help)
	}
	return why.Advise("migrate both in the same run")
}
