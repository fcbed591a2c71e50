package plan

import (
	"cmp"

	"github.com/annolint/annolint/internal/migrate/refusal"
	"github.com/annolint/annolint/internal/profiles"
)

// Refusals holds reasons against groups that were found after the plan was made, by checking their text.
type Refusals map[*Group]*refusal.Reason

// Decision says which of a plan's groups convert.
type Decision struct {
	later Refusals
	// blockers holds the first refused group of each unit that has one.
	blockers map[*unit]*Group
	// holders holds, for each unit that waits for its library, the group that keeps the library back.
	holders map[*unit]*Group
}

// Decide leaves each unit that has a refusal, and what that holds back.
func (p *Plan) Decide(later Refusals) *Decision {
	d := &Decision{later: later, blockers: map[*unit]*Group{}, holders: map[*unit]*Group{}}
	for _, g := range p.Groups {
		if g.Asked && d.Refusal(g) != nil && d.blockers[g.unit] == nil {
			d.blockers[g.unit] = g
		}
	}
	if p.partial {
		return d
	}
	// Where one setting picks the spelling for a whole library, one unit that stays holds back all.
	byLibrary := map[*profiles.Profile]*Group{}
	for _, g := range p.Groups {
		if g.Asked && g.Library.Both() == profiles.BothBySetting && byLibrary[g.Profile] == nil {
			byLibrary[g.Profile] = d.blockers[g.unit]
		}
	}
	for _, g := range p.Groups {
		holder := cmp.Or(byLibrary[g.Profile], p.stranded[g.Profile])
		if g.Asked && holder != nil && d.holders[g.unit] == nil {
			d.holders[g.unit] = holder
		}
	}
	return d
}

// Converts reports whether the group's source is converted.
func (d *Decision) Converts(g *Group) bool {
	return g.Asked && d.Blocker(g) == nil && d.Holder(g) == nil
}

// Refusal returns why the group itself cannot convert, or nil.
func (d *Decision) Refusal(g *Group) *refusal.Reason { return cmp.Or(g.refusal, d.later[g]) }

// Blocker returns the refused group that leaves the group's unit, or nil.
func (d *Decision) Blocker(g *Group) *Group { return d.blockers[g.unit] }

// Holder returns the group of another unit that holds back the group's whole library, or nil.
func (d *Decision) Holder(g *Group) *Group { return d.holders[g.unit] }
