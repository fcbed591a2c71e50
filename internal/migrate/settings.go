package migrate

import (
	"slices"

	"github.com/annolint/annolint/internal/analysis"
	"github.com/annolint/annolint/internal/classify"
	"github.com/annolint/annolint/internal/discover"
	"github.com/annolint/annolint/internal/migrate/plan"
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
	// done holds what was changed, and settled the places that need no step although they stay.
	done    []Step
	settled []readers.Place
	// goes holds the metadata that the attempt converts.
	goes map[*php.Annotation]bool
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
	for _, profile := range a.plan.Profiles {
		if result.converts(profile) {
			s.switchReaders(profile)
			s.typeGuessedMappings(profile)
			s.switchDriverCalls(profile)
		}
		// A library that has only attributes already is finished along with the others.
		isFinished := a.job.To == php.Attribute && len(texts) > 0 && a.job.Selects(classify.Profiled(profile))
		if result.converts(profile) || isFinished {
			s.followProfile(profile)
		}
	}
	s.wireReader(result, wiring)
	result.Settings = s.done
	result.Steps = slices.DeleteFunc(result.Steps, s.isSettled)
	for _, file := range s.editor.Files() {
		isSame := func(change textedit.Change) bool { return change.Path == file.Path }
		result.Changes = append(slices.DeleteFunc(result.Changes, isSame), file)
	}
}

func (s *switching) isSettled(step Step) bool {
	if step.isVague {
		// The setting that it could only describe has been found, and changed.
		return slices.ContainsFunc(s.done, func(done Step) bool { return done.Library == step.Library })
	}
	return step.Path != "" && slices.Contains(s.settled, readers.Place{Path: step.Path, Line: step.Line})
}

// make takes a change if it is certain, and then settles the step at a place.
func (s *switching) make(title string, at readers.Place, change setup.Change, isCertain bool) {
	if !isCertain || !s.editor.Make(change) {
		return
	}
	s.settled = append(s.settled, at)
	done := Step{Library: title, Advice: change.Summary, Path: change.Path, Line: change.Line}
	isSaid := func(other Step) bool {
		return other.Path == done.Path && other.Line == done.Line && other.Advice == done.Advice
	}
	if !slices.ContainsFunc(s.done, isSaid) {
		s.done = append(s.done, done)
	}
}

func (s *switching) switchReaders(profile *profiles.Profile) {
	var seen []readers.Switch
	for _, g := range s.plan.Groups {
		if g.Profile != profile || !s.decision.Converts(g) {
			continue
		}
		for _, needed := range g.Switches {
			if needed.Value != "" && !slices.Contains(seen, needed) {
				seen = append(seen, needed)
				s.switchReader(profile, needed)
			}
		}
	}
}

func (s *switching) switchReader(profile *profiles.Profile, needed readers.Switch) {
	// A value that adds the new spelling takes nothing away from what stays.
	if !needed.KeepsOld && !s.isAllConverted(profile, s.job.Readers.DirsOf(needed), s.isOf(profile)) {
		return
	}
	if needed.IsDefault() {
		change, ok := s.editor.Set(needed.App, needed.Key, needed.Value)
		s.make(profile.Title, needed.Place, change, ok)
		return
	}
	change, ok := s.editor.Replace(needed.Node, needed.Value)
	at := needed.Place
	if needed.Node.Env != "" {
		at = readers.Place{} // the step about the environment variable stays
	}
	s.make(profile.Title, at, change, ok)
}

// typeGuessedMappings gives a type to each mapping for which Symfony would go on guessing the old driver.
func (s *switching) typeGuessedMappings(profile *profiles.Profile) {
	for _, guess := range s.wrongGuesses(profile) {
		if !guess.IsAutomatic && s.isAllConverted(profile, []string{guess.Dir}, s.isOf(profile)) {
			change, ok := s.editor.Add(guess.Node, []string{"type"}, s.job.To.String())
			s.make(profile.Title, guess.Place(), change, ok)
		}
	}
}

func (s *switching) switchDriverCalls(profile *profiles.Profile) {
	for _, call := range s.editor.DriverCalls(profile) {
		at := readers.Place{Path: call.Path, Line: call.Line}
		switch {
		case len(call.Dirs) == 0:
		case !s.convertsIn(call.Dirs, profile):
			s.settled = append(s.settled, at)
		case s.isAllConverted(profile, call.Dirs, s.isOf(profile)):
			s.make(profile.Title, at, call.Change, call.CanChange)
		}
	}
}

