package tags

import (
	"maps"
	"path/filepath"
	"slices"
	"testing"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/migrate"
	"github.com/annolint/annolint/internal/migrate/job"
	"github.com/annolint/annolint/internal/migrate/refusal"
	"github.com/annolint/annolint/internal/phptest"
	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/php"
)

// outcome is the result of a migration. Each map has the files' names for keys.
type outcome struct {
	files map[string]string
	// left holds the first reason in a file, and rules and warnings the rules and messages of its warnings.
	left            map[string]string
	rules, warnings map[string][]string
}

func migrated(t *testing.T, release phptest.Release, files map[string]string, to php.Spelling, only string) outcome {
	t.Helper()
	return migratedWith(t, release, files, job.Options{To: to, Only: []string{only}})
}

func migratedWith(t *testing.T, release phptest.Release, files map[string]string, options job.Options) outcome {
	t.Helper()
	versions := map[string]config.Version{release.Package: config.Version(release.Version)}
	scope := phptest.ProjectWith(files, config.Config{PHP: config.Version{8, 2}, Versions: versions})
	result := migrate.Run(scope, options)
	out := outcome{
		files:    phptest.Changed(files, result.Changes),
		left:     map[string]string{},
		rules:    map[string][]string{},
		warnings: map[string][]string{},
	}
	for _, d := range result.Diagnostics {
		name, _ := filepath.Rel(phptest.Root, d.File.Path)
		name = filepath.ToSlash(name)
		if d.Severity != lint.Error {
			out.rules[name] = append(out.rules[name], d.Rule)
			out.warnings[name] = append(out.warnings[name], d.Message)
			continue
		}
		if out.left[name] == "" {
			out.left[name] = d.Message
		}
		if d.Help == refusal.ReportFault {
			t.Errorf("%s: the self-check had to refuse: %s\n%s", name, d.Message, files[name])
		}
	}
	return out
}

// view is what a library makes of one file, by aspect.
type view map[string]string

// differences returns the aspects in which two views differ.
func differences(a, b view) (aspects []string) {
	both := view{}
	maps.Copy(both, a)
	maps.Copy(both, b)
	for _, aspect := range slices.Sorted(maps.Keys(both)) {
		if a[aspect] != b[aspect] {
			aspects = append(aspects, aspect)
		}
	}
	return aspects
}
