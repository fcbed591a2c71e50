// Package workspace turns a configuration and command-line paths into projects for the engine. It only reads.
package workspace

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/discover"
	"github.com/annolint/annolint/internal/suggest"
	"github.com/annolint/annolint/internal/textfile"
	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/schema"
)

// Workspace is everything that one run works on.
type Workspace struct {
	Config   *config.Config
	Profiles schema.Profiles
	// Dir is the working directory.
	Dir  string
	Jobs int
	// Given holds the absolute paths that the run covers.
	Given    []string
	Projects []*lint.Project
	// Errors holds the directories that could not be listed.
	Errors []error

	roots     discover.Roots
	composers map[string]*config.Composer
}

// New checks the configuration and loads its profiles.
func New(settings *config.Config, dir string, jobs int) (*Workspace, error) {
	if err := schema.CheckConfig(settings); err != nil {
		return nil, err
	}
	for _, path := range settings.ClassPaths {
		if err := checkExists(settings.Abs(path), path); err != nil {
			return nil, settings.Errorf(path, "%v", err)
		}
	}
	profiles, err := schema.LoadProfiles(settings)
	return &Workspace{Config: settings, Profiles: profiles, Dir: dir, Jobs: jobs, roots: discover.Roots{}, composers: map[string]*config.Composer{}}, err
}

// Abs resolves a path from the command line.
func (w *Workspace) Abs(path string) string {
	if filepath.IsAbs(path) {
		return filepath.Clean(path)
	}
	return filepath.Join(w.Dir, path)
}

// Open finds the files at the paths, or without any at the configured ones, and groups them by project.
func (w *Workspace) Open(paths []string) error {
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
	givenByRoot, filesByRoot, unseen := map[string][]string{}, map[string][]string{}, map[string][]string{}
	for _, path := range w.Given {
		dir := path
		if info, err := os.Stat(path); err == nil && !info.IsDir() {
			dir = filepath.Dir(path)
		}
		root := w.RootOf(dir)
		givenByRoot[root] = append(givenByRoot[root], path)
	}
	for _, root := range slices.Sorted(maps.Keys(givenByRoot)) {
		finder, err := w.finder(root)
		if err != nil {
			return err
		}
		files, errs := finder.Find(givenByRoot[root])
		w.Errors = append(w.Errors, errs...)
		// Only a directory with a composer.json can be the root of a further project.
		inner := slices.DeleteFunc(finder.Manifests, func(dir string) bool { return dir == root || w.roots.Of(dir) != dir })
		if slices.Contains(givenByRoot[root], root) {
			unseen[root] = slices.Concat(finder.Excluded, inner)
		}
		for _, file := range files {
			own := root
			for _, dir := range inner {
				if discover.Within(file, dir) && len(dir) > len(own) {
					own = dir
				}
			}
			filesByRoot[own] = append(filesByRoot[own], file)
		}
	}
	for _, root := range slices.Sorted(maps.Keys(filesByRoot)) {
		if err := w.addProject(root, filesByRoot[root], nil); err != nil {
			return err
		} else if places, walked := unseen[root]; walked {
			w.Projects[len(w.Projects)-1].Index.Unseen = places
		}
	}
	return nil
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
	return w.addProject(root, []string{path}, map[string]string{path: text})
}

// RootOf returns the directory of the project that a directory belongs to.
func (w *Workspace) RootOf(dir string) string {
	switch root := w.roots.Of(dir); {
	case root != "":
		return root
	case w.Config.Path() != "" && discover.Within(dir, w.Config.Dir):
		return w.Config.Dir
	case discover.Within(dir, w.Dir) && w.Dir != filepath.Dir(w.Dir):
		return w.Dir
	}
	return dir
}

// Composer returns the Composer data of a project's root.
func (w *Workspace) Composer(root string) (composer *config.Composer, err error) {
	if composer = w.composers[root]; composer == nil {
		composer, err = config.LoadComposer(root)
		w.composers[root] = composer
	}
	return composer, err
}

func (w *Workspace) finder(root string) (*discover.Finder, error) {
	composer, err := w.Composer(root)
	if err != nil {
		return nil, err
	}
	return &discover.Finder{Config: w.Config, Root: root, Vendor: composer.Vendor, Jobs: w.Jobs}, nil
}

func (w *Workspace) addProject(root string, files []string, texts map[string]string) error {
	composer, err := w.Composer(root)
	if err != nil {
		return err
	}
	slices.Sort(files)
	files = slices.Compact(files)
	sources := schema.NewSources(w.Config, composer, files, w.Jobs).With(texts)
	paths := slices.DeleteFunc(slices.Clone(files), sources.InClassPaths)
	w.Projects = append(w.Projects, &lint.Project{Index: schema.NewIndex(sources, w.Profiles), Paths: paths})
	return nil
}

// FileCount returns the number of files in the run.
func (w *Workspace) FileCount() (count int) {
	for _, project := range w.Projects {
		count += len(project.Paths)
	}
	return count
}

// Display returns a path as the user would write it, with forward slashes.
func (w *Workspace) Display(path string) string {
	sharesProject := func(project *lint.Project) bool {
		root := project.Index.Composer.Root
		return discover.Within(w.Dir, root) && discover.Within(path, root)
	}
	if relative, err := filepath.Rel(w.Dir, path); err == nil && (discover.Within(path, w.Dir) || slices.ContainsFunc(w.Projects, sharesProject)) {
		path = relative
	}
	return filepath.ToSlash(path)
}

// PatchPath returns a path that git apply accepts: below the working directory, or else below the project's root.
func (w *Workspace) PatchPath(path string) string {
	base := w.Dir
	if !discover.Within(path, base) {
		base = w.RootOf(filepath.Dir(path))
	}
	relative, _ := filepath.Rel(base, path)
	return filepath.ToSlash(relative)
}

// checkExists suggests a name for the first part of the path that is missing.
func checkExists(path, written string) error {
	_, err := os.Stat(path)
	if err == nil {
		return nil
	}
	missing := path
	entries, listErr := os.ReadDir(filepath.Dir(missing))
	for ; os.IsNotExist(listErr) && missing != filepath.Dir(missing); entries, listErr = os.ReadDir(filepath.Dir(missing)) {
		missing = filepath.Dir(missing)
	}
	var names []string
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	if nearest := suggest.Similar(filepath.Base(missing), names); nearest != "" && nearest != filepath.Base(missing) {
		kept := len(filepath.Clean(written)) - (len(path) - len(missing)) - len(filepath.Base(missing))
		return fmt.Errorf("%s: %w; %s", written, textfile.Cause(err), suggest.Question(filepath.Clean(written)[:max(kept, 0)]+nearest+path[len(missing):]))
	}
	return fmt.Errorf("%s: %w", written, textfile.Cause(err))
}
