package readers

import (
	"fmt"

	"github.com/annolint/annolint/internal/classify"
	"github.com/annolint/annolint/internal/symbols"
)

// whyUntested objects to a class whose profile does not say that it was run. That a library has a reader for
// both spellings proves nothing about one class: the code that acts on it may search the docblock's text.
func (m *Model) whyUntested(q Question) *Objection {
	untested := m.untested.Get(entriesKey{view: q.View, class: q.Class}, func() *symbols.Signature {
		return untestedClass(q.View.Symbols(), q.Class)
	})
	if untested == nil {
		return nil
	}
	flags := "--only '" + q.Class + "'"
	if q.View.Symbols().Profiles.For(q.Class) == nil {
		// The name of a subclass does not select the library that it counts under.
		flags = "--only " + classify.LibraryOf(q.View.Symbols(), q.Class).Name + " " + flags
	}
	return &Objection{
		Message: fmt.Sprintf("no test has shown that the code which acts on %s sees an %s", untested.Name, q.To),
		Help:    "check that in the library's source; if it does, pass " + flags,
	}
}

// untestedClass returns the class, or the library's class that an own class builds on, unless that was tested.
func untestedClass(table *symbols.Table, class string) *symbols.Signature {
	s := table.Signature(class)
	if s == nil {
		s = table.LastAnnotationSignature(class)
	}
	if s == nil || s.Profile == nil || s.Profile.ConvertsAll() || isConfigured(table.Files.Config, class) {
		return nil
	}
	base := table.LibraryBase(s)
	for _, tested := range s.Profile.Tested {
		if table.Names(tested, class) || table.Names(tested, base.Name) {
			return nil
		}
	}
	return base
}
