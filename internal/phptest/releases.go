package phptest

import (
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/annolint/annolint/internal/composer"
	"github.com/annolint/annolint/internal/semver"
)

// SourcesVariable names a directory that holds libraries as VENDOR/NAME/VERSION. Tests that need it are opt-in.
const SourcesVariable = "ANNOLINT_SOURCES"

// Release is the source of one version of a Composer package.
type Release struct {
	Package string
	Version semver.Version
	Dir     string
}

func (r Release) String() string { return r.Package + " " + inFull(r.Version) }

// inFull writes a version with all three numbers.
func inFull(v semver.Version) string { return fmt.Sprintf("%d.%d.%d", v[0], v[1], v[2]) }

// PHP returns the oldest PHP that the release's composer.json allows.
func (r Release) PHP(t testing.TB) semver.Version {
	t.Helper()
	records, err := composer.Load(r.Dir)
	if err != nil {
		t.Fatal(err)
	}
	return records.PHP
}

// Requirements returns what the release needs to run, without what only its own tests need.
func (r Release) Requirements(t testing.TB) map[string]string {
	t.Helper()
	var manifest struct{ Require map[string]string }
	text, err := os.ReadFile(filepath.Join(r.Dir, "composer.json"))
	if err == nil {
		err = json.Unmarshal(text, &manifest)
	}
	if err != nil {
		t.Fatal(err)
	}
	return manifest.Require
}

// On returns a runtime with the release, and the newest release that each constraint allows, by package.
// One that the release's composer.json rules out is left out, so that Debian's package takes its place.
func (r Release) On(t testing.TB, program Program, needs map[string]string) Runtime {
	t.Helper()
	runtime := Runtime{PHP: program, Releases: []Release{r}}
	required := r.Requirements(t)
	for _, pkg := range slices.Sorted(maps.Keys(needs)) {
		other := Newest(t, pkg, needs[pkg])
		if required[pkg] == "" || semver.ParseRequirement(required[pkg]).Allows(other.Version) {
			runtime.Releases = append(runtime.Releases, other)
		}
	}
	return runtime
}

// Releases returns the versions of a package that the constraint allows, oldest first. Without any, it skips the test.
func Releases(t testing.TB, pkg, constraint string) (releases []Release) {
	t.Helper()
	root := os.Getenv(SourcesVariable)
	if root == "" {
		t.Skipf("skipped: set %s to run this test", SourcesVariable)
	}
	if isRecording() && !records(t) {
		t.Skipf("skipped: %s is set, and this test records nothing", RecordVariable)
	}
	dirs, _ := filepath.Glob(filepath.Join(root, pkg, "*"))
	for _, dir := range dirs {
		version, isVersion := semver.Parse(filepath.Base(dir))
		if isVersion && semver.ParseRequirement(constraint).Allows(version) {
			releases = append(releases, Release{Package: pkg, Version: version, Dir: dir})
		}
	}
	if len(releases) == 0 {
		t.Skipf("skipped: %s has no %s %s", root, pkg, constraint)
	}
	slices.SortFunc(releases, func(a, b Release) int { return slices.Compare(a.Version[:], b.Version[:]) })
	return releases
}

// Newest returns the last of the Releases.
func Newest(t testing.TB, pkg, constraint string) Release {
	t.Helper()
	releases := Releases(t, pkg, constraint)
	return releases[len(releases)-1]
}
