package plan

import (
	"path/filepath"

	"github.com/annolint/annolint/internal/discover"
	"github.com/annolint/annolint/internal/migrate/convert"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/php"
)

// strandUnread holds back each library whose spelling one setting picks, if code that the walk did not
// read lies in or near its directories. That is a mapping behind a link, or a place that cannot be read.
func (p *planner) strandUnread(groups []*Group, stranded map[*profiles.Profile]*Group) {
	unread := p.job.Unread
	if len(unread.Links)+len(unread.Gaps) == 0 {
		return
	}
	var linked []*Group
	for _, g := range groups {
		if g.Fresh != nil && !p.job.Covers(g.Decl.File) && unread.LinkTo(g.Decl.File.Path) != nil {
			linked = append(linked, g)
		}
	}
	for _, g := range groups {
		if g.Asked && g.Library.Both() == profiles.BothBySetting && stranded[g.Profile] == nil {
			stranded[g.Profile] = p.unreadNear(g, linked)
		}
	}
}

// unreadNear returns a linked group of the same library, or a stand-in for a gap, or nil.
func (p *planner) unreadNear(g *Group, linked []*Group) *Group {
	dir := filepath.Dir(g.Decl.File.Path)
	for _, other := range linked {
		link := p.job.Unread.LinkTo(other.Decl.File.Path)
		if other.Profile == g.Profile && isNear(link.Path, dir) {
			return other
		}
	}
	for _, gap := range p.job.Unread.Gaps {
		place := gap.Path
		if link := p.job.Unread.LinkTo(place); link != nil {
			place = link.Path
		}
		// A directory at the project's top, such as data/, is beside everything, and so near nothing.
		isAtTop := gap.IsDir && filepath.Dir(place) == p.job.Project.Composer.Root
		isInside := discover.Within(place, dir) || discover.Within(dir, place)
		if isInside || !isAtTop && isNear(place, dir) {
			decl := &php.Decl{File: &php.File{Path: gap.Path}, Kind: php.Function}
			input := convert.Input{Decl: decl, Profile: g.Profile}
			return &Group{Input: input, Library: g.Library, Fresh: &php.Annotation{Decl: decl}}
		}
	}
	return nil
}

// isNear reports whether a place lies in the directory, or in one above it. One driver may then read both.
func isNear(place, dir string) bool {
	return discover.Within(place, dir) || discover.Within(dir, filepath.Dir(place))
}
