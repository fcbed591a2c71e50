package safewrite

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/annolint/annolint/internal/textfile"
)

// Unfinished is a write that is not final.
type Unfinished struct {
	// Dir holds its journal.
	Dir string
	// IsRunning is true while its run is alive.
	IsRunning bool
}

// Find returns the unfinished writes at or above the given directories.
func Find(dirs []string) (found []Unfinished) {
	seen := map[string]bool{}
	for _, dir := range dirs {
		if seen[dir] {
			continue
		}
		// A journal lies above the real files, which may be elsewhere than the links to them.
		for dir = resolvedNew(dir); !seen[dir]; dir = filepath.Dir(dir) {
			seen[dir] = true
			path := filepath.Join(dir, JournalName)
			if info, err := os.Lstat(path); err == nil && info.Mode().IsRegular() && isTrusted(info, dir) {
				found = append(found, Unfinished{Dir: dir, IsRunning: isLocked(path)})
			}
		}
	}
	return found
}

// NeedsVerifying reports whether the write still waits for the check that it was started with.
func (u Unfinished) NeedsVerifying() bool {
	text, _ := os.ReadFile(filepath.Join(u.Dir, JournalName))
	w, err := decode(text, u.Dir)
	return err == nil && w.needsVerifying && w.isReady && !w.isFinal
}

// Choice is the user's say in a recovery.
type Choice int

const (
	// Automatic finishes a write that nothing stands against, and undoes any other.
	Automatic Choice = iota
	// PreferUndo finishes it only if it cannot be undone.
	PreferUndo
	// ForceUndo saves an edit that does not fit the old text beside its file.
	ForceUndo
	// Keep leaves each file as it is.
	Keep
)

// Ending is how an interrupted write has ended.
type Ending int

const (
	// NotStarted had replaced no file.
	NotStarted Ending = iota
	// Finished has all its new texts.
	Finished
	// Undone is taken back because the user asked, or has changed its files since.
	Undone
	// Unverified is taken back because its check never ended.
	Unverified
	// Ended had only its own files left to remove.
	Ended
	// Kept is left as the user has it.
	Kept
)

// Recovery says what became of an interrupted write.
type Recovery struct {
	Ending Ending
	Files  []Settled
}

// Recover ends the write, and waits for it if it is running. It returns nil if that run has ended it by itself.
func (u Unfinished) Recover(choice Choice) (*Recovery, error) {
	path := filepath.Join(u.Dir, JournalName)
	j, err := openJournal(u.Dir, 0)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	if err != nil {
		return nil, cannotWrite(path, err)
	}
	text, err := io.ReadAll(j.file)
	if err != nil {
		j.close()
		return nil, fmt.Errorf("%s: %w", path, textfile.Cause(err))
	}
	w, err := decode(text, u.Dir)
	if w == nil {
		j.close()
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	if err != nil && choice != Keep {
		j.close()
		return nil, fmt.Errorf("%s: %w; check your files, and then run annolint recover --keep", path, err)
	}
	w.journal = j
	return w.recover(choice)
}

func (w *Write) recover(choice Choice) (*Recovery, error) {
	switch {
	case w.isFinal:
		return &Recovery{Ending: Ended}, w.clean()
	case !w.isReady:
		return &Recovery{Ending: NotStarted}, w.clean()
	case choice == Keep:
		return &Recovery{Ending: Kept}, w.Commit()
	}
	files := w.survey()
	if !slices.ContainsFunc(files, func(f found) bool { return f.state != waiting }) {
		return &Recovery{Ending: NotStarted}, w.Commit()
	}
	mayFinish := choice == Automatic || (choice == PreferUndo && obstaclesIn(files).holdsFiles())
	if mayFinish && !w.needsVerifying && canFinish(files) {
		// If a file refuses its new text, the way back is still open.
		if written, err := w.finish(files); err == nil {
			return &Recovery{Ending: Finished, Files: written}, w.Commit()
		}
	}
	recovery := &Recovery{Ending: Undone}
	if w.needsVerifying {
		recovery.Ending = Unverified
	}
	var err error
	recovery.Files, err = w.undo(choice == ForceUndo)
	return recovery, err
}

// canFinish reports whether the user has neither gone back, nor changed a file that was still to be replaced.
func canFinish(files []found) bool {
	hasNewText := func(f found) bool { return f.state == replaced || f.state == editedNew }
	isInTheWay := func(f found) bool { return f.state == reverted || f.state == editedOld || f.state == unclear }
	return slices.ContainsFunc(files, hasNewText) && !slices.ContainsFunc(files, isInTheWay)
}

func (w *Write) finish(files []found) (written []Settled, err error) {
	var rest []*file
	for _, f := range files {
		if f.state == waiting {
			rest = append(rest, f.file)
			written = append(written, Settled{Path: f.path, Fate: Written})
		}
	}
	return written, w.replace(rest)
}
