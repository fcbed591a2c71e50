package cli

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/report"
	"github.com/annolint/annolint/internal/workspace"
	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/lint/linttest"
	"github.com/annolint/annolint/rules"
)

func (a *app) rulesCommand() *cli.Command {
	return &cli.Command{
		Name:      "rules",
		Usage:     "show the table of rules, or one rule's page",
		ArgsUsage: "[RULE]",
		Action:    a.showRules,
		Flags:     []cli.Flag{&cli.StringFlag{Name: "test", Usage: "run the fixtures in `DIR` against the plugins and policies", TakesFile: true}},
	}
}

func (a *app) showRules(c *cli.Context) error {
	w, err := a.configure(c)
	if err != nil {
		return err
	}
	if c.IsSet("test") {
		return a.testRules(w, c.String("test"))
	} else if err := a.loadPlugins(w.Config); err != nil {
		return err
	}
	selection, err := lint.Select(a.rules, w.Config, nil, nil)
	if err != nil {
		return err
	} else if c.NArg() > 1 {
		return errors.New("rules takes one rule at most")
	}
	var out strings.Builder
	if c.NArg() == 1 {
		rule, err := lint.Find(a.rules, c.Args().First())
		if err != nil {
			return err
		}
		for line := range strings.Lines(fmt.Sprintf("%s (%s): %s\n\n%s", rule.ID, selection.Level(rule), rule.Summary, rule.Doc)) {
			out.WriteString(report.Printable(strings.TrimSuffix(line, "\n")) + "\n")
		}
	} else {
		width := 0
		for _, rule := range a.rules {
			width = max(width, len(rule.ID))
		}
		for _, rule := range a.rules {
			fmt.Fprintf(&out, "%-*s  %-7s  %s\n", width, rule.ID, selection.Level(rule), report.Printable(rule.Summary))
		}
	}
	_, err = a.stdout.WriteString(out.String())
	return err
}

// testRules runs the rules that are not built in, with the directory's own configuration if it has one.
func (a *app) testRules(w *workspace.Workspace, dir string) (err error) {
	settings := w.Config
	if own := filepath.Join(w.Abs(dir), config.FileName); fileExists(own) {
		if settings, err = config.Load(own); err != nil {
			return err
		}
	}
	if err := a.loadPlugins(settings); err != nil {
		return err
	}
	custom := slices.DeleteFunc(slices.Clone(a.rules), func(rule *lint.Rule) bool { return slices.Contains(rules.All(), rule) })
	if len(custom) == 0 {
		return errors.New(`there are no rules to test; name them under "plugins" or [[lint.policy]] in annolint.toml`)
	}
	outcome, err := linttest.Check(w.Abs(dir), settings, a.rules, custom)
	if err != nil {
		return err
	}
	for _, failure := range outcome.Failures {
		for line := range strings.Lines(failure) {
			fmt.Fprintln(a.stdout, report.Printable(strings.TrimRight(line, "\r\n")))
		}
		a.exit = exitFindings
	}
	a.say("%s, %s, %s.", count(outcome.Fixtures, "fixture"), count(outcome.Expected, "expected finding"), count(len(outcome.Failures), "failure"))
	return nil
}

func fileExists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}
