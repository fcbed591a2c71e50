package workspace

import (
	"cmp"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/annolint/annolint/internal/discover"
	"github.com/annolint/annolint/internal/project"
	"github.com/annolint/annolint/internal/sources"
)

// part is the files of one project that share a configuration.
type part struct {
	root  string
	setup *setup
}

func sortedParts[T any](byPart map[part]T) []part {
	return slices.SortedFunc(maps.Keys(byPart), func(a, b part) int {
		return cmp.Or(cmp.Compare(a.root, b.root), cmp.Compare(a.setup.config.Path(), b.setup.config.Path()))
	})
}

// findings is what the walks found for one part.
type findings struct {
	files []string
	// For a project that is walked whole, unseen holds the places that the walk left out.
	// Only those must be searched later for a class that is not among its files.
	unseen   []string
	isWalked bool
	missed   sources.Missed
}

type findingsByPart map[part]*findings

func (all findingsByPart) of(p part) *findings {
	if all[p] == nil {
		all[p] = &findings{}
	}
	return all[p]
}

// Open finds the files at the paths, or without any at the configured ones.
// It groups them by project and configuration.
func (w *Workspace) Open(paths []string) error {
	if err := w.setGiven(paths); err != nil {
		return err
	}
	all := findingsByPart{}
	if err := w.walkAll(w.Given, all); err != nil {
		return err
	}
	for _, p := range sortedParts(all) {
		found := all[p]
		if len(found.files) == 0 {
			continue
		}
		options := sources.Options{Given: found.files, Unseen: found.unseen, Missed: found.missed}
		if !found.isWalked {
			options.Unseen = []string{p.root}
		}
		if err := w.addProject(p, options); err != nil {
			return err
		}
	}
	return nil
}

func (w *Workspace) walkAll(paths []string, all findingsByPart) error {
	byPart := map[part][]string{}
	for _, path := range paths {
		dir := path
		if info, err := os.Stat(path); err == nil && !info.IsDir() {
			dir = filepath.Dir(path)
		}
		p, err := w.partOf(dir)
		if err != nil {
			return err
		}
		byPart[p] = append(byPart[p], path)
	}
	for _, p := range sortedParts(byPart) {
		if w.isDependency(p.root) {
			continue
		}
		if err := w.walk(p, byPart[p], all); err != nil {
			return err
		}
	}
	return nil
}

// walk finds the files at some paths of one part, and goes on in the directories with other configurations.
func (w *Workspace) walk(p part, paths []string, all findingsByPart) error {
	finder, err := w.finder(p)
	if err != nil {
		return err
	}
	files, errs := finder.Find(paths)
	w.Errors = append(w.Errors, errs...)
	inner := w.innerRoots(p.root, finder.Manifests)
	for _, file := range files {
		owner := all.of(part{nearestRoot(file, p.root, inner), p.setup})
		owner.files = append(owner.files, file)
	}
	found := all.of(p)
	if slices.Contains(paths, p.root) {
		found.isWalked = true
		found.unseen = slices.Concat(finder.Excluded, inner, finder.Configured)
	}
	found.missed.Links = slices.Concat(found.missed.Links, finder.Links, finder.ExcludedLinks)
	found.missed.Gaps = append(found.missed.Gaps, finder.Gaps...)
	for _, link := range finder.ExcludedLinks {
		w.links[link] = nil
	}
	for _, link := range finder.Links {
		w.links[link] = finder
	}
	slices.Sort(finder.Configured)
	return w.walkAll(finder.Configured, all)
}

func (w *Workspace) partOf(dir string) (part, error) {
	nearest, err := w.setupOf(dir)
	return part{w.RootOf(dir), nearest}, err
}

// setGiven takes the paths of the command line, or else the configured ones, or else the working directory.
func (w *Workspace) setGiven(paths []string) error {
	for _, path := range paths {
		if err := checkExists(w.Abs(path), path); err != nil {
			return err
		}
		w.Given = append(w.Given, w.Abs(path))
	}
	if len(paths) == 0 {
		for _, path := range w.Config.Paths {
			if err := checkExists(w.Config.Abs(path), path); err != nil {
				return w.Config.Errorf(path, "%v", err)
			}
			w.Given = append(w.Given, w.Config.Abs(path))
		}
	}
	if len(w.Given) == 0 {
		w.Given = []string{w.Dir}
	}
	return nil
}

// innerRoots returns the further projects below a root. Only a directory with Composer's files can be one.
func (w *Workspace) innerRoots(root string, manifests []string) (inner []string) {
	for _, dir := range manifests {
		if dir != root && w.roots.Of(dir) == dir {
			inner = append(inner, dir)
		}
	}
	return inner
}

// nearestRoot returns the innermost project that holds the file.
func nearestRoot(file, root string, inner []string) string {
	for _, dir := range inner {
		if discover.Within(file, dir) && len(dir) > len(root) {
			root = dir
		}
	}
	return root
}

// OpenText makes the run cover one file with the given text, unless that file is excluded.
func (w *Workspace) OpenText(path, text string) error {
	return w.OpenAmong(w.Abs(path), map[string]string{w.Abs(path): text})
}

// OpenAmong is OpenText for an absolute path, with the unsaved texts of any number of files.
func (w *Workspace) OpenAmong(path string, texts map[string]string) error {
	w.Given = []string{path}
	p, err := w.partOf(filepath.Dir(path))
	if err != nil || w.isDependency(p.root) {
		return err
	}
	finder, err := w.finder(p)
	if err != nil || finder.Excludes(path, false) {
		return err
	}
	return w.addProject(p, sources.Options{
		Given:  []string{path},
		Unseen: []string{p.root},
		Texts:  texts,
	})
}

func (w *Workspace) finder(p part) (*discover.Finder, error) {
	composer, err := w.Composer(p.root)
	if err != nil {
		return nil, err
	}
	return &discover.Finder{
		Config:         p.setup.config,
		Outer:          p.setup.outer,
		StopsAtConfigs: w.FindsConfigs,
		Root:           p.root,
		Vendor:         composer.Vendor,
		Elsewhere:      composer.Elsewhere,
		Jobs:           w.Jobs,
	}, nil
}

// addProject takes the files to read, and adds what the workspace knows.
func (w *Workspace) addProject(p part, options sources.Options) error {
	records, err := w.Composer(p.root)
	if err != nil {
		return err
	}
	options.Config = p.setup.config
	options.Composer = records
	options.Profiles = w.profilesOf(p.setup)
	options.Missed.InRun = w.inRun
	options.Jobs = w.Jobs
	options.Given = slices.Compact(slices.Sorted(slices.Values(options.Given)))
	opened := project.Open(options)
	paths := slices.DeleteFunc(slices.Clone(options.Given), opened.InClassPaths)
	w.Projects = append(w.Projects, project.Scope{Project: opened, Paths: paths})
	return nil
}
