package workspace

import (
	"os"
	"path/filepath"

	"github.com/annolint/annolint/internal/discover"
)

// InRepository returns a function that gives paths from the root of the repository, as CI services want them.
// Outside any repository, it gives what Display does.
func (w *Workspace) InRepository() func(path string) string {
	around := repositoryOf(w.Dir)
	return func(path string) string {
		root := around
		if root == "" || !discover.Within(path, root) {
			root = repositoryOf(filepath.Dir(path))
		}
		relative, err := filepath.Rel(root, path)
		if root == "" || err != nil {
			return w.Display(path)
		}
		return filepath.ToSlash(relative)
	}
}

// repositoryOf returns the nearest directory with a .git, or "". A CI job may have its files without one,
// and then says where they lie.
func repositoryOf(start string) string {
	for dir := start; ; dir = filepath.Dir(dir) {
		if _, err := os.Lstat(filepath.Join(dir, ".git")); err == nil {
			return dir
		}
		if dir == filepath.Dir(dir) {
			break
		}
	}
	for _, variable := range []string{"GITHUB_WORKSPACE", "CI_PROJECT_DIR"} {
		if dir := os.Getenv(variable); filepath.IsAbs(dir) && discover.Within(start, dir) {
			return dir
		}
	}
	return ""
}
