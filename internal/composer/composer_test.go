package composer

import (
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/annolint/annolint/internal/semver"
)

func composerWith(t *testing.T, files map[string]string) (*Project, error) {
	t.Helper()
	dir := t.TempDir()
	for name, text := range files {
		path := filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	return Load(dir)
}

func mustLoad(t *testing.T, files map[string]string) *Project {
	t.Helper()
	project, err := composerWith(t, files)
	if err != nil {
		t.Fatal(err)
	}
	return project
}

func TestInstalledVersions(t *testing.T) {
	project := mustLoad(t, map[string]string{
		"composer.json": "\xef\xbb\xbf{\r\n" +
			`"require": {"php": "^8.1"}, "autoload": {"psr-4": []}, "config": {"platform": {"php": false}}}`,
		"composer.lock": `{"_readme": ["a \"quoted\" ] \\"], "packages": [
			{"description": "}", "name": "acme\/plain", "version": "v1.2.3", "abandoned": true, "size": -1.5e3},
			{"name": "acme/branch", "version": "dev-main", "extra": {"branch-alias": {"dev-main": "3.1.x-dev"}}},
			{"name": "acme/unaliased", "version": "dev-main"},
			{"name": "acme/whole", "version": "2.0.0", "replace": {"acme/part": "self.version", "acme/polyfill": "*"}}
		], "packages-dev": [
			{"name": "symfony/symfony", "version": "v5.4.9"},
			{"name": "symfony/flex", "version": "v1.21.0"}
		], "platform": []}`,
	})
	if project.PHP != (semver.Version{8, 1}) {
		t.Errorf("PHP is %s", project.PHP)
	}
	versions := map[string]string{
		"acme/plain":      "1.2.3",
		"acme/branch":     "3.1",
		"acme/unaliased":  "0.0",
		"acme/part":       "2.0",
		"acme/polyfill":   "0.0",
		"acme/absent":     "0.0",
		"symfony/routing": "5.4.9",
		"symfony/flex":    "1.21",
	}
	for name, want := range versions {
		if got := project.Installed(name).String(); got != want {
			t.Errorf("%s is %s, want %s", name, got, want)
		}
	}
}

func TestBrokenComposerFilesNameTheLine(t *testing.T) {
	for _, name := range []string{"composer.json", "composer.lock"} {
		_, err := composerWith(t, map[string]string{name: "{\n\"packages\": [\n<<<<<<< HEAD\n]}"})
		if err == nil || !strings.Contains(err.Error(), name+":3:") {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestOldestPHP(t *testing.T) {
	cases := map[string]semver.Version{
		`{}`:                                   {},
		`{"require": {"php": "^8.0 || ^7.4"}}`: {7, 4},
		`{"config": {"platform": {"php": "8.1.2"}}}`:                            {8, 1, 2},
		`{"require": {"php": ">=8.0"}, "config": {"platform": {"php": "8.3"}}}`: {8, 0},
		`{"require": {"php": ">=8.0"}, "require-dev": {"php": ">=8.2"}}`:        {8, 0},
	}
	for manifest, want := range cases {
		project := mustLoad(t, map[string]string{"composer.json": manifest})
		if project.PHP != want {
			t.Errorf("%s gives %s, want %s", manifest, project.PHP, want)
		}
	}
}

func TestInstalledJSONStandsInForTheLockFile(t *testing.T) {
	files := map[string]string{
		"composer.json":               `{"config": {"vendor-dir": "lib"}}`,
		"lib/composer/installed.json": `{"packages": [{"name": "acme/a", "version": "1.0.0"}]}`,
	}
	project := mustLoad(t, files)
	if project.Vendor != filepath.Join(project.Root, "lib") {
		t.Errorf("the vendor directory is %s", project.Vendor)
	}
	if got := project.Installed("acme/a"); got != (semver.Version{1}) {
		t.Errorf("without a lock file: got %s, want 1.0", got)
	}
	files["composer.lock"] = `{"packages": [{"name": "acme/a", "version": "2.0.0"}]}`
	if got := mustLoad(t, files).Installed("acme/a"); got != (semver.Version{2}) {
		t.Errorf("with a lock file: got %s, want 2.0", got)
	}
}

func TestAutoloadTakesOneDirectoryOrAList(t *testing.T) {
	const autoload = `{"psr-4": {"A\\": "src/", "B\\": ["b/", "c/"]}, "psr-0": [], "classmap": ["old/"]}`
	project := mustLoad(t, map[string]string{
		"composer.json": `{"autoload": ` + autoload + `, "autoload-dev": {"files": ["boot.php"]}}`,
		"composer.lock": `{"packages": [{"name": "acme/a", "autoload": ` + autoload + `}]}`,
	})
	want := Autoload{PSR4: object[paths]{`A\`: {"src/"}, `B\`: {"b/", "c/"}}, Classmap: []string{"old/"}}
	if !reflect.DeepEqual(project.Autoload, []Autoload{want, {Files: []string{"boot.php"}}}) {
		t.Errorf("the project has %+v", project.Autoload)
	}
	if got := project.Packages[0].Autoload(); !reflect.DeepEqual(got, want) {
		t.Errorf("the package has %+v, want %+v", got, want)
	}
}

func TestSymfonyComponentsFollowTheFramework(t *testing.T) {
	const manifest = `{"require": {"symfony/framework-bundle": "^5.4 || ^6.0", "symfony/validator": "^4.4"}}`
	const lock = `{"packages": [{"name": "symfony/framework-bundle", "version": "v6.2.7"}]}`
	cases := []struct{ lock, name, want string }{
		{`{}`, "symfony/routing", "^5.4 || ^6.0"},
		{lock, "symfony/routing", "6.2.*"},
		{lock, "symfony/validator", "^4.4"},
		{lock, "doctrine/orm", ""},
	}
	for _, c := range cases {
		project := mustLoad(t, map[string]string{"composer.json": manifest, "composer.lock": c.lock})
		if got := project.Requirement(c.name); !slices.Equal(got, semver.ParseRequirement(c.want)) {
			t.Errorf("%s: got %v, want %q", c.name, got, c.want)
		}
	}
}

func TestReplacedVersions(t *testing.T) {
	project := mustLoad(t, map[string]string{
		"composer.json": `{"version": "4.1.0", "replace": {"a/own": "self.version", "a/root": "1.2.3", "a/gone": "*"}}`,
		"composer.lock": `{"packages": [
			{"name": "a/fork", "version": "9.0.0", "replace": {"a\/fixed": "2.7.5", "a/range": "^3.1 || ^2.4"}},
			{"name": "symfony/symfony", "version": "v4.4.1", "replace": {"symfony/routing": "self.version"}}
		]}`,
	})
	for name, want := range map[string]string{
		"a/own": "4.1", "a/root": "1.2.3", "a/gone": "0.0", "a/fixed": "2.7.5", "a/range": "2.4",
		"symfony/routing": "4.4.1", "symfony/maker-bundle": "0.0",
	} {
		if got := project.Installed(name); got.String() != want || project.Holds(name) != got.Known() {
			t.Errorf("%s is %s, want %s; held: %t", name, got, want, project.Holds(name))
		}
	}
}
