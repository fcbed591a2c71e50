package script_test

import (
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/analysis"
	"github.com/annolint/annolint/internal/driver"
	"github.com/annolint/annolint/internal/phptest"
	"github.com/annolint/annolint/internal/project"
	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/rules/script"
)

// plugin is a loaded script.
type plugin struct {
	settings *config.Config
	rules    []*lint.Rule
	printed  *strings.Builder
}

// load reads the source as rules.star. The settings are lines 3 and on of annolint.toml.
func load(t *testing.T, source, settings string) (plugin, error) {
	t.Helper()
	dir := t.TempDir()
	files := map[string]string{
		"rules.star":    source,
		config.FileName: "[lint]\nplugins = ['rules.star']\n" + settings,
	}
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	loaded, err := config.Load(filepath.Join(dir, config.FileName))
	if err != nil {
		t.Fatal(err)
	}
	p := plugin{settings: loaded, printed: &strings.Builder{}}
	p.rules, err = script.Load(loaded, p.printed)
	return p, err
}

func mustLoad(t *testing.T, source, settings string) plugin {
	t.Helper()
	p, err := load(t, source, settings)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// checking returns a script with the rule "r", whose check function has the body from line 2 on.
func checking(body string) string {
	return "def check(file):\n    " + strings.ReplaceAll(body, "\n", "\n    ") + "\nrule('r', 'a rule', check)\n"
}

// run checks src/Part.php. The other files are in the project, and are not checked.
func (p plugin) run(t *testing.T, source string, others map[string]string) (analysis.Result, project.Scope, error) {
	t.Helper()
	files := map[string]string{"src/Part.php": source}
	maps.Copy(files, others)
	scope := phptest.Project(files)
	scope.Paths = []string{filepath.Join(phptest.Root, "src", "Part.php")}
	selection, err := driver.Select(p.rules, p.settings, nil, nil)
	if err != nil {
		t.Fatal(err)
	}
	result, err := driver.Run(scope, selection)
	if len(result.Errors) > 0 {
		t.Fatal(result.Errors)
	}
	return result, scope, err
}

func wantError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || err.Error() != want {
		t.Errorf("got the error\n%v\nwant\n%s", err, want)
	}
}

const emptyCheck = "def check(file): pass\n"

func TestLoadingErrors(t *testing.T) {
	tests := []struct{ name, source, want string }{
		{"syntax", "x = 1\ny = )", "rules.star:2:5: unexpected ')'"},
		{"unknown name", "x = 1\nopen('a')", "rules.star:2:1: undefined: open"},
		{"failure", "x = 1\nfail('no')", "rules.star:2:5: fail: no"},
		{"load", "load('other.star', 'x')", "rules.star:1:1: cannot load other.star: a plugin cannot read other files"},
		{"recursion", "def f(): f()\nf()", "rules.star:1:10: function f called recursively"},
		{"no rule", "x = 1", "rules.star:1: the script declares no rule; call rule(id=..., summary=..., check=...)"},
		{"no check", "rule('r', 's')", "rules.star:1:5: rule: missing argument for check"},
		{
			"check without a parameter", "def check(): pass\nrule('r', 's', check)",
			"rules.star:2:5: rule: check must take one parameter, the file",
		},
		{
			"severity", emptyCheck + "rule('r', 's', check, severity = 'fatal')",
			`rules.star:2:5: rule: severity is "error" or "warning", not "fatal"`,
		},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			_, err := load(t, test.source, "")
			wantError(t, err, test.want)
		})
	}
}

func TestMissingScript(t *testing.T) {
	settings := &config.Config{Dir: t.TempDir(), Lint: config.Lint{Plugins: []string{"gone.star"}}}
	_, err := script.Load(settings, io.Discard)
	if err == nil || !strings.Contains(err.Error(), "cannot read the plugin") {
		t.Errorf("got the error %v", err)
	}
}

