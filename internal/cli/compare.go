package cli

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/annolint/annolint/internal/compare"
	"github.com/annolint/annolint/internal/report"
	"github.com/annolint/annolint/internal/workspace"
	"github.com/annolint/annolint/lint"
)

func (a *app) compareCommand() *cli.Command {
	return &cli.Command{
		Name:      "compare",
		Usage:     "show how the metadata's meaning differs between two directories or git revisions",
		ArgsUsage: "OLD [NEW]",
		Action:    a.compare,
		Flags: []cli.Flag{
			&cli.StringSliceFlag{Name: "select", Usage: "report only these `RULES`: " + strings.Join(compareRules(), ", ")},
			&cli.StringSliceFlag{Name: "ignore", Usage: "do not report these `RULES`"},
			choice("format", "how to print differences", report.Formats...),
		},
	}
}

func compareRules() (ids []string) {
	for _, rule := range compare.Rules {
		ids = append(ids, rule.ID)
	}
	return ids
}

func (a *app) compare(c *cli.Context) error {
	if c.NArg() < 1 || c.NArg() > 2 {
		return errors.New(`compare takes one or two directories or git revisions, as in "annolint compare HEAD"`)
	}
	selected := c.StringSlice("select")
	ignored := c.StringSlice("ignore")
	for _, id := range slices.Concat(selected, ignored) {
		if !slices.Contains(compareRules(), id) {
			return fmt.Errorf("compare has no rule %q; %s", id, didYouMean(id, compareRules()))
		}
	}
	w, err := a.configure(c)
	if err != nil {
		return err
	}
	sides, err := a.readSides(c, w)
	defer sides.remove()
	if err != nil {
		return err
	}
	result := compare.Trees(sides.before.tree, sides.after.tree, w.Jobs)
	for _, err := range result.Errors {
		a.trouble(sides.before.explain(sides.after.explain(err)))
	}
	total := len(result.Differences)
	result.Differences = slices.DeleteFunc(result.Differences, func(d *compare.Difference) bool {
		return len(selected) > 0 && !slices.Contains(selected, d.Rule) || slices.Contains(ignored, d.Rule)
	})
	if slices.ContainsFunc(result.Differences, func(d *compare.Difference) bool { return isError(d.Diagnostic) }) {
		a.raiseExit(exitFindings)
	}
	return a.printComparison(w, sides, result, c.String("format"), total-len(result.Differences))
}

func (a *app) printComparison(w *workspace.Workspace, s sides, result compare.Result, format string, hidden int) error {
	var diagnostics []*lint.Diagnostic
	for _, d := range result.Differences {
		diagnostics = append(diagnostics, d.Diagnostic)
	}
	printer := a.reportFor(w, a.stdout, diagnostics)
	printer.Rules = compare.Rules
	display := w.Display
	if report.IsForCI(format) {
		display = w.InRepository()
	}
	printer.Display = func(path string) string { return display(s.inWorkTree(path)) }
	switch format {
	case "json":
		return report.JSON(a.stdout, comparisonJSON(result, printer.Findings()))
	case "text":
		return a.print(a.comparisonText(result, printer, hidden))
	}
	return printer.Write(a.stdout, format)
}

type comparisonReport struct {
	Version     int               `json:"version"`
	Same        int               `json:"same"`
	Differing   int               `json:"differing"`
	Diagnostics []differenceEntry `json:"diagnostics"`
}

type differenceEntry struct {
	report.Finding
	Before      string `json:"before,omitempty"`
	After       string `json:"after,omitempty"`
	AccessCheck bool   `json:"accessCheck,omitempty"`
}

func comparisonJSON(result compare.Result, findings []report.Finding) comparisonReport {
	document := comparisonReport{Version: 1, Same: result.Same, Differing: result.Differing}
	document.Diagnostics = make([]differenceEntry, len(findings))
	for i, d := range result.Differences {
		document.Diagnostics[i] = differenceEntry{findings[i], d.Before, d.After, d.Guards}
	}
	return document
}

func (a *app) comparisonText(result compare.Result, printer *report.Report, hidden int) string {
	var text strings.Builder
	if !a.quiet {
		text.WriteString(verdictOf(result, hidden, a.exit == exitTrouble) + "\n")
	}
	for i, d := range result.Differences {
		if i > 0 || !a.quiet {
			text.WriteString("\n")
		}
		text.WriteString(printer.Text(d.Diagnostic, false))
		if d.Before != "" {
			text.WriteString(printer.Note("before: " + d.Before))
		}
		if d.After != "" {
			text.WriteString(printer.Note("after:  " + d.After))
		}
	}
	return text.String()
}

func verdictOf(result compare.Result, hidden int, isPartial bool) string {
	verdict := withCommas(result.Same) + " declarations mean the same"
	if result.Same == 1 {
		verdict = "1 declaration means the same"
	}
	switch result.Differing {
	case 0:
	case 1:
		verdict += ", and 1 differs"
	default:
		verdict += ", and " + withCommas(result.Differing) + " differ"
	}
	counts := map[string]int{}
	lostChecks := 0
	for _, d := range result.Differences {
		counts[d.Rule]++
		if d.Guards && d.Rule == compare.Lost {
			lostChecks++
		}
	}
	var parts []string
	for _, id := range compareRules() {
		if counts[id] > 0 {
			parts = append(parts, withCommas(counts[id])+" "+id)
		}
	}
	if hidden > 0 {
		parts = append(parts, withCommas(hidden)+" not shown")
	}
	if len(parts) > 0 {
		verdict += " (" + strings.Join(parts, ", ") + ")"
	}
	verdict += "."
	if lostChecks > 0 {
		verdict += " Lost: " + count(lostChecks, "access check") + "."
	}
	if isPartial {
		verdict += " Some files could not be compared."
	}
	return verdict
}

// withCommas writes a count as 2,907.
func withCommas(n int) string {
	if n < 1000 {
		return fmt.Sprint(n)
	}
	return fmt.Sprintf("%s,%03d", withCommas(n/1000), n%1000)
}
