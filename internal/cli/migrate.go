package cli

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/classify"
	"github.com/annolint/annolint/internal/migrate"
	"github.com/annolint/annolint/internal/migrate/job"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/textedit"
	"github.com/annolint/annolint/internal/workspace"
	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/rules/script"
)

func (a *app) migrateCommand() *cli.Command {
	return &cli.Command{
		Name:      "migrate",
		Usage:     "convert annotations to attributes or back, and print the diff",
		ArgsUsage: "[PATH...]",
		Action:    a.migrate,
		Flags: append([]cli.Flag{
			choice("to", "the spelling to convert to", "attributes", "annotations"),
			toggle("write", "change the files instead of printing a diff"),
			toggle("check", "exit with 1 if a file would change"),
			&cli.StringSliceFlag{Name: "only", Usage: "convert only these `LIBRARIES`"},
			toggle("partial", "convert what can be, even where one setting picks the spelling for a whole library"),
			toggle("keep", "add the new spelling and keep the old, where the library tolerates both"),
			toggle("own-classes", "also convert the project's own annotation or attribute classes"),
			toggle("unsafe", "also make the small changes of meaning that a finding states, such as moving @covers"),
			toggle("no-settings", "change PHP sources only, and list the settings that must change"),
			toggle("verbose", "list every place that is left, and advice that asks for no change"),
			&cli.StringFlag{
				Name:        "php",
				Usage:       "the oldest PHP `VERSION` that must run the result",
				DefaultText: "from composer.json",
			},
			choice("format", "json prints the findings in place of the diff", "text", "json"),
			toggle("verify", "with --write, ask the application before and after, and restore the files on a difference"),
		}, phpFlags()...),
	}
}

func (a *app) migrate(c *cli.Context) error {
	if c.Bool("write") && c.Bool("check") {
		return errors.New("--write does not go with --check")
	}
	if c.Bool("verify") && !c.Bool("write") {
		return errors.New("--verify needs --write")
	}
	w, err := a.configure(c)
	if err != nil {
		return err
	}
	options, err := migrationOptions(c, w)
	if err != nil {
		return err
	}
	if err := a.open(w, c.Args().Slice()); err != nil {
		return err
	}
	plugins, err := a.conversionsOf(w)
	if err != nil {
		return err
	}
	if err := checkLibraries(plugins.without(options.Only), w); err != nil {
		return err
	}
	var result migrate.Result
	stop := a.showProgress(w)
	for _, scope := range w.Projects {
		options.Plugins = plugins[scope.Config]
		result.Add(migrate.Run(scope, options))
	}
	stop()
	a.trouble(result.Errors...)
	if !c.Bool("write") {
		return a.reportMigration(c, w, result, options)
	}
	// A file that could not be read may be part of a unit, so nothing is written without it.
	if a.exit == exitTrouble && !options.Partial {
		return errors.New("no file was written; pass --partial to convert the others anyway")
	}
	witnesses, isWritten := a.writeMigration(c, w, result)
	if !isWritten {
		return nil
	}
	err = a.reportMigration(c, w, result, options)
	a.sayVerified(witnesses)
	return err
}

func (a *app) writeMigration(c *cli.Context, w *workspace.Workspace, result migrate.Result) ([]*witness, bool) {
	if c.Bool("verify") {
		return a.writeVerified(c, w, settingsLast(result), settingFiles(result))
	}
	return nil, a.write(w, settingsLast(result), settingFiles(result)...)
}

// settingsLast orders the changes so that the old spelling is read until all code has the new one. If a run is killed
// and its journal is lost, the next one then finds live metadata to convert, and not dead code.
func settingsLast(result migrate.Result) []textedit.Change {
	isSetting := map[string]bool{}
	for _, setting := range result.Settings {
		isSetting[setting.Path] = true
	}
	var code, settings []textedit.Change
	for _, change := range result.Changes {
		if isSetting[change.Path] && !change.IsNew {
			settings = append(settings, change)
		} else {
			code = append(code, change)
		}
	}
	return append(code, settings...)
}

// settingFiles returns the real paths of those that change. They lie in the project, but need not be in the given paths.
func settingFiles(result migrate.Result) (paths []string) {
	for _, setting := range result.Settings {
		if real, err := filepath.EvalSymlinks(setting.Path); err == nil {
			paths = append(paths, real)
		}
	}
	return paths
}

// migrationOptions reads the flags. It adds the opt-in profiles that --only names to the workspace.
func migrationOptions(c *cli.Context, w *workspace.Workspace) (job.Options, error) {
	options := job.Options{
		To:         php.Attribute,
		Only:       c.StringSlice("only"),
		Partial:    c.Bool("partial"),
		Keep:       c.Bool("keep"),
		OwnClasses: c.Bool("own-classes"),
		Unsafe:     c.Bool("unsafe"),
		NoSettings: c.Bool("no-settings"),
		Display:    w.Display,
	}
	if c.String("to") == "annotations" {
		options.To = php.Docblock
	}
	if c.IsSet("php") {
		err := options.PHP.UnmarshalText([]byte(c.String("php")))
		// The bounds catch a forgotten dot, as in "82".
		major := options.PHP[0]
		if err != nil || major < 5 || major > 20 {
			return options, fmt.Errorf("--php cannot be %q; it takes a version such as 8.2", c.String("php"))
		}
	}
	for _, name := range options.Only {
		if optIn := profiles.OptIn(name); optIn != nil {
			w.OptIn(optIn)
		}
	}
	return options, nil
}

// checkLibraries checks the values of --only against the profiles of every configuration in the run.
func checkLibraries(names []string, w *workspace.Workspace) error {
	if len(names) == 0 {
		return nil
	}
	known := slices.Concat(w.Profiles, profiles.AllBuiltin())
	for _, scope := range w.Projects {
		known = append(known, scope.Profiles...)
	}
	for _, name := range names {
		if err := checkLibrary(name, known); err != nil {
			return err
		}
	}
	return nil
}

// checkLibrary returns an error if a value of --only names no library.
func checkLibrary(name string, profiles []*profiles.Profile) error {
	isNamespace := strings.Contains(name, `\`)
	if isNamespace || name == classify.ProjectName || name == classify.DraftName {
		return nil
	}
	names := []string{classify.ProjectName}
	for _, profile := range profiles {
		if profile.AnswersTo(name) {
			return nil
		}
		names = append(names, profile.Name)
		names = append(names, profile.Aliases...)
	}
	return fmt.Errorf("unknown library %q; %s", name, didYouMean(name, names))
}

// conversions holds the rules that convert, for each configuration.
type conversions map[*config.Config][]*lint.Rule

func (a *app) conversionsOf(w *workspace.Workspace) (conversions, error) {
	found := conversions{}
	for _, settings := range w.Configs() {
		scripted, err := script.Load(settings, a.stderr)
		if err != nil {
			return nil, err
		}
		lints := func(rule *lint.Rule) bool { return rule.Conversion == nil }
		found[settings] = slices.DeleteFunc(slices.Concat(a.rules, scripted), lints)
	}
	return found, nil
}

// without returns the values of --only that are no ids of conversions.
func (c conversions) without(names []string) []string {
	names = slices.Clone(names)
	for _, rules := range c {
		names = slices.DeleteFunc(names, func(name string) bool { return hasRule(rules, name) })
	}
	return names
}
