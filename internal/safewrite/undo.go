package safewrite

import (
	"fmt"
	"os"
	"slices"
	"time"
)

// Fate is what became of a file when a write was finished or undone.
type Fate int

const (
	// Written has got its new text.
	Written Fate = iota
	// Restored has its old text again.
	Restored
	// Merged has its old text again, with what the user has changed since.
	Merged
	// Removed had been made by the write.
	Removed
	// LeftAlone was edited or deleted by the user, and needed no change.
	LeftAlone
)

// Settled is a file and its fate.
type Settled struct {
	Path string
	Fate Fate
	// SavedAs is where the user's edit went, if it did not fit the old text.
	SavedAs string
}

// Unsettled is the error for a write that cannot be undone. Its journal stays.
type Unsettled struct {
	// Dir holds the journal. It is empty if the write had none.
	Dir string
	// Edited holds the files whose edits would be lost, and Lost those whose old text is gone.
	Edited, Lost []string
	// Cause is set if the disk refused a step.
	Cause error
}

func (u *Unsettled) Error() string {
	if u.Cause != nil {
		return u.Cause.Error()
	}
	return fmt.Sprintf("the write cannot be undone because of %q", slices.Concat(u.Edited, u.Lost))
}

func (u *Unsettled) holdsFiles() bool { return len(u.Edited)+len(u.Lost) > 0 }

// Undo takes the write back, and keeps what the user has changed since.
// If that is not possible for one file, it changes none. The error is an Unsettled.
func (w *Write) Undo() ([]Settled, error) { return w.undo(false) }

// undo with savesEdits puts an edit that does not fit the old text beside its file.
func (w *Write) undo(savesEdits bool) (settled []Settled, err error) {
	var files []found
	if w.isReady {
		files = w.survey()
	}
	unsettled := obstaclesIn(files)
	if w.journal != nil {
		unsettled.Dir = w.journal.dir
	}
	if len(unsettled.Lost) > 0 || (len(unsettled.Edited) > 0 && !savesEdits) {
		w.journal.close()
		return nil, unsettled
	}
	for _, f := range slices.Backward(files) {
		if f.state == waiting || f.state == reverted {
			continue
		}
		beforeStep(w)
		one, err := w.restore(f)
		if err != nil {
			w.journal.close()
			unsettled.Edited = nil
			unsettled.Cause = cannotWrite(f.path, err)
			return nil, unsettled
		}
		settled = append(settled, one)
	}
	slices.Reverse(settled)
	return settled, w.Commit()
}

func obstaclesIn(files []found) *Unsettled {
	unsettled := &Unsettled{}
	for _, f := range files {
		needsOldText := !f.isNew() && (f.state == replaced || f.state == editedNew || f.state == unclear)
		switch {
		case needsOldText && !f.hasBackup():
			unsettled.Lost = append(unsettled.Lost, f.path)
		case f.hasEditInTheWay():
			unsettled.Edited = append(unsettled.Edited, f.path)
		}
	}
	return unsettled
}

func (f found) hasEditInTheWay() bool {
	_, fits := f.withoutWrite()
	// Without the new text, an edit cannot be told from it.
	mayBeEdited := f.state == replaced && !f.knowsAfter()
	return f.state == unclear || (f.state == editedNew && !fits) || mayBeEdited
}

func (w *Write) restore(f found) (settled Settled, err error) {
	settled.Path = f.path
	if f.state == editedOld || f.state == deleted {
		settled.Fate = LeftAlone
		return settled, nil
	}
	if text, fits := f.withoutWrite(); fits {
		settled.Fate = Merged
		return settled, w.replaceWith(f, text)
	}
	if f.hasChanged() {
		return settled, errChanged
	}
	if f.hasEditInTheWay() {
		settled.SavedAs = freeName(f.target + ".edited")
		if err := f.copyTo(settled.SavedAs); err != nil {
			return settled, err
		}
	}
	if f.isNew() {
		settled.Fate = Removed
		return settled, os.Remove(f.target)
	}
	// A cache that was built from the new text must take the old one for a change.
	_ = os.Chtimes(f.backup, time.Time{}, time.Now())
	settled.Fate = Restored
	return settled, os.Rename(f.backup, f.target)
}

func (w *Write) replaceWith(f found, text string) error {
	os.Remove(f.temporary) // a killed run may have come this far
	if err := writeLike(f.temporary, text, f.target); err != nil {
		return err
	}
	beforeStep(w)
	if f.hasChanged() {
		return errChanged
	}
	return os.Rename(f.temporary, f.target)
}

func (f found) hasChanged() bool { return look(f.target).hash() != f.current.hash() }

func (f found) copyTo(path string) error {
	if f.current.err != nil {
		return f.current.err
	}
	return writeLike(path, f.current.text, f.target)
}

// freeName returns the path, with a number after it if it is taken.
func freeName(path string) string {
	free := path
	for number := 2; look(free).exists; number++ {
		free = fmt.Sprint(path, number)
	}
	return free
}
