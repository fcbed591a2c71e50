package calls

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/textfile"
)

// walk lists the PHP files that one package autoloads.
type walk struct {
	root   string
	paths  []string
	unread []error
	// seen holds real paths, so that links and overlapping autoload entries lead to each place once.
	seen map[string]bool
}

// sourcesOf returns nothing for a package that is not installed.
func sourcesOf(d dependency, dir string) (paths []string, unread []error) {
	w := walk{root: dir, seen: map[string]bool{}}
	for _, entry := range d.autoloaded() {
		for _, path := range w.expand(entry) {
			w.follow(path, true)
		}
	}
	return w.paths, w.unread
}

// autoloaded returns directories and files relative to the package.
func (d dependency) autoloaded() []string {
	entries := slices.Concat(d.Autoload.Classmap, d.Autoload.Files)
	for _, dirs := range d.Autoload.PSR4 {
		entries = append(entries, dirs...)
	}
	for _, dirs := range d.Autoload.PSR0 {
		entries = append(entries, dirs...)
	}
	if len(entries) == 0 {
		return []string{""}
	}
	return sortedSet(entries)
}

// expand resolves the wildcards that a class map may have.
func (w *walk) expand(entry string) (paths []string) {
	if !strings.Contains(entry, "*") {
		return []string{filepath.Join(w.root, entry)}
	}
	// A pattern that is not valid matches nothing.
	matches, _ := fs.Glob(os.DirFS(w.root), filepath.ToSlash(filepath.Clean(entry)))
	for _, match := range matches {
		paths = append(paths, filepath.Join(w.root, match))
	}
	return paths
}

// follow visits a path that may be a link. A file that is listed by name may have any extension.
func (w *walk) follow(path string, isListed bool) {
	real, err := filepath.EvalSymlinks(path)
	if err != nil {
		w.fail(path, err)
		return
	}
	info, err := os.Stat(real)
	switch {
	case err != nil:
		w.fail(path, err)
	case info.IsDir():
		w.directory(path, real)
	case isListed || isPHP(path):
		w.file(path, real)
	}
}

func (w *walk) directory(path, real string) {
	if w.seen[real] || w.isPassedOver(path) {
		return
	}
	w.seen[real] = true
	entries, err := os.ReadDir(path)
	if err != nil {
		w.fail(path, err)
	}
	for _, entry := range entries {
		name := entry.Name()
		switch {
		case entry.Type()&fs.ModeSymlink != 0:
			w.follow(filepath.Join(path, name), false)
		case entry.IsDir():
			w.directory(filepath.Join(path, name), filepath.Join(real, name))
		case isPHP(name):
			w.file(filepath.Join(path, name), filepath.Join(real, name))
		}
	}
}

func (w *walk) file(path, real string) {
	if !w.seen[real] {
		w.seen[real] = true
		w.paths = append(w.paths, path)
	}
}

// isPassedOver recognises a package's tests, and what a linked working copy has beside its code.
// A directory named Test holds helpers for the application's tests, and is searched.
func (w *walk) isPassedOver(dir string) bool {
	if dir == w.root {
		return false
	}
	switch filepath.Base(dir) {
	case "tests", "Tests", ".git", "node_modules":
		return true
	case "test", "spec", "vendor":
		return filepath.Dir(dir) == w.root
	}
	return false
}

// fail passes over what does not exist, since PHP cannot load that either.
func (w *walk) fail(path string, err error) {
	if !errors.Is(err, fs.ErrNotExist) {
		w.unread = append(w.unread, fmt.Errorf("%s: %w", path, textfile.Cause(err)))
	}
}

func isPHP(name string) bool {
	return strings.HasSuffix(name, ".php") || strings.HasSuffix(name, ".inc")
}
