package composer

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func (c *Project) relative(paths ...string) string {
	return filepath.ToSlash(strings.ReplaceAll(strings.Join(paths, " "), c.Root+string(filepath.Separator), ""))
}

func TestWherePluginsInstall(t *testing.T) {
	const chosen = `{"installer-paths": {
		"one\/{$vendor}-{$name}": "a/first", "web/{$type}/{$name}/": ["type:drupal-module"], "late/{$name}": ["vendor:a"]
	}}`
	for _, test := range []struct{ extra, locked, want string }{
		{`{}`, `"name": "a/b", "type": "library"`, ""},
		{`{}`, `"name": "a/b", "type": "unheard-of"`, ""},
		{`[]`, `"name": "a/b", "type": "drupal-module"`, "modules/b"},
		{`{}`, `"name": "drupal/core", "type": "drupal-core"`, "core"},
		{`{}`, `"name": "a/b", "type": "wordpress-plugin", "extra": {"installer-name": "c"}`, "wp-content/plugins/c"},
		{chosen, `"name": "a/first", "type": "drupal-module"`, "one/a-first"},
		{chosen, `"name": "a\/b", "type": "drupal-module"`, "web/drupal-module/b"},
		{chosen, `"name": "a/b", "type": "drupal-theme"`, "late/b"},
		{chosen, `"name": "x/b", "type": "drupal-theme"`, "themes/b"},
		{chosen, `"name": "a/b", "type": "library"`, ""},
		{`{"installer-types": ["library"], "installer-paths": {"l/{$name}": ["type:library"]}}`, `"name": "a/b"`, "l/b"},
		{`{}`, `"name": "a/wp", "type": "wordpress-core"`, "wordpress"},
		{`{"wordpress-install-dir": "web/wp"}`, `"name": "a/wp", "type": "wordpress-core"`, "web/wp"},
		{`{"wordpress-install-dir": {"a/wp": "cms"}}`, `"name": "a/wp", "type": "wordpress-core"`, "cms"},
		{`{"wordpress-install-dir": "."}`, `"name": "a/wp", "type": "wordpress-core"`, ""},
		{`{}`, `"name": "a/b-c", "type": "typo3-cms-extension"`, "public/typo3conf/ext/b_c"},
		{`{}`, `"name": "a/b", "type": "typo3-cms-extension", "replace": {"a/c": "*", "d": "*"}`, "public/typo3conf/ext/d"},
		{`{"typo3/cms": {"web-dir": "web"}}`,
			`"name": "a/b", "type": "typo3-cms-framework", "extra": {"typo3/cms": {"extension-key": "k"}}`,
			"web/typo3/sysext/k"},
		{`{}`, `"name": "a/b", "type": "neos-framework", "autoload": {"psr-4": {"Z\\Flow\\": "", "A\\": ""}}`,
			"Packages/Framework/Z.Flow"},
		{`{}`, `"name": "acme/my-shop", "type": "typo3-flow-package"`, "Packages/Application/Acme.My.Shop"},
	} {
		project := mustLoad(t, map[string]string{
			"composer.json": `{"extra": ` + test.extra + `}`,
			"composer.lock": `{"packages-dev": [{` + test.locked + `}]}`,
		})
		if got := project.relative(project.Elsewhere...); got != test.want {
			t.Errorf("%s with %s: got %q, want %q", test.locked, test.extra, got, test.want)
		}
	}
}

func TestWhatIsInstalledCounts(t *testing.T) {
	project := mustLoad(t, map[string]string{
		"composer.lock": `{"packages": [
			{"name": "a/moved", "type": "drupal-module"}, {"name": "a/stayed", "type": "drupal-module"},
			{"name": "a/missing", "type": "drupal-module"}, {"name": "a/wp", "type": "wordpress-core"}
		]}`,
		"vendor/composer/installed.json": `{"packages": [
			{"name": "a/stayed", "type": "drupal-module", "install-path": "../a/stayed"},
			{"name": "a/meta", "type": "metapackage", "install-path": null},
			{"name": "a/root", "install-path": "..\/..\/"},
			{"name": "a/moved", "type": "drupal-module", "install-path" : "..\/..\/web\/moved"}
		]}`,
		"wordpress/wp-includes/a.php":           "",
		"wordpress/wp-content/themes/own/a.php": "",
	})
	if got := project.relative(project.Elsewhere...); got != "modules/missing web/moved wordpress/wp-includes" {
		t.Errorf("the dependencies are in %s", got)
	}
	if got := project.relative(project.DirOf("a/moved"), project.DirOf("a/stayed")); got != "web/moved vendor/a/stayed" {
		t.Errorf("the packages are in %s", got)
	}
	// Without the plugin, Composer installs a package of any type in vendor/.
	project = mustLoad(t, map[string]string{
		"composer.lock":    `{"packages": [{"name": "a/b", "type": "drupal-module"}]}`,
		"vendor/a/b/a.php": "",
	})
	if len(project.Elsewhere) > 0 {
		t.Errorf("the dependencies are in %s", project.Elsewhere)
	}
}

func TestPathRepositories(t *testing.T) {
	project := mustLoad(t, map[string]string{
		"composer.lock": `{"packages": [
			{"name": "a/here", "type": "drupal-module", "dist": {"type": "path", "url": "./modules/here"}},
			{"name": "a/copied", "type": "drupal-module", "dist": {"type": "path", "url": "packages/copied"}},
			{"name": "a/linked", "type": "drupal-module", "dist": {"type": "path", "url": "packages/linked"}},
			{"name": "a/outside", "type": "drupal-module", "dist": {"type": "path", "url": ".."}},
			{"name": "a/zip", "type": "drupal-module", "dist": {"type": "zip", "url": "modules/zip", "x": "path"}},
			{"name": "a/plain", "dist": {"type": "path", "url": "packages/plain"}}
		]}`,
		"modules/here/a.php": "", "modules/copied/a.php": "", "modules/zip/a.php": "",
		"packages/copied/a.php": "", "packages/linked/a.php": "", "packages/plain/a.php": "",
	})
	if err := os.Symlink("../packages/linked", filepath.Join(project.Root, "modules", "linked")); err != nil {
		t.Skip(err)
	}
	project, _ = Load(project.Root)
	if got := project.relative(project.Elsewhere...); got != "modules/copied modules/outside modules/zip" {
		t.Errorf("the dependencies are in %s", got)
	}
	for installed, want := range map[string]string{
		"vendor/a/plain/src/A.php": "packages/plain/src/A.php",
		"vendor/a/plainer/A.php":   "vendor/a/plainer/A.php",
		"modules/copied/A.php":     "packages/copied/A.php",
		"modules/zip/A.php":        "modules/zip/A.php",
	} {
		if got := project.relative(project.SourceOf(filepath.Join(project.Root, installed))); got != want {
			t.Errorf("the source of %s is %s, want %s", installed, got, want)
		}
	}
}
