// Package workspace turns a configuration and command-line paths into projects for the engine. It only reads.
package workspace

import (
	"path/filepath"
	"sync"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/composer"
	"github.com/annolint/annolint/internal/discover"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/project"
)

// Workspace is everything that one run works on.
type Workspace struct {
	// Config is the run's own configuration, and Profiles are those that it names. A project may have others.
	Config   *config.Config
	Profiles profiles.Set
	// Dir is the working directory.
	Dir string
	// WorksIn is where the user works. It differs from Dir only for the language server.
	WorksIn string
	Jobs    int
	// Given holds the absolute paths that the run covers.
	Given    []string
	Projects []project.Scope
	// Errors holds the directories that could not be listed.
	Errors []error

	// FindsConfigs gives each file the nearest annolint.toml. Without it, Config applies to everything.
	FindsConfigs bool
	// IsRevision is true for a copy of a git revision, whose files are all tracked whatever .gitignore says.
	IsRevision bool

	roots     discover.Roots
	composers map[string]*composer.Project
	// chosen holds the directories of the dependencies that count as own code in this run.
	chosen []string
	own    *setup
	// setups holds the other configurations by their directories, and configDirs the answers of configDirOf.
	setups     map[string]*setup
	configDirs map[string]string
	optedIn    profiles.Set
	// links holds each link in the given paths and the walk that met it, or nil if the link is excluded.
	links map[string]*discover.Finder
	// real returns the real path of each given one.
	real func() []string
}

// New checks the configuration and loads its profiles.
func New(settings *config.Config, dir string, jobs int) (*Workspace, error) {
	own, err := loadProfiles(settings)
	if err != nil {
		return nil, err
	}
	w := &Workspace{
		Config:     settings,
		Profiles:   own,
		Dir:        dir,
		WorksIn:    dir,
		Jobs:       jobs,
		roots:      discover.Roots{},
		composers:  map[string]*composer.Project{},
		own:        &setup{config: settings},
		setups:     map[string]*setup{},
		configDirs: map[string]string{},
		links:      map[string]*discover.Finder{},
	}
	w.real = sync.OnceValue(w.realGiven)
	return w, nil
}

// RootOf returns the directory of the project that a directory belongs to.
func (w *Workspace) RootOf(dir string) string {
	root := w.roots.Of(dir)
	if root != "" {
		return root
	}
	// Without Composer's files, the configuration's directory or else the working directory is the project.
	if configured := w.configDirOf(dir); configured != "" {
		return configured
	}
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
		records, err = w.loadComposer(root)
		if err == nil && records.IsApplication() && !w.IsRevision && discover.IgnoresLock(root) {
			records = records.WithLocalLock()
		}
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
