package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/annolint/annolint/internal/migrate"
	"github.com/annolint/annolint/internal/migrate/job"
	"github.com/annolint/annolint/internal/report"
	"github.com/annolint/annolint/internal/status"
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
	Version     int                  `json:"version"`
	Diagnostics []report.Finding     `json:"diagnostics"`
	Converted   int                  `json:"converted"`
	Left        int                  `json:"left"`
	Files       []string             `json:"files"`
	Libraries   []jsonLibrary        `json:"libraries"`
	Assumed     []string             `json:"assumed"`
	Steps       []jsonStep           `json:"steps"`
	Settings    []jsonStep           `json:"settings"`
	Written     []report.ChangedFile `json:"written,omitempty"`
}

// reportMigration prints the diff or names the written files, and then says what is left.
func (a *app) reportMigration(
	c *cli.Context, w *workspace.Workspace, result migrate.Result, options job.Options,
) (err error) {
	failsCheck := c.Bool("check") && len(result.Changes) > 0
	if failsCheck || slices.ContainsFunc(result.Diagnostics, isError) {
		a.raiseExit(exitFindings)
	}
	var written []report.ChangedFile
	if c.Bool("write") {
		written = changedFiles(w, result.Result)
	}
	if c.String("format") == "json" {
		return a.printMigrationJSON(w, result, written)
	}
	if !c.Bool("write") {
		err = a.printDiff(w, result.Changes)
	}
	if len(written) > 0 {
		a.sayChanged("Wrote", written)
		a.say("")
	}
	a.printMigrationFindings(w, result.Diagnostics, c.Bool("verbose"))
	if !c.Bool("verbose") && !options.NoSettings {
		result.Steps = slices.DeleteFunc(result.Steps, func(step migrate.Step) bool { return step.IsReminder })
	}
	a.summarizeMigration(w, result, options.To, c.Bool("write"))
	return err
}

func (a *app) printMigrationJSON(w *workspace.Workspace, result migrate.Result, written []report.ChangedFile) error {
	// The lists start empty, because nil would be printed as null.
	document := jsonMigration{
		Version:     1,
		Diagnostics: a.reportFor(w, a.stdout, result.Diagnostics).Findings(),
		Files:       []string{},
		Libraries:   []jsonLibrary{},
		Assumed:     append([]string{}, result.Assumptions...),
		Steps:       stepsAsJSON(w, result.Steps),
		Settings:    stepsAsJSON(w, result.Settings),
		Written:     written,
	}
	document.Converted, document.Left = result.Totals()
	for _, change := range result.Changes {
		document.Files = append(document.Files, w.Display(change.Path))
	}
	for _, tally := range result.Libraries {
		document.Libraries = append(document.Libraries, jsonLibrary{tally.Name, tally.Converted, tally.Left})
	}
	return report.JSON(a.stdout, document)
}

func stepsAsJSON(w *workspace.Workspace, steps []migrate.Step) []jsonStep {
	entries := []jsonStep{}
	for _, step := range steps {
		entry := jsonStep{Library: step.Library, Advice: step.Advice, Line: step.Line}
		if step.Path != "" {
			entry.Path = w.Display(step.Path)
		}
		entries = append(entries, entry)
	}
	return entries
}

// shownFiles is how many further files are named for one reason.
const shownFiles = 5

// printMigrationFindings says each reason once, with its first places. With verbose it prints each place in full.
func (a *app) printMigrationFindings(w *workspace.Workspace, diagnostics []*lint.Diagnostic, verbose bool) {
	var text strings.Builder
	printer := a.reportFor(w, a.stderr, nil)
	for _, reason := range migrate.ByReason(diagnostics) {
		withSource := reason[0].Rule != migrate.HeldBack
		text.WriteString(printer.Text(reason[0], withSource))
		if !verbose && len(reason) > 1 {
			text.WriteString(printer.Note(describePlaces(w, reason)))
			continue
		}
		for _, d := range reason[1:] {
			text.WriteString(printer.Text(d, withSource))
		}
	}
	fmt.Fprint(a.stderr, text.String())
}

// describePlaces names the first place in each of the next files, or else the next places in the one file.
func describePlaces(w *workspace.Workspace, reason migrate.Reason) string {
	next := slices.CompactFunc(slices.Clone(reason), func(a, b *lint.Diagnostic) bool { return a.File == b.File })[1:]
	if len(reason) <= shownFiles+1 || len(next) == 0 {
		next = reason[1:]
	}
	var places []string
	for _, d := range next[:min(len(next), shownFiles)] {
		places = append(places, fmt.Sprintf("%s:%d", w.Display(d.File.Path), d.File.Line(d.Span.Start)))
	}
	text := fmt.Sprintf("%d places in all, also %s", len(reason), strings.Join(places, ", "))
	if more := len(reason) - 1 - len(places); more > 0 {
		text += fmt.Sprintf(" and %d more; --verbose lists them", more)
	}
	return text
}

func (a *app) summarizeMigration(w *workspace.Workspace, result migrate.Result, to php.Spelling, written bool) {
	converted, left := result.Totals()
	if w.FileCount() == 0 {
		return
	}
	if converted+left+len(result.Changes) == 0 {
		a.say("No %ss to convert in %s.", to.Other(), count(w.FileCount(), "file"))
		if to == php.Attribute {
			a.mentionWaitingTags(w)
		}
		return
	}
	if len(result.Diagnostics) > 0 {
		a.say("")
	}
	if written {
		a.saySteps(w, "Changed in the settings:", result.Settings)
	} else {
		a.saySteps(w, "Would change in the settings:", result.Settings)
	}
	a.saySteps(w, "Beside the code:", result.Steps)
	a.sayTallies(result.Libraries)
	if len(result.Assumptions) > 0 {
		assumed := strings.Join(result.Assumptions, ", ")
		a.say(`Assumed %s. Set "php" and [versions] in annolint.toml if that is wrong.`, assumed)
	}
	done := count(converted, to.Other().String()) + " in " + count(len(result.Changes), "file")
	switch {
	case len(result.Changes) == 0 && to == php.Attribute:
		a.say("Nothing converts yet; %d left. Run annolint status for a plan.", left)
	case len(result.Changes) == 0:
		a.say("Nothing converts; %d left.", left)
	case written:
		a.say("Converted %s; %d left.", done, left)
	default:
		a.say("Would convert %s; %d left. Pass --write to apply.", done, left)
	}
}

func (a *app) mentionWaitingTags(w *workspace.Workspace) {
	if a.quiet {
		return
	}
	for _, scope := range w.Projects {
		for _, waiting := range status.WaitingTags(scope) {
			tags := count(waiting.Annotations, waiting.Title+" tag")
			a.say("%s can convert once the project requires %s %s.", tags, waiting.Package, waiting.Needs)
		}
	}
}

func (a *app) saySteps(w *workspace.Workspace, heading string, steps []migrate.Step) {
	if len(steps) == 0 {
		return
	}
	a.say("%s", heading)
	for _, step := range steps {
		if step.Path != "" {
			a.say("  %s:%d: %s: %s", w.Display(step.Path), step.Line, step.Library, step.Advice)
		} else {
			a.say("  %s: %s", step.Library, step.Advice)
		}
	}
	a.say("")
}

func (a *app) sayTallies(tallies []migrate.Tally) {
	width := 0
	for _, tally := range tallies {
		width = max(width, len(tally.Title))
	}
	a.say("%-*s  converted   left", width, "")
	for _, tally := range tallies {
		a.say("%-*s  %9d %6d", width, tally.Title, tally.Converted, tally.Left)
	}
	a.say("")
}
