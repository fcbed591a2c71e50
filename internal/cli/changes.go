package cli

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"path/filepath"
	"slices"
	"strings"
	"syscall"

	"github.com/annolint/annolint/internal/analysis"
	"github.com/annolint/annolint/internal/diff"
	"github.com/annolint/annolint/internal/parallel"
	"github.com/annolint/annolint/internal/report"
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

// write stores the changes, and reports whether it did. They must lie in the given paths, or in also.
func (a *app) write(w *workspace.Workspace, changes []textedit.Change, also ...string) bool {
	if len(changes) == 0 {
		return true
	}
	ctx, stop := whileWriting()
	defer stop()
	write := a.apply(ctx, w, writeRequest(w, changes, also))
	if write == nil {
		return false
	}
	a.trouble(write.Commit())
	return true
}

// whileWriting turns the signals that would end the program halfway into a cancelled context.
func whileWriting() (ctx context.Context, stop func()) {
	ctx, stopInterrupts := untilInterrupted()
	// Ctrl-C also ends the reader of a pipe, and the next message would then end this program.
	brokenPipes := make(chan os.Signal, 1)
	signal.Notify(brokenPipes, syscall.SIGPIPE)
	return ctx, func() {
		signal.Stop(brokenPipes)
		stopInterrupts()
	}
}

func writeRequest(w *workspace.Workspace, changes []textedit.Change, also []string) safewrite.Request {
	return safewrite.Request{
		Changes: changes,
		Allowed: slices.Concat(w.Given, also),
		Root:    w.RootOfAll(pathsOf(changes)),
	}
}

// apply makes a write that is not final yet. It returns nil after it has said why it could not.
func (a *app) apply(ctx context.Context, w *workspace.Workspace, request safewrite.Request) *safewrite.Write {
	write, err := safewrite.Apply(ctx, request)
	if err == nil {
		if !write.HasJournal() {
			a.complain("no directory above these files can hold " + safewrite.JournalName + ", so this write has none")
		}
		return write
	}
	a.trouble(err)
	if unsettled, isHalfway := errors.AsType[*safewrite.Unsettled](err); isHalfway {
		a.trouble(explainUnsettled(w, unsettled))
	} else {
		a.trouble(errors.New("no file was written"))
	}
	return nil
}

// changedFiles names each file that a run changes, and why.
func changedFiles(w *workspace.Workspace, result analysis.Result) (files []report.ChangedFile) {
	for _, change := range result.Changes {
		files = append(files, report.ChangedFile{Path: w.Display(change.Path), Reasons: result.Reasons[change.Path]})
	}
	slices.SortFunc(files, func(a, b report.ChangedFile) int { return strings.Compare(a.Path, b.Path) })
	return files
}

func (a *app) sayChanged(heading string, files []report.ChangedFile) {
	if len(files) == 0 {
		return
	}
	a.say("%s %s:", heading, count(len(files), "file"))
	for _, file := range files {
		a.say("  %s: %s", file.Path, strings.Join(file.Reasons, ", "))
	}
}
