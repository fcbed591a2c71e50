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
	"github.com/annolint/annolint/internal/driver"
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
		Flags:     []cli.Flag{pathFlag("test", "run the fixtures in `DIR` against the plugins and policies")},
	}
}

func (a *app) showRules(c *cli.Context) error {
	w, err := a.configure(c)
	if err != nil {
		return err
	}
	if c.IsSet("test") {
		return a.testRules(w, c.String("test"))
	}
	if err := a.loadPlugins(w.Config); err != nil {
		return err
	}
	selection, err := driver.Select(a.rules, w.Config, nil, nil)
	if err != nil {
		return err
	}
	if c.NArg() > 1 {
		return errors.New("rules takes one rule at most")
	}
	if c.NArg() == 0 {
		return a.print(ruleTable(a.rules, selection))
	}
	rule, err := driver.Find(a.rules, c.Args().First())
	if err != nil {
		return err
	}
	return a.print(rulePage(rule, selection))
}

func ruleTable(all []*lint.Rule, selection *driver.Selection) string {
	width := 0
	for _, rule := range all {
		width = max(width, len(rule.ID))
	}
	var out strings.Builder
	for _, rule := range all {
		fmt.Fprintf(&out, "%-*s  %-7s  %s\n", width, rule.ID, selection.Level(rule), report.Printable(rule.Summary))
	}
	return out.String()
}

func rulePage(rule *lint.Rule, selection *driver.Selection) string {
	page := fmt.Sprintf("%s (%s): %s\n\n%s", rule.ID, selection.Level(rule), rule.Summary, rule.Doc)
	var out strings.Builder
	// Printable would escape the line ends, so it gets one line at a time.
	for line := range strings.Lines(page) {
		out.WriteString(report.Printable(strings.TrimSuffix(line, "\n")) + "\n")
	}
	return out.String()
}

// testRules runs the rules that are not built in, with the directory's own configuration if it has one.
func (a *app) testRules(w *workspace.Workspace, dir string) error {
	settings := w.Config
	ownPath := filepath.Join(w.Abs(dir), config.FileName)
	if fileExists(ownPath) {
		own, err := config.Load(ownPath)
		if err != nil {
			return err
		}
		settings = own
	}
	if err := a.loadPlugins(settings); err != nil {
		return err
	}
	isBuiltIn := func(rule *lint.Rule) bool { return slices.Contains(rules.All(), rule) }
	custom := slices.DeleteFunc(slices.Clone(a.rules), isBuiltIn)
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
		a.raiseExit(exitFindings)
	}
	a.say("%s, %s, %s.",
		count(outcome.Fixtures, "fixture"),
		count(outcome.Expected, "expected finding"),
		count(len(outcome.Failures), "failure"))
	return nil
}

func fileExists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}
