package safewrite

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/diff"
)

// state is what has become of a file since its write began.
type state int

const (
	// waiting has the old text, and the new one beside it.
	waiting state = iota
	// reverted has the old text again.
	reverted
	// editedOld is the old text with a change by the user, or was deleted before its turn.
	editedOld
	replaced
	// editedNew is the new text with a change by the user.
	editedNew
	// deleted was replaced first.
	deleted
	// unclear has parts of both texts or of neither, or cannot be read.
	unclear
)

// found is a file as it is now.
type found struct {
	*file
	state   state
	current content
	// old is what its backup holds.
	old content
}

func (w *Write) survey() []found {
	all := make([]found, len(w.files))
	for i, f := range w.files {
		all[i] = found{file: f, current: look(f.target), old: look(f.backup)}
		all[i].state = all[i].judge()
	}
	return all
}

func (f found) judge() state {
	isOld := f.current.err == nil && f.current.hash() == f.before
	isStaged := f.isStaged()
	switch {
	case isOld && isStaged:
		return waiting
	case isOld:
		return reverted
	case isStaged:
		return editedOld
	case !f.current.exists:
		return deleted
	case f.current.err != nil:
		return unclear
	case !f.knowsAfter() || f.current.text == f.after:
		return replaced
	case f.isNew():
		return editedNew
	case !f.hasBackup():
		return unclear
	}
	return f.judgeEdit()
}

func (f found) hasBackup() bool { return f.old.exists && f.old.err == nil }

// judgeEdit tells which of the two texts the user has edited: they may have gone back first, as with git checkout.
func (f found) judgeEdit() state {
	before, after, current := f.old.text, f.after, f.current.text
	if _, holdsAllOfTheWrite := diff.Revert(before, after, current); holdsAllOfTheWrite {
		return editedNew
	}
	if _, holdsNothingOfIt := diff.Revert(after, before, current); holdsNothingOfIt {
		return editedOld
	}
	hasNewLines := overlap(diff.Gained(before, after), diff.Gained(before, current))
	hasOldLines := overlap(diff.Gained(after, before), diff.Gained(after, current))
	switch {
	case hasOldLines && !hasNewLines:
		return editedOld
	case hasNewLines && !hasOldLines:
		return editedNew
	}
	return unclear
}

func overlap(some, others []string) bool {
	slices.Sort(others)
	return slices.ContainsFunc(some, func(line string) bool {
		_, isShared := slices.BinarySearch(others, line)
		return isShared
	})
}

// withoutWrite returns the old text with the user's edit of the new one, if that is certain to fit.
func (f found) withoutWrite() (text string, ok bool) {
	if f.state != editedNew || !f.hasBackup() {
		return "", false
	}
	// Metadata that was added in the new spelling would not be read once the others are back in the old one.
	mayBeMetadata := func(line string) bool { return strings.Contains(line, "#[") || strings.Contains(line, "@") }
	if slices.ContainsFunc(diff.Gained(f.after, f.current.text), mayBeMetadata) {
		return "", false
	}
	return diff.Revert(f.old.text, f.after, f.current.text)
}
