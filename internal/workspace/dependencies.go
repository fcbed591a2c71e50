package workspace

import (
	"os"
	"path/filepath"
	"slices"

	"github.com/annolint/annolint/internal/composer"
	"github.com/annolint/annolint/internal/discover"
)

// A dependency outside vendor/ is passed over, unless the user works in its directory or names that: the authors of
// a Drupal module develop it inside a site. A file's name is not enough, since a hook names every changed file.

// isChosen reports whether the user works in a dependency's directory, or names it or a directory in it.
func (w *Workspace) isChosen(dependency string) bool {
	isDirInside := func(path string) bool {
		if !discover.Within(path, dependency) {
			return false
		}
		info, err := os.Stat(path)
		return err == nil && info.IsDir()
	}
	return discover.Within(w.WorksIn, dependency) || slices.ContainsFunc(w.Given, isDirInside)
}

// loadComposer counts the chosen dependencies as the project's own code.
func (w *Workspace) loadComposer(root string) (*composer.Project, error) {
	records, err := composer.Load(root)
	if err != nil {
		return nil, err
	}
	for _, dir := range records.Elsewhere {
		if w.isChosen(dir) && !slices.Contains(w.chosen, dir) {
			w.chosen = append(w.chosen, dir)
		}
	}
	records.Elsewhere = slices.DeleteFunc(records.Elsewhere, w.isChosen)
	return records, nil
}

// isDependency is for a directory that looks like a project, as a dependency does that ships its lock file.
func (w *Workspace) isDependency(root string) bool {
	outer := w.roots.Of(filepath.Dir(root))
	if outer == "" || outer == root || discover.Within(w.WorksIn, root) {
		return false
	}
	// The outer project need not be part of the run, so its records are not kept, and a fault in them does not count.
	records, err := w.loadComposer(outer)
	return err == nil && discover.WithinAny(root, records.Elsewhere)
}

// DependencyNotices returns a line for each dependency that the run takes for the project's own code.
func (w *Workspace) DependencyNotices() (notices []string) {
	for _, dir := range w.chosen {
		const notice = ": Composer installed this directory, and its next update may replace it"
		notices = append(notices, w.Display(dir)+notice)
	}
	return notices
}
