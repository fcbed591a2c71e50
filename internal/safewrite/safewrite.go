// Package safewrite replaces files so that each is always wholly old or wholly new.
package safewrite

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/annolint/annolint/internal/discover"
	"github.com/annolint/annolint/internal/textedit"
	"github.com/annolint/annolint/internal/textfile"
)

// All writes the changes, or none of them if any cannot be prepared: a migration's files belong together.
// Only files below the allowed paths are written. It returns the paths that were written.
func All(ctx context.Context, changes []textedit.Change, allowed []string) (written []string, err error) {
	var staged []stagedFile
	defer func() {
		for _, file := range staged[len(written):] {
			os.Remove(file.temporary)
		}
	}()
	var errs []error
	for _, change := range changes {
		if ctx.Err() != nil {
			return nil, errors.New("interrupted")
		}
		file, err := stage(change, allowed)
		if err != nil {
			errs = append(errs, cannotWrite(change.Path, err))
			continue
		}
		staged = append(staged, file)
	}
	if len(errs) > 0 {
		return nil, errors.Join(errs...)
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

type stagedFile struct{ temporary, target string }

func stage(change textedit.Change, allowed []string) (stagedFile, error) {
	target, err := filepath.EvalSymlinks(change.Path)
	if err != nil {
		return stagedFile{}, err
	}
	holdsTarget := func(root string) bool { return discover.Within(target, resolved(root)) }
	if !slices.ContainsFunc(allowed, holdsTarget) {
		return stagedFile{}, fmt.Errorf("it is a link to %s, outside the given paths", target)
	}
	info, err := os.Stat(target)
	if err != nil {
		return stagedFile{}, err
	}
	// A rename would replace a read-only file without complaint.
	if info.Mode().Perm()&0o222 == 0 {
		return stagedFile{}, errors.New("the file is read-only")
	}
	current, err := textfile.Read(target)
	if err != nil {
		return stagedFile{}, err
	}
	if current != change.Before {
		return stagedFile{}, errors.New("the file changed since it was read")
	}
	temporary, err := writeBeside(target, change.After, info)
	return stagedFile{temporary, target}, err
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

// writeBeside writes a temporary file with the mode and owner of like, which may be nil.
func writeBeside(target, text string, like fs.FileInfo) (string, error) {
	file, err := os.CreateTemp(filepath.Dir(target), ".annolint-*")
	if err != nil {
		return "", err
	}
	mode := fs.FileMode(0o644)
	if like != nil {
		mode = like.Mode()
		copyOwner(file, like)
	}
	_, writeErr := file.WriteString(text)
	modeErr := file.Chmod(mode)
	closeErr := file.Close()
	err = errors.Join(writeErr, modeErr, closeErr)
	if err != nil {
		os.Remove(file.Name())
	}
	return file.Name(), err
}

// File creates or replaces one file.
func File(path, text string) error {
	info, _ := os.Stat(path)
	temporary, err := writeBeside(path, text, info)
	if err != nil {
		return cannotWrite(path, err)
	}
	if err := os.Rename(temporary, path); err != nil {
		os.Remove(temporary)
		return cannotWrite(path, err)
	}
	return nil
}

// cannotWrite names the user's file, since the error itself may name the temporary one.
func cannotWrite(path string, err error) error {
	return fmt.Errorf("%s: cannot write: %w", path, textfile.Cause(err))
}
