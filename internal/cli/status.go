package cli

import (
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/annolint/annolint/internal/readers"
	"github.com/annolint/annolint/internal/report"
	"github.com/annolint/annolint/internal/status"
	"github.com/annolint/annolint/internal/workspace"
)

func (a *app) statusCommand() *cli.Command {
	return &cli.Command{
		Name:      "status",
		Usage:     "show where the project stands on its way to attributes, and what to do next",
		ArgsUsage: "[PATH...]",
		Action:    a.status,
		Flags:     []cli.Flag{choice("format", "how to print the status", "text", "json")},
	}
}

func (a *app) status(c *cli.Context) error {
	w, err := a.configure(c)
	if err != nil {
		return err
	}
	if err := a.open(w, c.Args().Slice()); err != nil {
		return err
	}
	plugins, err := a.conversionsOf(w)
	if err != nil {
		return err
	}
	document := jsonStatus{Version: 1, Projects: []jsonProject{}}
	var texts []string
	for _, scope := range w.Projects {
		s := status.Of(scope, plugins[scope.Config], w.Display)
		a.trouble(s.Errors...)
		document.Projects = append(document.Projects, a.statusAsJSON(w, s))
		page := statusPage{Status: s, display: w.Display}
		if len(w.Projects) == 1 || len(s.Libraries)+len(s.Waiting) > 0 {
			texts = append(texts, page.text(len(w.Projects) > 1))
		}
	}
	if c.String("format") == "json" {
		return report.JSON(a.stdout, document)
	}
	if len(texts) == 0 && len(w.Projects) > 0 {
		texts = []string{"There are no annotations and no attributes.\n"}
	}
	return a.print(strings.Join(texts, "\n"))
}

type jsonStatus struct {
	Version  int           `json:"version"`
	Projects []jsonProject `json:"projects"`
}

type jsonProject struct {
	Root        string           `json:"root"`
	Annotations int              `json:"annotations"`
	Attributes  int              `json:"attributes"`
	Convertible int              `json:"convertible"`
	Libraries   []jsonCounts     `json:"libraries"`
	Blockers    []jsonBlocker    `json:"blockers"`
	Upgrades    []jsonUpgrade    `json:"upgrades"`
	Waiting     []jsonUpgrade    `json:"waiting"`
	Doctrine    jsonDoctrineNeed `json:"doctrineAnnotations"`
	Next        []string         `json:"next"`
}

type jsonCounts struct {
	Name        string `json:"name"`
	Annotations int    `json:"annotations"`
	Attributes  int    `json:"attributes"`
	Convertible int    `json:"convertible"`
}

type jsonBlocker struct {
	report.Finding
	Count int `json:"count"`
}

type jsonUpgrade struct {
	Package     string `json:"package"`
	Has         string `json:"has,omitempty"`
	Needs       string `json:"needs"`
	Annotations int    `json:"annotations"`
}

type jsonDoctrineNeed struct {
	Installed   bool        `json:"installed"`
	Removable   bool        `json:"removable"`
	Annotations int         `json:"annotations"`
	Packages    []string    `json:"packages"`
	Code        []jsonPlace `json:"code"`
	Settings    []jsonPlace `json:"settings"`
	Calls       []jsonPlace `json:"calls"`
}

type jsonPlace struct {
	Package string `json:"package,omitempty"`
	Path    string `json:"path"`
	Line    int    `json:"line"`
}

// statusAsJSON starts each list empty, because nil would be printed as null.
func (a *app) statusAsJSON(w *workspace.Workspace, s *status.Status) jsonProject {
	total := s.Totals()
	project := jsonProject{
		Root:        w.Display(s.Root),
		Annotations: total.Annotations,
		Attributes:  total.Attributes,
		Convertible: total.Convertible,
		Libraries:   []jsonCounts{},
		Blockers:    []jsonBlocker{},
		Upgrades:    []jsonUpgrade{},
		Waiting:     []jsonUpgrade{},
		Doctrine:    doctrineAsJSON(w, s.Doctrine),
		Next:        append([]string{}, s.Commands()...),
	}
	for _, library := range s.Libraries {
		counts := jsonCounts{library.Name, library.Annotations, library.Attributes, library.Convertible}
		project.Libraries = append(project.Libraries, counts)
	}
	for _, reason := range s.Blockers {
		first := a.reportFor(w, a.stdout, reason[:1]).Findings()[0]
		project.Blockers = append(project.Blockers, jsonBlocker{first, len(reason)})
	}
	for _, upgrade := range s.Upgrades {
		project.Upgrades = append(project.Upgrades, upgradeAsJSON(upgrade))
	}
	for _, waiting := range s.Waiting {
		project.Waiting = append(project.Waiting, upgradeAsJSON(waiting.Upgrade))
	}
	return project
}

func upgradeAsJSON(upgrade status.Upgrade) jsonUpgrade {
	entry := jsonUpgrade{Package: upgrade.Package, Needs: upgrade.Needs.String(), Annotations: upgrade.Annotations}
	if upgrade.Has.Known() {
		entry.Has = upgrade.Has.String()
	}
	return entry
}

func doctrineAsJSON(w *workspace.Workspace, d status.Doctrine) jsonDoctrineNeed {
	asJSON := func(places []readers.Place) []jsonPlace {
		entries := []jsonPlace{}
		for _, at := range places {
			entries = append(entries, jsonPlace{Path: w.Display(at.Path), Line: at.Line})
		}
		return entries
	}
	need := jsonDoctrineNeed{
		Installed:   d.IsThere,
		Removable:   d.IsThere && d.CanGo(),
		Annotations: d.Annotations,
		Packages:    append([]string{}, d.Packages...),
		Code:        asJSON(d.Code),
		Settings:    asJSON(d.Settings),
		Calls:       []jsonPlace{},
	}
	for _, call := range d.Calls {
		need.Calls = append(need.Calls, jsonPlace{call.Package, w.Display(call.File.Path), call.File.Line(call.Span.Start)})
	}
	return need
}
