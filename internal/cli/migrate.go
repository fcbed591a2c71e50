package cli

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/annolint/annolint/internal/report"
	"github.com/annolint/annolint/internal/suggest"
	"github.com/annolint/annolint/internal/workspace"
	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/rewrite"
	"github.com/annolint/annolint/schema"
)

func (a *app) migrateCommand() *cli.Command {
	return &cli.Command{
		Name:      "migrate",
		Usage:     "convert annotations to attributes or back, and print the diff",
		ArgsUsage: "[PATH...]",
		Action:    a.migrate,
		Flags: []cli.Flag{
			choice("to", "the spelling to convert to", "attributes", "annotations"),
			toggle("write", "change the files instead of printing a diff"),
			toggle("check", "exit with 1 if a file would change"),
			&cli.StringSliceFlag{Name: "only", Usage: "convert only these `LIBRARIES`"},
			toggle("partial", "convert what can be, even where one setting picks the spelling for a whole library"),
			toggle("keep", "add the new spelling and keep the old, where the library tolerates both"),
			toggle("own-classes", "also convert the project's own annotation or attribute classes"),
			&cli.StringFlag{Name: "php", Usage: "the oldest PHP `VERSION` that must run the result", DefaultText: "from composer.json"},
			choice("format", "json prints the findings in place of the diff", "text", "json"),
		},
	}
}

func (a *app) migrate(c *cli.Context) error {
	if c.Bool("write") && c.Bool("check") {
		return errors.New("--write does not go with --check")
	}
	w, err := a.configure(c)
	if err != nil {
		return err
	}
	options, err := migrationOptions(c, w)
	if err == nil {
		err = a.open(w, c.Args().Slice())
	}
	if err != nil {
		return err
	}
	var result rewrite.Result
	stop := a.showProgress(w)
	for _, project := range w.Projects {
		result.Add(rewrite.Migrate(project, options))
	}
	stop()
	// A file that could not be read may be part of a unit, so nothing is written without it.
	if a.trouble(result.Errors...); c.Bool("write") && a.exit == exitTrouble && !options.Partial {
		return errors.New("no file was written; pass --partial to convert the others anyway")
	}
	if c.Bool("write") && !a.write(w, result.Changes) {
		return nil
	}
	if c.Bool("check") && len(result.Changes) > 0 || slices.ContainsFunc(result.Diagnostics, func(d *lint.Diagnostic) bool { return d.Severity == lint.Error }) {
		a.exit = max(a.exit, exitFindings)
	}
	if c.String("format") == "json" {
		return a.printMigrationJSON(w, result)
	} else if !c.Bool("write") {
		err = a.printDiff(w, result.Changes)
	}
	a.printMigrationFindings(w, result.Diagnostics)
	a.summarizeMigration(w, result, options.To, c.Bool("write"))
	return err
}

func migrationOptions(c *cli.Context, w *workspace.Workspace) (rewrite.Options, error) {
	options := rewrite.Options{To: php.Attribute, Only: c.StringSlice("only"), Partial: c.Bool("partial"), Keep: c.Bool("keep"),
		OwnClasses: c.Bool("own-classes"), Display: w.Display}
	if c.String("to") == "annotations" {
		options.To = php.Docblock
	}
	if c.IsSet("php") {
		if err := options.PHP.UnmarshalText([]byte(c.String("php"))); err != nil || options.PHP[0] < 5 || options.PHP[0] > 20 {
			return options, fmt.Errorf("--php cannot be %q; it takes a version such as 8.2", c.String("php"))
		}
	}
	for _, name := range options.Only {
		if optIn := schema.OptInProfile(name); optIn != nil && !slices.Contains(w.Profiles, optIn) {
			w.Profiles = append(w.Profiles, optIn)
		}
		profiles := slices.Concat(w.Profiles.All(), schema.BuiltinProfiles())
		if name == rewrite.ProjectLibrary || name == rewrite.DraftLibrary || strings.Contains(name, `\`) || slices.ContainsFunc(profiles, func(p *schema.Profile) bool { return p.AnswersTo(name) }) {
			continue
		}
		names := []string{rewrite.ProjectLibrary}
		for _, profile := range profiles {
			names = append(append(names, profile.Name), profile.Aliases...)
		}
		return options, fmt.Errorf("unknown library %q; %s", name, suggest.Question(suggest.Nearest(name, names)))
	}
	return options, nil
}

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

func (a *app) printMigrationJSON(w *workspace.Workspace, result rewrite.Result) error {
	document := jsonMigration{Version: 1, Diagnostics: a.reportFor(w, a.stdout, result.Diagnostics).Findings(),
		Files: []string{}, Libraries: []jsonLibrary{}, Assumed: append([]string{}, result.Assumptions...), Steps: []jsonStep{}}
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
	var sections [3]strings.Builder
	printer := a.reportFor(w, a.stderr, nil)
	for _, d := range diagnostics {
		switch {
		case d.Rule == rewrite.HeldBack:
			sections[1].WriteString(printer.Text(d, false))
		case d.Severity == lint.Error:
			sections[0].WriteString(printer.Text(d, true))
		default:
			sections[2].WriteString(printer.Text(d, true))
		}
	}
	fmt.Fprint(a.stderr, sections[0].String(), sections[1].String(), sections[2].String())
}

func (a *app) summarizeMigration(w *workspace.Workspace, result rewrite.Result, to php.Spelling, written bool) {
	converted, left := result.Totals()
	if w.FileCount() == 0 {
		return
	} else if converted+left+len(result.Changes) == 0 {
		a.say("No %ss to convert in %s.", to.Other(), count(w.FileCount(), "file"))
		return
	} else if len(result.Diagnostics) > 0 {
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
	if written || len(result.Changes) == 0 {
		a.say("Converted %s in %s; %d left.", count(converted, to.Other().String()), count(len(result.Changes), "file"), left)
	} else {
		a.say("Would convert %s in %s; %d left. Pass --write to apply.", count(converted, to.Other().String()), count(len(result.Changes), "file"), left)
	}
	if len(result.Assumptions) > 0 {
		a.say("Assumed %s. Set \"php\" and [versions] in annolint.toml if that is wrong.", strings.Join(result.Assumptions, ", "))
	}
	for i, step := range result.Steps {
		if i == 0 {
			a.say("")
			a.say("Beside the code:")
		}
		if step.Path != "" {
			a.say("  %s:%d: %s: %s", w.Display(step.Path), step.Line, step.Library, step.Advice)
		} else {
			a.say("  %s: %s", step.Library, step.Advice)
		}
	}
}
