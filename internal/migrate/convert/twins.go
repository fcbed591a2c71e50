package convert

import (
	"fmt"

	"github.com/annolint/annolint/internal/migrate/refusal"
	"github.com/annolint/annolint/internal/profiles"
)

// checkTwins looks at each source that goes because the new spelling already has its equal.
// That changes nothing, unless the library applies both.
func (c *Converter) checkTwins(reading *Reading, source []*node) *refusal.Reason {
	if len(reading.existing) == 0 {
		return nil
	}
	table := c.After.Symbols()
	existing := map[string]bool{}
	for _, n := range reading.existing {
		existing[n.meaning(table)] = true
	}
	for _, n := range source {
		appliesBoth := n.signature.Profile != nil && n.signature.Both() == profiles.BothApply
		if !appliesBoth || !existing[n.meaning(table)] {
			continue
		}
		key := n.rules().Identity
		switch {
		case key == "":
			const format = "%s is removed, as it is already there as an %s; it applied twice and now applies once"
			notice := refusal.Notice{Rule: refusal.Twin, At: n.origin.NameSpan, Message: fmt.Sprintf(format, n.origin, c.To)}
			reading.Notices = append(reading.Notices, notice)
		case n.get(key) == nil:
			return refusal.Of(n.origin, " is already there as an %s, and each of the two gets its own %s", c.To, key).
				Advise(fmt.Sprintf("remove this one, once nothing refers to its generated %s", key))
		}
	}
	return nil
}
