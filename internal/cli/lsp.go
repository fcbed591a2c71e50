package cli

import (
	"errors"
	"flag"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/driver"
	"github.com/annolint/annolint/internal/lsp"
	"github.com/annolint/annolint/internal/project"
	"github.com/annolint/annolint/internal/workspace"
	"github.com/annolint/annolint/lint"
)

func (a *app) lspCommand() *cli.Command {
	return &cli.Command{
		Name:  "lsp",
		Usage: "run a language server on standard input and output",
		// Some clients pass this to every server.
		Flags: []cli.Flag{toggle("stdio", "has no effect")},
		Action: func(c *cli.Context) error {
			engine := &editorEngine{app: a, flags: c, loaded: map[string]loadedRules{}}
			if !lsp.Serve(engine, a.version, a.stdin, a.stdout) {
				a.raiseExit(exitFindings)
			}
			return nil
		},
	}
}

// editorEngine gives the language server what lint and migrate would make of a file.
type editorEngine struct {
	*app
	flags *cli.Context
	// loaded keeps the rules of each configuration while it and its scripts stay the same.
	// A script that has passed a limit so stays stopped.
	loaded map[string]loadedRules
}

type loadedRules struct {
	sources string
	rules   []*lint.Rule
	err     error
}

func (e *editorEngine) Open(path string, texts map[string]string) (lsp.Project, error) {
	dir := filepath.Dir(path)
	settings, err := loadSettings(e.flags.String("config"), dir)
	if err != nil || !settings.IsSource(filepath.Base(path)) {
		return nil, err
	}
	w, err := workspace.New(settings, dir, e.flags.Int("jobs"))
	if err != nil {
		return nil, err
	}
	w.FindsConfigs = e.flags.String("config") == ""
	w.WorksIn, _ = os.Getwd()
	if err := w.OpenAmong(path, texts); err != nil || len(w.Projects) == 0 {
		return nil, err
	}
	rules, err := e.rulesFor(w.Projects[0].Config)
	if err != nil {
		return nil, err
	}
	noFlags := cli.NewContext(nil, flag.NewFlagSet("lsp", flag.ContinueOnError), nil)
	return editorProject{run: &lintRun{app: e.app, flags: noFlags, workspace: w}, rules: rules}, nil
}

func (e *editorEngine) rulesFor(settings *config.Config) ([]*lint.Rule, error) {
	var sources strings.Builder
	for _, path := range append([]string{settings.Path()}, settings.Lint.Plugins...) {
		text, _ := os.ReadFile(settings.Abs(path))
		sources.Write(text)
	}
	known, isLoaded := e.loaded[settings.Path()]
	if !isLoaded || known.sources != sources.String() {
		known.sources = sources.String()
		known.rules, known.err = e.rulesWith(settings)
		e.loaded[settings.Path()] = known
	}
	return known.rules, known.err
}

type editorProject struct {
	run   *lintRun
	rules []*lint.Rule
}

func (p editorProject) Scope() project.Scope { return p.run.workspace.Projects[0] }

func (p editorProject) Lint() ([]*lint.Diagnostic, error) {
	scope := p.Scope()
	selection, err := driver.Select(p.rules, scope.Config, nil, nil)
	if err := errors.Join(err, p.run.loadBaselines()); err != nil {
		return nil, err
	}
	result, err := driver.Run(scope, selection)
	left, _ := p.run.baselines.filter(scope, result.Diagnostics)
	return left, errors.Join(append(result.Errors, err)...)
}

func (p editorProject) Conversions() []*lint.Rule {
	return slices.DeleteFunc(slices.Clone(p.rules), func(rule *lint.Rule) bool { return rule.Conversion == nil })
}
