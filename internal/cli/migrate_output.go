package cli

import (
	"fmt"
	"strings"

	"github.com/annolint/annolint/internal/migrate"
	"github.com/annolint/annolint/internal/report"
	"github.com/annolint/annolint/internal/workspace"
	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/php"
)

type jsonLibrary struct {
	Name      string `json:"name"`
	Converted int    `json:"converted"`
	Left      int    `json:"left"`
}

type jsonStep struct {
	Library string `json:"library"`
	Advice  string `json:"advice"`
	Path    string `json:"path,omitempty"`
	Line    int    `json:"line,omitempty"`
}

type jsonMigration struct {
	Version     int              `json:"version"`
	Diagnostics []report.Finding `json:"diagnostics"`
	Converted   int              `json:"converted"`
	Left        int              `json:"left"`
	Files       []string         `json:"files"`
	Libraries   []jsonLibrary    `json:"libraries"`
	Assumed     []string         `json:"assumed"`
	Steps       []jsonStep       `json:"steps"`
}

func (a *app) printMigrationJSON(w *workspace.Workspace, result migrate.Result) error {
	// The lists start empty, because nil would be printed as null.
	document := jsonMigration{
		Version:     1,
		Diagnostics: a.reportFor(w, a.stdout, result.Diagnostics).Findings(),
		Files:       []string{},
		Libraries:   []jsonLibrary{},
		Assumed:     append([]string{}, result.Assumptions...),
		Steps:       []jsonStep{},
	}
	document.Converted, document.Left = result.Totals()
	for _, change := range result.Changes {
		document.Files = append(document.Files, w.Display(change.Path))
	}
	for _, tally := range result.Libraries {
		document.Libraries = append(document.Libraries, jsonLibrary{tally.Name, tally.Converted, tally.Left})
	}
	for _, step := range result.Steps {
		if step.Path != "" {
			step.Path = w.Display(step.Path)
		}
		document.Steps = append(document.Steps, jsonStep(step))
	}
	return report.JSON(a.stdout, document)
}

// printMigrationFindings names the blockers first, then what waits for them, then the warnings.
func (a *app) printMigrationFindings(w *workspace.Workspace, diagnostics []*lint.Diagnostic) {
	var blockers, waiting, warnings strings.Builder
	printer := a.reportFor(w, a.stderr, nil)
	for _, d := range diagnostics {
		switch {
		case d.Rule == migrate.HeldBack:
			waiting.WriteString(printer.Text(d, false))
		case isError(d):
			blockers.WriteString(printer.Text(d, true))
		default:
			warnings.WriteString(printer.Text(d, true))
		}
	}
	fmt.Fprint(a.stderr, blockers.String(), waiting.String(), warnings.String())
}

func (a *app) summarizeMigration(w *workspace.Workspace, result migrate.Result, to php.Spelling, written bool) {
	converted, left := result.Totals()
	if w.FileCount() == 0 {
		return
	}
	if converted+left+len(result.Changes) == 0 {
		a.say("No %ss to convert in %s.", to.Other(), count(w.FileCount(), "file"))
		return
	}
	if len(result.Diagnostics) > 0 {
		a.say("")
	}
	width := 0
	for _, tally := range result.Libraries {
		width = max(width, len(tally.Title))
	}
	a.say("%-*s  converted   left", width, "")
	for _, tally := range result.Libraries {
		a.say("%-*s  %9d %6d", width, tally.Title, tally.Converted, tally.Left)
	}
	a.say("")
	done := count(converted, to.Other().String()) + " in " + count(len(result.Changes), "file")
	if written || len(result.Changes) == 0 {
		a.say("Converted %s; %d left.", done, left)
	} else {
		a.say("Would convert %s; %d left. Pass --write to apply.", done, left)
	}
	if len(result.Assumptions) > 0 {
		assumed := strings.Join(result.Assumptions, ", ")
		a.say(`Assumed %s. Set "php" and [versions] in annolint.toml if that is wrong.`, assumed)
	}
	if len(result.Steps) > 0 {
		a.say("")
		a.say("Beside the code:")
	}
	for _, step := range result.Steps {
		if step.Path != "" {
			a.say("  %s:%d: %s: %s", w.Display(step.Path), step.Line, step.Library, step.Advice)
		} else {
			a.say("  %s: %s", step.Library, step.Advice)
		}
	}
}
