package ownclass

import (
	"fmt"
	"maps"
	"strings"

	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

// Fault is why one class cannot be converted.
type Fault struct {
	Class  *php.Decl
	Reason string
}

// Blocked says why classes stay as they are, by lower-case name. It may be nil.
type Blocked map[string]string

// Reason returns why the class stays, or "".
func (b Blocked) Reason(class string) string { return b[strings.ToLower(class)] }

// Message returns the finding about a class that stays.
func (b Blocked) Message(class string) string {
	return fmt.Sprintf("the class %s stays as it is: %s", class, b.Reason(class))
}

// With returns a copy that also has the faulty classes. Their parents stay too,
// because a constructor of theirs would change how Doctrine fills the subclass.
func (b Blocked) With(table *symbols.Table, faults []Fault) Blocked {
	more := Blocked{}
	maps.Copy(more, b)
	add := func(class, reason string) {
		if more.Reason(class) == "" {
			more[strings.ToLower(class)] = reason
		}
	}
	for _, fault := range faults {
		add(fault.Class.Name, fault.Reason)
		for _, base := range table.Lineage(fault.Class)[1:] {
			s := table.Signature(base.Name)
			if s != nil && s.Annotation && s.IsOwn() && s.Style() == symbols.ByProperty {
				add(base.Name, "its subclass "+fault.Class.Name+" stays as it is")
			}
		}
	}
	return more
}
