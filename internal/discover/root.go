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
	hasManifest := exists(dir, "composer.json")
	parent := filepath.Dir(dir)
	switch {
	case filepath.Base(dir) == "vendor" && exists(parent, "composer.json"):
		found = root{dir: parent, installed: true}
	case exists(dir, "composer.lock"), hasManifest && exists(dir, "vendor"):
		found = root{dir: dir, installed: true}
	}
	isTop := parent == dir || exists(dir, ".git")
	if !isTop {
		outer := r.find(parent)
		// A dependency that ships its lock file is still part of the project that installed it.
		isDependency := outer.installed && Within(dir, filepath.Join(outer.dir, "vendor"))
		if found.dir == "" || isDependency {
			found = outer
		}
	}
	if found.dir == "" && hasManifest {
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
