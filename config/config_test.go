package config

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// load reads the text as the annolint.toml of a new directory.
func load(t *testing.T, text string) (*Config, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), FileName)
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
	return Load(path)
}

func mustLoad(t *testing.T, text string) *Config {
	t.Helper()
	settings, err := load(t, text)
	if err != nil {
		t.Fatal(err)
	}
	return settings
}

func TestFindLooksUpwards(t *testing.T) {
	root := mustLoad(t, `php = "8.1"`).Dir
	found, err := Find(filepath.Join(root, "src", "Entity"))
	if err != nil {
		t.Fatal(err)
	}
	if found.Dir != root || found.Path() != filepath.Join(root, FileName) || found.PHP != (Version{8, 1}) {
		t.Errorf("got %+v", found)
	}
}

func TestFaultsNameTheLine(t *testing.T) {
	const override = "[[override]]\npaths = [\"src\"]\n"
	cases := []struct{ text, want string }{
		{`exclude = ["src/["]`, `1: "src/[" is not a valid glob`},
		{"[lint]\nfail-on = \"eror\"", `2: unknown fail-on level "eror"; did you mean "error"?`},
		{"[lint]\nspelling = \"atributes\"", `2: unknown spelling "atributes"; did you mean "attributes"?`},
		{"[lint.severity]\nduplicate = \"warnin\"", `2: unknown severity "warnin"; did you mean "warning"?`},
		{"\n[[override]]", `2: an [[override]] needs "paths"`},
		{"\n[[class]]", `2: a [[class]] needs "name"`},
		{override + `dialect = "minme"`, `3: unknown dialect "minme"; did you mean "minime"?`},
		{override + `tags = {a = "A"}`, `3: "tags" needs a "dialect" other than Doctrine's beside it`},
		{override + "dialect = \"minime\"\ntags = {a = \"A B\"}", `4: "A B" is not a class name`},
	}
	for _, c := range cases {
		_, err := load(t, c.text)
		if err == nil || !strings.HasSuffix(err.Error(), FileName+":"+c.want) {
			t.Errorf("%q:\n got %v\nwant %s", c.text, err, c.want)
		}
	}
}

func TestOfSeveralFaultsTheSameIsAlwaysReported(t *testing.T) {
	const override = "[[override]]\npaths = [\n'src',\n]\ndialect = 'minime'\n"
	for text, want := range map[string]string{
		"[lint.severity]\na = 'x'\nb = 'y'\nc = 'z'":       `2: unknown severity "x"`,
		override + "tags = {a = 'A A', b = 'B B'}":         `6: "A A" is not a class name`,
		override + "severity.a = 1\nseverity.b = 2":        `6: key "override.severity.a"`,
		"[versions]\na = 'x'\nb = 'y'\nc = 'z'":            "2: ",
		"[lint.options.r]\na = 2020-01-02\nb = 2020-01-03": "2: 2020-01-02",
	} {
		for range 30 {
			_, err := load(t, text)
			if err == nil || !strings.Contains(err.Error(), FileName+":"+want) {
				t.Fatalf("%q:\n got %v\nwant %s", text, err, want)
			}
		}
	}
}

func TestClassNamesLoseTheLeadingBackslash(t *testing.T) {
	class := mustLoad(t, `class = [{name = '\App\Old', attribute = '\App\New'}]`).Classes[0]
	if class.Name != `App\Old` || class.Attribute != `App\New` {
		t.Errorf("got %+v", class)
	}
}

func TestOptionsBecomePHPValues(t *testing.T) {
	cases := map[string]string{
		`x = "a"`:                     `'a'`,
		`x = 2`:                       `2`,
		`x = 2.0`:                     `2.0`,
		`x = [true, ["a"]]`:           `[true, ['a']]`,
		`x = {b = 1, a = 2}`:          `['a' => 2, 'b' => 1]`,
		"[[lint.options.r.x]]\na = 1": `[['a' => 1]]`,
	}
	for text, want := range cases {
		settings := mustLoad(t, "[lint.options.r]\n"+text)
		if got := settings.Lint.Options["r"]["x"].String(); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

func TestOptionsRejectDates(t *testing.T) {
	for _, value := range []string{"2020-01-02", "[2020-01-02, 1]", "{a = 2020-01-02, b = 1}"} {
		_, err := load(t, "[lint.options.r]\nx = "+value)
		if err == nil || !strings.Contains(err.Error(), "is a date; write it as a string") {
			t.Errorf("%s: %v", value, err)
		}
	}
}

func TestNamesTakeOneStringOrAList(t *testing.T) {
	policy := mustLoad(t, "[[lint.policy]]\non = \"class\"\nhas = [\"A\", \"B\"]").Lint.Policies[0]
	if !slices.Equal(policy.On, Names{"class"}) || !slices.Equal(policy.Has, Names{"A", "B"}) {
		t.Errorf("got %+v", policy)
	}
	_, err := load(t, "[[lint.policy]]\non = [\"class\", 1]")
	if err == nil || !strings.Contains(err.Error(), "expected a string or a list of strings, found ['class', 1]") {
		t.Errorf("got %v", err)
	}
}

func TestGlobsMatchBelowTheConfiguration(t *testing.T) {
	settings := &Config{Dir: t.TempDir()}
	path := filepath.Join(settings.Dir, "src", "Generated", "A.php")
	globs := map[string]bool{
		"src/Generated/**": true,
		"./src/":           true,
		"**/A.php":         true,
		"src/{Gen*,Old}":   true,
		"Generated":        false,
		"*.php":            false,
	}
	for glob, want := range globs {
		if settings.Matches([]string{glob}, path) != want {
			t.Errorf("%s: want %v", glob, want)
		}
	}
}

func TestOverridesKeepTheOrderOfTheFile(t *testing.T) {
	settings := mustLoad(t, `override = [{paths = ["src/Old"]}, {paths = ["tests"]}, {paths = ["src"]}]`)
	var got []string
	for _, override := range settings.OverridesFor(settings.Abs("src/Old/A.php")) {
		got = append(got, override.Paths...)
	}
	if !slices.Equal(got, []string{"src/Old", "src"}) {
		t.Errorf("got %q", got)
	}
}

func TestIsSource(t *testing.T) {
	settings := &Config{Extensions: []string{"module", ".inc"}}
	names := map[string]bool{
		"a.php":     true,
		"a.PHP":     true,
		"a.module":  true,
		"a.inc":     true,
		"a.php.bak": false,
		"php":       false,
	}
	for name, want := range names {
		if settings.IsSource(name) != want {
			t.Errorf("%s: want %v", name, want)
		}
	}
}
