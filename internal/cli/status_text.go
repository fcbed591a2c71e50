package cli

import (
	"fmt"
	"strings"

	"github.com/annolint/annolint/internal/readers"
	"github.com/annolint/annolint/internal/report"
	"github.com/annolint/annolint/internal/status"
)

// These limits keep the page to one screen. The JSON has everything.
const (
	shownBlockers = 5
	shownNames    = 4
)

// statusPage prints one project's status for people.
type statusPage struct {
	*status.Status
	display func(string) string
	out     strings.Builder
}

func (p *statusPage) line(format string, args ...any) {
	p.out.WriteString(report.Printable(fmt.Sprintf(format, args...)) + "\n")
}

func (p *statusPage) heading(text string) { p.out.WriteString("\n" + text + "\n") }

func (p *statusPage) text(namesProject bool) string {
	if namesProject {
		p.line("Project %s", p.display(p.Root))
	}
	p.table()
	p.blockers()
	p.upgrades()
	p.doctrine()
	p.next()
	return p.out.String()
}

func (p *statusPage) table() {
	if len(p.Libraries) == 0 {
		p.line("There are no annotations and no attributes.")
		return
	}
	// Libraries that have only attributes are done, and share a row.
	var rows []status.Library
	done := status.Library{Title: "Other libraries"}
	for _, library := range p.Libraries {
		if library.Annotations > 0 || len(p.Libraries) <= 8 && !strings.Contains(library.Name, `\`) {
			rows = append(rows, library)
		} else {
			done.Attributes += library.Attributes
		}
	}
	if done.Attributes > 0 && len(rows) > 0 {
		rows = append(rows, done)
	}
	total := p.Totals()
	total.Title = "All"
	rows = append(rows, total)
	width := 0
	for _, row := range rows {
		width = max(width, len(row.Title))
	}
	p.line("%-*s  annotations  would convert  attributes", width, "")
	for _, row := range rows {
		p.line("%-*s  %11d  %13d  %10d", width, row.Title, row.Annotations, row.Convertible, row.Attributes)
	}
}

func (p *statusPage) blockers() {
	if len(p.Blockers) == 0 {
		return
	}
	p.heading("What blocks the rest, with the number of places:")
	for _, reason := range p.Blockers[:min(len(p.Blockers), shownBlockers)] {
		first := reason[0]
		p.line("%6d  %s (%s:%d)", len(reason), first.Message, p.display(first.File.Path), first.File.Line(first.Span.Start))
	}
	if more := len(p.Blockers) - shownBlockers; more > 0 {
		p.line("        and %s. annolint migrate gives each, and what to do.", count(more, "more reason"))
	}
}

func (p *statusPage) upgrades() {
	if len(p.Upgrades)+len(p.Waiting) == 0 {
		return
	}
	p.heading("Upgrades:")
	for _, upgrade := range p.Upgrades {
		p.line("  %s, for %s", describeUpgrade(upgrade), count(upgrade.Annotations, "annotation"))
	}
	for _, waiting := range p.Waiting {
		p.line("  %s, for %s that can wait until then", describeUpgrade(waiting.Upgrade), count(waiting.Annotations, "tag"))
	}
}

func describeUpgrade(upgrade status.Upgrade) string {
	if !upgrade.Has.Known() {
		return fmt.Sprintf("%s %s", upgrade.Package, upgrade.Needs)
	}
	return fmt.Sprintf("%s from %s to %s", upgrade.Package, upgrade.Has, upgrade.Needs)
}

func (p *statusPage) doctrine() {
	d := p.Doctrine
	switch {
	case !d.IsThere:
		return
	case d.CanGo():
		p.heading("doctrine/annotations can go: nothing needs it any more.")
		return
	}
	p.heading("doctrine/annotations is still needed by:")
	if d.Annotations > 0 {
		p.line("  %s", count(d.Annotations, "annotation"))
	}
	if !d.IsWholeProject {
		p.line("  files outside this run, which have annotations or cannot be read")
	}
	var callers []string
	for _, call := range d.Calls {
		line := call.File.Line(call.Span.Start)
		callers = append(callers, fmt.Sprintf("%s (%s:%d)", call.Package, p.display(call.File.Path), line))
	}
	p.list("packages that require it", d.Packages)
	p.list("packages that call it", callers)
	p.list("your code", p.places(d.Code))
	p.list("your settings", p.places(d.Settings))
}

func (p *statusPage) places(places []readers.Place) (texts []string) {
	for _, at := range places {
		texts = append(texts, fmt.Sprintf("%s:%d", p.display(at.Path), at.Line))
	}
	return texts
}

func (p *statusPage) list(label string, names []string) {
	// Once the annotations are gone, these are all that is left to do, and there is room for them.
	limit := shownNames
	if p.Doctrine.Annotations == 0 {
		limit = 4 * shownNames
	}
	if len(names) > limit {
		names = append(names[:limit:limit], fmt.Sprintf("and %d more", len(names)-limit))
	}
	if len(names) > 0 {
		p.line("  %s: %s", label, strings.Join(names, ", "))
	}
}

func (p *statusPage) next() {
	commands := p.Commands()
	if len(commands) == 0 {
		return
	}
	p.heading("Next:")
	for _, command := range commands {
		p.line("  %s", command)
	}
}
