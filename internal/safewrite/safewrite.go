// Package safewrite replaces files so that each is always wholly old or wholly new.
package safewrite

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/discover"
	"github.com/annolint/annolint/internal/textedit"
	"github.com/annolint/annolint/internal/textfile"
)

// All writes the changes, or none of them if any cannot be prepared: a migration's files belong together.
// Only files below the allowed paths are written. root holds them all, and gets the journal.
// It returns the paths that were written.
func All(ctx context.Context, changes []textedit.Change, allowed []string, root string) (written []string, err error) {
	// Where only the sources may be written, a run does without a journal.
	j, _ := openJournal(resolved(root), os.O_CREATE)
	defer j.remove()
	if j != nil {
		if _, err := j.recover(); err != nil {
			return nil, err
		}
	}
	staged, err := stageAll(ctx, changes, allowed, j)
	defer func() {
		for _, file := range staged[len(written):] {
			os.Remove(file.temporary)
		}
	}()
	if err != nil {
		return nil, err
	}
	if err := j.markReady(); err != nil {
		return nil, cannotWrite(filepath.Join(root, JournalName), err)
	}
	// Renaming takes moments, and stopping halfway would split a unit, so an interrupt now waits.
	for i, file := range staged {
		if err := os.Rename(file.temporary, file.target); err != nil {
			return written, cannotWrite(changes[i].Path, err)
		}
		written = append(written, changes[i].Path)
	}
	return written, nil
}

// stagedFile is a new text beside its target. before is as in a journal.
type stagedFile struct{ temporary, target, before string }

// stageAll returns the temporary files also with an error, since some of them may exist.
func stageAll(ctx context.Context, changes []textedit.Change, allowed []string, j *journal) ([]stagedFile, error) {
	staged := make([]stagedFile, len(changes))
	errs := make([]error, len(changes))
	for i, change := range changes {
		target, err := targetOf(change, allowed)
		if err != nil {
			errs[i] = cannotWrite(change.Path, err)
		}
		staged[i] = stagedFile{temporary: temporaryBeside(target), target: target}
		if !change.IsNew {
			staged[i].before = hashOf(change.Before)
		}
	}
	if err := errors.Join(errs...); err != nil {
		return nil, err
	}
	if err := j.plan(staged); err != nil {
		return nil, cannotWrite(j.file.Name(), err)
	}
	for i, file := range staged {
		if ctx.Err() != nil {
			return staged, errors.New("interrupted")
		}
		if err := writeLike(file.temporary, changes[i].After, file.target); err != nil {
			errs[i] = cannotWrite(changes[i].Path, err)
		}
	}
	return staged, errors.Join(errs...)
}

// targetOf returns the file that a change really replaces, if it may.
func targetOf(change textedit.Change, allowed []string) (string, error) {
	if change.IsNew {
		if _, err := os.Lstat(change.Path); err == nil {
			return "", errors.New("the file was made since the project was read")
		}
		return resolvedNew(change.Path), nil
	}
	target, err := filepath.EvalSymlinks(change.Path)
	if err != nil {
		return "", err
	}
	holdsTarget := func(root string) bool { return discover.Within(target, resolved(root)) }
	if !slices.ContainsFunc(allowed, holdsTarget) {
		return "", fmt.Errorf("it is a link to %s, outside the given paths", target)
	}
	info, err := os.Stat(target)
	if err != nil {
		return "", err
	}
	// A rename would replace a read-only file without complaint.
	if info.Mode().Perm()&0o222 == 0 {
		return "", errors.New("the file is read-only")
	}
	current, err := textfile.Read(target)
	if err == nil && current != change.Before {
		err = errors.New("the file changed since it was read")
	}
	return target, err
}

// resolvedNew follows the links in the part of a path that exists.
func resolvedNew(path string) string {
	if real, err := filepath.EvalSymlinks(path); err == nil || path == filepath.Dir(path) {
		return real
	}
	return filepath.Join(resolvedNew(filepath.Dir(path)), filepath.Base(path))
}

// resolved follows the links in a given path, except a last one that names a file.
func resolved(root string) string {
	dir := root
	name := ""
	if info, err := os.Stat(root); err == nil && !info.IsDir() {
		dir, name = filepath.Split(root)
	}
	if real, err := filepath.EvalSymlinks(dir); err == nil {
		dir = real
	}
	return filepath.Join(dir, name)
}

func temporaryBeside(target string) string {
	return filepath.Join(filepath.Dir(target), temporaryPrefix+strings.ToLower(rand.Text()[:12]))
}

// writeLike makes a file with the mode and owner of another, if that exists.
func writeLike(path, text, other string) error {
	like, _ := os.Stat(other)
	if like == nil {
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			return err
		}
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
	if err != nil {
		return err
	}
	mode := fs.FileMode(0o644)
	if like != nil {
		mode = like.Mode()
		copyOwner(file, like)
	}
	_, writeErr := file.WriteString(text)
	modeErr := file.Chmod(mode)
	return errors.Join(writeErr, modeErr, file.Close())
}

// File creates or replaces one file, in a directory that exists.
func File(path, text string) error {
	if _, err := os.Stat(filepath.Dir(path)); err != nil {
		return cannotWrite(path, err)
	}
	temporary := temporaryBeside(path)
	err := writeLike(temporary, text, path)
	if err == nil {
		err = os.Rename(temporary, path)
	}
	if err != nil {
		os.Remove(temporary)
		return cannotWrite(path, err)
	}
	return nil
}

// cannotWrite names the user's file, since the error itself may name the temporary one.
func cannotWrite(path string, err error) error {
	return fmt.Errorf("%s: cannot write: %w", path, textfile.Cause(err))
}

// Remove deletes files that a run has created, and the directories that this leaves empty.
func Remove(paths []string) error {
	for _, path := range paths {
		if err := os.Remove(path); err != nil {
			return err
		}
		// Removing a directory fails at the first that holds something.
		dir := filepath.Dir(path)
		for os.Remove(dir) == nil {
			dir = filepath.Dir(dir)
		}
	}
	return nil
}
