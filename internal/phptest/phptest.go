// Package phptest helps tests run real PHP and build projects in memory. Only tests import it.
package phptest

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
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

// Installed holds the versions of Debian's packages, which the conformance tests run.
var Installed = map[string]config.Version{
	"doctrine/annotations": {2, 0, 1}, "doctrine/orm": {2, 14, 1}, "symfony/symfony": {5, 4, 44},
}

// Root is where the files of an in-memory project seem to be.
var Root, _ = filepath.Abs(string(filepath.Separator) + "in-memory")

// Project returns a project of the files, by name, at the installed versions.
func Project(files map[string]string, overrides ...config.Override) project.Scope {
	return ProjectWith(files, config.Config{PHP: config.Version{8, 2}, Versions: Installed, Overrides: overrides})
}

// ProjectWith returns a project of the files, by name, with a configuration of the test's own.
func ProjectWith(files map[string]string, settings config.Config) project.Scope {
	return ProjectLocking(files, settings, nil)
}

// ProjectLocking is ProjectWith for a project with locked packages. There "5.4.0" is that one release.
func ProjectLocking(files map[string]string, settings config.Config, locked map[string]config.Version) project.Scope {
	texts := map[string]string{}
	for name, text := range files {
		texts[filepath.Join(Root, name)] = text
	}
	paths := slices.Sorted(maps.Keys(texts))
	settings.Dir = Root
	manifest := &composer.Project{Root: Root, Vendor: filepath.Join(Root, "vendor")}
	for name, version := range locked {
		manifest.Packages = append(manifest.Packages, composer.Package{Name: name, Version: version.String()})
	}
	opened := project.Open(sources.Options{Config: &settings, Composer: manifest, Given: paths, Texts: texts})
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
