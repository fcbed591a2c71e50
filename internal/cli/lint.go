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

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/analysis"
	"github.com/annolint/annolint/internal/baseline"
	"github.com/annolint/annolint/internal/discover"
	"github.com/annolint/annolint/internal/driver"
	"github.com/annolint/annolint/internal/project"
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
	input        string
	baseline     *baseline.Baseline
	baselinePath string
}

func (a *app) lint(c *cli.Context) error {
	switch {
	case c.IsSet("stdin-filename") && c.NArg() > 0:
		return errors.New("--stdin-filename takes no paths beside it")
	case c.Bool("write-baseline") && (c.Bool("fix") || c.Bool("diff")):
		return errors.New("--write-baseline does not go with --fix or --diff")
	}
	w, err := a.configure(c)
	if err != nil {
		return err
	}
	run := &lintRun{app: a, flags: c, workspace: w}
	if err := errors.Join(run.loadBaseline(), run.openInput()); err != nil {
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
	r.printNotices(r.workspace)
	return nil
}

func (r *lintRun) loadBaseline() error {
	settings := r.workspace.Config
	fromFlag := r.flags.String("baseline")
	r.baselinePath = settings.Abs(cmp.Or(settings.Lint.Baseline, defaultBaseline))
	if fromFlag != "" {
		r.baselinePath = r.workspace.Abs(fromFlag)
	}
	recorded, err := baseline.Load(r.baselinePath)
	if !errors.Is(err, fs.ErrNotExist) {
		r.baseline = recorded
		return err
	}
	// The default file is optional. A named one that is missing is probably a mistake.
	isNamed := fromFlag != "" || settings.Lint.Baseline != ""
	if isNamed && !r.flags.Bool("write-baseline") {
		return fmt.Errorf("%w; --write-baseline creates it", err)
	}
	r.baseline = baseline.New(r.baselinePath)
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
	if r.flags.Bool("fix") || r.flags.Bool("diff") {
		return driver.RunAndFix(scope, selection, r.flags.Bool("unsafe-fixes"), r.baseline.Filter)
	}
	result, err := driver.Run(scope, selection)
	if !r.flags.Bool("write-baseline") {
		result.Diagnostics = r.baseline.Filter(result.Diagnostics)
	}
	return result, err
}

func (r *lintRun) writeBaseline(diagnostics []*lint.Diagnostic) error {
	r.baseline.Record(diagnostics, r.supersedes)
	text, err := r.baseline.Encode()
	if err != nil {
		return err
	}
	if err := safewrite.File(r.baselinePath, text); err != nil {
		return err
	}
	r.say("Recorded %s in %s.", count(len(diagnostics), "finding"), r.workspace.Display(r.baselinePath))
	return nil
}

// supersedes reports whether this run replaces what the baseline holds for a file and a rule.
// A run on some paths, or with some rules, must keep the other entries unless their file is gone.
func (r *lintRun) supersedes(path, rule string) bool {
	if _, err := os.Stat(path); err != nil {
		return true
	}
	holdsPath := func(given string) bool { return discover.Within(path, given) }
	if !slices.ContainsFunc(r.workspace.Given, holdsPath) {
		return false
	}
	selection := r.selections[r.workspace.ConfigOf(path)]
	return selection != nil && selection.Covers(rule)
}

// finish applies or prints the fixes, and prints the findings.
func (r *lintRun) finish(result analysis.Result) error {
	// Standard output carries one thing: the diff, the fixed text, or the findings.
	findingsOut := r.stdout
	var outcome string
	var printErr error
	switch {
	case r.flags.Bool("diff"):
		findingsOut = r.stderr
		outcome = "Would fix"
		printErr = r.printDiff(r.workspace, result.Changes)
		if len(result.Changes) > 0 {
			r.raiseExit(exitFindings)
		}
	case r.flags.Bool("fix") && r.flags.IsSet("stdin-filename"):
		findingsOut = r.stderr
		fixed := r.input
		if len(result.Changes) > 0 {
			fixed = result.Changes[0].After
		}
		printErr = r.print(fixed)
	case r.flags.Bool("fix"):
		written := r.write(r.workspace, result.Changes)
		if written {
			outcome = "Fixed"
		}
	}
	format := r.flags.String("format")
	reportErr := r.reportFor(r.workspace, findingsOut, result.Diagnostics).Write(findingsOut, format)
	if err := cmp.Or(printErr, reportErr); err != nil {
		return err
	}
	if outcome != "" && len(result.Changes) > 0 {
		r.say("%s %s.", outcome, count(len(result.Changes), "file"))
	}
	if r.fails(result.Diagnostics) {
		r.raiseExit(exitFindings)
	}
	if format == "text" {
		r.summarizeFindings(result.Diagnostics, r.workspace.FileCount())
	}
	return nil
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

func (a *app) summarizeFindings(diagnostics []*lint.Diagnostic, fileCount int) {
	if fileCount == 0 {
		return
	}
	files := count(fileCount, "file")
	if len(diagnostics) == 0 {
		a.say("No findings in %s.", files)
		return
	}
	var errorCount, safeFixes, unsafeFixes int
	for _, d := range diagnostics {
		if isError(d) {
			errorCount++
		}
		if d.Fix == nil {
			continue
		}
		if d.Fix.Unsafe {
			unsafeFixes++
		} else {
			safeFixes++
		}
	}
	a.say("%s and %s in %s.", count(errorCount, "error"), count(len(diagnostics)-errorCount, "warning"), files)
	if safeFixes > 0 {
		a.say("--fix repairs %d.", safeFixes)
	}
	if unsafeFixes > 0 {
		a.say("--fix --unsafe-fixes repairs %d that may change behaviour.", unsafeFixes)
	}
}
