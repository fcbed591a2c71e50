// Package phptest helps tests run real PHP and build projects in memory. Only tests import it.
package phptest

import (
	"bytes"
	"encoding/json"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/composer"
	"github.com/annolint/annolint/internal/project"
	"github.com/annolint/annolint/internal/sources"
	"github.com/annolint/annolint/internal/textedit"
)

// Seed gives a fuzz target the content of each file that the glob matches.
func Seed(f *testing.F, glob string) {
	paths, _ := filepath.Glob(glob)
	if len(paths) == 0 {
		f.Fatalf("no file matches %s", glob)
	}
	for _, path := range paths {
		source, err := os.ReadFile(path)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(string(source))
	}
}

// Run runs a PHP script with JSON on its standard input, and decodes the JSON that it prints.
func Run[Out, In any](t testing.TB, script string, input In) (output Out) {
	t.Helper()
	if !HasLibraries() {
		Skip(t, strings.Join(missingForScripts(), ", "))
	}
	encoded, err := json.Marshal(input)
	if err != nil {
		t.Fatal(err)
	}
	var stderr bytes.Buffer
	command := exec.Command("php",
		"-d", "display_errors=stderr",
		"-d", "error_reporting=E_ALL&~E_DEPRECATED&~E_USER_DEPRECATED",
		"-d", "memory_limit=1G",
		script)
	command.Stdin = bytes.NewReader(encoded)
	command.Stderr = &stderr
	printed, err := command.Output()
	if err == nil {
		err = json.Unmarshal(printed, &output)
	}
	if err != nil {
		t.Fatalf("%s: %v\n%.2000s\n%.2000s", script, err, stderr.String(), printed)
	}
	return output
}

// Installed holds the versions of Debian's packages, which the conformance tests run.
var Installed = map[string]config.Version{
	"doctrine/annotations": {2, 0, 1}, "doctrine/orm": {2, 14, 1}, "symfony/symfony": {5, 4, 44},
}

// Root is where the files of an in-memory project seem to be.
var Root, _ = filepath.Abs(string(filepath.Separator) + "in-memory")

// Project returns a project of the files, by name, at the installed versions.
func Project(files map[string]string, overrides ...config.Override) project.Scope {
	texts := map[string]string{}
	for name, text := range files {
		texts[filepath.Join(Root, name)] = text
	}
	paths := slices.Sorted(maps.Keys(texts))
	settings := &config.Config{Dir: Root, PHP: config.Version{8, 2}, Versions: Installed, Overrides: overrides}
	manifest := &composer.Project{Root: Root, Vendor: filepath.Join(Root, "vendor")}
	opened := project.Open(sources.Options{Config: settings, Composer: manifest, Given: paths, Texts: texts})
	return project.Scope{Project: opened, Paths: paths}
}

// Changed returns the files after a run's changes.
func Changed(files map[string]string, changes []textedit.Change) map[string]string {
	after := maps.Clone(files)
	for _, change := range changes {
		name, _ := filepath.Rel(Root, change.Path)
		after[filepath.ToSlash(name)] = change.After
	}
	return after
}
