package cli

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/classify"
	"github.com/annolint/annolint/internal/migrate"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/textedit"
	"github.com/annolint/annolint/internal/workspace"
	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/php"
)

func equal[T comparable](t *testing.T, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("got:\n%v\nwant:\n%v", got, want)
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func read(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	must(t, err)
	return string(text)
}

// newApp returns an app that prints to files.
func newApp(t *testing.T) *app {
	create := func() *os.File {
		file, err := os.Create(filepath.Join(t.TempDir(), "output"))
		must(t, err)
		t.Cleanup(func() { file.Close() })
		return file
	}
	return &app{version: "1.2.3", stdout: create(), stderr: create()}
}

// enterProject writes the files to a new directory, and makes it the current one.
func enterProject(t *testing.T, files map[string]string) string {
	dir := t.TempDir()
	t.Chdir(dir)
	for name, text := range files {
		must(t, os.MkdirAll(filepath.Dir(name), 0o755))
		must(t, os.WriteFile(name, []byte(text), 0o644))
	}
	return dir
}

func TestOrderArguments(t *testing.T) {
	for args, want := range map[string]string{
		"":                             "--help",
		"-h":                           "--help",
		"help lint":                    "help lint",
		"lint src --version":           "--version",
		"-h lint src":                  "lint --help",
		"lint":                         "lint --",
		"lint src --fix tests":         "lint --fix -- src tests",
		"-q -j 2 lint src":             "lint -q -j 2 -- src",
		"lint --format=json src":       "lint --format=json -- src",
		"lint src --select migrate":    "lint --select migrate -- src",
		"lint - -- --fix -h":           "lint -- - --fix -h",
		"x --generate-bash-completion": "x --generate-bash-completion",
		"-q":                           `name a command, such as "annolint lint"`,
		"lnit":                         `unknown command "lnit"; did you mean "lint"?`,
		"lint --fromat=json":           `unknown flag --fromat; did you mean "--format"?`,
		"lint src --format":            "--format needs a value",
	} {
		t.Run(args, func(t *testing.T) {
			ordered, err := orderArguments(new(app).program(), strings.Fields(args))
			got := strings.Join(ordered, " ")
			if err != nil {
				got = err.Error()
			}
			equal(t, got, want)
		})
	}
}

func TestExitCodesAndMessages(t *testing.T) {
	for _, test := range []struct {
		args   string
		exit   int
		stderr string
	}{
		{"--version", exitClean, ""},
		{"", exitTrouble, ""},
		{"lint -j 0", exitTrouble, "annolint: --jobs must be at least 1\n"},
		{"lint --format jsno", exitTrouble, `annolint: --format cannot be "jsno"; did you mean "json"?` + "\n"},
		{"migrate --php 82", exitTrouble, `annolint: --php cannot be "82"; it takes a version such as 8.2` + "\n"},
		{"migrate --write --check", exitTrouble, "annolint: --write does not go with --check\n"},
		{"init src", exitTrouble, "annolint: init takes no paths; run it in the project's directory\n"},
	} {
		t.Run(test.args, func(t *testing.T) {
			enterProject(t, nil)
			a := newApp(t)
			equal(t, a.run(strings.Fields(test.args)), test.exit)
			equal(t, read(t, a.stderr.Name()), test.stderr)
		})
	}
}

func TestTroubleIsPrintedSafelyAndOutranksFindings(t *testing.T) {
	dir := enterProject(t, nil)
	a := newApp(t)
	a.quiet = true
	a.trouble(nil)
	equal(t, a.exit, exitClean)
	a.trouble(errors.New(filepath.Join(dir, "A.php")+": bad"), errors.New("\x1b[2J"))
	a.raiseExit(exitFindings)
	a.say("a summary")
	equal(t, a.exit, exitTrouble)
	equal(t, read(t, a.stderr.Name()), "annolint: A.php: bad\nannolint: \\x1b[2J\n")
}

func TestSummarizeFindings(t *testing.T) {
	mixed := []*lint.Diagnostic{
		{Rule: "duplicate", Severity: lint.Error, Fix: &lint.Fix{}},
		{Rule: "spelling", Severity: lint.Warning, Fix: &lint.Fix{}},
		{Rule: "spelling", Severity: lint.Warning, Fix: &lint.Fix{Unsafe: true}},
	}
	for _, test := range []struct {
		diagnostics []*lint.Diagnostic
		files       int
		want        string
	}{
		{nil, 0, ""},
		{nil, 1, "No findings in 1 file.\n"},
		{[]*lint.Diagnostic{{Rule: "dormant"}}, 2, "0 errors and 1 warning in 2 files.\n     1  dormant\n"},
		{mixed, 2, `1 error and 2 warnings in 2 files.
     2  spelling
     1  duplicate
--fix repairs 2.
--fix --unsafe-fixes repairs 1 that may change behaviour.
`},
	} {
		a := newApp(t)
		a.summarizeFindings(test.diagnostics, test.files)
		equal(t, read(t, a.stderr.Name()), test.want)
	}
}

func TestSummarizeMigration(t *testing.T) {
	dir := enterProject(t, map[string]string{"A.php": "<?php"})
	w, err := workspace.New(&config.Config{Dir: dir}, dir, 1)
	must(t, err)
	must(t, w.Open(nil))
	summary := func(result migrate.Result, written bool) string {
		a := newApp(t)
		a.summarizeMigration(w, result, php.Attribute, written)
		return read(t, a.stderr.Name())
	}

	var result migrate.Result
	equal(t, summary(result, false), "No annotations to convert in 1 file.\n")

	result.Changes = []textedit.Change{{}}
	result.Libraries = []migrate.Tally{{Title: "ORM", Converted: 12, Left: 3}, {Title: "Routing", Converted: 1}}
	const table = `         converted   left
ORM             12      3
Routing          1      0

`
	equal(t, summary(result, false), table+"Would convert 13 annotations in 1 file; 3 left. Pass --write to apply.\n")

	result.Assumptions = []string{"PHP 8.2", "ORM 2.14"}
	result.Steps = []migrate.Step{
		{Library: "ORM", Advice: "set the type", Path: filepath.Join(dir, "orm.yaml"), Line: 4},
		{Library: "Routing", Advice: "change the loader"},
	}
	equal(t, summary(result, true), `Beside the code:
  orm.yaml:4: ORM: set the type
  Routing: change the loader

`+table+`Assumed PHP 8.2, ORM 2.14. Set "php" and [versions] in annolint.toml if that is wrong.
Converted 13 annotations in 1 file; 3 left.
`)
}

func TestCheckLibrary(t *testing.T) {
	profiles := []*profiles.Profile{{Name: "doctrine-orm", Aliases: []string{"orm"}}}
	for _, name := range []string{"doctrine-orm", "orm", `App\Mapping`, classify.ProjectName} {
		must(t, checkLibrary(name, profiles))
	}
	equal(t, checkLibrary("omr", profiles).Error(), `unknown library "omr"; did you mean "orm"?`)
}

func TestInitWritesWhatTheProjectShows(t *testing.T) {
	enterProject(t, map[string]string{
		"composer.json": `{"require": {"php": "^8.1"}}`,
		"src/Part.php":  `<?php #[\Doctrine\ORM\Mapping\Entity] class Part {}`,
		"tests/Boot.php": `<?php function boot() {
			Reader::addGlobalIgnoredName('note');
			Reader::addGlobalIgnoredNamespace("Acme\\Docs");
		}`,
	})
	a := newApp(t)
	equal(t, a.run([]string{"init"}), exitClean)
	equal(t, read(t, a.stderr.Name()), "Wrote annolint.toml. Next: annolint lint\n")
	equal(t, read(t, config.FileName), `paths = ["src", "tests"]
exclude = []  # vendor/ and git-ignored files are excluded anyway
# php = "8.1"  # taken from composer.json unless set here

# What the application tells Doctrine's reader to pass over.
[annotations]
ignored-names = ["note"]
ignored-namespaces = ["Acme\\Docs"]

[lint]
ignore = []  # "annolint rules" lists the rules
spelling = "attributes"  # the project has no annotations; this keeps it so
`)
}

func TestInitTextForAProjectThatShowsNothing(t *testing.T) {
	equal(t, newSurvey().configText(config.Version{}), `paths = ["."]
exclude = []  # vendor/ and git-ignored files are excluded anyway
# php = "8.2"  # composer.json does not say which PHP the project supports

# What the application tells Doctrine's reader to pass over.
[annotations]
ignored-names = []
ignored-namespaces = []

[lint]
ignore = []  # "annolint rules" lists the rules
# spelling = "attributes"  # turn on after "annolint migrate", to keep annotations out
`)
}
