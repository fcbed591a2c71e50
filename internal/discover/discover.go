// Package discover finds a project's root and its PHP files. It only reads.
package discover

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"sort"
	"strings"
	"sync"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/composer"
	"github.com/annolint/annolint/internal/memo"
	"github.com/annolint/annolint/internal/parallel"
	"github.com/annolint/annolint/internal/textfile"
)

// Finder lists the PHP files of one project. All paths are absolute.
type Finder struct {
	Config *config.Config
	// Root is the project's directory and Vendor that of its dependencies.
	Root, Vendor string
	// Elsewhere holds the directories of the dependencies that are not in Vendor.
	Elsewhere []string
	Jobs      int
	// Everything keeps what the configuration and git exclude: a class there still exists.
	Everything bool
	// Outer holds the configurations around Config. What they exclude stays out too.
	Outer []*config.Config
	// StopsAtConfigs keeps the walk out of a directory that has an annolint.toml of its own.
	StopsAtConfigs bool

	// Manifests collects the directories in which Find met a composer.json or composer.lock.
	Manifests []string
	// Excluded collects what Find passed over because of the configuration or git.
	Excluded []string
	// Configured collects the directories at which StopsAtConfigs stopped the walk.
	Configured []string
	// Links and ExcludedLinks collect the symbolic links to directories and PHP files, which Find does not follow.
	Links, ExcludedLinks []string
	// Gaps collects the directories that could not be listed.
	Gaps []Gap

	// rules remembers the result of rulesAbove for each directory.
	rules map[string]*ignoreRules
	// vendors and sources remember the results of vendorsAbove and sourceDirs.
	vendors, sources memo.Map[string, []string]
	mutex            sync.Mutex
}

type directory struct {
	path  string
	rules *ignoreRules
	// vendors holds the directories of the dependencies of the inner projects around it.
	vendors []string
	// isStart is true for a directory that Find was given.
	isStart bool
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
			level = append(level, directory{path: path, vendors: f.vendorsAbove(path), isStart: true})
		case !f.Everything && f.Excludes(path, info.IsDir()):
			// A hook names every changed file, so the exclusions hold for named paths too.
		case info.IsDir():
			level = append(level, directory{path, f.rulesAbove(path), f.vendorsAbove(path), true})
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
				gap := Gap{Path: level[i].path, IsDir: true, Cause: textfile.Cause(err)}
				f.Gaps = append(f.Gaps, gap)
				errs = append(errs, gap.Err())
			}
		})
		level = next
	}
	slices.Sort(files)
	slices.SortFunc(f.Gaps, func(a, b Gap) int { return strings.Compare(a.Path, b.Path) })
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
	if !dir.isStart && f.stopsAt(dir.path, entries) {
		return nil, nil, nil
	}
	if !f.Everything && has(entries, ".git") {
		dir.rules = dir.rules.inRepository(dir.path)
	}
	if !f.Everything && has(entries, ".gitignore") {
		dir.rules = dir.rules.with(dir.path, filepath.Join(dir.path, ".gitignore"))
	}
	if hasManifest(entries) {
		f.collect(&f.Manifests, dir.path)
		dir.vendors = f.withVendorOf(dir.path, dir.vendors)
	}
	prefix := strings.TrimSuffix(dir.path, string(filepath.Separator)) + string(filepath.Separator)
	for _, entry := range entries {
		if entry.Type()&fs.ModeSymlink != 0 {
			f.noteLink(prefix+entry.Name(), dir)
			continue
		}
		isDir := entry.IsDir()
		isSource := entry.Type().IsRegular() && f.Config.IsSource(entry.Name())
		if !isDir && !isSource {
			continue
		}
		path := prefix + entry.Name()
		switch {
		case isDir && f.isForeign(path, dir.vendors):
			continue
		case f.isExcluded(path, isDir, dir.rules):
			if !isDir || !isInstalled(path) {
				f.collect(&f.Excluded, path)
			}
		case isDir:
			below = append(below, directory{path: path, rules: dir.rules.entering(path), vendors: dir.vendors})
		default:
			files = append(files, path)
		}
	}
	return files, below, err
}

