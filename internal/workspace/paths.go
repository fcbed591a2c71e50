package workspace

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/annolint/annolint/internal/discover"
	"github.com/annolint/annolint/internal/project"
	"github.com/annolint/annolint/internal/suggest"
	"github.com/annolint/annolint/internal/textfile"
)

// Abs resolves a path from the command line.
func (w *Workspace) Abs(path string) string {
	if filepath.IsAbs(path) {
		return filepath.Clean(path)
	}
	return filepath.Join(w.Dir, path)
}

// Display returns a path as the user would write it, with forward slashes.
func (w *Workspace) Display(path string) string {
	relative, err := filepath.Rel(w.Dir, path)
	if err == nil && w.isNearby(path) {
		return filepath.ToSlash(relative)
	}
	return filepath.ToSlash(path)
}

// isNearby reports whether a path is below the working directory, or in the same project as it.
func (w *Workspace) isNearby(path string) bool {
	if discover.Within(path, w.Dir) {
		return true
	}
	return slices.ContainsFunc(w.Projects, func(scope project.Scope) bool {
		root := scope.Composer.Root
		return discover.Within(w.Dir, root) && discover.Within(path, root)
	})
}

// BaseOf returns the one directory from which a diff names its files: the working directory if it holds them all,
// or else the root of their repository or of their projects.
func (w *Workspace) BaseOf(paths []string) string {
	holdsAll := func(dir string) bool {
		return !slices.ContainsFunc(paths, func(path string) bool { return !discover.Within(path, dir) })
	}
	if holdsAll(w.Dir) {
		return w.Dir
	}
	if repository := repositoryOf(filepath.Dir(paths[0])); repository != "" && holdsAll(repository) {
		return repository
	}
	return w.RootOfAll(paths)
}

// RootOfAll returns the deepest directory that holds the projects of all the files.
func (w *Workspace) RootOfAll(paths []string) string {
	root := w.RootOf(filepath.Dir(paths[0]))
	for _, path := range paths {
		for !discover.Within(w.RootOf(filepath.Dir(path)), root) && root != filepath.Dir(root) {
			root = filepath.Dir(root)
		}
	}
	return root
}

// checkExists returns an error for an absolute path that does not exist. The error shows it as it was written.
func checkExists(path, written string) error {
	_, err := os.Stat(path)
	if err == nil {
		return nil
	}
	meant := correctPath(path, written)
	if meant == "" {
		return fmt.Errorf("%s: %w", written, textfile.Cause(err))
	}
	return fmt.Errorf("%s: %w; %s", written, textfile.Cause(err), suggest.Question(meant))
}

// correctPath puts a similar name in place of the first missing part: "scr/Entity" gives "src/Entity".
// It returns "" if there is none.
func correctPath(path, written string) string {
	missing, siblings := firstMissing(path)
	name := filepath.Base(missing)
	nearest := suggest.Similar(name, siblings)
	if nearest == "" || nearest == name {
		return ""
	}
	written = filepath.Clean(written)
	after := path[len(missing):]
	before := written[:max(len(written)-len(after)-len(name), 0)]
	return before + nearest + after
}

// firstMissing cuts a path after its first part that does not exist, and returns the names beside that part.
func firstMissing(path string) (missing string, siblings []string) {
	parent := filepath.Dir(path)
	entries, err := os.ReadDir(parent)
	if os.IsNotExist(err) && parent != path {
		return firstMissing(parent)
	}
	for _, entry := range entries {
		siblings = append(siblings, entry.Name())
	}
	return path, siblings
}
