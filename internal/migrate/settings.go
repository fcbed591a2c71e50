package migrate

import (
	"slices"

	"github.com/annolint/annolint/internal/analysis"
	"github.com/annolint/annolint/internal/classify"
	"github.com/annolint/annolint/internal/migrate/setup"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/readers"
	"github.com/annolint/annolint/internal/textedit"
	"github.com/annolint/annolint/php"
)

// switching changes the settings that go with what an attempt converts.
type switching struct {
	*attempt
	editor *setup.Editor
	// wanted holds the changes to make, all at once so that each file is checked once.
	wanted []wantedChange
	// settled holds the places that need no step, and changed the libraries with a setting that was changed.
	settled map[readers.Place]bool
	changed map[string]bool
	// goes holds the metadata that the attempt converts.
	goes map[*php.Annotation]bool
}

// wantedChange is a change for a library, which settles the step at a place.
type wantedChange struct {
	setup.Change
	library string
	settles readers.Place
}

// switchSettings adds the changes of settings to the result, and takes their steps away.
func (a *attempt) switchSettings(result *Result, wiring *setup.Wiring) {
	if a.job.NoSettings || a.job.Keep {
		return
	}
	texts := map[string]string{}
	for _, change := range result.Changes {
		texts[change.Path] = change.After
	}
	s := &switching{attempt: a, editor: setup.NewEditor(a.job, texts), goes: a.fate().Goes}
	s.settled = map[readers.Place]bool{}
	s.changed = map[string]bool{}
	for _, profile := range a.plan.Profiles {
		isOfLibrary := func(a *php.Annotation) bool {
			return classify.LibraryOf(s.job.Symbols(), a.Class).Name == profile.Name
		}
		library := s.progressOf(profile, isOfLibrary)
		if result.converts(profile) {
			s.switchReaders(library)
			s.typeGuessedMappings(library)
			s.switchDriverCalls(library)
		}
		// A library that has only attributes already is finished along with the others.
		isFinished := a.job.To == php.Attribute && len(texts) > 0 && a.job.Selects(classify.Profiled(profile))
		if result.converts(profile) || isFinished {
			s.followProfile(library)
		}
	}
	s.wireReader(result, wiring)
	s.makeWanted(result)
	result.Steps = slices.DeleteFunc(result.Steps, s.isSettled)
}

func (s *switching) isSettled(step Step) bool {
	if step.isVague {
		// The setting that it could only describe has been found, and changed.
		return s.changed[step.Library]
	}
	return step.Path != "" && s.settled[step.place()]
}

// want takes a change if it is certain.
func (s *switching) want(title string, at readers.Place, change setup.Change, isCertain bool) {
	if isCertain {
		s.wanted = append(s.wanted, wantedChange{Change: change, library: title, settles: at})
	}
}

func (s *switching) makeWanted(result *Result) {
	changes := make([]setup.Change, len(s.wanted))
	for i, wanted := range s.wanted {
		changes[i] = wanted.Change
	}
	files, isMade := s.editor.Make(changes)
	isSaid := map[Step]bool{}
	for i, wanted := range s.wanted {
		if !isMade[i] {
			continue
		}
		s.settled[wanted.settles] = true
		done := Step{Advice: wanted.Summary, Path: wanted.Path, Line: wanted.Line}
		if !isSaid[done] {
			isSaid[done] = true
			done.Library = wanted.library
			s.changed[done.Library] = true
			result.Settings = append(result.Settings, done)
		}
	}
	isEdited := map[string]bool{}
	for _, file := range files {
		isEdited[file.Path] = true
	}
	isReplaced := func(change textedit.Change) bool { return isEdited[change.Path] }
	result.Changes = append(slices.DeleteFunc(result.Changes, isReplaced), files...)
}

func (s *switching) switchReaders(library *progress) {
	seen := map[readers.Switch]bool{}
	for _, g := range s.plan.Groups {
		if g.Profile != library.Profile || !s.decision.Converts(g) {
			continue
		}
		for _, needed := range g.Switches {
			if needed.Value != "" && !seen[needed] {
				seen[needed] = true
				s.switchReader(library, needed)
			}
		}
	}
}

