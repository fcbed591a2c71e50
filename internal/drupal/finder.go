package drupal

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/memo"
)

// Finder finds the modules of one project, and lists each directory once. It is safe for concurrent use.
type Finder struct {
	// Root is the project's directory. The search goes above it only if it has no
	// composer.json, since a run may start in a module's src directory.
	Root string

	byDir memo.Map[string, *Module]
}

// Of returns the module of the nearest .info.yml above a file, or nil. The path is absolute.
func (f *Finder) Of(path string) *Module { return f.in(filepath.Dir(path)) }

func (f *Finder) in(dir string) *Module {
	return f.byDir.Get(dir, func() *Module {
		names := namesIn(dir)
		isRoot := dir == f.Root && slices.Contains(names, "composer.json")
		// A module inside a site may be a repository of its own.
		isInProject := len(dir) > len(f.Root) && strings.HasPrefix(dir, f.Root)
		isRepository := !isInProject && slices.Contains(names, ".git")
		var parent *Module
		if !isRoot && !isRepository && dir != filepath.Dir(dir) {
			parent = f.in(filepath.Dir(dir))
		}
		module := strictestOf(dir, names)
		if module == nil {
			return parent
		}
		module.Parent = parent
		return module
	})
}

// strictestOf returns the module that runs on the oldest core, since all of one directory share its classes.
func strictestOf(dir string, names []string) (strictest *Module) {
	infos := slices.DeleteFunc(slices.Clone(names), func(name string) bool {
		return !strings.HasSuffix(name, infoSuffix) || strings.HasPrefix(name, ".")
	})
	slices.Sort(infos)
	for _, name := range infos {
		module := read(filepath.Join(dir, name))
		if module != nil && (strictest == nil || module.isStricterThan(strictest)) {
			strictest = module
		}
	}
	return strictest
}

func (m *Module) isStricterThan(other *Module) bool {
	switch {
	case m.Err != nil || other.Err != nil:
		return other.Err == nil
	case m.Core == nil || other.Core == nil:
		return m.Core != nil
	}
	return m.Core.Lowest().Before(other.Core.Lowest())
}

// namesIn returns nothing for a directory that cannot be listed, which the walk for PHP files reports.
func namesIn(dir string) []string {
	file, err := os.Open(dir)
	if err != nil {
		return nil
	}
	defer file.Close()
	names, _ := file.Readdirnames(-1)
	return names
}
