package discover

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/textfile"
)

// Gap is a place that may hold code and could not be read.
type Gap struct {
	Path  string
	IsDir bool
	Cause error
}

// Err returns the error that names the place.
func (g Gap) Err() error { return fmt.Errorf("%s: %w", g.Path, g.Cause) }

// Link is a symbolic link, and what a walk missed by not following it.
type Link struct {
	Path string
	// Target is the real path. It is "" if that cannot be found out.
	Target string
	IsDir  bool
	// Files holds the PHP files behind it that are not in the run, by their paths through the link.
	Files []string
	Gaps  []Gap
}

// PathToGive returns what to name on the command line, so that a run covers the code behind the link.
// A directory's link keeps the code in its project, but a file is written only under its real name.
func (l Link) PathToGive() string {
	if l.IsDir || l.Target == "" {
		return l.Path
	}
	return l.Target
}

// maxEntries bounds the look behind one link, which may lead to a whole disk.
// It is more than the sources of a large application have, and takes some hundredths of a second.
const maxEntries = 20_000

// ErrTooMany is the cause of the gap behind a link that was not searched to its end.
var ErrTooMany = fmt.Errorf("the link leads to more than %d files", maxEntries)

// linkKind says whether a link leads to a directory, and whether it may lead to code at all.
func (f *Finder) linkKind(path string) (isDir, mayBeCode bool) {
	isSource := f.Config.IsSource(path)
	info, err := os.Stat(path)
	if errors.Is(err, fs.ErrPermission) {
		// Only the name is left to go by.
		return !isSource, isSource || filepath.Ext(path) == ""
	}
	if err != nil {
		return false, false // it dangles, or leads to itself
	}
	return info.IsDir(), info.IsDir() || isSource && info.Mode().IsRegular()
}

// look is one search behind a link.
type look struct {
	finder *Finder
	link   Link
	inRun  func(real string) bool
	// seen holds real paths, so that a loop ends.
	seen map[string]bool
	// budget is the number of entries that may still be listed.
	budget int
	metPHP bool
}

// LookThrough lists what lies behind a link, and behind the links there. It opens no PHP file.
// inRun says whether the run covers the file, or has met the link, at a real path; it may be nil.
func (f *Finder) LookThrough(path string, inRun func(real string) bool) Link {
	l := &look{finder: f, link: Link{Path: path}, inRun: inRun, seen: map[string]bool{}, budget: maxEntries}
	l.link.Target, _ = filepath.EvalSymlinks(path)
	l.link.IsDir, _ = f.linkKind(path)
	l.follow(path, nil)
	// So many files without any PHP are uploads or assets, unless classes are loaded from there.
	if l.budget < 0 && (l.metPHP || f.inSourceDir(path)) {
		l.link.Gaps = append(l.link.Gaps, Gap{Path: path, IsDir: true, Cause: ErrTooMany})
	}
	slices.Sort(l.link.Files)
	return l.link
}

func (l *look) follow(path string, vendors []string) {
	isDir, mayBeCode := l.finder.linkKind(path)
	if !mayBeCode {
		return
	}
	real, err := filepath.EvalSymlinks(path)
	switch {
	case err != nil:
		l.link.Gaps = append(l.link.Gaps, Gap{Path: path, IsDir: isDir, Cause: textfile.Cause(err)})
	case isDir:
		l.addDirectory(path, real, vendors)
	default:
		l.addFile(path, real)
	}
}

func (l *look) isCovered(real string) bool { return l.inRun != nil && l.inRun(real) }

func (l *look) addFile(path, real string) {
	l.metPHP = true
	if !l.isCovered(real) && !l.seen[real] {
		l.link.Files = append(l.link.Files, path)
	}
	l.seen[real] = true
}

func (l *look) addDirectory(path, real string, vendors []string) {
	if l.budget < 0 || l.seen[real] || real == l.finder.Vendor || l.finder.isForeign(path, vendors) {
		return
	}
	l.seen[real] = true
	entries, err := readAtMost(real, l.budget+1)
	if err != nil {
		l.link.Gaps = append(l.link.Gaps, Gap{Path: path, IsDir: true, Cause: textfile.Cause(err)})
	}
	if has(entries, "autoload.php") && isInstalled(real) {
		return
	}
	l.budget -= len(entries)
	if l.budget < 0 {
		// Which entries came first is up to the file system, so none of them is named in the result.
		isSource := func(entry fs.DirEntry) bool { return l.finder.Config.IsSource(entry.Name()) }
		l.metPHP = l.metPHP || slices.ContainsFunc(entries, isSource)
		return
	}
	if hasManifest(entries) {
		vendors = l.finder.withVendorOf(path, vendors)
	}
	for _, entry := range entries {
		name := entry.Name()
		switch {
		case entry.Type()&fs.ModeSymlink != 0:
			// A link that the run's own walk met is looked through under its own name.
			if !l.isCovered(filepath.Join(real, name)) {
				l.follow(filepath.Join(path, name), vendors)
			}
		case entry.IsDir():
			l.addDirectory(filepath.Join(path, name), filepath.Join(real, name), vendors)
		case entry.Type().IsRegular() && l.finder.Config.IsSource(name):
			l.addFile(filepath.Join(path, name), filepath.Join(real, name))
		}
	}
}

// readAtMost lists a directory, sorted, without reading a huge one to its end.
func readAtMost(dir string, limit int) ([]fs.DirEntry, error) {
	file, err := os.Open(dir)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	entries, err := file.ReadDir(limit)
	if err == io.EOF {
		return nil, nil
	}
	slices.SortFunc(entries, func(a, b fs.DirEntry) int { return strings.Compare(a.Name(), b.Name()) })
	return entries, err
}
