package annolint

import (
	"errors"
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/annolint/annolint/internal/report"
	"github.com/annolint/annolint/lint"
)

func (a *app) rulesCommand() *cli.Command {
	return &cli.Command{
		Name:      "rules",
		Usage:     "show the table of rules, or one rule's page",
		ArgsUsage: "[RULE]",
		Action:    a.showRules,
	}
}

func (a *app) showRules(c *cli.Context) error {
	w, err := a.configure(c)
	if err != nil {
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
