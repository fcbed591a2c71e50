package workspace

import (
	"fmt"
	"maps"
	"path/filepath"
	"slices"

	"github.com/annolint/annolint/internal/discover"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/project"
	"github.com/annolint/annolint/internal/sources"
)

// realGiven returns the real path of each given one.
func (w *Workspace) realGiven() []string {
	real := make([]string, len(w.Given))
	for i, path := range w.Given {
		real[i], _ = filepath.EvalSymlinks(path)
	}
	return real
}

// inRun reports whether the run covers the file, or has met the link, at a real path, under whatever name.
// A walk follows no link, so only a given path can differ from its real one.
func (w *Workspace) inRun(real string) bool {
	for i, given := range w.real() {
		if given == "" || !discover.Within(real, given) {
			continue
		}
		path := filepath.Join(w.Given[i], real[len(given):])
		holdsPath := func(scope project.Scope) bool {
			_, found := slices.BinarySearch(scope.Paths, path)
			return found
		}
		_, isMetLink := w.links[path]
		if isMetLink || slices.ContainsFunc(w.Projects, holdsPath) {
			return true
		}
	}
	return false
}

// LinkNotices returns a line for each link in the given paths behind which the run may miss metadata.
func (w *Workspace) LinkNotices() (notices []string) {
	for _, path := range slices.Sorted(maps.Keys(w.links)) {
		finder := w.links[path]
		if finder == nil {
			continue
		}
		link := finder.LookThrough(path, w.inRun)
		if !w.mayHoldMetadata(finder, link) {
			continue
		}
		const format = `%s: this link is not followed; add %s to the paths, or list the link under "exclude"`
		notices = append(notices, fmt.Sprintf(format, w.Display(path), w.Display(link.PathToGive())))
	}
	return notices
}

// mayHoldMetadata tells from the skim of a file. Templates and plain scripts come as outlines.
func (w *Workspace) mayHoldMetadata(finder *discover.Finder, link discover.Link) bool {
	if len(link.Gaps) > 0 {
		return true
	}
	if len(link.Files) == 0 {
		return false
	}
	files := sources.Open(sources.Options{
		Config:   finder.Config,
		Composer: w.composers[finder.Root],
		Profiles: w.Profiles,
		// Tags such as @dataProvider are metadata too, although Doctrine's reader passes over them.
		Interest: sources.Interest{Tags: profiles.TagNames(w.Profiles.WithTags())},
	})
	return slices.ContainsFunc(link.Files, func(path string) bool {
		file, err := files.Skim(path)
		return err != nil || !file.Outline
	})
}
