package rewrite

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/php"
)

// The ids of a migration's errors. Blockers are Left; what waits for them is HeldBack.
const (
	Left     = "left"
	HeldBack = "held-back"
)

func (m *migration) report() (result Result) {
	tallies := map[string]*Tally{}
	assumptions := map[string]bool{}
	for _, state := range m.files {
		if !m.given[state.file.Path] {
			continue
		}
		out := fileReport{file: state.file, said: map[string]bool{}}
		for _, g := range state.groups {
			if !m.concerns(g) || m.Keep && g.fresh == nil {
				continue
			} else if m.converts(g) {
				tallyOf(tallies, g.library).Converted += len(g.source)
			} else {
				tallyOf(tallies, g.library).Left += len(g.source)
			}
			m.reportGroup(g, &out)
			m.noteAssumptions(g, assumptions)
		}
		m.reportFile(&out, tallies)
		result.Diagnostics = append(result.Diagnostics, out.diagnostics...)
		if m.To == php.Docblock && m.php.Before(config.Version{8}) {
			state.text = commentOutAttributes(state.file.Path, state.text)
		}
		if state.text != state.file.Source {
			result.Changes = append(result.Changes, lint.Change{Path: state.file.Path, Before: state.file.Source, After: state.text})
		}
	}
	result.Diagnostics = append(result.Diagnostics, m.readerCalls()...)
	lint.Sort(result.Diagnostics)
	for _, name := range slices.Sorted(maps.Keys(tallies)) {
		result.Libraries = append(result.Libraries, *tallies[name])
	}
	result.Assumptions, result.Steps = slices.Sorted(maps.Keys(assumptions)), m.steps(tallies)
	return result
}

func tallyOf(tallies map[string]*Tally, lib library) *Tally {
	if tallies[lib.name] == nil {
		tallies[lib.name] = &Tally{Name: lib.name, Title: lib.title}
	}
	return tallies[lib.name]
}

// fileReport collects one file's findings, and says each error once.
type fileReport struct {
	file        *php.File
	diagnostics []*lint.Diagnostic
	said        map[string]bool
}

func (r *fileReport) warn(n notice) {
	r.diagnostics = append(r.diagnostics, &lint.Diagnostic{Rule: n.rule, Message: n.message, File: r.file, Span: n.at})
}

func (r *fileReport) leave(rule string, why *refusal) {
	// A reason that names its annotation is about that place; any other is about the whole file.
	key := why.message
	if strings.ContainsAny(key, "@#") && rule == Left || strings.HasPrefix(key, "a docblock") {
		key = fmt.Sprint(why.at, key)
	}
	if !r.said[key] {
		r.said[key] = true
		r.diagnostics = append(r.diagnostics, &lint.Diagnostic{Rule: rule, Severity: lint.Error, Message: why.message, Help: why.help, File: r.file, Span: why.at})
	}
}

func (m *migration) reportGroup(g *group, out *fileReport) {
	switch u, at := g.unit.root(), g.source[0].NameSpan; {
	case g.refusal != nil:
		out.leave(Left, g.refusal)
	case u.blocker != nil:
		out.leave(HeldBack, refuse(at, "this must convert together with %s, which is left", m.placeOf(u.blocker)))
	case u.heldBy != nil:
		state := "is left"
		if !m.given[u.heldBy.decl.File.Path] {
			state = "is outside the given paths"
		}
		out.leave(HeldBack, refuse(at, "one setting picks the spelling for all of %s, and %s %s", g.library.title, m.placeOf(u.heldBy), state).
			advise("see to that first, or pass --partial"))
	default:
		for _, n := range g.notices {
			if !m.Keep || n.rule != "dropped" {
				out.warn(n)
			}
		}
	}
}

func (m *migration) placeOf(g *group) string {
	file := g.decl.File
	if g.refusal != nil {
		return fmt.Sprintf("%s:%d", m.Display(file.Path), file.Line(g.refusal.at.Start))
	}
	return fmt.Sprintf("%s:%d", m.Display(file.Path), file.Line(g.fresh.Span.Start))
}

func (m *migration) reportFile(out *fileReport, tallies map[string]*Tally) {
	file := out.file
	if file.Err != nil {
		out.leave("php-syntax", refuse(file.Err.Span, "%s", file.Err.Message))
	}
	if _, count := m.drafts(file); count > 0 {
		tallyOf(tallies, draftLibrary).Converted += count
	}
	m.reportOwnClasses(out)
	for _, comment := range file.Comments {
		for _, a := range comment.Annotations {
			if m.To == php.Attribute && m.before.IsScannedFor(a) && m.selects(libraryOf(m.before, a)) {
				out.leave(Left, refuse(a.NameSpan, "%s is not in the docblock of a declaration that can carry it", a).advise("move it to the docblock of a class or member"))
				tallyOf(tallies, libraryOf(m.before, a)).Left++
			} else if m.To == php.Attribute && a.Dormant != php.Live && IsDormantMetadata(m.before, a) && m.selects(libraryOf(m.before, a)) {
				out.warn(notice{"dormant", a.NameSpan, fmt.Sprintf("%s stays as it is, because Doctrine does not see it: %s", a, a.Dormant)})
			}
		}
	}
}

func (m *migration) noteAssumptions(g *group, assumptions map[string]bool) {
	if m.To == php.Attribute && !m.PHP.Known() && !m.before.Config.PHP.Known() && !m.before.Composer.PHP.Known() {
		assumptions["PHP "+assumedPHP.String()] = true
	}
	for _, a := range g.source {
		if s := bindSignature(m.before, a); s != nil && s.Release.Assumed && s.Release.Version.Known() && s.Decl == nil {
			assumptions[s.Release.Package+" "+s.Release.Version.String()] = true
		}
	}
}
