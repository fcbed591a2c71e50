package tags

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/annolint/annolint/internal/phptest"
	"github.com/annolint/annolint/internal/semver"
)

// recorded returns the runtime of the newest release of a minor version, whose answers are kept under that name.
func recorded(t *testing.T, name, pkg, minor, phpConstraint string, globs ...string) phptest.Runtime {
	t.Helper()
	return phptest.Recorded(t, name, func() phptest.Runtime {
		return runtimeOf(t, phptest.Newest(t, pkg, minor+".*"), phpConstraint)
	}, globs...)
}

// runtimeOf returns a runtime with the release first. PHPUnit also gets the packages that it needs.
func runtimeOf(t *testing.T, release phptest.Release, phpConstraint string) phptest.Runtime {
	t.Helper()
	releases := []phptest.Release{release}
	for i := 0; i < len(releases) && release.Package == phpunit; i++ {
		required := releases[i].Requirements(t)
		for _, pkg := range slices.Sorted(maps.Keys(required)) {
			isChosen := slices.ContainsFunc(releases, func(chosen phptest.Release) bool { return chosen.Package == pkg })
			_, err := os.Stat(filepath.Join(os.Getenv(phptest.SourcesVariable), pkg))
			// A package without any source comes from Debian.
			if !isChosen && err == nil {
				major := semver.ParseRequirement(required[pkg]).Lowest()[0]
				releases = append(releases, phptest.Newest(t, pkg, fmt.Sprintf("%s || ^%d.0", required[pkg], major)))
			}
		}
	}
	return phptest.Runtime{PHP: phptest.PHP(t, phpConstraint), Releases: releases}
}
