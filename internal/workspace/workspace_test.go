package workspace_test

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/suggest"
	"github.com/annolint/annolint/internal/workspace"
)

// shop writes a repository that holds a project, and a further one in tools. It returns the directory.
func shop(t *testing.T) string {
	t.Helper()
	root := t.TempDir()
	files := map[string]string{
		".git/HEAD":           "",
		"composer.json":       "{}",
		"src/Entity/Part.php": "<?php",
		"src/Kernel.php":      "<?php",
		"stubs/Stub.php":      "<?php",
		"tools/composer.json": "{}",
		"tools/composer.lock": "{}",
		"tools/Tool.php":      "<?php",
		"vendor/acme/Lib.php": "<?php",
	}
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

func newWorkspace(t *testing.T, settings *config.Config, dir string) *workspace.Workspace {
	t.Helper()
	w, err := workspace.New(settings, dir, 1)
	if err != nil {
		t.Fatal(err)
	}
	return w
}

// describe lists the files of each project, with " | " between projects.
func describe(w *workspace.Workspace) string {
	var projects []string
	for _, scope := range w.Projects {
		var names []string
		for _, path := range scope.Paths {
			names = append(names, w.Display(path))
		}
		projects = append(projects, strings.Join(names, " "))
	}
	return strings.Join(projects, " | ")
}

func TestOpen(t *testing.T) {
	const src = "src/Entity/Part.php src/Kernel.php"
	tests := []struct {
		name     string
		settings config.Config
		paths    []string
		want     string
	}{
		{name: "the working directory", want: src + " stubs/Stub.php | tools/Tool.php"},
		{name: "configured paths", settings: config.Config{Paths: []string{"src"}}, want: src},
		{
			name:     "given paths win",
			settings: config.Config{Paths: []string{"src"}},
			paths:    []string{"tools"},
			want:     "tools/Tool.php",
		},
		{name: "a file given twice", paths: []string{"src", "src/Kernel.php"}, want: src},
		{name: "excluded", settings: config.Config{Exclude: []string{"stubs", "tools"}}, want: src},
		{name: "class paths", settings: config.Config{ClassPaths: []string{"stubs"}}, want: src + " | tools/Tool.php"},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			test.settings.Dir = shop(t)
			w := newWorkspace(t, &test.settings, test.settings.Dir)
			if err := w.Open(test.paths); err != nil {
				t.Fatal(err)
			}
			if describe(w) != test.want || w.FileCount() != strings.Count(test.want, ".php") {
				t.Errorf("got %d files: %s\nwant %s", w.FileCount(), describe(w), test.want)
			}
		})
	}
}

func TestMissingPathGetsASuggestion(t *testing.T) {
	root := shop(t)
	tests := map[string]string{
		"src/Kernl.php":       "src/Kernel.php",
		"scr/Entity/Part.php": "src/Entity/Part.php",
		"./src/Entty/":        "src/Entity",
		"nothing/like/it":     "",
	}
	for written, meant := range tests {
		err := newWorkspace(t, &config.Config{Dir: root}, root).Open([]string{written})
		if !errors.Is(err, fs.ErrNotExist) || !strings.HasPrefix(err.Error(), written+": ") {
			t.Fatalf("%s: got the error %v", written, err)
		}
		want := suggest.Question(filepath.FromSlash(meant))
		_, got, _ := strings.Cut(err.Error(), "; ")
		if got != want {
			t.Errorf("%s: got %q, want %q", written, got, want)
		}
	}
}

func TestNewRejectsAMissingClassPath(t *testing.T) {
	root := shop(t)
	_, err := workspace.New(&config.Config{Dir: root, ClassPaths: []string{"stub"}}, root, 1)
	if err == nil || !strings.HasSuffix(err.Error(), `did you mean "stubs"?`) {
		t.Errorf("got the error %v", err)
	}
}

func TestOpenText(t *testing.T) {
	const text = "<?php class Unsaved {}"
	root := shop(t)
	w := newWorkspace(t, &config.Config{Dir: root, Exclude: []string{"stubs"}}, root)
	if err := w.OpenText("stubs/Stub.php", text); err != nil || w.FileCount() != 0 {
		t.Fatalf("an excluded file gives %q and the error %v", describe(w), err)
	}
	if err := w.OpenText("src/Kernel.php", text); err != nil || describe(w) != "src/Kernel.php" {
		t.Fatalf("got %q and the error %v", describe(w), err)
	}
	file, err := w.Projects[0].File(w.Abs("src/Kernel.php"))
	if err != nil || file.Source != text {
		t.Errorf("the file does not have the given text; the error is %v", err)
	}
}

func TestRootOf(t *testing.T) {
	root := shop(t)
	w := newWorkspace(t, &config.Config{Dir: root}, root)
	for dir, want := range map[string]string{"src/Entity": ".", "vendor/acme": ".", "tools": "tools"} {
		got := w.RootOf(w.Abs(dir))
		if got != w.Abs(want) {
			t.Errorf("%s: got %s, want %s", dir, got, w.Abs(want))
		}
	}
}

func TestPathsAsSeenFromASubdirectory(t *testing.T) {
	root := shop(t)
	w := newWorkspace(t, &config.Config{Dir: root}, filepath.Join(root, "src"))
	if err := w.Open(nil); err != nil {
		t.Fatal(err)
	}
	outside := filepath.Join(shop(t), "src", "Kernel.php")
	tests := []struct{ path, display, patch string }{
		{"Entity/Part.php", "Entity/Part.php", "Entity/Part.php"},
		{"../stubs/Stub.php", "../stubs/Stub.php", "stubs/Stub.php"},
		{outside, filepath.ToSlash(outside), "src/Kernel.php"},
	}
	for _, test := range tests {
		path := w.Abs(test.path)
		inPatch, _ := filepath.Rel(w.BaseOf([]string{path}), path)
		if w.Display(path) != test.display || filepath.ToSlash(inPatch) != test.patch {
			t.Errorf("%s: shown as %s, and in a patch as %s", test.path, w.Display(path), inPatch)
		}
	}
}
