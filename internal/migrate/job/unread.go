package job

import (
	"slices"

	"github.com/annolint/annolint/internal/sources"
)

// pathsBeyond returns the files that the run does not cover: the project's others, and those behind its links.
// Linked code is context just as an excluded file is. It holds its units back, and is never changed.
func (j *Job) pathsBeyond() []string {
	j.Unread = sources.UnreadIn(j.Project.Sources)
	paths := slices.Concat(j.Project.ProjectPaths(), j.Unread.LinkedFiles())
	return slices.DeleteFunc(paths, func(path string) bool { return j.given[path] })
}
