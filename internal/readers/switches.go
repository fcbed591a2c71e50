package readers

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/annolint/annolint/internal/discover"
	"github.com/annolint/annolint/internal/memo"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/readers/settings"
	"github.com/annolint/annolint/internal/readers/symfony"
	"github.com/annolint/annolint/internal/sources"
)

type switchKey struct {
	setting *profiles.Switch
	// app is nil for a setting in files of its own.
	app *symfony.App
}

// switchCache holds what each setting says.
type switchCache = memo.Map[switchKey, *stateSet]

func (m *Model) setOf(key switchKey, find func() []state) *stateSet {
	return m.switches.Get(key, func() *stateSet { return newStateSet(find()) })
}

// switchSets returns what a setting says, in each application that may read a file.
func (m *Model) switchSets(setting *profiles.Switch, path string) (sets []*stateSet) {
	if len(setting.Files) > 0 {
		set := m.setOf(switchKey{setting, nil}, func() []state { return m.statesInFiles(setting) })
		if setting.Paths == "" || len(set.placesCovering(path)) > 0 {
			return []*stateSet{set}
		}
		// A driver also reads classes outside its paths once they are asked for, so its version still counts.
		return []*stateSet{newStateSet([]state{{sight: profiles.SeesBoth}})}
	}
	for _, app := range m.appsAround(path) {
		set := m.setOf(switchKey{setting, app}, func() []state { return statesInApp(setting, app) })
		if len(set.all) > 0 {
			sets = append(sets, set)
		}
	}
	if len(sets) == 0 {
		return []*stateSet{m.setOf(switchKey{setting, nil}, func() []state { return defaultStates(setting) })}
	}
	return sets
}

// appsAround returns the applications in whose directory a file lies. Code outside all may be shared by all.
func (m *Model) appsAround(path string) []*symfony.App {
	isElsewhere := func(app *symfony.App) bool { return !discover.Within(path, app.Dir) }
	if around := slices.DeleteFunc(slices.Clone(m.apps()), isElsewhere); len(around) > 0 {
		return around
	}
	return m.apps()
}

func statesInApp(setting *profiles.Switch, app *symfony.App) (states []state) {
	values, fault := app.Values(setting.Keys...)
	if fault != nil {
		return []state{{fault: fault}}
	}
	for _, node := range values {
		switch {
		case node != nil:
			states = append(states, statesOfValue(setting, node)...)
		case setting.Default == "":
			states = append(states, state{sight: profiles.SeesBoth}) // this environment leaves the reader as it is
		default:
			byDefault := statesOfValue(setting, defaultIn(setting, app))[0]
			byDefault.defaultIn = app
			states = append(states, byDefault)
		}
	}
	return states
}

// defaultIn returns the setting's default at the section where it would be written, or nil without either.
func defaultIn(setting *profiles.Switch, app *symfony.App) *settings.Node {
	extension, _, _ := strings.Cut(setting.Keys[0], ".")
	section := app.Section(extension)
	if section == nil || setting.Default == "" {
		return nil
	}
	return section.As(settings.Scalar, setting.Default)
}

func defaultStates(setting *profiles.Switch) []state {
	if setting.Default == "" {
		return nil
	}
	return []state{{sight: setting.SightOf(setting.Default), value: setting.Default}}
}

// statesOfValue takes a node, which is nil where nothing is set.
func statesOfValue(setting *profiles.Switch, node *settings.Node) []state {
	if node == nil || node.Kind == settings.Null {
		return defaultStates(setting)
	}
	s := state{node: node, value: node.Text}
	switch node.Kind {
	case settings.Scalar:
		s.sight = setting.SightOf(node.Text)
	case settings.List, settings.Map:
		s.sight = setting.Otherwise
	}
	if s.sight == "" {
		s.fault = &settings.Fault{Path: node.Path, Line: node.Line, Message: "this value is not understood"}
	}
	return []state{s}
}

func (m *Model) statesInFiles(setting *profiles.Switch) (states []state) {
	root := m.project.Composer.Root
	for _, glob := range setting.Files {
		matches, _ := doublestar.Glob(os.DirFS(root), glob, doublestar.WithFilesOnly())
		for _, match := range matches {
			states = append(states, m.statesInFile(setting, filepath.Join(root, match))...)
		}
	}
	if len(states) == 0 {
		return defaultStates(setting)
	}
	return states
}

func (m *Model) statesInFile(setting *profiles.Switch, path string) (states []state) {
	if text, err := sources.TextOf(m.project.Sources, path); err == nil && !mayHold(text, setting) {
		return nil
	}
	root, fault := settings.LoadIn(m.project.Sources, path)
	if fault != nil {
		return []state{{fault: fault}}
	}
	for _, key := range setting.Keys {
		for _, section := range sectionsOf(root, key) {
			states = append(states, statesInSection(setting, section, key, m.project.Composer.Root)...)
		}
	}
	return states
}

// mayHold reports whether a text has all the words of the setting, so that a file about other things need not parse.
func mayHold(text string, setting *profiles.Switch) bool {
	lacks := func(word string) bool {
		inXML := strings.ReplaceAll(word, "_", "-")
		return word != "*" && !strings.Contains(text, word) && !strings.Contains(text, inXML)
	}
	if slices.ContainsFunc(slices.Collect(maps.Values(setting.Where)), lacks) {
		return false
	}
	return slices.ContainsFunc(setting.Keys, func(key string) bool {
		return !slices.ContainsFunc(strings.Split(key, "."), lacks)
	})
}

// sectionsOf returns the maps that would hold the last part of a key.
func sectionsOf(root *settings.Node, key string) (sections []*settings.Node) {
	found := []*settings.Node{root}
	if dot := strings.LastIndexByte(key, '.'); dot >= 0 {
		found = root.Find(key[:dot])
	}
	for _, node := range found {
		// A last "*" stands for the items of a list. A name is looked up inside each.
		if node.Kind != settings.List || strings.HasSuffix(key, "*") {
			sections = append(sections, node)
			continue
		}
		for _, item := range node.Entries {
			sections = append(sections, item.Value)
		}
	}
	return sections
}

func statesInSection(setting *profiles.Switch, section *settings.Node, key, projectRoot string) (states []state) {
	if section.Kind == settings.Unknown {
		return statesOfValue(setting, section)
	}
	for name, wanted := range setting.Where {
		if node := section.Get(name); node == nil || node.Text != wanted {
			return nil
		}
	}
	for _, node := range section.Find(key[strings.LastIndexByte(key, '.')+1:]) {
		states = append(states, statesOfValue(setting, node)...)
	}
	if setting.Paths == "" {
		return states
	}
	paths := section.Get(setting.Paths)
	for i := range states {
		states[i].dirs = directoriesIn(paths, projectRoot)
	}
	// A chain of drivers has no paths, and says nothing about any class.
	return slices.DeleteFunc(states, func(s state) bool { return paths == nil && s.sight == profiles.SeesNothing })
}

// directoriesIn returns nothing, which stands for everywhere, unless each directory is known.
func directoriesIn(node *settings.Node, projectRoot string) (dirs []string) {
	if node == nil {
		return nil
	}
	values := []settings.Entry{{Value: node}}
	if node.Kind == settings.List || node.Kind == settings.Map {
		values = node.Entries
	}
	for _, item := range values {
		if item.Value.Kind != settings.Scalar {
			return nil
		}
		dir := filepath.Clean(item.Value.Text)
		if !filepath.IsAbs(dir) {
			dir = filepath.Join(projectRoot, dir)
		}
		dirs = append(dirs, dir)
	}
	return dirs
}