func TestRuleDeclaresARule(t *testing.T) {
	p := mustLoad(t, emptyCheck+`rule("a", "first", check)
rule(id = "b", summary = "second", check = check, severity = "error", doc = "A page.")`, "")
	var got []string
	for _, rule := range p.rules {
		got = append(got, fmt.Sprintf("%s %s %q %q", rule, rule.Severity, rule.Summary, rule.Doc))
	}
	want := []string{`a (rules.star:2) warning "first" ""`, `b (rules.star:3) error "second" "A page."`}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestOnlyDeclarationsNeedEveryFile(t *testing.T) {
	for body, want := range map[string]bool{"file.annotations()": true, "file.declarations()": false} {
		got := mustLoad(t, checking(body), "").rules[0].MetadataOnly
		if got != want {
			t.Errorf("%s: MetadataOnly is %t", body, got)
		}
	}
}

func TestOptions(t *testing.T) {
	const source = `def check(file): print(file.options)
rule("r", "s", check, options = {"prefix": "app_", "limit": 3, "any": None})`
	tests := []struct{ name, settings, want, wantErr string }{
		{name: "defaults", want: `{"prefix": "app_", "limit": 3, "any": None}`},
		{name: "one given", settings: "limit = 5", want: `{"prefix": "app_", "limit": 5, "any": None}`},
		{
			name:     "None takes any type",
			settings: "any = { a = [1.5, true] }",
			want:     `{"prefix": "app_", "limit": 3, "any": {"a": [1.5, True]}}`,
		},
		{
			name:     "unknown",
			settings: "prefx = 'a'",
			wantErr: `rules.star:2:5: annolint.toml:4 gives the option "prefx", which the rule does not declare; ` +
				`did you mean "prefix"?`,
		},
		{
			name:     "wrong type",
			settings: "limit = 'a'",
			wantErr:  `rules.star:2:5: annolint.toml:4 gives the option "limit" as string, and the rule takes int`,
		},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			p, err := load(t, source, "[lint.options.r]\n"+test.settings)
			if test.wantErr != "" {
				wantError(t, err, test.wantErr)
				return
			}
			if err != nil {
				t.Fatal(err)
			}
			p.wantPrinted(t, test.want)
		})
	}
}

func TestStepLimit(t *testing.T) {
	script.LiftTimeLimit(t)
	const limit = "the script passed the limit of 10000000 steps"
	// The column depends on the instruction at which the count ends.
	check := func(err error, line string) {
		t.Helper()
		if err == nil || !strings.HasPrefix(err.Error(), line) || !strings.Contains(err.Error(), limit) {
			t.Errorf("got the error %v, want one at %s", err, line)
		}
	}
	_, err := load(t, "x = 1\nfor i in range(1 << 30): x = i", "")
	check(err, "rules.star:2:")

	p := mustLoad(t, checking("x = 1\nfor i in range(1 << 30): x = i"), "")
	_, _, err = p.run(t, part, nil)
	check(err, "rules.star:3:")
}

// Files are checked in parallel, so a check must not change what another can see.
func TestChecksShareNothingThatChanges(t *testing.T) {
	tests := map[string]string{
		"seen.append(1)":        "rules.star:2:16: append: cannot append to frozen list",
		"file.options['a'] = 1": "rules.star:2:17: cannot insert into frozen hash table",
		"rule('s', 's', check)": "rules.star:2:9: " +
			"rule: rules are declared when the script loads, not while a file is checked",
	}
	for body, want := range tests {
		p := mustLoad(t, checking(body)+"seen = []", "")
		_, _, err := p.run(t, part, nil)
		wantError(t, err, want+" (rule r, checking src/Part.php)")
	}
}

func TestBrokenFileIsNotChecked(t *testing.T) {
	p := mustLoad(t, checking("fail(file.declarations())"), "")
	if _, _, err := p.run(t, "<?php #[A] class {", nil); err != nil {
		t.Error(err)
	}
}
