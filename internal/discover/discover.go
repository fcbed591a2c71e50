// Package discover finds a project's root and its PHP files. It only reads.
package discover

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/parallel"
	"github.com/annolint/annolint/internal/textfile"
)

// Finder lists the PHP files of one project. All paths are absolute.
type Finder struct {
	Config *config.Config
	// Root is the project's directory and Vendor that of its dependencies.
	Root, Vendor string
	Jobs         int
	// Everything keeps what the configuration and git exclude: a class there still exists.
	Everything bool

	// Manifests collects the directories in which Find met a composer.json or composer.lock.
	Manifests []string
	// Excluded collects what Find passed over because of the configuration or git.
	Excluded []string

	// rules remembers the result of rulesAbove for each directory.
	rules map[string]*ignoreRules
	mutex sync.Mutex
}

type directory struct {
	path  string
	rules *ignoreRules
}

// Find returns the PHP files at or below the paths, sorted, and an error for each place that cannot be read.
func (f *Finder) Find(paths []string) (files []string, errs []error) {
	var level []directory
	for _, path := range paths {
		info, err := os.Stat(path)
		switch {
		case err != nil:
			errs = append(errs, fmt.Errorf("%s: %w", path, textfile.Cause(err)))
		case f.Everything && info.IsDir():
			level = append(level, directory{path: path})
		case !f.Everything && f.Excludes(path, info.IsDir()):
			// A hook names every changed file, so the exclusions hold for named paths too.
		case info.IsDir():
			level = append(level, directory{path, f.rulesAbove(path)})
		case info.Mode().IsRegular() && (f.Config.IsSource(path) || opensAsPHP(path)):
			files = append(files, path)
		}
	}
	for len(level) > 0 {
		var next []directory
		parallel.For(len(level), f.Jobs, func(i int) {
			found, below, err := f.list(level[i])
			f.mutex.Lock()
			defer f.mutex.Unlock()
			files = append(files, found...)
			next = append(next, below...)
			if err != nil {
				errs = append(errs, fmt.Errorf("%s: %w", level[i].path, textfile.Cause(err)))
			}
		})
		level = next
	}
	slices.Sort(files)
	slices.SortFunc(errs, func(a, b error) int { return strings.Compare(a.Error(), b.Error()) })
	return slices.Compact(files), errs
}

// opensAsPHP recognises a script such as bin/console when it is named on the command line.
func opensAsPHP(path string) bool {
	text, _ := textfile.Read(path)
	if strings.HasPrefix(text, "#!") {
		_, text, _ = strings.Cut(text, "\n")
	}
	return strings.EqualFold(text[:min(len(text), 5)], "<?php")
}

// list does not follow symbolic links, so a loop cannot trap it and no file is met twice.
func (f *Finder) list(dir directory) (files []string, below []directory, err error) {
	entries, err := os.ReadDir(dir.path)
	if !f.Everything && slices.ContainsFunc(entries, isGitignore) {
		dir.rules = dir.rules.with(dir.path, filepath.Join(dir.path, ".gitignore"))
	}
	prefix := strings.TrimSuffix(dir.path, string(filepath.Separator)) + string(filepath.Separator)
	for _, entry := range entries {
		if entry.Name() == "composer.json" || entry.Name() == "composer.lock" {
			f.collect(&f.Manifests, dir.path)
		}
		isDir := entry.IsDir()
		isSource := entry.Type().IsRegular() && f.Config.IsSource(entry.Name())
		if !isDir && !isSource {
			continue
		}
		path := prefix + entry.Name()
		switch {
		case f.isForeign(path, isDir):
			continue
		case f.isExcluded(path, isDir, dir.rules):
			f.collect(&f.Excluded, path)
		case isDir:
			below = append(below, directory{path, dir.rules})
		default:
			files = append(files, path)
		}
	}
	return files, below, err
}

func isGitignore(entry fs.DirEntry) bool {
	return entry.Name() == ".gitignore"
}

// collect takes the lock because several directories are listed at once.
func (f *Finder) collect(list *[]string, path string) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	*list = append(*list, path)
}

// isForeign finds the directories that hold none of the project's code.
func (f *Finder) isForeign(path string, isDir bool) bool {
	if !isDir {
		return false
	}
	name := filepath.Base(path)
	if name == "vendor" || name == ".git" || name == "node_modules" {
		return true
	}
	isSymfonyCache := name == "cache" && filepath.Base(filepath.Dir(path)) == "var"
	return isSymfonyCache || path == f.Vendor
}

func (f *Finder) isExcluded(path string, isDir bool, rules *ignoreRules) bool {
	return !f.Everything && (rules.ignores(path, isDir) || f.Config.Matches(f.Config.Exclude, path))
}

// Excludes reports whether a walk from the project's root would pass over the path.
func (f *Finder) Excludes(path string, isDir bool) bool {
	for path != f.Root && Within(path, f.Root) {
		if f.isForeign(path, isDir) || f.isExcluded(path, isDir, f.rulesAbove(path)) {
			return true
		}
		path = filepath.Dir(path)
		isDir = true
	}
	return f.Config.Matches(f.Config.Exclude, path)
}

// rulesAbove collects the ignore files from the repository's top, or the project's, down to the path's directory.
func (f *Finder) rulesAbove(path string) *ignoreRules {
	dir := filepath.Dir(path)
	if rules, ok := f.rules[dir]; ok {
		return rules
	}
	var rules *ignoreRules
	top := repositoryOf(f.Root)
	if top == "" {
		top = f.Root
	}
	if dir == top {
		rules = rules.with(dir, filepath.Join(dir, ".git", "info", "exclude"))
		rules = rules.with(dir, filepath.Join(dir, ".gitignore"))
	} else if Within(dir, top) {
		rules = f.rulesAbove(dir).with(dir, filepath.Join(dir, ".gitignore"))
	}
	if f.rules == nil {
		f.rules = map[string]*ignoreRules{}
	}
	f.rules[dir] = rules
	return rules
}

// Within reports whether the path is the directory or lies below it.
func Within(path, dir string) bool {
	rest, ok := strings.CutPrefix(path, strings.TrimSuffix(dir, string(filepath.Separator)))
	return ok && (rest == "" || rest[0] == filepath.Separator)
}
