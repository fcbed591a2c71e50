package openapi

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/migrate"
	"github.com/annolint/annolint/internal/migrate/job"
	"github.com/annolint/annolint/internal/phptest"
	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/php"
)

// library is one release of a library, with what it needs to run.
type library struct {
	runtime phptest.Runtime
	// script gets the paths of files, and prints the result for each by its name.
	script string
	// imports holds the start of a file in each spelling.
	imports map[php.Spelling]string
}

// files holds PHP sources by file name. Each has a namespace of its own.
type files map[string]string

// check migrates each sample to the other spelling and back, and compares the library's results.
func (l library) check(t *testing.T, samples []sample) {
	for _, from := range spellings {
		written := files{}
		for i, s := range samples {
			if s.spelling == from {
				const format = "<?php\n\nnamespace Sample%d;\n\n%s\n\n%s\n"
				written[fmt.Sprintf("Sample%d.php", i)] = fmt.Sprintf(format, i, l.imports[from], s.code)
			}
		}
		converted := l.migrate(t, written, other(from))
		before := l.results(t, only(written, converted))
		// What throws today has no meaning to keep.
		maps.DeleteFunc(converted, func(name, _ string) bool { return strings.HasPrefix(before[name], "throws") })
		if len(converted) == 0 && from == php.Docblock {
			t.Fatalf("no %s converts and runs: %.500v", from, before)
		}
		compare(t, written, converted, before, l.results(t, converted))
		back := l.migrate(t, converted, from)
		compare(t, converted, back, before, l.results(t, back))
		t.Logf("%d samples as %s: %d compared, %d of them on the way back too", len(written), from, len(converted), len(back))
	}
}

func other(spelling php.Spelling) php.Spelling {
	if spelling == php.Docblock {
		return php.Attribute
	}
	return php.Docblock
}

func only(all, wanted files) files {
	some := files{}
	for name := range wanted {
		some[name] = all[name]
	}
	return some
}

// migrate returns the files that change.
func (l library) migrate(t *testing.T, sources files, to php.Spelling) files {
	versions := map[string]config.Version{}
	for _, release := range l.runtime.Releases {
		versions[release.Package] = release.Version
	}
	project := phptest.ProjectWith(sources, config.Config{PHP: config.Version{8, 2}, Versions: versions})
	result := migrate.Run(project, job.Options{To: to})
	for _, d := range result.Diagnostics {
		if d.Severity == lint.Error && os.Getenv("ANNOLINT_LOG_LEFT") != "" {
			t.Logf("left: %s", d.Message)
		}
	}
	changed := files{}
	for _, change := range result.Changes {
		changed[filepath.Base(change.Path)] = change.After
	}
	return changed
}

// results returns, by file name, what the library makes of each file alone.
func (l library) results(t *testing.T, sources files) map[string]string {
	if len(sources) == 0 {
		return nil
	}
	dir := t.TempDir()
	var paths []string
	for name, source := range sources {
		path := filepath.Join(dir, name)
		if err := os.WriteFile(path, []byte(source), 0o644); err != nil {
			t.Fatal(err)
		}
		paths = append(paths, path)
	}
	slices.Sort(paths)
	return phptest.RunOn[map[string]string](t, l.runtime, l.script, paths)
}

func compare(t *testing.T, old, converted files, want, got map[string]string) {
	for _, name := range slices.Sorted(maps.Keys(converted)) {
		if got[name] != want[name] {
			const format = "the result differs\n  from: %s\n  to:   %s\n  want: %s\n  got:  %s"
			t.Errorf(format, oneLine(old[name]), oneLine(converted[name]), want[name], got[name])
		}
	}
}

// oneLine returns the code after the imports.
func oneLine(source string) string {
	_, code, _ := strings.Cut(source[strings.LastIndex(source, "\nuse "):], ";")
	return strings.Join(strings.Fields(code), " ")
}
