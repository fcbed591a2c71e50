package workspace

import (
	"path/filepath"
	"slices"
)

// Places returns the directories that stand for the run: the working one, the given ones and the projects' roots.
func (w *Workspace) Places() []string {
	places := []string{w.Dir}
	for _, scope := range w.Projects {
		places = append(places, scope.Composer.Root)
	}
	return append(places, w.Given...)
}

// FileDirs returns the directory of each file of the run.
func (w *Workspace) FileDirs() (dirs []string) {
	for _, scope := range w.Projects {
		for _, path := range scope.Paths {
			dirs = append(dirs, filepath.Dir(path))
		}
	}
	slices.Sort(dirs)
	return slices.Compact(dirs)
}

// Reopen is Open again, for when files have changed since.
func (w *Workspace) Reopen(paths []string) error {
	w.Given = nil
	w.Projects = nil
	w.Errors = nil
	return w.Open(paths)
}
