package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/annolint/annolint/internal/discover"
	"github.com/annolint/annolint/internal/report"
	"github.com/annolint/annolint/internal/safewrite"
	"github.com/annolint/annolint/internal/workspace"
	"github.com/annolint/annolint/lint"
)

const defaultBaseline = "annolint-baseline.json"

func (a *app) lintCommand() *cli.Command {
	return &cli.Command{
		Name:      "lint",
		Usage:     "find what Doctrine or PHP would throw for, or silently ignore",
		ArgsUsage: "[PATH...]",
		Action:    a.lint,
		Flags: []cli.Flag{
			toggle("fix", "apply the fixes that keep the meaning or repair what throws"),
			toggle("unsafe-fixes", "with --fix or --diff, also those that change behaviour"),
			toggle("diff", "print the fixes as a diff, and write nothing"),
			&cli.StringSliceFlag{Name: "select", Usage: "run only these `RULES`"},
			&cli.StringSliceFlag{Name: "ignore", Usage: "do not run these `RULES`"},
			choice("fail-on", "the least severity that gives exit code 1", "error", "warning"),
			choice("format", "how to print findings", report.Formats...),
			&cli.StringFlag{Name: "baseline", Usage: "pass over the findings recorded in `FILE`", TakesFile: true},
			toggle("write-baseline", "record the findings in the baseline ("+defaultBaseline+" unless one is named)"),
			&cli.StringFlag{Name: "stdin-filename", Usage: "check standard input as the file `NAME`; --fix prints the result", TakesFile: true},
		},
	}
}

// lintRun is one run of the lint command.
type lintRun struct {
	*app
	flags     *cli.Context
	workspace *workspace.Workspace
	selection *lint.Selection
	// input is the text of standard input, with --stdin-filename.
	input        string
	baseline     *lint.Baseline
	baselinePath string
}

func (a *app) lint(c *cli.Context) (err error) {
	switch {
	case c.IsSet("stdin-filename") && c.NArg() > 0:
		return errors.New("--stdin-filename takes no paths beside it")
	case c.Bool("write-baseline") && (c.Bool("fix") || c.Bool("diff")):
		return errors.New("--write-baseline does not go with --fix or --diff")
	}
	run := &lintRun{app: a, flags: c}
	if run.workspace, err = a.configure(c); err != nil {
		return err
	}
	if err := a.loadPlugins(run.workspace.Config); err != nil {
		return err
	}
	if run.selection, err = lint.Select(a.rules, run.workspace.Config, c.StringSlice("select"), c.StringSlice("ignore")); err != nil {
		return err
	}
	if err := errors.Join(run.loadBaseline(), run.openInput()); err != nil {
		return err
	}
	result, err := run.check()
	if err != nil {
		return err
	}
	if a.trouble(result.Errors...); c.Bool("write-baseline") {
		return run.writeBaseline(result.Diagnostics)
	}
	return run.finish(result)
}

func (r *lintRun) openInput() error {
	if !r.flags.IsSet("stdin-filename") {
		return r.open(r.workspace, r.flags.Args().Slice())
	}
	input, err := io.ReadAll(r.stdin)
	if err != nil {
		return fmt.Errorf("standard input: %w", err)
	}
	r.input = string(input)
	if err := r.workspace.OpenText(r.flags.String("stdin-filename"), r.input); err != nil {
		return err
	}
	r.noteEmptyRun(r.workspace)
	return nil
}

func (r *lintRun) loadBaseline() (err error) {
	settings := r.workspace.Config
	named := r.flags.String("baseline") != "" || settings.Lint.Baseline != ""
	if r.baselinePath = settings.Abs(cmp.Or(settings.Lint.Baseline, defaultBaseline)); r.flags.String("baseline") != "" {
		r.baselinePath = r.workspace.Abs(r.flags.String("baseline"))
	}
	r.baseline, err = lint.LoadBaseline(r.baselinePath)
	if errors.Is(err, fs.ErrNotExist) && (!named || r.flags.Bool("write-baseline")) {
		r.baseline, err = lint.NewBaseline(r.baselinePath), nil
	} else if errors.Is(err, fs.ErrNotExist) {
		err = fmt.Errorf("%w; --write-baseline creates it", err)
	}
	return err
}

