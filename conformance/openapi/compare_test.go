package openapi

import (
	"cmp"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/acting"
	"github.com/annolint/annolint/internal/migrate"
	"github.com/annolint/annolint/internal/migrate/job"
	"github.com/annolint/annolint/internal/phptest"
	"github.com/annolint/annolint/internal/project"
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
	// ignoresTypes takes "3" and 3 in a result for the same, as a coerced finding announces.
	ignoresTypes bool
}

// files holds PHP sources by file name. Each has a namespace of its own.
type files map[string]string

// filesOf returns the samples of one spelling.
func (l library) filesOf(samples []sample, spelling php.Spelling) files {
	written := files{}
	for i, s := range samples {
		if s.spelling == spelling {
			const format = "<?php\n\nnamespace Sample%d;\n\n%s\n\n%s\n"
			written[fmt.Sprintf("Sample%d.php", i)] = fmt.Sprintf(format, i, l.imports[spelling], s.code)
		}
	}
	return written
}

// check migrates each sample to the other spelling and back, and compares the library's results.
func (l library) check(t *testing.T, samples []sample) {
	for _, from := range spellings {
		written := l.filesOf(samples, from)
		converted, _ := l.migrate(t, written, other(from))
		before := l.results(t, only(written, converted))
		// What throws today has no meaning to keep.
		maps.DeleteFunc(converted, func(name, _ string) bool { return before[name].throws() })
		if len(converted) == 0 && from == php.Docblock {
			t.Fatalf("no %s converts and runs: %.500v", from, before)
		}
		requireSame(t, written, converted, before, l.results(t, converted))
		back, _ := l.migrate(t, converted, from)
		requireSame(t, converted, back, before, l.results(t, back))
		const format = "%d samples as %s: %d compared, %d of them on the way back too"
		t.Logf(format, len(written), from, len(converted), len(back))
	}
}

// observe shows that an object has an effect in the place of a template's "%s", and the same in both spellings.
func (l library) observe(t *testing.T, shown *acting.Shown, class, template string, o object, beside ...object) {
	t.Helper()
	with := l.filesOf(placed(template, "@@", append(slices.Clip(beside), o)...), php.Docblock)
	without := l.filesOf(placed(template, "@@", beside...), php.Docblock)
	converted, _ := l.migrate(t, with, php.Attribute)
	const name = "Sample0.php"
	before := l.results(t, with)[name]
	if before.throws() || converted[name] == "" || strings.Contains(converted[name], "@"+o.class) {
		t.Fatalf("this does not run or does not convert: %s\n%s", before, with[name])
	}
	shown.Observe(t, class, before.digest, l.results(t, converted)[name].digest, l.results(t, without)[name].digest)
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

func (l library) project(sources files) project.Scope {
	versions := map[string]config.Version{}
	for _, release := range l.runtime.Releases {
		versions[release.Package] = release.Version
	}
	return phptest.ProjectWith(sources, config.Config{PHP: config.Version{8, 2}, Versions: versions})
}

// migrate returns the files that change, and the rules of the findings in each.
func (l library) migrate(t *testing.T, sources files, to php.Spelling) (changed files, rules map[string][]string) {
	result := migrate.Run(l.project(sources), job.Options{To: to})
	rules = map[string][]string{}
	for _, d := range result.Diagnostics {
		name := filepath.Base(d.File.Path)
		rules[name] = append(rules[name], d.Rule)
		if d.Severity == lint.Error && os.Getenv("ANNOLINT_LOG_LEFT") != "" {
			t.Logf("left: %s", d.Message)
		}
	}
	changed = files{}
	for _, change := range result.Changes {
		changed[filepath.Base(change.Path)] = change.After
	}
	return changed, rules
}

// result is what the library makes of one file. A recording has only its digest.
type result struct{ digest, text string }

// thrown takes the place of the digest where the library throws.
const thrown = "throws"

func (r result) throws() bool { return r.digest == thrown }

func (r result) String() string { return cmp.Or(r.text, r.digest) }

// results returns, by file name, what the library makes of each file alone.
func (l library) results(t *testing.T, sources files) map[string]result {
	names := slices.Sorted(maps.Keys(sources))
	var cases []phptest.Case[string]
	for _, name := range names {
		cases = append(cases, phptest.Case[string]{Name: l.question(), Input: sources[name]})
	}
	var texts map[string]string
	digests := phptest.AskAll(t, l.runtime, cases, func() (digests []string) {
		texts = l.run(t, sources)
		for _, name := range names {
			digests = append(digests, l.digest(t, texts[name]))
		}
		return digests
	})
	results := map[string]result{}
	for i, name := range names {
		results[name] = result{digests[i], texts[name]}
	}
	return results
}

// question is short, since a recording repeats it for each of some thousand files.
func (l library) question() string {
	if l.ignoresTypes {
		return "loose"
	}
	return "is"
}

func (l library) digest(t *testing.T, text string) string {
	switch {
	case strings.HasPrefix(text, thrown):
		return thrown
	case l.ignoresTypes:
		return phptest.Digest(withoutTypes(t, text))
	}
	return phptest.Digest(text)
}

func (l library) run(t *testing.T, sources files) map[string]string {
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

func requireSame(t *testing.T, old, converted files, want, got map[string]result) {
	for _, name := range slices.Sorted(maps.Keys(converted)) {
		if got[name].digest != want[name].digest {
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
