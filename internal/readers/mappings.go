package readers

import (
	"maps"
	"slices"

	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/project"
	"github.com/annolint/annolint/internal/readers/symfony"
)

type mappingsKey struct {
	extension string
	versions  symfony.Versions
}

// mappings is those of all applications, and how each sets the driver up.
type mappings struct {
	all    []symfony.Mapping
	states []state
}

func (m *Model) mappingStates(e entry, view *project.Project) []state {
	return m.mappingsOf(e.Mappings, view).states
}

func (m *Model) mappingsOf(extension string, view *project.Project) mappings {
	table := view.Symbols().Versions
	key := mappingsKey{extension, symfony.Versions{
		Bridge:         table.Of("symfony/doctrine-bridge"),
		DoctrineBundle: table.Of("doctrine/doctrine-bundle"),
		PHP:            table.PHP(),
	}}
	return m.mappings.Get(key, func() (found mappings) {
		for _, app := range m.apps() {
			own, fault := app.Mappings(extension, key.versions)
			if fault != nil {
				found.states = append(found.states, state{fault: fault})
			}
			for _, mapping := range own {
				found.all = append(found.all, mapping)
				found.states = append(found.states, m.stateOf(mapping))
			}
		}
		return found
	})
}

// fromDisk leaves every file of a guess as it is.
func fromDisk(string) (string, bool) { return "", false }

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
		s.value, _ = mapping.Guess(fromDisk)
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
}

// Guesses returns the guessed mappings that look at any of the files, which are given by path with their new texts.
func (m *Model) Guesses(texts map[string]string) (guesses []Guess) {
	if len(texts) == 0 {
		return nil
	}
	textOf := func(path string) (string, bool) {
		text, replaced := texts[path]
		return text, replaced
	}
	paths := slices.Collect(maps.Keys(texts))
	for profile, extension := range m.project.Profiles.Mappers() {
		for _, mapping := range m.mappingsOf(extension, m.project).all {
			if mapping.Type != "" || mapping.Fault != nil || !slices.ContainsFunc(paths, mapping.Scans) {
				continue
			}
			guess := Guess{Mapping: mapping, Profile: profile}
			guess.Before, _ = mapping.Guess(fromDisk)
			guess.After, _ = mapping.Guess(textOf)
			guesses = append(guesses, guess)
		}
	}
	return guesses
}

// Place returns where the mapping is set up.
func (g Guess) Place() Place { return placeOf(g.Node) }
