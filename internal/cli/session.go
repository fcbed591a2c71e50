package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"sync/atomic"
	"time"

	"github.com/urfave/cli/v2"
	"golang.org/x/term"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/heap"
	"github.com/annolint/annolint/internal/report"
	"github.com/annolint/annolint/internal/workspace"
	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/rules"
	"github.com/annolint/annolint/rules/script"
)

// configure reads the common flags and the configuration.
func (a *app) configure(c *cli.Context) (*workspace.Workspace, error) {
	a.quiet = c.Bool("quiet")
	a.color = c.String("color")
	a.recovery, a.recovers = recoveryChoice(c)
	if c.IsSet("jobs") && c.Int("jobs") < 1 {
		return nil, errors.New("--jobs must be at least 1")
	}
	dir, err := os.Getwd()
	if err != nil {
		return nil, err
	}
	settings, err := loadSettings(c.String("config"), dir)
	if err != nil {
		return nil, err
	}
	w, err := workspace.New(settings, dir, c.Int("jobs"))
	if err != nil {
		return nil, err
	}
	w.FindsConfigs = c.String("config") == ""
	if !a.recovers {
		a.mentionUnfinished(w)
	}
	return w, nil
}

func loadSettings(named, dir string) (*config.Config, error) {
	if named != "" {
		return config.Load(named)
	}
	return config.Find(dir)
}

// loadPlugins adds the policies and scripts of the configuration to the rules.
func (a *app) loadPlugins(settings *config.Config) (err error) {
	a.rules, err = a.rulesWith(settings)
	return err
}

func (a *app) rulesWith(settings *config.Config) ([]*lint.Rule, error) {
	policies, err := rules.Policies(settings)
	if err != nil {
		return nil, err
	}
	scripted, err := script.Load(settings, a.stderr)
	return slices.Concat(a.rules, policies, scripted), err
}

// open finds the files of the run.
func (a *app) open(w *workspace.Workspace, paths []string) error {
	if err := w.Open(paths); err != nil {
		return err
	}
	if err := a.meetUnfinished(w, paths); err != nil {
		return err
	}
	heap.Prepare(w.FileCount())
	a.trouble(w.Errors...)
	a.printNotices(w)
	return nil
}

// printNotices says what the run passes over. That changes no exit code.
func (a *app) printNotices(w *workspace.Workspace) {
	for _, notice := range slices.Concat(w.VersionNotices(), w.LinkNotices(), w.DependencyNotices()) {
		a.complain(notice)
	}
	if w.FileCount() == 0 {
		a.complain("no PHP files matched; dependencies, git-ignored and excluded files do not count")
	}
}

func isTerminal(file *os.File) bool {
	return term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb"
}

func (a *app) usesColor(out *os.File) bool {
	if a.color == "auto" {
		return os.Getenv("NO_COLOR") == "" && isTerminal(out)
	}
	return a.color == "always"
}

func (a *app) reportFor(w *workspace.Workspace, out *os.File, diagnostics []*lint.Diagnostic) *report.Report {
	return &report.Report{
		Diagnostics: diagnostics,
		Rules:       a.rules,
		Version:     a.version,
		Display:     w.Display,
		Color:       a.usesColor(out),
		IsTerminal:  term.IsTerminal(int(out.Fd())),
	}
}

// showProgress counts files on a terminal once a run has passed a second. Calling stop erases the count.
func (a *app) showProgress(w *workspace.Workspace) (stop func()) {
	if a.quiet || !isTerminal(a.stderr) {
		return func() {}
	}
	var done atomic.Int64
	for i := range w.Projects {
		w.Projects[i].Progress = func() { done.Add(1) }
	}
	ctx, cancel := context.WithCancel(context.Background())
	finished := make(chan struct{})
	go func() {
		defer close(finished)
		delay := time.Second
		shown := false
		for {
			select {
			case <-time.After(delay):
				fmt.Fprintf(a.stderr, "\r%d of %d files", done.Load(), w.FileCount())
				shown = true
				delay = time.Second / 10
			case <-ctx.Done():
				if shown {
					fmt.Fprint(a.stderr, "\r\x1b[K")
				}
				return
			}
		}
	}()
	return func() {
		cancel()
		<-finished
	}
}
