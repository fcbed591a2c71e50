package conformance

import (
	"io/fs"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/annolint/annolint/internal/migrate"
	"github.com/annolint/annolint/internal/migrate/job"
	"github.com/annolint/annolint/internal/phptest"
	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/php"
)

func readTree(t *testing.T, dir string) map[string]string {
	files := map[string]string{}
	err := fs.WalkDir(os.DirFS(dir), ".", func(path string, _ fs.DirEntry, err error) error {
		if strings.HasSuffix(path, ".php") {
			source, _ := os.ReadFile(dir + "/" + path)
			files[path] = string(source)
		}
		return err
	})
	if err != nil || len(files) == 0 {
		t.Fatalf("%s: %d files, %v", dir, len(files), err)
	}
	return files
}

func encoded(files map[string]string) map[string][]byte {
	sources := map[string][]byte{}
	for name, text := range files {
		sources[name] = []byte(text)
	}
	return sources
}

// seenByLibraries returns what real Doctrine and Symfony make of the files, by declaration.
func seenByLibraries(t *testing.T, files map[string]string, spelling php.Spelling) map[string]string {
	t.Helper()
	input := map[string]any{"files": encoded(files), "spelling": spelling.String()}
	return phptest.Run[map[string]string](t, "testdata/metadata.php", input)
}

// throws reports whether the libraries rejected a declaration, given what seenByLibraries has for it.
func throws(seen string) bool { return strings.HasPrefix(seen, "throws") }

func compare(t *testing.T, before, after map[string]string) {
	t.Helper()
	all := maps.Clone(before)
	maps.Copy(all, after)
	faults := 0
	for _, key := range slices.Sorted(maps.Keys(all)) {
		if before[key] != after[key] && !throws(before[key]) && faults < 5 {
			t.Errorf("%s:\nbefore %.600s\n after %.600s", key, before[key], after[key])
			faults++
		}
	}
}

// migrate converts everything or fails the test, and checks that a second run changes nothing.
func migrated(t *testing.T, files map[string]string, options job.Options) map[string]string {
	t.Helper()
	result := migrate.Run(phptest.Project(files), options)
	for _, d := range result.Diagnostics {
		if d.Severity == lint.Error {
			source := d.File.Text(d.File.LineAround(d.Span.Start))
			t.Fatalf("%s:%d: %s\n%s", d.File.Path, d.File.Line(d.Span.Start), d.Message, source)
		}
	}
	after := phptest.Changed(files, result.Changes)
	again := migrate.Run(phptest.Project(after), options)
	if len(again.Changes) > 0 {
		t.Errorf("a second run changes %s", again.Changes[0].Path)
	}
	converted, _ := result.Totals()
	if converted == 0 {
		t.Error("nothing was converted")
	}
	return after
}

func thereAndBack(t *testing.T, files map[string]string) {
	t.Helper()
	before := seenByLibraries(t, files, php.Docblock)
	for key, seen := range before {
		if throws(seen) {
			t.Fatalf("%s: %s", key, seen)
		}
	}
	attributes := migrated(t, files, job.Options{To: php.Attribute, OwnClasses: true})
	compare(t, before, seenByLibraries(t, attributes, php.Attribute))
	back := migrated(t, attributes, job.Options{To: php.Docblock, OwnClasses: true})
	compare(t, before, seenByLibraries(t, back, php.Docblock))
}
