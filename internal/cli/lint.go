package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/analysis"
	"github.com/annolint/annolint/internal/driver"
	"github.com/annolint/annolint/internal/project"
	"github.com/annolint/annolint/internal/report"
	"github.com/annolint/annolint/internal/workspace"
	"github.com/annolint/annolint/lint"
)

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
			pathFlag("baseline", "pass over the findings recorded in `FILE`"),
			toggle("write-baseline", "record the findings in the baseline ("+defaultBaseline+" unless one is named)"),
			pathFlag("stdin-filename", "check standard input as the file `NAME`; --fix prints the result"),
		},
	}
}

// lintRun is one run of the lint command.
type lintRun struct {
	*app
	flags     *cli.Context
	workspace *workspace.Workspace
	// selections holds the rules of each configuration. It lacks one that has none of those in --select.
	selections map[*config.Config]*driver.Selection
	// input is the text of standard input, with --stdin-filename.
	input     string
	baselines baselines
	// shown holds the findings that each baseline was given, and hidden counts those that they held.
	shown    byBaseline
	hidden   int
	mistakes []string
}

func (a *app) lint(c *cli.Context) error {
	switch {
	case c.IsSet("stdin-filename") && c.NArg() > 0:
		return errors.New("--stdin-filename takes no paths beside it")
	case c.Bool("write-baseline") && (c.Bool("fix") || c.Bool("diff")):
		return errors.New("--write-baseline does not go with --fix or --diff")
	case c.Bool("unsafe-fixes") && !c.Bool("fix") && !c.Bool("diff"):
		a.complain("--unsafe-fixes has no effect without --fix or --diff")
	}
	w, err := a.configure(c)
	if err != nil {
		return err
	}
	run := &lintRun{app: a, flags: c, workspace: w, shown: byBaseline{}}
	if err := errors.Join(run.openInput(), run.loadBaselines()); err != nil {
		return err
	}
	if err := run.selectRules(); err != nil {
		return err
	}
	result, err := run.check()
	if err != nil {
		return err
	}
	a.trouble(result.Errors...)
	if c.Bool("write-baseline") {
		return run.writeBaselines()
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
	r.printNotices(r.workspace)
	return nil
}

func (r *lintRun) check() (analysis.Result, error) {
	stop := r.showProgress(r.workspace)
	defer stop()
	var total analysis.Result
	for _, scope := range r.workspace.Projects {
		result, err := r.checkProject(scope)
		if err != nil {
			return total, err
		}
		total.Add(result)
	}
	return total, nil
}

func (r *lintRun) checkProject(scope project.Scope) (analysis.Result, error) {
	selection := r.selections[scope.Config]
	if selection == nil {
		return analysis.Result{}, nil
	}
	r.checkNames(scope, selection)
	if r.flags.Bool("write-baseline") {
		result, err := driver.Run(scope, selection)
		r.shown.add(byBaseline{r.baselines.pathsFor(scope)[0]: result.Diagnostics})
		return result, err
	}
	// Fixing takes several rounds, of which the last one counts.
	var shown byBaseline
	var hidden int
	keep := func(found []*lint.Diagnostic) (left []*lint.Diagnostic) {
		left, shown = r.baselines.filter(scope, found)
		hidden = len(found) - len(left)
		return left
	}
	result, err := r.runRules(scope, selection, keep)
	r.shown.add(shown)
	r.hidden += hidden
	return result, err
}

func (r *lintRun) runRules(scope project.Scope, selection *driver.Selection, keep driver.Filter) (analysis.Result, error) {
	if r.flags.Bool("fix") || r.flags.Bool("diff") {
		return driver.RunAndFix(scope, selection, r.flags.Bool("unsafe-fixes"), keep)
	}
	result, err := driver.Run(scope, selection)
	result.Diagnostics = keep(result.Diagnostics)
	return result, err
}

// checkNames says each mistake once, although several projects may share the configuration.
func (r *lintRun) checkNames(scope project.Scope, selection *driver.Selection) {
	for _, err := range driver.CheckNames(scope.Project, selection) {
		if !slices.Contains(r.mistakes, err.Error()) {
			r.mistakes = append(r.mistakes, err.Error())
			r.trouble(err)
		}
	}
}

// finish applies or prints the fixes, and prints the findings.
func (r *lintRun) finish(result analysis.Result) error {
	// Standard output carries one thing: the diff, the fixed text, or the findings.
	findingsOut := r.stdout
	var written []report.ChangedFile
	var printErr error
	switch {
	case r.flags.Bool("diff"):
		findingsOut = r.stderr
		printErr = r.printDiff(r.workspace, result.Changes)
		if len(result.Changes) > 0 {
			r.raiseExit(exitFindings)
		}
	case r.flags.Bool("fix") && r.flags.IsSet("stdin-filename"):
		findingsOut = r.stderr
		printErr = r.printFixedInput(result)
	case r.flags.Bool("fix"):
		if r.write(r.workspace, result.Changes) {
			written = changedFiles(r.workspace, result)
		}
	}
	// This comes first, so that it is said although the findings cannot be printed.
	r.sayChanged("Fixed", written)
	format := r.flags.String("format")
	findings := r.reportFor(r.workspace, findingsOut, result.Diagnostics)
	findings.Baseline = r.baselineUse()
	findings.Written = written
	if report.IsForCI(format) {
		findings.Display = r.workspace.InRepository()
	}
	reportErr := findings.Write(findingsOut, format)
	if err := cmp.Or(printErr, reportErr); err != nil {
		return err
	}
	if r.flags.Bool("diff") {
		r.sayChanged("Would fix", changedFiles(r.workspace, result))
	}
	if r.fails(result.Diagnostics) {
		r.raiseExit(exitFindings)
	}
	if format == "text" {
		r.summarizeFindings(result.Diagnostics, r.workspace.FileCount())
	}
	// The other formats are documents, which a caller may read together with standard error.
	if format == "text" || format == "github" {
		r.summarizeBaseline(findings.Baseline)
	}
	return nil
}

func (r *lintRun) printFixedInput(result analysis.Result) error {
	fixed := r.input
	if len(result.Changes) > 0 {
		fixed = result.Changes[0].After
	}
	return r.print(r.reportFor(r.workspace, r.stdout, nil).Source(fixed))
}

// fails reports whether a finding is severe enough for exit code 1.
func (r *lintRun) fails(diagnostics []*lint.Diagnostic) bool {
	failOn := r.workspace.Config.Lint.FailOn
	if r.flags.IsSet("fail-on") {
		failOn = r.flags.String("fail-on")
	}
	if failOn == "warning" {
		return len(diagnostics) > 0
	}
	return slices.ContainsFunc(diagnostics, isError)
}

func isError(d *lint.Diagnostic) bool {
	return d.Severity == lint.Error
}
