package calls

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/composer"
	"github.com/annolint/annolint/internal/project"
	"github.com/annolint/annolint/internal/sources"
)

const (
	caller    = `<?php $r->getClassAnnotation($x, \Lib\A::class);`
	installed = "vendor/composer/installed.json"
)

func writeTree(t *testing.T, files map[string]string) (root string) {
	root = t.TempDir()
	for name, text := range files {
		path := filepath.Join(root, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	return root
}

// expect compares a line for each call, and then one for each error.
func expect(t *testing.T, root string, want ...string) {
	t.Helper()
	manifest, err := composer.Load(root)
	if err != nil {
		t.Fatal(err)
	}
	p := project.Open(sources.Options{Config: &config.Config{Dir: root}, Composer: manifest})
	found, unread := InDependencies(p, func(pkg string) bool { return pkg == "a/described" })
	relative := func(text string) string {
		return filepath.ToSlash(strings.ReplaceAll(text, root+string(filepath.Separator), ""))
	}
	var got []string
	for _, call := range found {
		got = append(got, call.Package+" "+relative(call.File.Path))
		if !slices.Equal(call.Classes, []string{`Lib\A`}) {
			t.Errorf("%s looks for %v", call.File.Path, call.Classes)
		}
	}
	for _, err := range unread {
		got = append(got, relative(err.Error()))
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestOnlyPackagesThatCanMatterAreSearched(t *testing.T) {
	files := map[string]string{installed: `{"packages": [
		{"name": "a/indirect", "require": {"a/direct": "*"}},
		{"name": "a/direct", "require": {"doctrine/annotations": "*"}},
		{"name": "a/dev", "require-dev": {"a/indirect": "*"}},
		{"name": "a/suggest", "suggest": {"doctrine/orm": "for entities"}},
		{"name": "a/conflict", "conflict": {"doctrine/common": "<2"}},
		{"name": "a/bundle", "type": "symfony-bundle", "require": {"php": "*"}},
		{"name": "a/silent", "require": [], "autoload": []},
		{"name": "a/unrelated", "require": {"php": "*", "a/dev": "*"}},
		{"name": "a/described"},
		{"name": "a/fork", "replace": {"a/described": "*"}},
		{"name": "a/absent"}
	]}`}
	for name := range strings.FieldsSeq("indirect direct dev suggest conflict bundle silent unrelated described fork") {
		files["vendor/a/"+name+"/X.php"] = caller
	}
	var want []string
	for name := range strings.FieldsSeq("bundle conflict dev direct indirect silent suggest") {
		want = append(want, "a/"+name+" vendor/a/"+name+"/X.php")
	}
	expect(t, writeTree(t, files), want...)
}

func TestOnlyAutoloadedCodeIsSearched(t *testing.T) {
	files := map[string]string{installed: `{"packages": [{"name": "a/b", "install-path": "../../mod", "autoload": {
		"psr-4": {"A\\": ["src/", "gone/"], "A\\Test\\": "src/Test"}, "psr-0": {"B": "old"},
		"classmap": ["map/*/lib"], "files": ["boot"]
	}}]}`}
	names := "src/X.php src/Test/X.php src/Tests/X.php src/X.txt old/X.inc map/a/lib/X.php map/X.php boot docs/X.php"
	for name := range strings.FieldsSeq(names) {
		files["mod/"+name] = caller
	}
	expect(t, writeTree(t, files),
		"a/b mod/boot", "a/b mod/map/a/lib/X.php", "a/b mod/old/X.inc", "a/b mod/src/Test/X.php", "a/b mod/src/X.php")
}

func TestLockStandsInAndLinksAreFollowed(t *testing.T) {
	root := writeTree(t, map[string]string{
		"composer.lock":         `{"packages": [{"name": "a/absent"}], "packages-dev": [{"name": "a/b"}]}`,
		"vendor/a/.keep":        "",
		"copy/X.php":            caller,
		"copy/tests/X.php":      caller,
		"copy/vendor/c/d/X.php": caller,
	})
	for _, link := range []string{"vendor/a/b", "copy/loop"} {
		if err := os.Symlink(filepath.Join(root, "copy"), filepath.Join(root, link)); err != nil {
			t.Skip(err)
		}
	}
	expect(t, root, "a/b vendor/a/b/X.php")
}

func TestComposerOneRecord(t *testing.T) {
	root := writeTree(t, map[string]string{installed: `[{"name": "a/b"}]`, "vendor/a/b/X.php": caller})
	expect(t, root, "a/b vendor/a/b/X.php")
}

func TestWhatCannotBeReadIsReported(t *testing.T) {
	root := writeTree(t, map[string]string{
		"composer.lock":            `{"packages": [{"name": "a/b"}]}`,
		installed:                  `{`,
		"vendor/a/b/Broken.php":    caller + "\n'",
		"vendor/a/b/Unrelated.php": "<?php '",
	})
	expect(t, root,
		"vendor/a/b/Broken.php:2: "+`this string is never closed`,
		installed+": unexpected end of JSON input")
}

func TestAPackageInTheProjectIsNoDependency(t *testing.T) {
	expect(t, writeTree(t, map[string]string{
		installed:            `{"packages": [{"name": "a/own", "dist": {"type": "path", "url": "own"}}, {"name": "a/b"}]}`,
		"own/X.php":          caller,
		"vendor/a/own/X.php": caller,
		"vendor/a/b/X.php":   caller,
	}), "a/b vendor/a/b/X.php")
}
