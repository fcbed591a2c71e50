package readers

import (
	"fmt"
	"slices"

	"github.com/annolint/annolint/internal/plaintag"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/readers/calls"
	"github.com/annolint/annolint/php"
)

// whyDisagreeing is for a reader that obeys an attribute only if a call in the code gives the same value, and a tag
// always. It objects where a call that the method may reach gives another value, or one that cannot be known.
func (m *Model) whyDisagreeing(e entry, q Question) *Objection {
	agreement := e.AgreesWith
	if agreement == nil || len(q.Args) == 0 {
		return nil
	}
	own := q.Args[0].Value
	for _, passed := range m.passed.Get(agreement, func() []passedEntry { return m.entriesPassed(agreement) }) {
		agrees := passed.Value != nil && own.Kind == php.String && passed.Value.Text == own.Text
		if agrees || !mayServe(e.profile, q, passed.Owner) {
			continue
		}
		const format = "%s obeys the attribute only if %s() gets no other %q than %s, and the tag in any case"
		const help = "write '%s' => %s in that call, or remove that key"
		return &Objection{
			Message: fmt.Sprintf(format, e.Name, agreement.Call, agreement.Key, own),
			Help:    fmt.Sprintf(help, agreement.Key, own),
			At:      passed.Place,
		}
	}
	return nil
}

type passedEntry struct {
	calls.Entry
	Place
}

func (m *Model) entriesPassed(agreement *profiles.Agreement) (all []passedEntry) {
	for _, file := range m.filesWith(agreement.Call) {
		if m.project.IsTestFile(file.Path) {
			continue
		}
		for _, passed := range calls.EntriesPassedTo(file, agreement.Call, agreement.Key) {
			all = append(all, passedEntry{passed, Place{file.Path, file.Line(passed.At.Start)}})
		}
	}
	return all
}

// mayServe reports whether code, which may be outside any declaration, can run for the method in question.
// That is ruled out only for a method of a class with such tags which nothing near that method calls.
func mayServe(profile *profiles.Profile, q Question, owner *php.Decl) bool {
	table := q.View.Symbols()
	if owner == nil || owner.Kind != php.Method || !plaintag.ReadsTagsOf(table, profile, owner.Class()) {
		return true
	}
	if owner.File.Path == q.Decl.File.Path && owner.Span == q.Decl.Span {
		return true
	}
	family := slices.Concat(table.Lineage(q.Decl.Class()), withHeirs(table, q.Decl.Class()))
	return slices.ContainsFunc(family, func(class *php.Decl) bool { return calls.CallsMethod(class.File, owner.Name) })
}
