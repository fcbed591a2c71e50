package symfony

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/readers/settings"
	"github.com/annolint/annolint/internal/workspace"
)

func writeFiles(t *testing.T, files map[string]string) (root string) {
	t.Helper()
	root = realPath(t.TempDir())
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

// TestApplications reads each project in testdata, and compares what it finds with the project's file "want".
func TestApplications(t *testing.T) {
	paths, _ := filepath.Glob("testdata/*.txtar")
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			archive, err := txtar.ParseFile(path)
			if err != nil {
				t.Fatal(err)
			}
			files := map[string]string{"composer.json": "{}", "index.php": "<?php"}
			for _, file := range archive.Files {
				files[file.Name] = string(file.Data)
			}
			root := writeFiles(t, files)
			opened, err := workspace.New(&config.Config{Dir: root}, root, 1)
			if err == nil {
				err = opened.Open([]string{root})
			}
			if err != nil {
				t.Fatal(err)
			}
			var report strings.Builder
			for _, app := range Applications(opened.Projects[0].Project) {
				describe(&report, app)
			}
			got := strings.ReplaceAll(filepath.ToSlash(report.String()), filepath.ToSlash(root), ".")
			if got != files["want"] {
				t.Errorf("got:\n%s\nwant:\n%s", got, files["want"])
			}
		})
	}
}

func describe(out *strings.Builder, app *App) {
	place := func(path string, line int) string { return fmt.Sprintf("%s:%d", filepath.Base(path), line) }
	report := func(what string, fault *settings.Fault) {
		if fault != nil {
			fmt.Fprintf(out, "%s fault at %s: %s\n", what, place(fault.Path, fault.Line), fault.Message)
		}
	}
	fmt.Fprintln(out, "app", app.Dir, app.Environments())
	for _, extension := range []string{"doctrine", "doctrine_mongodb"} {
		mappings, fault := app.Mappings(extension, bridge(5, 4, 44))
		report(extension, fault)
		for _, m := range mappings {
			guess, _ := m.Guess(nil)
			at := place(m.Node.Path, m.Node.Line)
			fmt.Fprintf(out, "%s %s %q type=%s uses=%s at %s\n", extension, m.Name, m.Dir, m.Type, guess, at)
			report(m.Name, m.Fault)
		}
	}
	values, fault := app.Values("framework.annotations", "framework.annotations.enabled")
	report("framework", fault)
	for _, value := range values {
		switch {
		case value == nil:
			fmt.Fprintln(out, "annotations unset")
		case value.Kind == settings.Unknown:
			fmt.Fprintln(out, "annotations unknown at", place(value.Path, value.Line))
		default:
			fmt.Fprintf(out, "annotations %q at %s\n", value.Text, place(value.Path, value.Line))
		}
	}
}
