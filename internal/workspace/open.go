package workspace

import (
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/annolint/annolint/internal/discover"
	"github.com/annolint/annolint/internal/project"
	"github.com/annolint/annolint/internal/sources"
)

// Open finds the files at the paths, or without any at the configured ones, and groups them by project.
func (w *Workspace) Open(paths []string) error {
	if err := w.setGiven(paths); err != nil {
		return err
	}
	givenByRoot := w.givenByRoot()
	filesByRoot := map[string][]string{}
	// For a project that is walked whole, unseen holds the places that the walk left out.
	// Only those must be searched later for a class that is not among its files.
	unseen := map[string][]string{}
	for _, root := range slices.Sorted(maps.Keys(givenByRoot)) {
		finder, err := w.finder(root)
		if err != nil {
			return err
		}
		files, errs := finder.Find(givenByRoot[root])
		w.Errors = append(w.Errors, errs...)
		inner := w.innerRoots(root, finder.Manifests)
		if slices.Contains(givenByRoot[root], root) {
			unseen[root] = slices.Concat(finder.Excluded, inner)
		}
		for _, file := range files {
			own := nearestRoot(file, root, inner)
			filesByRoot[own] = append(filesByRoot[own], file)
		}
	}
	for _, root := range slices.Sorted(maps.Keys(filesByRoot)) {
		places, isWalked := unseen[root]
		if !isWalked {
			places = []string{root}
		}
		if err := w.addProject(root, sources.Options{Given: filesByRoot[root], Unseen: places}); err != nil {
			return err
		}
	}
	return nil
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

func (w *Workspace) givenByRoot() map[string][]string {
	byRoot := map[string][]string{}
	for _, path := range w.Given {
		dir := path
		if info, err := os.Stat(path); err == nil && !info.IsDir() {
			dir = filepath.Dir(path)
		}
		root := w.RootOf(dir)
		byRoot[root] = append(byRoot[root], path)
	}
	return byRoot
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
	path = w.Abs(path)
	w.Given = []string{path}
	root := w.RootOf(filepath.Dir(path))
	finder, err := w.finder(root)
	if err != nil || finder.Excludes(path, false) {
		return err
	}
	return w.addProject(root, sources.Options{
		Given:  []string{path},
		Unseen: []string{root},
		Texts:  map[string]string{path: text},
	})
}

func (w *Workspace) finder(root string) (*discover.Finder, error) {
	composer, err := w.Composer(root)
	if err != nil {
		return nil, err
	}
	return &discover.Finder{Config: w.Config, Root: root, Vendor: composer.Vendor, Jobs: w.Jobs}, nil
}

// addProject takes the files to read, and adds what the workspace knows.
func (w *Workspace) addProject(root string, options sources.Options) error {
	records, err := w.Composer(root)
	if err != nil {
		return err
	}
	options.Config = w.Config
	options.Composer = records
	options.Profiles = w.Profiles
	options.Jobs = w.Jobs
	options.Given = slices.Compact(slices.Sorted(slices.Values(options.Given)))
	opened := project.Open(options)
	paths := slices.DeleteFunc(slices.Clone(options.Given), opened.InClassPaths)
	w.Projects = append(w.Projects, project.Scope{Project: opened, Paths: paths})
	return nil
}
