package phptest

import (
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/annolint/annolint/internal/semver"
)

// Library says on which releases of a package a test runs.
type Library struct {
	// Name starts the names of the recordings.
	Name string
	// Package and Constraint give the releases that the test can run on.
	Package, Constraint string
	// Minors holds the versions whose newest release is recorded, such as "4.11".
	Minors []string
	// Runtime adds what a release needs to run. It is called only where the sources are at hand.
	Runtime func(t *testing.T, release Release) Runtime
	// Scripts holds globs of further files that the answers depend on.
	Scripts []string
}

// EachRelease runs a subtest on each recorded release, and with ANNOLINT_SOURCES also on the others there.
func (l Library) EachRelease(t *testing.T, test func(t *testing.T, runtime Runtime)) {
	var recorded []semver.Version
	for _, minor := range l.Minors {
		t.Run(minor, func(t *testing.T) {
			pick := func() Runtime {
				release := Newest(t, l.Package, minor+".*")
				recorded = append(recorded, release.Version)
				return l.Runtime(t, release)
			}
			test(t, Recorded(t, l.Name+"-"+minor, pick, l.Scripts...))
		})
	}
	if os.Getenv(SourcesVariable) == "" || isRecording() {
		return
	}
	for _, release := range Releases(t, l.Package, l.Constraint) {
		if !slices.Contains(recorded, release.Version) {
			_, version, _ := strings.Cut(release.String(), " ")
			t.Run(version, func(t *testing.T) { test(t, l.Runtime(t, release)) })
		}
	}
}
