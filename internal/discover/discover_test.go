package discover

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/annolint/annolint/config"
)

// tree is a repository in a temporary directory.
type tree string

// newTree writes the files, and an empty file for each of the other names.
func newTree(t *testing.T, files map[string]string, names ...string) tree {
	root := tree(t.TempDir())
	write := func(name, text string) {
		if err := os.MkdirAll(filepath.Dir(root.path(name)), 0o755); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(root.path(name), []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	for _, name := range append(names, ".git/HEAD") {
		write(name, "")
	}
	for name, text := range files {
		write(name, text)
	}
	return root
}

func (r tree) path(name string) string {
	return filepath.Join(string(r), name)
}

func (r tree) finder() *Finder {
	settings := &config.Config{Dir: string(r), Exclude: []string{"legacy"}, Extensions: []string{"module"}}
	return &Finder{Config: settings, Root: string(r), Vendor: r.path("libs")}
}

func (r tree) check(t *testing.T, paths []string, want string) {
	t.Helper()
	var names []string
	for _, path := range paths {
		name, _ := filepath.Rel(string(r), path)
		names = append(names, filepath.ToSlash(name))
	}
	got := strings.Join(names, " ")
	if got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestAWalkPassesOverWhatIsNotTheProjects(t *testing.T) {
	root := newTree(t, map[string]string{".gitignore": "built.php"},
		"a.php", "b.PHP", "c.module", "d.txt", "built.php", "legacy/e.php", "cache/f.php", "pkg/composer.json",
		"pkg/vendor/x.php", "libs/x.php", "node_modules/x.php", "var/cache/x.php", ".git/x.php")
	finder := root.finder()
	files, _ := finder.Find([]string{root.path("."), root.path("a.php")})
	root.check(t, files, "a.php b.PHP c.module cache/f.php")
	root.check(t, slices.Sorted(slices.Values(finder.Excluded)), "built.php legacy")
	root.check(t, finder.Manifests, "pkg")

	finder.Everything = true
	files, _ = finder.Find([]string{root.path(".")})
	root.check(t, files, "a.php b.PHP built.php c.module cache/f.php legacy/e.php")
}

func TestNamedPaths(t *testing.T) {
	root := newTree(t, map[string]string{"console": "#!/usr/bin/env php\n<?PHP", "run": "#!/bin/sh\n"},
		"legacy/a.php", "libs/acme/b.php")
	var paths []string
	for _, name := range []string{"console", "run", "legacy/a.php", "libs/acme/b.php", "absent"} {
		paths = append(paths, root.path(name))
	}
	files, errs := root.finder().Find(paths)
	root.check(t, files, "console")
	if len(errs) != 1 || !strings.HasPrefix(errs[0].Error(), root.path("absent")+": ") {
		t.Errorf("the errors are %v, want one for the absent file", errs)
	}
}

func TestIgnoreFilesAreReadAsGitReadsThem(t *testing.T) {
	root := newTree(t, map[string]string{
		".gitignore":     "#a.php\n/top.php\n*.gen.php  \r\n!keep.gen.php\ndir.php/\n{a,b}.php\nout/**\n!out/in.php",
		"sub/.gitignore": "!x.gen.php",
	},
		"#a.php", "a.php", "{a,b}.php", "top.php", "x.gen.php", "keep.gen.php", "dir.php/a.php",
		"out/in.php", "out/other.php", "sub/top.php", "sub/x.gen.php", "sub/y.gen.php", "sub/dir.php")
	files, _ := root.finder().Find([]string{root.path(".")})
	root.check(t, files, "#a.php a.php keep.gen.php out/in.php sub/dir.php sub/top.php sub/x.gen.php")
}

func TestAWalkFromBelowTheTopHasTheRulesAboveIt(t *testing.T) {
	root := newTree(t, map[string]string{".git/info/exclude": "local.php", ".gitignore": "/src/built.php"},
		"src/a.php", "src/local.php", "src/built.php")
	files, _ := root.finder().Find([]string{root.path("src")})
	root.check(t, files, "src/a.php")
}

func TestRoots(t *testing.T) {
	root := newTree(t, nil, "composer.json", "packages/a/composer.json", "app/composer.json", "app/composer.lock",
		"app/vendor/acme/b/composer.lock", "tool/composer.json", "tool/vendor/autoload.php", "other/.git/HEAD")
	for dir, want := range map[string]string{
		"packages/a":        root.path("."),
		"app/src":           root.path("app"),
		"app/vendor/acme/b": root.path("app"),
		"tool":              root.path("tool"),
		"other":             "",
	} {
		got := Roots{}.Of(root.path(dir))
		if got != want {
			t.Errorf("%s: got %q, want %q", dir, got, want)
		}
	}
}

func TestWithin(t *testing.T) {
	for _, test := range []struct {
		path, dir string
		want      bool
	}{
		{"/a", "/a", true},
		{"/a/b", "/a/", true},
		{"/a", "/", true},
		{"/ab", "/a", false},
		{"/a", "/a/b", false},
	} {
		if Within(filepath.FromSlash(test.path), filepath.FromSlash(test.dir)) != test.want {
			t.Errorf("Within(%q, %q) is not %t", test.path, test.dir, test.want)
		}
	}
}

func TestBelowAgreesWithWithin(t *testing.T) {
	var sorted []string
	for _, name := range []string{"/a", "/b-c/d", "/b.php", "/b/c", "/b/d/e", "/b0/c", "/bc"} {
		sorted = append(sorted, filepath.FromSlash(name))
	}
	slices.Sort(sorted)
	for _, name := range []string{"/", "/a", "/b", "/b/", "/b/d", "/b.php", "/c"} {
		dir := filepath.FromSlash(name)
		want := slices.DeleteFunc(slices.Clone(sorted), func(path string) bool { return !Within(path, dir) })
		if got := Below(sorted, dir); !slices.Equal(got, want) {
			t.Errorf("below %s: got %q, want %q", dir, got, want)
		}
	}
}
