package workspace

import (
	"os"
	"path/filepath"
	"slices"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/symbols"
)

// setup is one configuration, as it applies to the files below it.
type setup struct {
	config *config.Config
	// profiles is unset for the run's own configuration, whose profiles are the workspace's.
	profiles profiles.Set
	// outer holds the configurations around this one. What they exclude stays out.
	outer []*config.Config
}

// loadProfiles checks a configuration, and returns the profiles that it names.
func loadProfiles(settings *config.Config) (profiles.Set, error) {
	if err := symbols.CheckConfig(settings); err != nil {
		return nil, err
	}
	for _, path := range settings.ClassPaths {
		if err := checkExists(settings.Abs(path), path); err != nil {
			return nil, settings.Errorf(path, "%v", err)
		}
	}
	return profiles.Load(settings)
}

// configDirOf returns the nearest directory with an annolint.toml that counts, or "".
func (w *Workspace) configDirOf(dir string) string {
	if !w.FindsConfigs {
		return ""
	}
	found, known := w.configDirs[dir]
	if known {
		return found
	}
	parent := filepath.Dir(dir)
	if info, err := os.Stat(filepath.Join(dir, config.FileName)); err == nil && !info.IsDir() {
		found = dir
	} else if parent != dir {
		found = w.configDirOf(parent)
	}
	w.configDirs[dir] = found
	return found
}

// setupOf returns the nearest configuration at or above a directory, or else the run's own.
func (w *Workspace) setupOf(dir string) (*setup, error) {
	dir = w.configDirOf(dir)
	if dir == "" || dir == w.Config.Dir {
		return w.own, nil
	}
	if known := w.setups[dir]; known != nil {
		return known, nil
	}
	found, err := w.loadSetup(dir)
	w.setups[dir] = found
	return found, err
}

func (w *Workspace) loadSetup(dir string) (around *setup, err error) {
	around = w.own
	if parent := filepath.Dir(dir); parent != dir {
		around, err = w.setupOf(parent)
	}
	if err != nil {
		return nil, err
	}
	finder, err := w.finder(part{w.RootOf(dir), around})
	if err != nil {
		return nil, err
	}
	// The file in an excluded directory is not even read: it may be a fixture that is broken on purpose.
	if finder.Excludes(dir, true) {
		return around, nil
	}
	settings, err := config.Load(filepath.Join(dir, config.FileName))
	if err != nil {
		return nil, err
	}
	own, err := loadProfiles(settings)
	if err != nil {
		return nil, err
	}
	return &setup{config: settings, profiles: own, outer: append(slices.Clip(around.outer), around.config)}, nil
}

// ConfigOf returns the configuration that applies to the file at an absolute path.
func (w *Workspace) ConfigOf(path string) *config.Config {
	found, err := w.setupOf(filepath.Dir(path))
	if err != nil {
		return w.Config
	}
	return found.config
}

// Configs returns the run's own configuration, and then the others that its files have.
func (w *Workspace) Configs() []*config.Config {
	all := []*config.Config{w.Config}
	for _, scope := range w.Projects {
		if !slices.Contains(all, scope.Config) {
			all = append(all, scope.Config)
		}
	}
	return all
}

// OptIn makes a profile apply to every file that is opened afterwards, whichever its configuration.
func (w *Workspace) OptIn(profile *profiles.Profile) {
	w.optedIn = append(w.optedIn, profile)
}

func (w *Workspace) profilesOf(s *setup) profiles.Set {
	set := s.profiles
	if s == w.own {
		set = w.Profiles
	}
	for _, profile := range w.optedIn {
		if !slices.Contains(set, profile) {
			set = append(slices.Clip(set), profile)
		}
	}
	return set
}
