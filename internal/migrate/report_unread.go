package migrate

import (
	"errors"

	"github.com/annolint/annolint/internal/discover"
	"github.com/annolint/annolint/internal/migrate/plan"
	"github.com/annolint/annolint/internal/migrate/refusal"
	"github.com/annolint/annolint/internal/sources"
)

// whyUnread explains that a group waits for a place that cannot be read, or for code that is behind a link
// or has another configuration. It returns nil for any other holder.
func (r *fileReport) whyUnread(g, holder *plan.Group) *refusal.Reason {
	if holder == nil || r.job.Covers(holder.Decl.File) {
		return nil
	}
	const lead = "one setting picks the spelling for all of %s, and "
	at := g.Source[0].NameSpan
	path := holder.Decl.File.Path
	for _, gap := range r.job.Unread.Gaps {
		if gap.Path != path {
			continue
		}
		help := "make it readable, or pass --partial"
		if errors.Is(gap.Cause, discover.ErrTooMany) {
			help = "point the link at a smaller directory, or pass --partial"
		}
		const format = lead + "%s, which may hold more of it, cannot be read: %v"
		return refusal.At(at, format, g.Library.Title, r.job.Display(path), gap.Cause).Advise(help)
	}
	if sources.InRun(r.job.Project.Sources, path) {
		const format = lead + "%s belongs to another project or annolint.toml"
		return refusal.At(at, format, g.Library.Title, r.placeOf(holder)).
			Advise("pass --config FILE to convert both with one configuration, or pass --partial")
	}
	link := r.job.Unread.LinkTo(path)
	if link == nil {
		return nil
	}
	const format = lead + "%s is behind the link %s, which annolint does not follow"
	return refusal.At(at, format, g.Library.Title, r.placeOf(holder), r.job.Display(link.Path)).
		Advise("add " + r.job.Display(link.PathToGive()) + " to the paths, or pass --partial")
}
