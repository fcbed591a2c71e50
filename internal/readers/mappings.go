package readers

import (
	"maps"
	"slices"

	"github.com/annolint/annolint/internal/discover"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/project"
	"github.com/annolint/annolint/internal/readers/symfony"
	"github.com/annolint/annolint/internal/sources"
	"github.com/annolint/annolint/php"
)

type mappingsKey struct {
	extension string
	versions  symfony.Versions
}

// mappings is those of all applications, and at the same places how each sets the driver up.
type mappings struct {
	all    []symfony.Mapping
	states *stateSet
}

func (m *Model) mappingsOf(extension string, view *project.Project) mappings {
	table := view.Symbols().Versions
	key := mappingsKey{extension, symfony.Versions{
		Bridge:         table.Of("symfony/doctrine-bridge"),
		DoctrineBundle: table.Of("doctrine/doctrine-bundle"),
		PHP:            table.PHP(),
	}}
	return m.mappings.Get(key, func() (found mappings) {
		var states []state
		for _, app := range m.apps() {
			own, fault := app.Mappings(extension, key.versions)
			if fault != nil {
				own = slices.Insert(own, 0, symfony.Unknown(extension, key.versions, fault))
			}
			for _, mapping := range own {
				found.all = append(found.all, mapping)
				states = append(states, m.stateOf(mapping))
			}
		}
		found.states = newStateSet(states)
		return found
	})
}

// statesFor is statesOf, less the mappings that cover the class's directory and leave the class to another.
func (m *Model) statesFor(e entry, view *project.Project, decl *php.Decl) []state {
	all := m.statesOf(e, view, decl.File.Path)
	if e.Mappings == "" || len(all) < 2 || decl.Class() == nil {
		return all
	}
	found := m.mappingsOf(e.Mappings, view)
	var chosen []state
	isClaimed := false
	for _, place := range found.states.placesCovering(decl.File.Path) {
		s := found.states.all[place]
		if found.all[place].Maps(decl.Class().Name) {
			chosen = append(chosen, s)
			isClaimed = isClaimed || s.fault == nil
		}
	}
	// A trait need not be in the namespace of the classes that use it.
	if !isClaimed {
		return all
	}
	return chosen
}

// Driver is one choice of a spelling. All metadata with an equal Driver is read in the same one.
type Driver struct {
	// Place is the setting. Its path is empty where a default holds.
	Place
	Reader string
	// Dir is empty if the choice is not for one directory.
	Dir   string
	Sight profiles.Sight
}

// Drivers returns the choices that decide in which spelling the metadata is read, as far as they are known.
func (m *Model) Drivers(view *project.Project, a *php.Annotation) (drivers []Driver) {
	if a.Class == "" {
		return nil
	}
	for _, e := range m.entriesFor(view, a) {
		if e.Step == "" {
			continue
		}
		for _, s := range m.statesFor(e, view, a.Decl) {
			if s.fault != nil || s.sight == profiles.SeesBoth {
				continue
			}
			driver := Driver{Place: placeOf(s.node), Reader: e.Name, Sight: s.sight}
			if len(s.dirs) == 1 {
				driver.Dir = s.dirs[0]
			}
			drivers = append(drivers, driver)
		}
	}
	return drivers
}

// KnowsMappings reports whether a library has mappings in Symfony's settings, and all of them are understood.
func (m *Model) KnowsMappings(profile *profiles.Profile) bool {
	isFaulty := func(s state) bool { return s.fault != nil }
	for _, reader := range profile.Readers {
		if reader.Mappings != "" {
			states := m.mappingsOf(reader.Mappings, m.project).states.all
			return len(states) > 0 && !slices.ContainsFunc(states, isFaulty)
		}
	}
	return false
}

// textNow returns a file as it is before the migration. PHP, too, goes on after a file that it cannot read.
func (m *Model) textNow(path string) (text string, isKnown bool) {
	text, _ = sources.TextOf(m.project.Sources, path)
	return text, true
}

func (m *Model) stateOf(mapping symfony.Mapping) state {
	s := state{node: mapping.Node, value: mapping.Type, fault: mapping.Fault, isGuessed: mapping.Type == ""}
	if mapping.Dir != "" {
		s.dirs = []string{mapping.Dir}
	}
	if s.isGuessed && s.fault == nil {
		// The files of a dependency's mapping never change, so they need not be read for its guess.
		if !m.project.IsProjectFile(mapping.Dir) {
			s.sight = profiles.SeesBoth
			return s
		}
		s.value, _ = mapping.Guess(m.textNow)
	}
	switch s.value {
	case "annotation":
		s.sight = profiles.SeesAnnotations
	case "attribute":
		s.sight = profiles.SeesAttributes
	default:
		s.sight = profiles.SeesNothing // xml, yml and the like
	}
	return s
}

// Guess is a mapping without a type. Symfony picks its driver by searching its files for a pattern,
// so converting anything there may change the driver.
type Guess struct {
	symfony.Mapping
	// Profile names the library that is mapped.
	Profile string
	// Before and After are the types that Symfony picks without and with the new texts.
	Before, After string
	// Scanned holds the changed files that the guess looks at.
	Scanned []string
}

// Guesses returns the guessed mappings that look at, or map, any of the files. These must run on the view's versions.
// texts holds the new text of each file that changes, by path. A guess with a Fault has no Before and After.
func (m *Model) Guesses(view *project.Project, paths []string, texts map[string]string) (guesses []Guess) {
	textOf := func(path string) (string, bool) {
		if text, replaced := texts[path]; replaced {
			return text, true
		}
		return m.textNow(path)
	}
	paths = slices.Sorted(slices.Values(paths))
	changed := symfony.NewFileSet(slices.Collect(maps.Keys(texts)))
	for profile, extension := range m.project.Profiles.Mappers() {
		for _, mapping := range m.mappingsOf(extension, view).all {
			if mapping.Type != "" {
				continue
			}
			guess := Guess{Mapping: mapping, Profile: profile, Scanned: mapping.ScannedAmong(changed)}
			if !guess.concerns(paths) {
				continue
			}
			if mapping.Fault == nil {
				guess.Before, _ = mapping.Guess(m.textNow)
				guess.After, _ = mapping.Guess(textOf)
			}
			guesses = append(guesses, guess)
		}
	}
	return guesses
}

// concerns is also true for a mapped file that is not scanned: before Symfony 5.4, a bundle always gets annotations.
func (g Guess) concerns(sorted []string) bool {
	isGiven := func(path string) bool {
		_, found := slices.BinarySearch(sorted, path)
		return found
	}
	return len(g.HeldAmong(sorted)) > 0 || slices.ContainsFunc(g.Scanned, isGiven)
}

// HeldAmong returns those of some sorted files that may be in the mapping's directory.
func (g Guess) HeldAmong(sorted []string) []string {
	if g.Dir == "" {
		return sorted
	}
	return discover.Below(sorted, g.Dir)
}

// Place returns where the mapping is set up.
func (g Guess) Place() Place {
	if g.Fault != nil {
		return Place{g.Fault.Path, g.Fault.Line}
	}
	return placeOf(g.Node)
}
