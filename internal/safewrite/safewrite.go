// Package safewrite changes several files so that they end all old or all new, whatever interrupts it.
//
// A write first lists its files in a journal, and puts each new text beside its file. Then it replaces the files
// one by one, and keeps each old one under another name. Until the write is committed it can be undone, by this
// run or, if that is killed, by the next.
package safewrite

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/annolint/annolint/internal/parallel"
	"github.com/annolint/annolint/internal/textedit"
	"github.com/annolint/annolint/internal/textfile"
)

// Request is what a run wants to write.
type Request struct {
	// Changes are made in this order.
	Changes []textedit.Change
	// Allowed holds the paths below which a file may be replaced.
	Allowed []string
	// Root gets the journal, if it holds all the files.
	Root string
	// NeedsVerifying keeps a later run from finishing this write.
	NeedsVerifying bool
}

// Write is a set of changes that is not final yet.
type Write struct {
	journal *journal
	files   []*file
	// newDirs holds the directories that it makes, outer ones first.
	newDirs        []string
	needsVerifying bool
	// isReady is true once all new texts are on the disk. Before that, no file is replaced.
	isReady bool
	isFinal bool
}

// beforeStep is called before each step on the disk. Tests use it to kill a run, or to edit a file, at that moment.
var beforeStep = func(*Write) {}

// Apply makes the changes. The caller ends the write with Commit or Undo.
// After an error all files are as they were, unless the error holds an Unsettled.
func Apply(ctx context.Context, request Request) (*Write, error) {
	files, err := filesOf(request)
	if err != nil {
		return nil, err
	}
	w := &Write{files: files, newDirs: missingDirs(files), needsVerifying: request.NeedsVerifying}
	w.journal, err = createJournal(resolved(request.Root), files)
	if err != nil {
		return nil, err
	}
	err = w.stage(ctx)
	if err == nil {
		// Replacing takes moments, so an interrupt now waits.
		err = w.replace(files)
	}
	if err != nil {
		_, undoErr := w.Undo()
		return nil, errors.Join(err, undoErr)
	}
	return w, nil
}

// HasJournal is false where no directory above the files may be written. Then a killed run cannot be recovered.
func (w *Write) HasJournal() bool { return w.journal != nil }

// stagers is how many new texts are written at once. They wait for the disk, which can then flush them together.
const stagers = 16

// stage puts each new text beside its file.
func (w *Write) stage(ctx context.Context) error {
	beforeStep(w)
	if err := w.journal.record(w); err != nil {
		return err
	}
	beforeStep(w)
	errs := make([]error, len(w.files))
	parallel.For(len(w.files), stagers, func(i int) {
		if ctx.Err() == nil {
			errs[i] = w.files[i].stage()
		}
	})
	if ctx.Err() != nil {
		return errors.New("interrupted")
	}
	if err := errors.Join(errs...); err != nil {
		return err
	}
	w.flushDirs()
	beforeStep(w)
	if err := w.journal.mark(readyMark); err != nil {
		return err
	}
	w.isReady = true
	return nil
}

// replace puts staged texts in the place of their files.
func (w *Write) replace(files []*file) error {
	for _, f := range files {
		beforeStep(w)
		if err := f.keepOld(); err != nil {
			return cannotWrite(f.path, err)
		}
		beforeStep(w)
		if err := f.checkUnchanged(); err != nil {
			return cannotWrite(f.path, err)
		}
		if err := os.Rename(f.temporary, f.target); err != nil {
			return cannotWrite(f.path, err)
		}
	}
	// A program that had a file open has written to the old one.
	for _, f := range files {
		if old := look(f.backup); old.exists && old.hash() != f.before {
			return cannotWrite(f.path, errChanged)
		}
	}
	return nil
}

// Commit makes the files final as they are now.
func (w *Write) Commit() error {
	w.flushDirs()
	beforeStep(w)
	if err := w.journal.mark(finalMark); err != nil {
		// Without its journal the write is final too, and a full disk still lets a file go.
		if err := w.journal.remove(); err != nil {
			return err
		}
		w.journal = nil
	}
	return w.clean()
}

// clean removes what the write has put beside the files, and last the journal.
func (w *Write) clean() error {
	for _, f := range w.files {
		beforeStep(w)
		os.Remove(f.temporary)
		os.Remove(f.backup)
	}
	// A directory that holds anything stays.
	for _, dir := range slices.Backward(w.newDirs) {
		if info, err := os.Lstat(dir); err == nil && info.IsDir() {
			os.Remove(dir)
		}
	}
	beforeStep(w)
	return w.journal.remove()
}

// flushDirs keeps a power cut from taking back a rename after the journal has gone on.
func (w *Write) flushDirs() {
	var dirs []string
	for _, f := range w.files {
		dirs = append(dirs, filepath.Dir(f.target))
	}
	slices.Sort(dirs)
	dirs = slices.Compact(dirs)
	parallel.For(len(dirs), stagers, func(i int) { flushDir(dirs[i]) })
}

// cannotWrite names the user's file, since the error itself may name the temporary one.
func cannotWrite(path string, err error) error {
	return fmt.Errorf("%s: cannot write: %w", path, textfile.Cause(err))
}
