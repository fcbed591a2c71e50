package safewrite

import (
	"bufio"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/annolint/annolint/internal/discover"
	"github.com/annolint/annolint/internal/textfile"
)

// A process can be killed between two renames. So a journal lists the temporary files before they are made, and
// says when all are ready. The next run finishes the renames if they were, and removes the files if not.

// JournalName is that of the file which exists while a run writes below its directory.
const JournalName = ".annolint-journal"

const (
	temporaryPrefix = ".annolint-"
	readyLine       = "ready"
)

// planned is one line of a journal. Its paths are from the journal's directory.
type planned struct {
	Temporary string `json:"temporary"`
	Target    string `json:"target"`
	// Before is the hash of the target's text, or "" for a new file.
	Before string `json:"before"`
}

func hashOf(text string) string { return fmt.Sprintf("%x", sha256.Sum256([]byte(text))) }

// journal is open, and locked against other runs. A nil one does nothing.
type journal struct {
	file *os.File
	dir  string
}

// openJournal waits for a run that is writing there.
func openJournal(dir string, flags int) (*journal, error) {
	path := filepath.Join(dir, JournalName)
	for {
		file, err := openLocked(path, os.O_RDWR|flags)
		if err != nil {
			return nil, err
		}
		// The run that held the lock may have removed the file in the meantime.
		opened, _ := file.Stat()
		current, err := os.Lstat(path)
		if err == nil && os.SameFile(opened, current) {
			return &journal{file: file, dir: dir}, nil
		}
		file.Close()
		if err == nil && !current.Mode().IsRegular() {
			return nil, fmt.Errorf("%s: it is no plain file", path)
		}
	}
}

func (j *journal) plan(files []stagedFile) error {
	if j == nil {
		return nil
	}
	var lines []byte
	for _, file := range files {
		temporary, _ := filepath.Rel(j.dir, file.temporary)
		target, _ := filepath.Rel(j.dir, file.target)
		line, _ := json.Marshal(planned{Temporary: temporary, Target: target, Before: file.before})
		lines = append(append(lines, line...), '\n')
	}
	_, err := j.file.Write(lines)
	return err
}

func (j *journal) markReady() error {
	if j == nil {
		return nil
	}
	_, err := j.file.WriteString(readyLine + "\n")
	return err
}

func (j *journal) remove() {
	if j == nil {
		return
	}
	// Windows removes no open file. Elsewhere it must go while it is locked.
	err := os.Remove(j.file.Name())
	j.file.Close()
	if err != nil {
		os.Remove(j.file.Name())
	}
}

// Recovery says what became of an interrupted run.
type Recovery struct {
	// IsFinished is false for one that had replaced no file yet, and is undone.
	IsFinished bool
	// Written holds the files that were still to be replaced, and Skipped those that have changed since.
	Written, Skipped []string
}

// Interrupted returns the directories, at or above the given ones, in which one of this user's runs has a journal.
func Interrupted(dirs []string) (found []string) {
	seen := map[string]bool{}
	for _, dir := range dirs {
		for ; !seen[dir]; dir = filepath.Dir(dir) {
			seen[dir] = true
			if info, err := os.Lstat(filepath.Join(dir, JournalName)); err == nil && info.Mode().IsRegular() && isOwn(info) {
				found = append(found, dir)
			}
		}
	}
	return found
}

// Recover finishes or undoes the run whose journal is in a directory. It returns nil if that run has ended by itself.
func Recover(dir string) (*Recovery, error) {
	j, err := openJournal(resolved(dir), 0)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	recovery, err := j.recover()
	if err != nil {
		j.file.Close()
		return nil, err
	}
	j.remove()
	return recovery, nil
}

// recover leaves the journal empty.
func (j *journal) recover() (*Recovery, error) {
	recovery := &Recovery{}
	var files []stagedFile
	for lines := bufio.NewScanner(j.file); lines.Scan(); {
		var entry planned
		recovery.IsFinished = lines.Text() == readyLine
		if json.Unmarshal(lines.Bytes(), &entry) == nil && j.mayTouch(entry) {
			temporary := filepath.Join(j.dir, entry.Temporary)
			files = append(files, stagedFile{temporary, filepath.Join(j.dir, entry.Target), entry.Before})
		}
	}
	for _, file := range files {
		if err := recovery.settle(file); err != nil {
			return nil, cannotWrite(file.target, err)
		}
	}
	if _, err := j.file.Seek(0, 0); err != nil {
		return nil, err
	}
	return recovery, j.file.Truncate(0)
}

// mayTouch keeps a journal that came with a checkout from naming anything but a temporary file beside its target.
func (j *journal) mayTouch(entry planned) bool {
	dir := filepath.Dir(entry.Target)
	isTemporary := strings.HasPrefix(filepath.Base(entry.Temporary), temporaryPrefix) && filepath.Dir(entry.Temporary) == dir
	return isTemporary && filepath.IsLocal(dir) && discover.Within(resolved(filepath.Join(j.dir, dir)), j.dir)
}

func (r *Recovery) settle(file stagedFile) error {
	if info, err := os.Lstat(file.temporary); err != nil || !info.Mode().IsRegular() {
		return nil // it was never made, or has been renamed
	}
	if !r.IsFinished {
		return os.Remove(file.temporary)
	}
	current := ""
	if text, err := textfile.Read(file.target); !errors.Is(err, fs.ErrNotExist) {
		current = hashOf(text)
	}
	if current != file.before {
		r.Skipped = append(r.Skipped, file.target)
		return os.Remove(file.temporary)
	}
	r.Written = append(r.Written, file.target)
	return os.Rename(file.temporary, file.target)
}
