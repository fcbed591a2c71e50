package drupal

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func finderOf(t *testing.T, files map[string]string) *Finder {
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
	return &Finder{Root: root}
}

func TestNearestModule(t *testing.T) {
	finder := finderOf(t, map[string]string{
		"a/a.info.yml":         "type: module\ndependencies:\n  - drupal:views (>=10.1)\n  - token\n",
		"a/b/b.info.yml":       "type: module\ncore_version_requirement: ^11",
		"a/b/older.info.yml":   "type: module\ncore_version_requirement: ^10",
		"a/b/.git/HEAD":        "",
		"a/src/other.info.yml": "title: not Drupal's",
	})
	outer := finder.Of(filepath.Join(finder.Root, "a/src/Plugin/A.php"))
	if outer.Name != "a" || !slices.Equal(outer.Dependencies, []string{"views", "token"}) {
		t.Errorf("got %+v", outer)
	}
	if inner := finder.Of(filepath.Join(finder.Root, "a/b/B.php")); inner.Name != "older" || inner.Parent != outer {
		t.Errorf("got %+v", inner)
	}
	if none := finder.Of(filepath.Join(finder.Root, "src/C.php")); none != nil {
		t.Errorf("got %+v", none)
	}
	below := &Finder{Root: filepath.Join(finder.Root, "a/src")}
	if below.Of(filepath.Join(below.Root, "A.php")) == nil {
		t.Error("a run that starts inside a module must find it")
	}
}

func TestOldestCore(t *testing.T) {
	for text, want := range map[string]string{
		"core_version_requirement: ^10.3 || ^9.5": "9.5",
		"core_version_requirement: 10.10":         "10.10",
		"core_version_requirement: '<11'":         "8.0",
		"core: 8.x":                               "8.0",
		"core: 8.x\ncore_version_requirement: ^9": "9.0",
		"core_version_requirement: '*'":           "0.0",
		"package: Testing":                        "0.0",
		"core_version_requirement: [9, 10]":       "a.info.yml:2: core_version_requirement is not a constraint",
		"core_version_requirement: >=9":           "a.info.yml:2: ",
		"name: a\ntype: theme":                    "a.info.yml:3: ",
	} {
		finder := finderOf(t, map[string]string{"a.info.yml": "type: module\n" + text})
		module := finder.Of(filepath.Join(finder.Root, "A.php"))
		got := module.Core.Lowest().String()
		if module.Err != nil {
			got = strings.TrimPrefix(module.Err.Error(), finder.Root+string(filepath.Separator))
		}
		if !strings.HasPrefix(got, want) {
			t.Errorf("%q gives %s, want %s", text, got, want)
		}
	}
}
