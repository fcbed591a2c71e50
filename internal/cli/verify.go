package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"os/signal"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/report"
	"github.com/annolint/annolint/internal/safewrite"
	"github.com/annolint/annolint/internal/verify"
)

func (a *app) verifyCommand() *cli.Command {
	return &cli.Command{
		Name:   "verify",
		Usage:  "ask the application's own PHP and libraries what metadata they see",
		Action: a.verify,
		Flags: append([]cli.Flag{
			pathFlag("save", "store what they see in `FILE`"),
			pathFlag("against", "compare what they see with `FILE`"),
			toggle("verbose", "list every value that differs"),
		}, phpFlags()...),
	}
}

func phpFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "php-command", Value: "php", Usage: "verify with `COMMAND` in place of php"},
		&cli.DurationFlag{Name: "timeout", Value: 5 * time.Minute, Usage: "stop that command after this `TIME`"},
	}
}

func (a *app) runnerFor(c *cli.Context, root string, settings *config.Config) verify.Runner {
	runner := verify.Runner{
		Command:  c.String("php-command"),
		Dir:      root,
		Timeout:  c.Duration("timeout"),
		Settings: settings.Verify,
	}
	if isTerminal(a.stderr) && !a.quiet {
		runner.Progress = stagePrinter(a.stderr)
	}
	return runner
}

// stagePrinter keeps one line on a terminal, once a run has passed a second, and erases it at the end.
func stagePrinter(terminal io.Writer) func(stage string, elapsed time.Duration) {
	shown := ""
	return func(stage string, elapsed time.Duration) {
		line := ""
		if stage != "" && elapsed >= time.Second {
			line = fmt.Sprintf("Waiting for PHP: %s (%d s)", stage, elapsed/time.Second)
		}
		if line != shown {
			fmt.Fprint(terminal, "\r\x1b[K", line)
			shown = line
		}
	}
}

func untilInterrupted() (context.Context, context.CancelFunc) {
	return signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
}

func (a *app) verify(c *cli.Context) error {
	if (c.String("save") == "") == (c.String("against") == "") {
		return errors.New("verify takes --save FILE before a change, or --against FILE after it")
	}
	if c.NArg() > 0 {
		return errors.New("verify takes no paths; run it in the project")
	}
	w, err := a.configure(c)
	if err != nil {
		return err
	}
	runner := a.runnerFor(c, w.RootOf(w.Dir), w.Config)
	ctx, stop := untilInterrupted()
	defer stop()
	if c.IsSet("save") {
		return a.saveSnapshot(ctx, runner, c.String("save"), w.Abs(c.String("save")))
	}
	stored, err := loadSnapshot(c.String("against"))
	if err != nil {
		return err
	}
	current, err := runner.Take(ctx)
	if err != nil {
		return err
	}
	differences := verify.Compare(stored, current)
	if len(differences) > 0 {
		a.raiseExit(exitFindings)
	}
	err = a.print(differencesText(differences, c.Bool("verbose")))
	a.sayCoverage(current)
	return err
}

func (a *app) saveSnapshot(ctx context.Context, runner verify.Runner, name, path string) error {
	snapshot, err := takeFirst(ctx, runner)
	if err != nil {
		return err
	}
	text, err := snapshot.Text()
	if err != nil {
		return err
	}
	if err := safewrite.File(path, text); err != nil {
		return err
	}
	a.sayCoverage(snapshot)
	a.say("Saved %s. After the change, run annolint verify --against %s.", name, name)
	return nil
}

// takeFirst takes the snapshot that a later one is compared with.
func takeFirst(ctx context.Context, runner verify.Runner) (*verify.Snapshot, error) {
	snapshot, err := runner.Take(ctx)
	if err != nil || !snapshot.IsEmpty() {
		return snapshot, err
	}
	const problem = "the libraries see no metadata here, so there is nothing to verify"
	lines := append([]string{problem}, skippedIn(snapshot)...)
	return nil, errors.New(strings.Join(lines, "\n"))
}

func loadSnapshot(path string) (*verify.Snapshot, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	stored, err := verify.Parse(text)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	if stored.IsEmpty() {
		return nil, fmt.Errorf("%s: it is empty, and so proves nothing", path)
	}
	return stored, nil
}

func skippedIn(snapshot *verify.Snapshot) (lines []string) {
	for _, section := range slices.Sorted(maps.Keys(snapshot.Skipped)) {
		lines = append(lines, "Not covered: "+section+": "+snapshot.Skipped[section]+".")
	}
	return lines
}

func (a *app) sayCoverage(snapshot *verify.Snapshot) {
	var parts []string
	for _, name := range slices.Sorted(maps.Keys(snapshot.Sections)) {
		parts = append(parts, fmt.Sprintf("%s (%s)", name, withCommas(len(snapshot.Sections[name]))))
	}
	if len(parts) > 0 {
		a.say("Covered: %s.", strings.Join(parts, ", "))
	}
	for _, line := range skippedIn(snapshot) {
		a.say("%s", line)
	}
	a.sayUnread(snapshot.Unread())
	if snapshot.Printed != "" {
		firstLine, _, _ := strings.Cut(snapshot.Printed, "\n")
		a.say("The application printed something while it was read. It starts with: %.200s", firstLine)
	}
	a.say("The metadata of other libraries is not covered; annolint compare checks it.")
}

// sayUnread names the first of the classes and items of which only an error is known.
func (a *app) sayUnread(unread map[string]string) {
	const mostNamed = 3
	for i, name := range slices.Sorted(maps.Keys(unread)) {
		if i == mostNamed {
			a.say("Not covered: %s more that cannot be read; the file of verify --save lists them.",
				withCommas(len(unread)-i))
			break
		}
		a.say("Not covered: %s cannot be read: %.200s", name, unread[name])
	}
}

// Without --verbose, this many items are shown, and this many values of each.
const (
	mostDifferences = 20
	mostChanges     = 5
)

func differencesText(differences []verify.Difference, isVerbose bool) string {
	if len(differences) == 0 {
		return "The application sees the same.\n"
	}
	var text strings.Builder
	text.WriteString("The application sees " + count(len(differences), "difference") + ".\n")
	for shown, d := range differences {
		if shown == mostDifferences && !isVerbose {
			fmt.Fprintf(&text, "\nAnd %s; --verbose lists them.\n", countBySection(differences[shown:]))
			break
		}
		fmt.Fprintf(&text, "\n%s: %s: %.300s\n", report.Printable(d.Section), d.Kind, report.Printable(d.Item))
		for i, change := range d.Changes {
			if i == mostChanges && !isVerbose {
				fmt.Fprintf(&text, "    and %d more; --verbose lists them\n", len(d.Changes)-i)
				break
			}
			text.WriteString("    " + report.Printable(change) + "\n")
		}
	}
	return text.String()
}

// countBySection returns a text such as "3 more in routes, 1 more in tests".
func countBySection(differences []verify.Difference) string {
	var sections []string
	counts := map[string]int{}
	for _, d := range differences {
		if counts[d.Section] == 0 {
			sections = append(sections, d.Section)
		}
		counts[d.Section]++
	}
	var parts []string
	for _, section := range sections {
		parts = append(parts, withCommas(counts[section])+" more in "+report.Printable(section))
	}
	return strings.Join(parts, ", ")
}