// followProfile makes the changes that a profile's [[setting]] describes.
func (s *switching) followProfile(profile *profiles.Profile) {
	for _, setting := range profile.Settings {
		switch {
		case !appliesTo(s.job, profile, setting):
		case setting.RouteImports:
			s.switchRouteImports(profile)
		case setting.Key != "" && s.isAllConverted(profile, nil, s.isOf(profile)):
			s.renameKey(profile, setting)
		}
	}
}

func (s *switching) renameKey(profile *profiles.Profile, setting profiles.Setting) {
	section, key := setting.SplitKey()
	for _, app := range s.job.Readers.Apps() {
		for _, parent := range app.Maps(section) {
			change, ok := s.editor.RenameKey(parent, key, setting.NewKey)
			s.make(profile.Title, readers.Place{Path: change.Path, Line: change.Line}, change, ok)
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
	for _, imported := range s.job.Readers.RouteImports() {
		at := readers.Place{Path: imported.Type.Path, Line: imported.Type.Line}
		if imported.Type.Text == s.job.To.String() {
			continue
		}
		isWanted := s.job.To == php.Attribute || s.convertsIn([]string{imported.Dir}, profile)
		if imported.Dir == "" || !isWanted || !s.isAllConverted(profile, []string{imported.Dir}, isRoute) {
			s.settled = append(s.settled, at)
			continue
		}
		change, ok := s.editor.Replace(imported.Type, s.job.To.String())
		s.make(profile.Title, at, change, ok)
	}
}

func (s *switching) isOf(profile *profiles.Profile) func(*php.Annotation) bool {
	return func(a *php.Annotation) bool { return classify.LibraryOf(s.job.Symbols(), a.Class).Name == profile.Name }
}

func (s *switching) convertsIn(dirs []string, profile *profiles.Profile) bool {
	return slices.ContainsFunc(s.plan.Groups, func(g *plan.Group) bool {
		return g.Profile == profile && s.decision.Converts(g) && isInAny(g.Decl.File.Path, dirs)
	})
}

func isInAny(path string, dirs []string) bool {
	return slices.ContainsFunc(dirs, func(dir string) bool { return dir != "" && discover.Within(path, dir) })
}

// isAllConverted reports whether the directories are the project's, and hold no such metadata that needs the old
// spelling. Without directories, it looks at all of the project.
func (s *switching) isAllConverted(profile *profiles.Profile, dirs []string, counts func(*php.Annotation) bool) bool {
	p := s.job.Project
	isForeign := func(dir string) bool { return !p.IsProjectFile(dir) || !discover.Within(dir, p.Composer.Root) }
	if slices.ContainsFunc(dirs, isForeign) {
		return false
	}
	for _, path := range p.ProjectPaths() {
		if len(dirs) > 0 && !isInAny(path, dirs) {
			continue
		}
		file, err := p.Skim(path)
		if err != nil {
			return false
		}
		for _, decl := range p.Docblocks().Scan(file).Decls {
			if s.needsOldSpelling(profile, decl, counts) {
				return false
			}
		}
	}
	return true
}

func (s *switching) needsOldSpelling(profile *profiles.Profile, decl *php.Decl, counts func(*php.Annotation) bool) bool {
	stays := false
	for _, a := range decl.Annotations {
		switch {
		case a.Class == "" || !counts(a):
		case a.Spelling == s.job.To && profile.Both == profiles.BothBySetting:
			return false // it has both spellings
		case a.Spelling != s.job.To && !s.goes[a]:
			stays = true
		}
	}
	return stays
}

// wireReader gives the project's own calls the reader for both spellings, once anything converts.
func (s *switching) wireReader(result *Result, wiring *setup.Wiring) {
	if wiring == nil || len(result.Changes) == 0 {
		return
	}
	for _, change := range wiring.Changes() {
		s.make("The project's own classes", readers.Place{}, change, true)
	}
	result.Diagnostics = slices.DeleteFunc(result.Diagnostics, func(d *analysis.Diagnostic) bool {
		return d.Rule == ReaderCall && !s.job.Project.IsTestFile(d.File.Path)
	})
}