// stopsAt reports whether a directory's entries show that it is not this walk's.
func (f *Finder) stopsAt(dir string, entries []fs.DirEntry) bool {
	if has(entries, "autoload.php") && isInstalled(dir) {
		return true
	}
	if f.StopsAtConfigs && has(entries, config.FileName) {
		f.collect(&f.Configured, dir)
		return true
	}
	return false
}

func (f *Finder) noteLink(path string, in directory) {
	isDir, mayBeCode := f.linkKind(path)
	switch {
	case !mayBeCode, isDir && f.isForeign(path, in.vendors):
	case f.isExcluded(path, isDir, in.rules):
		f.collect(&f.ExcludedLinks, path)
	default:
		f.collect(&f.Links, path)
	}
}

// has takes entries that are sorted by name.
func has(entries []fs.DirEntry, name string) bool {
	byName := func(entry fs.DirEntry, name string) int { return strings.Compare(entry.Name(), name) }
	_, found := slices.BinarySearchFunc(entries, name, byName)
	return found
}

func hasManifest(entries []fs.DirEntry) bool {
	return has(entries, "composer.json") || has(entries, "composer.lock")
}

// collect takes the lock because several directories are listed at once.
func (f *Finder) collect(list *[]string, path string) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	*list = append(*list, path)
}

func (f *Finder) isExcluded(path string, isDir bool, rules *ignoreRules) bool {
	return !f.Everything && (rules.ignores(path, isDir) || f.isConfiguredOut(path))
}

func (f *Finder) isConfiguredOut(path string) bool {
	excludes := func(settings *config.Config) bool { return settings.Matches(settings.Exclude, path) }
	return excludes(f.Config) || slices.ContainsFunc(f.Outer, excludes)
}

// Excludes reports whether a walk from the project's root would pass over the path.
func (f *Finder) Excludes(path string, isDir bool) bool {
	for path != f.Root && Within(path, f.Root) {
		if isDir && (f.isForeign(path, f.vendorsAbove(path)) || isInstalled(path)) {
			return true
		}
		if f.isExcluded(path, isDir, f.rulesAbove(path)) {
			return true
		}
		path = filepath.Dir(path)
		isDir = true
	}
	return f.isConfiguredOut(path)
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
		rules = rules.inRepository(dir)
		rules = rules.with(dir, filepath.Join(dir, ".gitignore"))
	} else if Within(dir, top) {
		rules = f.rulesAbove(dir).entering(dir).with(dir, filepath.Join(dir, ".gitignore"))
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

// WithinAny reports whether the path is one of the directories or lies below one.
func WithinAny(path string, dirs []string) bool {
	return slices.ContainsFunc(dirs, func(dir string) bool { return Within(path, dir) })
}

// InDependency reports whether a path belongs to a package that Composer installs for the project.
func InDependency(project *composer.Project, path string) bool {
	return Within(path, project.Vendor) || WithinAny(path, project.Elsewhere)
}

// Below returns those of some sorted paths that are Within a directory, without a look at the others.
func Below(sorted []string, dir string) []string {
	if place, isFile := slices.BinarySearch(sorted, dir); isFile {
		return sorted[place : place+1]
	}
	return WithPrefix(sorted, strings.TrimSuffix(dir, string(filepath.Separator))+string(filepath.Separator))
}

// WithPrefix returns those of some sorted texts that start with another.
func WithPrefix(sorted []string, prefix string) []string {
	first, _ := slices.BinarySearch(sorted, prefix)
	count := sort.Search(len(sorted)-first, func(i int) bool { return !strings.HasPrefix(sorted[first+i], prefix) })
	return sorted[first : first+count]
}