func (s *switching) switchReader(library *progress, needed readers.Switch) {
	// A value that adds the new spelling takes nothing away from what stays.
	if !needed.KeepsOld && !library.isDoneIn(s.job.Readers.DirsOf(needed)...) {
		return
	}
	if needed.IsDefault() {
		change, ok := s.editor.Set(needed.App, needed.Key, needed.Value)
		s.want(library.Title, needed.Place, change, ok)
		return
	}
	change, ok := s.editor.Replace(needed.Node, needed.Value)
	at := needed.Place
	if needed.Node.Env != "" {
		at = readers.Place{} // the step about the environment variable stays
	}
	s.want(library.Title, at, change, ok)
}

// typeGuessedMappings gives a type to each mapping for which Symfony would go on guessing the old driver.
func (s *switching) typeGuessedMappings(library *progress) {
	for _, guess := range s.wrongGuesses(library.Profile) {
		if !guess.IsAutomatic && library.isDoneIn(guess.Dir) {
			change, ok := s.editor.Add(guess.Node, []string{"type"}, s.job.To.String())
			s.want(library.Title, guess.Place(), change, ok)
		}
	}
}

func (s *switching) switchDriverCalls(library *progress) {
	for _, call := range s.editor.DriverCalls(library.Profile) {
		at := readers.Place{Path: call.Path, Line: call.Line}
		switch {
		case len(call.Dirs) == 0:
		case !library.convertsIn(call.Dirs...):
			s.settled[at] = true
		case library.isDoneIn(call.Dirs...):
			s.want(library.Title, at, call.Change, call.CanChange)
		}
	}
}

// followProfile makes the changes that a profile's [[setting]] describes.
func (s *switching) followProfile(library *progress) {
	for _, setting := range library.Settings {
		switch {
		case !appliesTo(s.job, library.Profile, setting):
		case setting.RouteImports:
			s.switchRouteImports(library.Profile)
		case setting.Key != "" && library.isDoneIn():
			s.renameKey(library, setting)
		}
	}
}

func (s *switching) renameKey(library *progress, setting profiles.Setting) {
	section, key := setting.SplitKey()
	for _, app := range s.job.Readers.Apps() {
		for _, parent := range app.Maps(section) {
			change, ok := s.editor.RenameKey(parent, key, setting.NewKey)
			s.want(library.Title, readers.Place{Path: change.Path, Line: change.Line}, change, ok)
		}
	}
}

const routeClass = `Symfony\Component\Routing\Annotation\Route`

// switchRouteImports is for the versions of Symfony in which either type loads both spellings,
// so an import that stays as it is needs no step.
func (s *switching) switchRouteImports(profile *profiles.Profile) {
	isRoute := func(a *php.Annotation) bool {
		signature := s.job.Symbols().Meant(a)
		return signature != nil && signature.Kind() == routeClass
	}
	routes := s.progressOf(profile, isRoute)
	for _, imported := range s.job.Readers.RouteImports() {
		at := readers.Place{Path: imported.Type.Path, Line: imported.Type.Line}
		if imported.Type.Text == s.job.To.String() {
			continue
		}
		isWanted := s.job.To == php.Attribute || routes.convertsIn(imported.Dir)
		if imported.Dir == "" || !isWanted || !routes.isDoneIn(imported.Dir) {
			s.settled[at] = true
			continue
		}
		change, ok := s.editor.Replace(imported.Type, s.job.To.String())
		s.want(profile.Title, at, change, ok)
	}
}

// wireReader gives the project's own calls the reader for both spellings, once anything converts.
func (s *switching) wireReader(result *Result, wiring *setup.Wiring) {
	if wiring == nil || len(result.Changes) == 0 {
		return
	}
	for _, change := range wiring.Changes() {
		s.want("The project's own classes", readers.Place{}, change, true)
	}
	result.Diagnostics = slices.DeleteFunc(result.Diagnostics, func(d *analysis.Diagnostic) bool {
		return d.Rule == ReaderCall && !s.job.Project.IsTestFile(d.File.Path)
	})
}
