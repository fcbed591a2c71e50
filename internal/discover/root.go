package discover

import (
	"os"
	"path/filepath"
)

// Roots finds the Composer project that a directory belongs to, and remembers the answers.
type Roots map[string]root

type root struct {
	dir string
	// installed is true for a project with its own lock file or vendor directory.
	installed bool
}

// Of returns the nearest project that has its dependencies recorded, or else the
// outermost composer.json of the repository: the inner ones are its packages.
// It returns "" when there is none.
func (r Roots) Of(dir string) string { return r.find(dir).dir }

func (r Roots) find(dir string) root {
	found, known := r[dir]
	if known {
		return found
	}
	manifest := exists(dir, "composer.json")
	if filepath.Base(dir) == "vendor" && exists(filepath.Dir(dir), "composer.json") {
		found = root{filepath.Dir(dir), true}
	} else if exists(dir, "composer.lock") || manifest && exists(dir, "vendor") {
		found = root{dir, true}
	}
	if parent := filepath.Dir(dir); parent != dir && !exists(dir, ".git") {
		// A dependency that ships its lock file is still part of the project that installed it.
		if outer := r.find(parent); found.dir == "" || outer.installed && Within(dir, filepath.Join(outer.dir, "vendor")) {
			found = outer
		}
	}
	if found.dir == "" && manifest {
		found.dir = dir
	}
	r[dir] = found
	return found
}

func repositoryOf(dir string) string {
	for ; !exists(dir, ".git"); dir = filepath.Dir(dir) {
		if dir == filepath.Dir(dir) {
			return ""
		}
	}
	return dir
}

func exists(dir, name string) bool {
	_, err := os.Lstat(filepath.Join(dir, name))
	return err == nil
}
