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

// witness is what one project's libraries saw before and after a write.
type witness struct {
	runner        verify.Runner
	before, after *verify.Snapshot
}

// writeVerified is write, but asks the application before and after. The write is final only if it sees the same.
func (a *app) writeVerified(
	c *cli.Context, w *workspace.Workspace, changes []textedit.Change, also []string,
) (witnesses []*witness, isWritten bool) {
	if len(changes) == 0 {
		return nil, true
	}
	ctx, stop := whileWriting()
	defer stop()
	for _, runner := range a.runnersFor(c, w, changes) {
		before, err := takeFirst(ctx, runner)
		if err != nil {
			a.trouble(err, errors.New("no file was written"))
			return nil, false
		}
		witnesses = append(witnesses, &witness{runner: runner, before: before})
	}
	request := writeRequest(w, changes, also)
	request.NeedsVerifying = true
	write := a.apply(ctx, w, request)
	if write == nil {
		return nil, false
	}
	differences, err := askAgain(ctx, witnesses)
	if err != nil || len(differences) > 0 {
		// The files go back before anything is printed, since printing to a pipe can block.
		restored, undoErr := write.Undo()
		a.trouble(err)
		if len(differences) > 0 {
			a.raiseExit(exitFindings)
			fmt.Fprint(a.stderr, differencesText(differences, c.Bool("verbose")), "\n")
		}
		a.reportRestore(w, restored, undoErr)
		return nil, false
	}
	a.trouble(write.Commit())
	return witnesses, true
}

func (a *app) sayVerified(witnesses []*witness) {
	for _, one := range witnesses {
		a.say("Verified: the application sees the same.")
		a.sayCoverage(one.after)
	}
}

// askAgain returns the differences in the first project that has any.
func askAgain(ctx context.Context, witnesses []*witness) (differences []verify.Difference, err error) {
	for _, one := range witnesses {
		one.after, err = one.runner.Take(ctx)
		if err != nil {
			return nil, fmt.Errorf("after the migration, %w", err)
		}
		if differences := verify.Compare(one.before, one.after); len(differences) > 0 {
			return differences, nil
		}
	}
	return nil, nil
}

// runnersFor returns one runner for each project in which a file changes.
func (a *app) runnersFor(c *cli.Context, w *workspace.Workspace, changes []textedit.Change) (runners []verify.Runner) {
	for _, scope := range w.Projects {
		root := scope.Composer.Root
		isInside := func(change textedit.Change) bool { return discover.Within(change.Path, root) }
		isItsRunner := func(other verify.Runner) bool { return other.Dir == root }
		if slices.ContainsFunc(changes, isInside) && !slices.ContainsFunc(runners, isItsRunner) {
			runners = append(runners, a.runnerFor(c, root, scope.Config))
		}
	}
	return runners
}

// reportRestore says what became of a write that did not pass its check.
func (a *app) reportRestore(w *workspace.Workspace, restored []safewrite.Settled, err error) {
	if unsettled, ok := errors.AsType[*safewrite.Unsettled](err); ok {
		a.trouble(unsettled.Cause, explainUnsettled(w, unsettled))
		return
	}
	a.trouble(err)
	for _, file := range restored {
		if file.Fate == safewrite.Merged || file.Fate == safewrite.LeftAlone {
			a.complain(w.Display(file.Path) + " " + fates[file.Fate])
		}
	}
	fmt.Fprintf(a.stderr, "Restored %s; nothing has changed.\n", count(len(restored), "file"))
}
