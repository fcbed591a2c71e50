package ownclass

import (
	"fmt"
	"maps"
	"strings"

	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

// Obstacle is what stands in the way of a change to a class, and what to do about it.
type Obstacle struct{ Reason, Help string }

func obstacle(help, format string, args ...any) *Obstacle {
	return &Obstacle{Reason: fmt.Sprintf(format, args...), Help: help}
}

// Fault is why one class cannot be converted.
type Fault struct {
	Class *php.Decl
	Obstacle
	// OnlyKeepsParent is true if the class can be converted, as long as it extends Doctrine's Annotation.
	OnlyKeepsParent bool
}

// Blocked says why classes stay as they are, or keep their parent. It may be nil.
type Blocked map[blockedKey]*Obstacle

type blockedKey struct {
	class           string
	onlyKeepsParent bool
}

// Why returns why the class stays, or nil.
func (b Blocked) Why(class string) *Obstacle { return b[blockedKey{class: strings.ToLower(class)}] }

// WhyKeepsParent returns why the class still extends Doctrine's Annotation, or nil.
func (b Blocked) WhyKeepsParent(class string) *Obstacle {
	return b[blockedKey{class: strings.ToLower(class), onlyKeepsParent: true}]
}

// Message returns the finding about a class that stays.
func (b Blocked) Message(class string) string {
	return fmt.Sprintf("the class %s stays as it is: %s", class, b.Why(class).Reason)
}

// With returns a copy that also has the faulty classes. Their parents stay too,
// because a constructor of theirs would change how Doctrine fills the subclass.
func (b Blocked) With(table *symbols.Table, faults []Fault) Blocked {
	more := Blocked{}
	maps.Copy(more, b)
	add := func(class string, onlyKeepsParent bool, why *Obstacle) {
		key := blockedKey{strings.ToLower(class), onlyKeepsParent}
		if more[key] == nil {
			more[key] = why
		}
	}
	// A class's own reason says more than that of its subclass.
	for _, fault := range faults {
		add(fault.Class.Name, fault.OnlyKeepsParent, &fault.Obstacle)
	}
	for _, fault := range faults {
		if fault.OnlyKeepsParent || !isFilled(table.Signature(fault.Class.Name)) {
			continue
		}
		for _, base := range table.Lineage(fault.Class)[1:] {
			s := table.Signature(base.Name)
			if needsConstructor(s) && s.IsOwn() {
				add(base.Name, false, stayingSubclass(fault.Class, &fault.Obstacle))
			}
		}
	}
	return more
}

func stayingSubclass(heir *php.Decl, why *Obstacle) *Obstacle {
	const format = "its subclass %s would inherit the new constructor, and stays as it is: %s"
	return obstacle(why.Help, format, heir.Name, why.Reason)
}
