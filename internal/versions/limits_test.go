package versions

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/annolint/annolint/internal/composer"
	"github.com/annolint/annolint/internal/semver"
)

type tree map[string]string

const (
	orm  = "doctrine/orm"
	lock = `{"packages": [
		{"name": "doctrine/orm", "version": "2.14.1", "require": {"php": "^8.1"}},
		{"name": "drupal/core", "version": "10.3.2"}
	], "packages-dev": [{"name": "acme/tool", "version": "1.0.0", "require": {"php": "^8.3"}}]}`
)

// open returns the project's table, and the path of a file in its directory "a/tests/b".
func (files tree) open(t *testing.T, configured map[string]semver.Version) (*Table, string) {
	t.Helper()
	root := t.TempDir()
	files[".git/HEAD"] = ""
	for name, text := range files {
		path := filepath.Join(root, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	records, err := composer.Load(root)
	if err != nil {
		t.Fatal(err)
	}
	return New(configured, records), filepath.Join(root, "a/tests/b/File.php")
}

func requiring(pkg, constraint string) string {
	return `{"require": {"` + pkg + `": "` + constraint + `"}}`
}

func TestOldestVersions(t *testing.T) {
	const (
		root    = "composer.json"
		locked  = "composer.lock"
		inner   = "a/composer.json"
		fixture = "a/tests/b/composer.json"
		info    = "a/a.info.yml"
		library = `{"type": "library", "require": {"php": "^7.4"}, "require-dev": {"doctrine/orm": "^2.7"}}`
	)
	cases := map[string]struct {
		files     tree
		pkg, want string
	}{
		"application": {tree{root: requiring(orm, "^2.7"), locked: lock}, orm, "the project has 2.14.1"},
		"locked PHP":  {tree{root: requiring("php", ">=7.4"), locked: lock}, "php", "the project supports 8.1"},
		"platform": {
			tree{root: `{"config": {"platform": {"php": "8.2"}}}`, locked: lock}, "php", "the project supports 8.2",
		},
		"library":       {tree{root: library, locked: lock}, orm, "composer.json allows 2.7"},
		"library's PHP": {tree{root: library, locked: lock}, "php", "composer.json allows 7.4"},
		"unconstrained": {tree{root: library, locked: lock}, drupalCore, "the project has 10.3.2"},
		"no lock":       {tree{root: requiring(orm, "^3.0 || ^2.8")}, orm, "composer.json allows 2.8"},
		"any version":   {tree{root: requiring(orm, "*")}, orm, "the version is not known"},
		"conflict": {
			tree{root: `{"require": {"doctrine/orm": "^2.7"}, "conflict": {"doctrine/orm": "<2.10"}}`},
			orm, "composer.json allows 2.10",
		},
		"conflict alone": {tree{root: `{"conflict": {"doctrine/orm": "<2.6"}}`}, orm, "composer.json allows 2.6"},
		"component": {
			tree{root: requiring("symfony/framework-bundle", "^4.4 || ^5.4")},
			"symfony/routing", "composer.json allows 4.4",
		},
		"own repository": {
			tree{root: `{"name": "doctrine/orm"}`, inner: requiring(orm, "^2.5")}, orm, "the version is not known",
		},
		"inner":        {tree{locked: lock, inner: requiring(orm, "^2.8")}, orm, "a/composer.json allows 2.8"},
		"inner higher": {tree{locked: lock, inner: requiring(orm, "^2.20")}, orm, "the project has 2.14.1"},
		"inner PHP higher": {
			tree{locked: lock, inner: requiring("php", "^8.3")}, "php", "the project supports 8.1",
		},
		"inner in a library": {
			tree{root: library, inner: requiring("php", "^8.1")}, "php", "a/composer.json allows 8.1",
		},
		"inner silent": {tree{root: library, inner: requiring(orm, "*")}, orm, "composer.json allows 2.7"},
		"fixture higher": {
			tree{root: library, fixture: requiring("php", "^8.2")}, "php", "composer.json allows 7.4",
		},
		"fixture lower": {
			tree{root: library, fixture: requiring("php", "^7.1")}, "php", "a/tests/b/composer.json allows 7.1",
		},
		"fixture broken": {tree{root: library, fixture: "{"}, "php", "composer.json allows 7.4"},
		"module in a site": {
			tree{locked: lock, info: "core_version_requirement: ^9.5 || ^10"},
			drupalCore, "core_version_requirement in a/a.info.yml allows 9.5",
		},
		"module for tests": {
			tree{info: "core: 8.x", "a/tests/b/b.info.yml": "type: module"},
			drupalCore, "core in a/a.info.yml allows 8.0",
		},
		"module higher": {
			tree{locked: lock, info: "core_version_requirement: ^11"}, drupalCore, "the project has 10.3.2",
		},
	}
	for name, c := range cases {
		table, path := c.files.open(t, nil)
		view := table.Oldest(path)
		if got, _ := view.Describe(c.pkg); got != c.want {
			t.Errorf("%s: got %q (%s), want %q", name, got, view.Of(c.pkg), c.want)
		}
	}
}

func TestAnApplicationIsItsOwnOldestView(t *testing.T) {
	table, path := tree{"composer.json": requiring(orm, "^2.7"), "composer.lock": lock}.open(t, nil)
	if table.Oldest(path) != table || table.Around(path) != table {
		t.Error("got another table")
	}
}

func TestOnlyTheOldestViewIsFloored(t *testing.T) {
	inner := `{"require": {"php": "^7.4", "doctrine/orm": "^2.8 || ^3.0"}}`
	table, path := tree{"composer.lock": lock, "a/composer.json": inner}.open(t, nil)
	around := table.Around(path)
	oldest := table.Oldest(path)
	if around.Of(orm) != table.Of(orm) || oldest.Of(orm) != (semver.Version{2, 8}) || oldest != table.Oldest(path) {
		t.Errorf("around has %s, and oldest %s", around.Of(orm), oldest.Of(orm))
	}
	if around.PHP() != (semver.Version{7, 4}) {
		t.Errorf("around has PHP %s", around.PHP())
	}
	three := semver.Version{3}
	if table.MayReach(orm, three) || !around.MayReach(orm, three) || around.MayReach(orm, semver.Version{4}) {
		t.Error("only the inner package may reach 3.0, and none 4.0")
	}
	if !oldest.MayReach(drupalCore, semver.Version{10, 3}) || oldest.MayReach("acme/absent", semver.Version{1}) {
		t.Error("a package without a constraint reaches what is locked")
	}
}

func TestTheConfigurationOverrulesEveryLimit(t *testing.T) {
	files := tree{"a/composer.json": "{", "a/a.info.yml": "core: 8.x"}
	table, path := files.open(t, map[string]semver.Version{drupalCore: {11}})
	if table.Oldest(path).Fault("php") == nil {
		t.Error("a broken composer.json must not count as no limit")
	}
	view := table.WithPHP(semver.Version{8, 2}, true).Oldest(path)
	if view.Fault("php") != nil || view.PHP() != (semver.Version{8, 2}) || view.Of(drupalCore) != (semver.Version{11}) {
		t.Errorf("got PHP %s and core %s", view.PHP(), view.Of(drupalCore))
	}
}

func TestHas(t *testing.T) {
	files := tree{
		"composer.json": `{"name": "a/self", "require": {"a/required": "*"},
			"replace": {"a/replaced": "1.0", "a/no": "*"}}`,
		"composer.lock":   `{"packages": [{"name": "a/branch", "version": "dev-main"}]}`,
		"a/composer.json": requiring("a/inner", "*"),
		"a/a.info.yml":    "type: module",
	}
	table, path := files.open(t, map[string]semver.Version{"symfony/symfony": {5, 4}})
	for pkg, want := range map[string]bool{
		"a/self": true, "a/required": true, "a/replaced": true, "a/branch": true, "a/inner": true,
		"symfony/symfony": true, drupalCore: true, "symfony/routing": false, "a/no": false, "": false,
	} {
		if table.Oldest(path).Has(pkg) != want {
			t.Errorf("%q: want %t", pkg, want)
		}
	}
}
