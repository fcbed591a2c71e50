// Package plan decides what converts. It sorts a project's metadata into groups, has each converted,
// joins them into units that convert whole or not at all, and works out what one refusal holds back.
// It prints nothing, and a Plan does not change once it is made.
package plan

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/analysis"
	"github.com/annolint/annolint/internal/classify"
	"github.com/annolint/annolint/internal/memo"
	"github.com/annolint/annolint/internal/migrate/convert"
	"github.com/annolint/annolint/internal/migrate/job"
	"github.com/annolint/annolint/internal/migrate/refusal"
	"github.com/annolint/annolint/internal/parallel"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/readers"
	"github.com/annolint/annolint/php"
)

// Group is the metadata of one library, or of one kind in it, on one declaration.
type Group struct {
	convert.Input
	Library classify.Library
	// Asked is true when the run is asked to convert the group. The others only take part in units.
	Asked bool
	// IsKept is true when a comment asks for it to stay, which is then no fault.
	IsKept bool
	// Fresh is a source without an equal in the new spelling, or nil.
	Fresh *php.Annotation
	// Outputs holds what the declaration gets, and then what its parameters get.
	Outputs []*convert.Output
	Notices []refusal.Notice
	// Switches holds the settings that must change with the group.
	Switches []readers.Switch
	// Located is true when the settings that pick the group's spelling were found.
	Located bool

	kind string
	both profiles.Both
	// extra is in the new spelling and has no equal in the old, or nil.
	extra    *php.Annotation
	sleepers []readers.Sleeper
	refusal  *refusal.Reason
	unit     *unit
	// failure is the error of a plugin that is broken.
	failure error
}

// Plan is the groups of a migration, each converted or refused, in their units.
type Plan struct {
	// ByFile holds the groups of each of the job's files, and Groups all in that order.
	ByFile [][]*Group
	Groups []*Group
	// Profiles holds those that any group has, sorted by name.
	Profiles []*profiles.Profile

	partial bool
	// stranded holds, for a library with one setting for everything, a group that the run would leave behind.
	stranded map[*profiles.Profile]*Group
}

// planner holds the work of making one plan.
type planner struct {
	job       *job.Job
	converter *convert.Converter
	// unknownTags holds the first unknown tag of each class that no reader has a reason to read yet.
	unknownTags memo.Map[*php.Decl, *php.Annotation]
	// sheets holds the files that a plugin has been given.
	sheets memo.Map[*php.File, *analysis.Sheet]
	// checkedClasses holds the classes whose lineage has been searched.
	checkedClasses map[classKey]bool
}

// Make plans a job.
func Make(j *job.Job, converter *convert.Converter) *Plan {
	p := &planner{job: j, converter: converter, checkedClasses: map[classKey]bool{}}
	made := &Plan{ByFile: make([][]*Group, len(j.Files)), partial: j.Partial}
	parallel.For(len(j.Files), j.Project.Jobs, func(i int) { made.ByFile[i] = p.groupsIn(j.Files[i]) })
	made.Groups = slices.Concat(made.ByFile...)
	made.Profiles = profilesOf(made.Groups)
	p.refuseSleepers(made.Groups)
	for _, u := range p.formUnits(made.Groups, made.Profiles) {
		p.checkUnit(u)
	}
	made.stranded = p.findStranded(made.Groups)
	p.strandUnread(made.Groups, made.stranded)
	return made
}

func profilesOf(groups []*Group) (all []*profiles.Profile) {
	for _, g := range groups {
		if g.Profile != nil && !slices.Contains(all, g.Profile) {
			all = append(all, g.Profile)
		}
	}
	slices.SortFunc(all, func(a, b *profiles.Profile) int { return strings.Compare(a.Name, b.Name) })
	return all
}

// refuse gives the group a reason to stay, unless it has one.
func (g *Group) refuse(why *refusal.Reason) {
	if g.refusal == nil {
		g.refusal = why
	}
}
