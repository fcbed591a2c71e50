package safewrite

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/annolint/annolint/internal/discover"
	"github.com/annolint/annolint/internal/textedit"
)

// file is one file of a write.
type file struct {
	// path is its name for the user, and target the file behind any links.
	path, target string
	// temporary holds the new text until the file is replaced, and backup the old one from then on.
	temporary, backup string
	// before is the hash of the old text, or "" for a file that the write makes.
	before string
	// after is the new text. The journal of version 1 has neither that nor a backup.
	after string
}

var errChanged = errors.New("the file changed since it was read")

// filesOf checks that each change may be made.
func filesOf(request Request) (files []*file, err error) {
	var allowed []string
	for _, path := range request.Allowed {
		allowed = append(allowed, resolved(path))
	}
	var errs []error
	byTarget := map[string]*file{}
	for _, change := range request.Changes {
		f, err := fileOf(change, allowed)
		if err != nil {
			errs = append(errs, cannotWrite(change.Path, err))
			continue
		}
		same := byTarget[f.target]
		if same == nil {
			byTarget[f.target] = f
			files = append(files, f)
		} else if same.after != f.after {
			cause := fmt.Errorf("it is the same file as %s, with another change", same.path)
			errs = append(errs, cannotWrite(f.path, cause))
		}
	}
	return files, errors.Join(errs...)
}

func fileOf(change textedit.Change, allowed []string) (*file, error) {
	f := &file{path: change.Path, after: change.After}
	if change.IsNew {
		f.target = filepath.Join(resolvedNew(filepath.Dir(change.Path)), filepath.Base(change.Path))
	} else {
		target, err := filepath.EvalSymlinks(change.Path)
		if err != nil {
			return nil, err
		}
		if !discover.WithinAny(target, allowed) {
			return nil, fmt.Errorf("it is a link to %s, outside the given paths", target)
		}
		f.target = target
		f.before = hashOf(change.Before)
	}
	f.temporary = temporaryBeside(f.target)
	f.backup = f.temporary + "-old"
	return f, f.checkUnchanged()
}

func (f *file) isNew() bool { return f.before == "" }

// knowsAfter is false for a file from a journal of version 1.
func (f *file) knowsAfter() bool { return f.backup != "" }

func (f *file) checkUnchanged() error {
	current := look(f.target)
	switch {
	case f.isNew() && current.exists:
		return errors.New("the file was made since the project was read")
	case current.err != nil:
		return current.err
	case current.hash() != f.before:
		return errChanged
	case current.isReadOnly:
		return errReadOnly
	}
	return nil
}

func (f *file) stage() error {
	if f.isNew() {
		if err := os.MkdirAll(filepath.Dir(f.target), 0o755); err != nil {
			return cannotWrite(f.path, err)
		}
	}
	if err := writeLike(f.temporary, f.after, f.target); err != nil {
		return cannotWrite(f.path, err)
	}
	return nil
}

// isStaged reports whether the new text still waits beside the file.
func (f *file) isStaged() bool {
	staged := look(f.temporary)
	return staged.exists && staged.err == nil && (!f.knowsAfter() || staged.text == f.after)
}

// link is replaced in tests, by a file system without hard links.
var link = os.Link

// keepOld gives the file a second name. So it needs no room on the disk, and still gets what an open handle writes.
func (f *file) keepOld() error {
	if f.isNew() || f.backup == "" {
		return nil
	}
	os.Remove(f.backup) // a killed run may have come this far
	if link(f.target, f.backup) == nil {
		return nil
	}
	current := look(f.target)
	if current.err != nil {
		return current.err
	}
	return writeLike(f.backup, current.text, f.target)
}

// missingDirs returns the directories that the new files need, outer ones first.
func missingDirs(files []*file) (dirs []string) {
	for _, f := range files {
		for dir := filepath.Dir(f.target); f.isNew() && !look(dir).exists; dir = filepath.Dir(dir) {
			dirs = append(dirs, dir)
		}
	}
	slices.Sort(dirs)
	return slices.Compact(dirs)
}