func (r *lintRun) check() (total lint.Result, err error) {
	defer r.showProgress(r.workspace)()
	for _, project := range r.workspace.Projects {
		var result lint.Result
		if r.flags.Bool("fix") || r.flags.Bool("diff") {
			result, err = lint.RunAndFix(project, r.selection, r.flags.Bool("unsafe-fixes"), r.baseline.Filter)
		} else if result, err = lint.Run(project, r.selection); !r.flags.Bool("write-baseline") {
			result.Diagnostics = r.baseline.Filter(result.Diagnostics)
		}
		if err != nil {
			return total, err
		}
		total.Add(result)
	}
	return total, nil
}

func (r *lintRun) writeBaseline(diagnostics []*lint.Diagnostic) error {
	r.baseline.Record(diagnostics, func(path, rule string) bool {
		_, missing := os.Stat(path)
		return missing != nil || r.selection.Covers(rule) && slices.ContainsFunc(r.workspace.Given, func(given string) bool { return discover.Within(path, given) })
	})
	text, err := r.baseline.Encode()
	if err == nil {
		err = safewrite.File(r.baselinePath, text)
	}
	if err == nil {
		r.say("Recorded %s in %s.", count(len(diagnostics), "finding"), r.workspace.Display(r.baselinePath))
	}
	return err
}

func (r *lintRun) finish(result lint.Result) (err error) {
	// Standard output carries one thing: the diff, the fixed text, or the findings.
	out, outcome := r.stdout, ""
	switch {
	case r.flags.Bool("diff"):
		out, outcome, err = r.stderr, "Would fix", r.printDiff(r.workspace, result.Changes)
		r.exit = max(r.exit, min(len(result.Changes), exitFindings))
	case r.flags.Bool("fix") && r.flags.IsSet("stdin-filename"):
		if out = r.stderr; len(result.Changes) > 0 {
			r.input = result.Changes[0].After
		}
		_, err = r.stdout.WriteString(r.input)
	case r.flags.Bool("fix") && r.write(r.workspace, result.Changes):
		outcome = "Fixed"
	}
	if err = cmp.Or(err, r.reportFor(r.workspace, out, result.Diagnostics).Write(out, r.flags.String("format"))); err != nil {
		return err
	}
	if outcome != "" && len(result.Changes) > 0 {
		r.say("%s %s.", outcome, count(len(result.Changes), "file"))
	}
	r.summarize(result.Diagnostics)
	return nil
}

func (r *lintRun) summarize(diagnostics []*lint.Diagnostic) {
	var bySeverity [2]int
	fixes := map[bool]int{}
	for _, d := range diagnostics {
		if bySeverity[d.Severity]++; d.Fix != nil {
			fixes[d.Fix.Unsafe]++
		}
	}
	failOn := r.flags.String("fail-on")
	if !r.flags.IsSet("fail-on") {
		failOn = r.workspace.Config.Lint.FailOn
	}
	if bySeverity[lint.Error] > 0 || failOn == "warning" && len(diagnostics) > 0 {
		r.exit = max(r.exit, exitFindings)
	}
	if files := r.workspace.FileCount(); files == 0 || r.flags.String("format") != "text" {
		return
	} else if len(diagnostics) == 0 {
		r.say("No findings in %s.", count(files, "file"))
	} else {
		r.say("%s and %s in %s.", count(bySeverity[lint.Error], "error"), count(bySeverity[lint.Warning], "warning"), count(files, "file"))
	}
	if fixes[false] > 0 {
		r.say("--fix repairs %d.", fixes[false])
	}
	if fixes[true] > 0 {
		r.say("--fix --unsafe-fixes repairs %d that may change behaviour.", fixes[true])
	}
}
