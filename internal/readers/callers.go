package readers

import (
	"slices"

	"github.com/annolint/annolint/internal/parallel"
	"github.com/annolint/annolint/internal/readers/calls"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

// foundCalls is the calls that see one spelling only.
type foundCalls struct {
	calls []calls.Call
	// unread holds the files of dependencies that could not be searched.
	unread []error
}

// callsMissing returns the calls that would miss a spelling: the project's, and then those of its dependencies.
func (m *Model) callsMissing(to php.Spelling) foundCalls {
	return m.calls.Get(to, func() foundCalls {
		if to == php.Docblock {
			return foundCalls{calls: m.ownCalls(calls.OfReflection)}
		}
		others, unread := calls.InDependencies(m.project, m.project.Profiles.Describes)
		return foundCalls{calls: append(m.ownCalls(calls.InFile), others...), unread: unread}
	})
}

func (m *Model) ownCalls(search func(*symbols.Table, *php.File) []calls.Call) []calls.Call {
	// In a library's own repository, its profile says more than its calls do.
	if m.project.Profiles.Describes(m.project.Composer.Name) {
		return nil
	}
	files := m.ownCode().files
	byFile := make([][]calls.Call, len(files))
	parallel.For(len(files), m.project.Jobs, func(i int) { byFile[i] = search(m.project.Symbols(), files[i]) })
	return slices.Concat(byFile...)
}

type callersKey struct {
	class string
	to    php.Spelling
}

// callersOf returns the calls that look for a class, and would miss it in a spelling.
func (m *Model) callersOf(class string, to php.Spelling) []calls.Call {
	return m.callers.Get(callersKey{class, to}, func() (callers []calls.Call) {
		for _, call := range m.callsMissing(to).calls {
			if looksFor(m.project.Symbols(), call, class) {
				callers = append(callers, call)
			}
		}
		return callers
	})
}

func looksFor(table *symbols.Table, call calls.Call, class string) bool {
	isAsked := func(asked string) bool { return fits(table, class, asked) }
	isAround := func(namespace string) bool { return php.InNamespace(class, namespace) }
	return slices.ContainsFunc(call.Classes, isAsked) || slices.ContainsFunc(call.Namespaces, isAround)
}

// whyCalled objects where code asks for the class in the old spelling only.
func (m *Model) whyCalled(q Question) *Objection {
	if unread := m.callsMissing(q.To).unread; len(unread) > 0 {
		return &Objection{
			Message: "a dependency may ask Doctrine's Reader for this, and cannot be searched: " + unread[0].Error(),
			Help:    "make that file readable",
		}
	}
	for _, call := range m.callersOf(q.Class, q.To) {
		if why := m.whyMissedBy(call, q); why != nil {
			why.At = Place{call.File.Path, call.File.Line(call.Span.Start)}
			return why
		}
	}
	return nil
}

func (m *Model) whyMissedBy(call calls.Call, q Question) *Objection {
	if call.Package != "" {
		if q.Vouched && isOfSameVendor(call, q.Class) {
			return nil
		}
		return &Objection{
			Message: call.Package + " asks Doctrine's Reader for this, and that does not see attributes",
			Help:    "upgrade or remove " + call.Package + "; if it does see attributes, say so in a profile's [[reader]]",
		}
	}
	// For the project's own classes, the flag is the user's promise to change these calls.
	if s := q.View.Symbols().Signature(q.Class); q.RewiresOwnCode && s != nil && s.IsOwn() {
		return nil
	}
	if q.To == php.Docblock {
		return &Objection{
			Message: "the project asks getAttributes() for this, and that does not see annotations",
			Help:    "read it with the class that annolint reader prints",
		}
	}
	if m.ownCode().canGetBothReader(call.File) || q.InstallsReader && !m.project.IsTestFile(call.File.Path) {
		return nil
	}
	return &Objection{
		Message: "the project asks Doctrine's Reader for this, and that does not see attributes",
		Help:    "add the class that annolint reader prints to the project, and give it to that code",
	}
}

// isOfSameVendor tells a library's call for its own class, which the user may vouch for, from another package's.
func isOfSameVendor(call calls.Call, class string) bool {
	vendor, _ := php.SplitAlias(class)
	return slices.ContainsFunc(call.File.Scopes, func(scope *php.Scope) bool {
		return php.InNamespace(scope.Namespace, vendor)
	})
}
