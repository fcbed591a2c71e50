// Package workspace turns a configuration and command-line paths into projects for the engine. It only reads.
package workspace

import (
	"path/filepath"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/composer"
	"github.com/annolint/annolint/internal/discover"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/project"
	"github.com/annolint/annolint/internal/symbols"
)

// Workspace is everything that one run works on.
type Workspace struct {
	Config   *config.Config
	Profiles profiles.Set
	// Dir is the working directory.
	Dir  string
	Jobs int
	// Given holds the absolute paths that the run covers.
	Given    []string
	Projects []project.Scope
	// Errors holds the directories that could not be listed.
	Errors []error

	roots     discover.Roots
	composers map[string]*composer.Project
}

// New checks the configuration and loads its profiles.
func New(settings *config.Config, dir string, jobs int) (*Workspace, error) {
	if err := symbols.CheckConfig(settings); err != nil {
		return nil, err
	}
	for _, path := range settings.ClassPaths {
		if err := checkExists(settings.Abs(path), path); err != nil {
			return nil, settings.Errorf(path, "%v", err)
		}
	}
	own, err := profiles.Load(settings)
	w := &Workspace{
		Config:    settings,
		Profiles:  own,
		Dir:       dir,
		Jobs:      jobs,
		roots:     discover.Roots{},
		composers: map[string]*composer.Project{},
	}
	return w, err
}

// RootOf returns the directory of the project that a directory belongs to.
func (w *Workspace) RootOf(dir string) string {
	root := w.roots.Of(dir)
	if root != "" {
		return root
	}
	// Without Composer's files, the configuration's directory or else the working directory is the project.
	if w.Config.Path() != "" && discover.Within(dir, w.Config.Dir) {
		return w.Config.Dir
	}
	isTopOfDisk := w.Dir == filepath.Dir(w.Dir)
	if discover.Within(dir, w.Dir) && !isTopOfDisk {
		return w.Dir
	}
	return dir
}

// Composer returns the Composer data of a project's root.
func (w *Workspace) Composer(root string) (records *composer.Project, err error) {
	records = w.composers[root]
	if records == nil {
		records, err = composer.Load(root)
		w.composers[root] = records
	}
	return records, err
}

// FileCount returns the number of files in the run.
func (w *Workspace) FileCount() (count int) {
	for _, scope := range w.Projects {
		count += len(scope.Paths)
	}
	return count
}
