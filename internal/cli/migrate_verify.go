package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/annolint/annolint/internal/discover"
	"github.com/annolint/annolint/internal/safewrite"
	"github.com/annolint/annolint/internal/textedit"
	"github.com/annolint/annolint/internal/verify"
	"github.com/annolint/annolint/internal/workspace"
)

// witness is what one project's libraries saw before a write.
type witness struct {
	runner verify.Runner
	before *verify.Snapshot
}

// writeVerified is write, but asks the application before and after, and restores the files unless it sees the same.
func (a *app) writeVerified(c *cli.Context, w *workspace.Workspace, changes []textedit.Change, also []string) bool {
	ctx, stop := untilInterrupted()
	defer stop()
	var witnesses []witness
	for _, runner := range runnersFor(c, w, changes) {
		before, err := takeFirst(ctx, runner)
		if err != nil {
			a.trouble(err, errors.New("no file was written"))
			return false
		}
		witnesses = append(witnesses, witness{runner, before})
	}
	if !a.write(w, changes, also...) {
		return false
	}
	for _, one := range witnesses {
		after, err := one.runner.Take(ctx)
		if err != nil {
			a.trouble(fmt.Errorf("after the migration, %w", err))
			a.restore(w, changes, also)
			return false
		}
		if differences := verify.Compare(one.before, after); len(differences) > 0 {
			a.raiseExit(exitFindings)
			fmt.Fprint(a.stderr, differencesText(differences, c.Bool("verbose")), "\n")
			a.restore(w, changes, also)
			return false
		}
		a.say("Verified: the application sees the same.")
		a.sayCoverage(after)
	}
	return true
}

// runnersFor returns one runner for each project in which a file changes.
func runnersFor(c *cli.Context, w *workspace.Workspace, changes []textedit.Change) (runners []verify.Runner) {
	for _, scope := range w.Projects {
		root := scope.Composer.Root
		isInside := func(change textedit.Change) bool { return discover.Within(change.Path, root) }
		isItsRunner := func(other verify.Runner) bool { return other.Dir == root }
		if slices.ContainsFunc(changes, isInside) && !slices.ContainsFunc(runners, isItsRunner) {
			runners = append(runners, runnerFor(c, root, scope.Config))
		}
	}
	return runners
}

// restore undoes a write. No signal stops it, since it is what a signal during the check leads to.
func (a *app) restore(w *workspace.Workspace, changes []textedit.Change, also []string) {
	var undo []textedit.Change
	var created []string
	for _, change := range changes {
		if change.IsNew {
			created = append(created, change.Path)
		} else {
			undo = append(undo, textedit.Change{Path: change.Path, Before: change.After, After: change.Before})
		}
	}
	_, err := safewrite.All(context.Background(), undo, slices.Concat(w.Given, also), w.JournalDir(pathsOf(changes)))
	if err == nil {
		err = safewrite.Remove(created)
	}
	if err != nil {
		a.trouble(err, errors.New("the files could not be restored, and are still migrated"))
		return
	}
	fmt.Fprintf(a.stderr, "Restored %s; nothing has changed.\n", count(len(changes), "file"))
}
