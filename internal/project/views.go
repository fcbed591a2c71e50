package project

import (
	"github.com/annolint/annolint/internal/memo"
	"github.com/annolint/annolint/internal/semver"
	"github.com/annolint/annolint/internal/versions"
)

// views holds a project at each of its tables of versions.
type views = memo.Map[*versions.Table, *Project]

// Oldest returns the project at the oldest versions that the file at an absolute path must run on.
// It is the project itself when nothing differs, as in most applications.
func (p *Project) Oldest(path string) *Project { return p.at(p.table.Versions.Oldest(path)) }

// Around returns the project with the file's own constraints and PHP, and its packages as they are installed.
func (p *Project) Around(path string) *Project { return p.at(p.table.Versions.Around(path)) }

// WithPHP returns the project with the version that --php gives, which may be unknown.
func (p *Project) WithPHP(version semver.Version) *Project {
	return p.at(p.table.Versions.WithPHP(version, true))
}

// at keeps the scanner, so that a docblock reads the same through every view.
func (p *Project) at(table *versions.Table) *Project {
	if table == p.table.Versions {
		return p
	}
	return p.views.Get(table, func() *Project {
		view := *p
		view.table = p.table.At(table)
		return &view
	})
}
