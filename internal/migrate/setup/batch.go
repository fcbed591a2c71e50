package setup

import (
	"fmt"
	"slices"

	"github.com/annolint/annolint/internal/textedit"
)

// maxTries bounds the search for the changes that spoil a file, since each try parses all of it.
// That is enough to single out four among 10,000. What is not tried stays a step for the user.
const maxTries = 100

// batch is the changes of one file.
type batch struct {
	editor *Editor
	path   string
	// wanted holds each change once, and isMade has its identity as a key.
	wanted, made []Change
	isMade       map[string]bool
	// result is the file after those that are made.
	result textedit.Change
	tries  int
}

// identity is the same for changes that do the same, as those for one setting that several environments load.
func (c Change) identity() string {
	identity := c.created
	for _, edit := range c.edits {
		identity += fmt.Sprintf("%d-%d %q", edit.Span.Start, edit.Span.End, edit.Text)
	}
	return identity
}

func (b *batch) add(change Change) {
	identity := change.identity()
	if _, isKnown := b.isMade[identity]; !isKnown {
		b.isMade[identity] = false
		b.wanted = append(b.wanted, change)
	}
}

// try makes some changes together, which nearly always works. If not, it tries each half.
func (b *batch) try(changes []Change) {
	if b.tries == maxTries {
		return
	}
	b.tries++
	all := slices.Concat(b.made, changes)
	result, ok := b.editor.result(b.path, all)
	switch {
	case ok:
		b.made, b.result = all, result
		for _, change := range changes {
			b.isMade[change.identity()] = true
		}
	case len(changes) > 1:
		b.try(changes[:len(changes)/2])
		b.try(changes[len(changes)/2:])
	}
}
