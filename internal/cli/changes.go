package cli

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/diff"
	"github.com/annolint/annolint/internal/parallel"
	"github.com/annolint/annolint/internal/safewrite"
	"github.com/annolint/annolint/internal/textedit"
	"github.com/annolint/annolint/internal/workspace"
)

func pathsOf(changes []textedit.Change) []string {
	paths := make([]string, len(changes))
	for i, change := range changes {
		paths[i] = change.Path
	}
	return paths
}

func (a *app) printDiff(w *workspace.Workspace, changes []textedit.Change) error {
	base := w.BaseOf(pathsOf(changes))
	diffs := make([]string, len(changes))
	parallel.For(len(changes), w.Jobs, func(i int) {
		change := changes[i]
		path, _ := filepath.Rel(base, change.Path)
		if change.IsNew {
			diffs[i] = diff.Created(filepath.ToSlash(path), change.After)
		} else {
			diffs[i] = diff.Unified(filepath.ToSlash(path), change.Before, change.After)
		}
	})
	if base != w.Dir {
		a.say("The paths of this diff start at %s. Apply it there.", w.Display(base))
	}
	printer := a.reportFor(w, a.stdout, nil)
	return a.print(printer.Diff(strings.Join(diffs, "")))
}

// write stores the changes, and reports whether all of them were. They must lie in the given paths, or in also.
func (a *app) write(w *workspace.Workspace, changes []textedit.Change, also ...string) bool {
	if len(changes) == 0 {
		return true
	}
	ctx, stop := untilInterrupted()
	defer stop()
	written, err := safewrite.All(ctx, changes, slices.Concat(w.Given, also), w.JournalDir(pathsOf(changes)))
	if err == nil {
		return true
	}
	a.trouble(err)
	if len(written) == 0 {
		a.trouble(errors.New("no file was written"))
	}
	for _, path := range written {
		a.trouble(fmt.Errorf("%s: this file was written", path))
	}
	return false
}

// settleInterrupted finishes or undoes a run that was killed while it wrote. A command that only reads says so instead.
func (a *app) settleInterrupted(w *workspace.Workspace, paths []string) error {
	for _, dir := range safewrite.Interrupted(w.PlacesToWrite(paths)) {
		journal := w.Display(filepath.Join(dir, safewrite.JournalName))
		if !a.writes {
			a.complain(journal + ": a run is writing, or was killed; the next run with --write or --fix settles that")
			continue
		}
		recovery, err := safewrite.Recover(dir)
		switch {
		case err != nil:
			return fmt.Errorf("%s: an interrupted run cannot be finished: %w", journal, err)
		case recovery == nil:
			continue
		case recovery.IsFinished:
			files := count(len(recovery.Written), "file")
			a.complain("an interrupted run is now finished; it had " + files + " left to write")
		default:
			a.complain("an interrupted run had changed no file yet; its temporary files are removed")
		}
		for _, path := range recovery.Skipped {
			a.complain(w.Display(path) + ": this file has changed since, so it was not replaced")
		}
	}
	return nil
}
