package safewrite

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"syscall"

	"github.com/annolint/annolint/internal/discover"
)

// JournalName is that of the file which exists while a write below its directory is not final.
const JournalName = ".annolint-journal"

// journal is open, and locked against other runs. A nil one does nothing.
type journal struct {
	file *os.File
	dir  string
}

// createJournal starts one at or above the root. Where only the sources may be written, it lies among them.
// It returns nil if there is no such place.
func createJournal(root string, files []*file) (*journal, error) {
	for _, start := range []string{root, existingDirOf(files)} {
		dir := dirAround(start, files)
		path := filepath.Join(dir, JournalName)
		if info, err := os.Lstat(path); err == nil && !isTrusted(info, dir) {
			const format = "%s: another user's write is not finished; that user must run annolint recover"
			return nil, fmt.Errorf(format, path)
		}
		j, err := openJournal(dir, os.O_CREATE)
		if errors.Is(err, fs.ErrPermission) || errors.Is(err, syscall.EROFS) {
			continue
		}
		if err != nil {
			return nil, cannotWrite(path, err)
		}
		if info, err := j.file.Stat(); err != nil || info.Size() > 0 {
			j.close()
			return nil, fmt.Errorf("%s: another run was interrupted just now; run this command again", path)
		}
		// What root starts in a container, the project's owner can recover.
		if like, err := os.Stat(dir); err == nil {
			copyOwner(j.file, like)
		}
		return j, nil
	}
	return nil, nil
}

// existingDirOf returns a directory that holds the first of the files, now or once it is made.
func existingDirOf(files []*file) string {
	dir := filepath.Dir(files[0].target)
	for !look(dir).exists {
		dir = filepath.Dir(dir)
	}
	return dir
}

// dirAround returns the nearest directory, from the given one upwards, that holds all the files.
func dirAround(dir string, files []*file) string {
	isOutside := func(f *file) bool { return !discover.Within(filepath.Dir(f.target), dir) }
	for slices.ContainsFunc(files, isOutside) && dir != filepath.Dir(dir) {
		dir = filepath.Dir(dir)
	}
	return dir
}

// openJournal waits for a run that is writing there. Only the owner may read it, since it holds texts of settings.
func openJournal(dir string, flags int) (*journal, error) {
	path := filepath.Join(dir, JournalName)
	for {
		file, err := os.OpenFile(path, os.O_RDWR|os.O_APPEND|noFollow|flags, 0o600)
		if err != nil {
			return nil, err
		}
		lock(file)
		// The run that held the lock may have removed the file in the meantime.
		opened, _ := file.Stat()
		current, err := os.Lstat(path)
		if err == nil && !current.Mode().IsRegular() {
			file.Close()
			return nil, errors.New("it is no plain file")
		}
		if err == nil && os.SameFile(opened, current) {
			return &journal{file: file, dir: dir}, nil
		}
		file.Close()
	}
}

// record lists the files of a write, before anything is made beside them.
func (j *journal) record(w *Write) error {
	if j == nil {
		return nil
	}
	if err := j.add(encode(w, j.dir)); err != nil {
		return err
	}
	flushDir(j.dir)
	return nil
}

func (j *journal) mark(mark string) error {
	if j == nil {
		return nil
	}
	return j.add([]byte(mark + "\n"))
}

func (j *journal) add(lines []byte) error {
	_, err := j.file.Write(lines)
	if err == nil {
		err = flush(j.file)
	}
	if err != nil {
		return cannotWrite(j.file.Name(), err)
	}
	return nil
}

// close leaves the journal to a later run.
func (j *journal) close() {
	if j != nil {
		j.file.Close()
	}
}

func (j *journal) remove() error {
	if j == nil {
		return nil
	}
	// Windows removes no open file. Elsewhere it must go while it is locked.
	err := os.Remove(j.file.Name())
	j.file.Close()
	if err != nil {
		err = os.Remove(j.file.Name())
	}
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return cannotWrite(j.file.Name(), err)
	}
	return nil
}
