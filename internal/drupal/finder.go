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

	byDir  memo.Map[string, *Module]
	needed memo.Map[*Module, []string]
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

// Needed returns the names of the modules that a module depends on, directly or through others.
func (f *Finder) Needed(module *Module) []string {
	return f.needed.Get(module, func() (names []string) {
		for queue := []*Module{module}; len(queue) > 0; queue = queue[1:] {
			for _, name := range queue[0].Dependencies {
				if slices.Contains(names, name) {
					continue
				}
				names = append(names, name)
				if next := f.named(name, queue[0]); next != nil {
					queue = append(queue, next)
				}
			}
		}
		return names
	})
}

// usualPlaces are the directories that hold modules, seen from some directory above another module.
var usualPlaces = []string{".", "modules", "contrib", "custom", "core/modules"}

// named looks for a module in the usual places, which spares a walk of the whole site. It may return nil.
func (f *Finder) named(name string, from *Module) *Module {
	for dir := filepath.Dir(from.Path); ; dir = filepath.Dir(dir) {
		for _, place := range usualPlaces {
			path := filepath.Join(dir, place, name, name+infoSuffix)
			if _, err := os.Stat(path); err == nil {
				return read(path)
			}
		}
		if len(dir) <= len(f.Root) || dir == filepath.Dir(dir) {
			return nil
		}
	}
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
