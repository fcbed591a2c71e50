package sources

import (
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/discover"
)

// Missed is what the run's own walk met and did not enter.
type Missed struct {
	Links []string
	Gaps  []discover.Gap
	// InRun reports whether any project of the run covers the file at a real path. It may be nil.
	InRun func(real string) bool
}

// Unread is the part of a project that ProjectPaths does not account for.
type Unread struct {
	// Links holds those that lead to PHP outside the run.
	Links []discover.Link
	// Gaps holds the places that could not be read, those behind the links too.
	Gaps []discover.Gap
	// Errors holds the gaps that a run which needs the whole project must fail for.
	Errors []error
}

// UnreadIn walks the whole project, and looks behind its links.
func UnreadIn(f *Files) (unread Unread) {
	whole := f.project()
	finder := f.finder()
	for _, gap := range slices.Concat(f.missed.Gaps, whole.gaps) {
		isSame := func(other discover.Gap) bool { return other.Path == gap.Path }
		if slices.ContainsFunc(unread.Gaps, isSame) {
			continue
		}
		unread.Gaps = append(unread.Gaps, gap)
		// An ignored directory that belongs to another user is usually a container's data.
		if !gap.IsDir || !finder.Excludes(gap.Path, true) {
			unread.Errors = append(unread.Errors, gap.Err())
		}
	}
	paths := slices.Concat(f.missed.Links, whole.links)
	slices.Sort(paths)
	for _, path := range slices.Compact(paths) {
		unread.addLink(f, finder.LookThrough(path, f.missed.InRun))
	}
	slices.SortFunc(unread.Gaps, func(a, b discover.Gap) int { return strings.Compare(a.Path, b.Path) })
	return unread
}

func (u *Unread) addLink(f *Files, link discover.Link) {
	if len(link.Files)+len(link.Gaps) == 0 {
		return
	}
	u.Links = append(u.Links, link)
	u.Gaps = append(u.Gaps, link.Gaps...)
	for _, path := range link.Files {
		if _, err := f.Skim(path); err != nil {
			u.Gaps = append(u.Gaps, gapAt(path, err))
		}
	}
	for _, gap := range u.Gaps {
		if !gap.IsDir && discover.Within(gap.Path, link.Path) {
			u.Errors = append(u.Errors, gap.Err())
		}
	}
}

// gapAt takes an error of Skim, which names the file before the cause.
func gapAt(path string, err error) discover.Gap {
	return discover.Gap{Path: path, Cause: errors.Unwrap(err)}
}

// InRun reports whether any project of the run covers a file, under this configuration or another.
func InRun(f *Files, path string) bool {
	real, err := filepath.EvalSymlinks(path)
	return err == nil && f.missed.InRun != nil && f.missed.InRun(real)
}

// LinkTo returns the link that a path leads through, or nil.
func (u Unread) LinkTo(path string) *discover.Link {
	for i, link := range u.Links {
		if discover.Within(path, link.Path) {
			return &u.Links[i]
		}
	}
	return nil
}

// LinkedFiles returns the PHP files behind the links.
func (u Unread) LinkedFiles() (paths []string) {
	for _, link := range u.Links {
		paths = append(paths, link.Files...)
	}
	return paths
}
