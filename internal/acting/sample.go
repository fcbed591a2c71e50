package acting

import (
	"encoding/json"
	"maps"
	"path/filepath"
	"slices"
	"testing"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/analysis"
	"github.com/annolint/annolint/internal/migrate"
	"github.com/annolint/annolint/internal/migrate/job"
	"github.com/annolint/annolint/internal/phptest"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/project"
	"github.com/annolint/annolint/internal/workspace"
	"github.com/annolint/annolint/php"
)

const applicationManifest = `{"type": "project", "require": {"php": ">=8.1"}, "autoload": {"psr-4": {"App\\": "src/"}}}`

// project returns the trial's files with Composer's, so that annolint decides for the versions that then run.
func (trial Trial) project(t testing.TB) map[string]string {
	t.Helper()
	versions := map[string]string{"doctrine/annotations": phptest.Installed["doctrine/annotations"].String()}
	for _, release := range trial.Runtime.Releases {
		versions[release.Package] = release.Version.String()
	}
	maps.Copy(versions, trial.Locked)
	var locked []map[string]string
	for _, name := range slices.Sorted(maps.Keys(versions)) {
		locked = append(locked, map[string]string{"name": name, "version": versions[name]})
	}
	lock, err := json.Marshal(map[string][]map[string]string{"packages": locked})
	if err != nil {
		t.Fatal(err)
	}
	files := map[string]string{"composer.json": applicationManifest, "composer.lock": string(lock)}
	maps.Copy(files, trial.Files)
	return files
}

// sample is a project on disk, opened as the command opens it.
type sample struct {
	files   map[string]string
	dir     string
	scope   project.Scope
	options job.Options
}

func open(t testing.TB, files map[string]string, options job.Options) sample {
	t.Helper()
	dir := phptest.Written(t, files)
	settings := &config.Config{Dir: dir}
	if _, found := files["annolint.toml"]; found {
		var err error
		if settings, err = config.Find(dir); err != nil {
			t.Fatal(err)
		}
	}
	opened, err := workspace.New(settings, dir, 1)
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range options.Only {
		if optIn := profiles.OptIn(name); optIn != nil {
			opened.OptIn(optIn)
		}
	}
	if err := opened.Open([]string{dir}); err != nil || len(opened.Projects) != 1 {
		t.Fatalf("the sample has %d projects: %v", len(opened.Projects), err)
	}
	return sample{files: files, dir: dir, scope: opened.Projects[0], options: options}
}

func (s sample) nameOf(path string) string {
	name, _ := filepath.Rel(s.dir, path) // both are absolute
	return filepath.ToSlash(name)
}

// migrated returns the sample in a spelling, and the migration's errors, each after the name of its file.
func (s sample) migrated(t testing.TB, to php.Spelling) (after sample, errors []string) {
	t.Helper()
	options := s.options
	options.To = to
	options.Display = s.nameOf
	result := migrate.Run(s.scope, options)
	if len(result.Errors) > 0 {
		t.Fatal(result.Errors)
	}
	for _, d := range result.Diagnostics {
		if d.Severity == analysis.Error {
			errors = append(errors, s.nameOf(d.File.Path)+": "+d.Message)
		}
	}
	files := maps.Clone(s.files)
	for _, change := range result.Changes {
		files[s.nameOf(change.Path)] = change.After
	}
	return open(t, files, s.options), errors
}

// spellingAfterWayBack allows for a library that no longer reads annotations, where nothing goes back.
func (s sample) spellingAfterWayBack(converted sample) php.Spelling {
	if maps.Equal(s.files, converted.files) {
		return php.Attribute
	}
	return php.Docblock
}
