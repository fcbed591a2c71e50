package readers

import (
	"fmt"
	"slices"

	"github.com/annolint/annolint/internal/classify"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

// WhyUnread returns why the project, as it is, certainly does not read metadata in its present spelling, or nil.
// It asks the versions and the settings, and searches no code.
func (m *Model) WhyUnread(a *php.Annotation) *Objection {
	profile := classify.LibraryOf(m.project.Symbols(), a.Class).Profile
	if profile == nil || m.IsReadByAnother(a) {
		return nil
	}
	if why := m.whyWrongRelease(profile, a); why != nil {
		return why
	}
	// Nearly all metadata is read. A hook finds that out without searching the project.
	if m.atFirstSight.whySwitchedOff(a, a.Spelling) == nil {
		return nil
	}
	return m.whySwitchedOff(a, a.Spelling)
}

// IsReadByAnother reports whether a plain tag has a reader beside its library, as @dataProvider has in Codeception.
func (m *Model) IsReadByAnother(a *php.Annotation) bool {
	if !a.Plain {
		return false
	}
	seesOnlyTags := func(s state) bool { return s.fault != nil || s.sight == profiles.SeesAnnotations }
	for _, e := range m.entriesFor(m.project, a) {
		if !m.reaches(e, m.project, a.Decl) {
			continue
		}
		if e.isInstalled && len(e.Tags) > 0 {
			return true
		}
		if e.Switch != nil && slices.ContainsFunc(m.statesOf(e, m.project, a.Decl.File.Path), seesOnlyTags) {
			return true
		}
	}
	return false
}

// HasDroppedAnnotations reports whether every version of the library that the project allows reads no docblocks.
func HasDroppedAnnotations(table *symbols.Table, profile *profiles.Profile) bool {
	return profile.AnnotationsUntil.Known() && table.Versions.Main(profile).Passed(profile.AnnotationsUntil)
}

func (m *Model) whyWrongRelease(profile *profiles.Profile, a *php.Annotation) *Objection {
	table := m.project.Symbols()
	if a.Spelling == php.Docblock {
		// A subclass, such as a constraint of the project's, is read by the library of its parent.
		if !HasDroppedAnnotations(table, profile) || !a.Plain && !profile.ReadsSubclasses {
			return nil
		}
		const format = "%s reads no docblocks from version %s"
		return &Objection{
			Message: fmt.Sprintf(format, table.Versions.Main(profile).Package, profile.AnnotationsUntil),
			Help:    "run annolint migrate",
		}
	}
	// Only a library of plain tags has no class at all before its attributes, which binding would report.
	if len(profile.Tags) == 0 {
		return nil
	}
	release := table.Versions.Main(profile)
	if release.Assumed || table.Versions.MayReach(release.Package, profile.AttributesSince) {
		return nil
	}
	const format = "%s reads attributes from version %s, and the project has %s"
	return &Objection{
		Message: fmt.Sprintf(format, release.Package, profile.AttributesSince, release.Version),
		Help:    "upgrade it, or run annolint migrate --to annotations --only " + profile.Name,
	}
}

// whySwitchedOff returns the setting by which the metadata's own reader misses a spelling in every environment, or nil.
func (m *Model) whySwitchedOff(a *php.Annotation, spelling php.Spelling) *Objection {
	mayBeRead := func(s state) bool { return s.fault != nil || s.node == nil || s.sight.Has(spelling) }
	for _, e := range m.switchedEntriesFor(a) {
		states := m.statesFor(e, m.project, a.Decl)
		if len(states) == 0 || slices.ContainsFunc(states, mayBeRead) {
			continue
		}
		s := states[0]
		why := &Objection{
			Message: fmt.Sprintf("as it is set up, %s reads no %ss here", e.Name, spelling),
			Help:    "remove it",
			At:      placeOf(s.node),
		}
		if s.sight != profiles.SeesNothing {
			why.Help = fmt.Sprintf("write it as an %s", spelling.Other())
		}
		switch value := e.valueFor(spelling); {
		case s.isGuessed:
			why.Help += fmt.Sprintf(`, or give the mapping the type "%s"`, value)
		case value != "":
			why.Help += fmt.Sprintf(`, or change "%s" to "%s"`, s.value, value)
		}
		return why
	}
	return nil
}
