// Package migrate converts a project's metadata between its two spellings without changing its
// meaning. It returns new texts and writes no file.
//
// Its stages are the packages below it. Each takes values and returns values: job loads the files,
// ownclass and plan work out what can change, with convert for each group, and selfcheck reads the
// printed result again. What the check refuses is a setback, and the input of the next attempt.
package migrate

import (
	"maps"
	"slices"

	"github.com/annolint/annolint/internal/migrate/convert"
	"github.com/annolint/annolint/internal/migrate/job"
	"github.com/annolint/annolint/internal/migrate/ownclass"
	"github.com/annolint/annolint/internal/migrate/plan"
	"github.com/annolint/annolint/internal/migrate/prepare"
	"github.com/annolint/annolint/internal/migrate/refusal"
	"github.com/annolint/annolint/internal/migrate/setup"
	"github.com/annolint/annolint/internal/parallel"
	"github.com/annolint/annolint/internal/project"
	"github.com/annolint/annolint/php"
)

// Run converts the metadata in a scope.
func Run(scope project.Scope, options job.Options) (result Result) {
	j, errs := job.Load(scope, options)
	if steps := prepare.Steps(j); len(steps) > 0 {
		result = runPrepared(scope, options, steps)
	} else {
		result = run(j, errs)
	}
	result.explainOtherChanges()
	return result
}

func run(j *job.Job, errs []error) Result {
	var wiring *setup.Wiring
	if j.OwnClasses && j.To == php.Attribute && !j.NoSettings && !j.Keep {
		wiring = setup.PlanWiring(j)
		j.InstallsReader = wiring != nil
	}
	last := settle(j)
	result := report(last)
	result.Reasons = last.whyChanged()
	last.switchSettings(&result, wiring)
	result.adviseOnProviders(j)
	result.Errors = slices.Concat(errs, j.Unread.Errors, last.plan.Failures())
	return result
}

// setbacks is what attempts found to be impossible. It only grows, so the attempts come to an end.
type setbacks struct {
	refused plan.Refusals
	blocked ownclass.Blocked
}

// settle makes attempts until one meets no setback.
func settle(j *job.Job) *attempt {
	d := newDraft(j, nil)
	known := setbacks{blocked: d.own.Blocked}
	for {
		a := d.attempt(known.refused)
		known = known.with(j, a)
		switch {
		case a.refusesAny():
			// Fewer groups convert, by the same plan.
		case len(known.blocked) > len(d.own.Blocked):
			// A class stays as it is, so its uses must be planned anew.
			d = newDraft(j, known.blocked)
			known = setbacks{blocked: d.own.Blocked}
		default:
			return a
		}
	}
}

func (s setbacks) with(j *job.Job, a *attempt) setbacks {
	refused := plan.Refusals{}
	maps.Copy(refused, s.refused)
	maps.Copy(refused, a.flipping)
	faults := a.faults
	for _, file := range a.files {
		maps.Copy(refused, file.refused)
		faults = slices.Concat(file.faults, faults)
	}
	return setbacks{refused: refused, blocked: s.blocked.With(j.Symbols(), faults)}
}

// draft is the plans that hold as long as no further class is blocked.
type draft struct {
	job  *job.Job
	own  *ownclass.Plan
	plan *plan.Plan
	// printed keeps each file's latest text, so that an attempt prints only what differs from the one before.
	printed []*printedFile
}

func newDraft(j *job.Job, blocked ownclass.Blocked) *draft {
	own := ownclass.Make(j, blocked)
	converter := &convert.Converter{
		To:        j.To,
		PHP:       j.PHP,
		Before:    j.Project,
		After:     own.After,
		Requested: len(j.Only) > 0,
		WhyNotOwn: own.WhyNot,
		View:      j.ViewIn,
	}
	return &draft{job: j, own: own, plan: plan.Make(j, converter), printed: make([]*printedFile, len(j.Files))}
}

// attempt is one decision on a draft, printed and checked.
type attempt struct {
	*draft
	decision *plan.Decision
	// files holds the run's own files, which come first among the job's.
	files []*printedFile
	// faults holds the own classes that this decision cannot convert.
	faults []ownclass.Fault
	// guessed holds the mappings whose driver Symfony picks by looking at a changed file.
	guessed []mappedGuess
	// flipping holds the groups that would make it pick the wrong one.
	flipping plan.Refusals
}

func (d *draft) attempt(refused plan.Refusals) *attempt {
	a := &attempt{draft: d, decision: d.plan.Decide(refused)}
	retired, faults := d.own.Retire(a.fate())
	a.faults = faults
	parallel.For(len(d.job.Files), d.job.Project.Jobs, func(i int) {
		file := d.job.Files[i]
		if !d.job.Covers(file) {
			return
		}
		request := a.requestFor(file, d.plan.ByFile[i], retired)
		if last := d.printed[i]; last == nil || !last.request.equals(request) {
			d.printed[i] = d.print(request)
		}
	})
	a.files = slices.DeleteFunc(slices.Clone(d.printed), func(file *printedFile) bool { return file == nil })
	a.guessed = a.guesses()
	a.flipping = a.refuseFlips()
	return a
}

// fate returns the metadata that the decision removes, and the reasons for what it refuses.
func (a *attempt) fate() ownclass.Fate {
	fate := ownclass.Fate{Goes: map[*php.Annotation]bool{}, Refused: map[*php.Annotation]*refusal.Reason{}}
	for _, g := range a.plan.Groups {
		why := a.decision.Refusal(g)
		for _, annotation := range g.Source {
			if why != nil {
				fate.Refused[annotation] = why
			}
			if !a.job.Keep && a.decision.Converts(g) {
				fate.Goes[annotation] = true
			}
		}
	}
	return fate
}

func (a *attempt) refusesAny() bool {
	refuses := func(file *printedFile) bool { return len(file.refused) > 0 }
	return len(a.flipping) > 0 || slices.ContainsFunc(a.files, refuses)
}
