package readers

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/discover"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/project"
	"github.com/annolint/annolint/internal/readers/settings"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

// reaches reports whether the reader comes to a declaration.
func (m *Model) reaches(e entry, view *project.Project, decl *php.Decl) bool {
	if len(e.On) > 0 && !slices.ContainsFunc(e.On, decl.HasKind) {
		return false
	}
	in := e.In
	switch {
	case in.Namespace != "" && !php.InNamespace(decl.Scope.Namespace, in.Namespace):
		return false
	case in.Mentions != "" && !strings.Contains(decl.File.Source, in.Mentions):
		return false
	case len(in.Marked) > 0 && !isMarked(view.Symbols(), decl.Class(), in.Marked):
		return false
	case in.Extends == "" && in.Directory == "":
		return true
	}
	table := view.Symbols()
	isReached := func(class *php.Decl) bool {
		if in.Extends != "" && !table.BuildsOn(class, in.Extends) {
			return false
		}
		return in.Directory == "" || m.isInNamedDirectory(e.Reader, class.File.Path)
	}
	return isOrServes(table, cmp.Or(decl.Class(), decl), isReached)
}

// isOrServes reports whether a class-like is reached, or is a parent or trait of one that is.
// A test runner reads the methods that a test inherits, wherever they are written.
func isOrServes(table *symbols.Table, class *php.Decl, isReached func(*php.Decl) bool) bool {
	seen := map[*php.Decl]bool{}
	for queue := []*php.Decl{class}; len(queue) > 0; queue = queue[1:] {
		next := queue[0]
		if isReached(next) {
			return true
		}
		if next.IsClassLike() && !seen[next] {
			seen[next] = true
			queue = append(queue, table.Files.Heirs(next.Name)...)
		}
	}
	return false
}

type dirKey struct {
	reader *profiles.Reader
	dir    string
}

// isInNamedDirectory looks for the reader's settings in each directory from the file's up to the project's root.
func (m *Model) isInNamedDirectory(reader *profiles.Reader, path string) bool {
	root := m.project.Composer.Root
	for dir := filepath.Dir(path); discover.Within(dir, root); dir = filepath.Dir(dir) {
		named := m.dirs.Get(dirKey{reader, dir}, func() []string { return m.directoriesNamedIn(dir, reader.In) })
		if discover.WithinAny(path, named) {
			return true
		}
		if dir == root {
			break
		}
	}
	return false
}

// directoriesNamedIn takes a file that cannot be understood to cover its whole directory.
func (m *Model) directoriesNamedIn(dir string, in profiles.Reach) (named []string) {
	for _, name := range in.Files {
		path := filepath.Join(dir, name)
		if _, err := os.Stat(path); err != nil {
			continue
		}
		root, fault := settings.LoadIn(m.project.Sources, path)
		if fault != nil {
			return []string{dir}
		}
		for _, node := range root.Find(in.Directory) {
			if node.Kind != settings.Scalar {
				return []string{dir}
			}
			named = append(named, filepath.Join(dir, node.Text))
		}
	}
	return named
}
