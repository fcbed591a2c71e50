package plan

import (
	"slices"

	"github.com/annolint/annolint/internal/migrate/refusal"
	"github.com/annolint/annolint/internal/suppress"
)

// keepIgnored refuses the groups on a declaration that a comment asks to keep. Only the word "migrate" does:
// "all" was written for lint.
func keepIgnored(groups []*Group) {
	if len(groups) == 0 {
		return
	}
	comments := suppress.Find(groups[0].Decl.File)
	for _, g := range groups {
		covers := func(comment *suppress.Comment) bool {
			return comment.Rule == suppress.Migrate && comment.Covers.Contains(g.Source[0].Span.Start)
		}
		if len(g.Source) > 0 && slices.ContainsFunc(comments, covers) {
			g.refusal = refusal.Of(g.Source[0], " is kept by an annolint:ignore comment")
			g.IsKept = true
		}
	}
}
