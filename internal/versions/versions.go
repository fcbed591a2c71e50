// Package versions works out which version of each package a project uses, from its configuration
// and Composer's records, and which catalogued versions stand for that. It touches no file.
package versions

import (
	"maps"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/catalogue"
	"github.com/annolint/annolint/internal/composer"
	"github.com/annolint/annolint/internal/memo"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/semver"
)

// Table holds one project's versions. It is safe for concurrent use.
type Table struct {
	configured map[string]semver.Version
	composer   *composer.Project
	releases   memo.Map[string, Release]
}

// New returns the table of a project. A configured version comes before Composer's.
func New(configured map[string]semver.Version, records *composer.Project) *Table {
	return &Table{configured: configured, composer: records}
}

// Of returns the configured or installed version of a package, if there is one.
func (t *Table) Of(pkg string) semver.Version {
	if version := t.configured[pkg]; version.Known() {
		return version
	}
	if whole := t.configured["symfony/symfony"]; whole.Known() && strings.HasPrefix(pkg, "symfony/") {
		return whole
	}
	return t.composer.Installed(pkg)
}

// Release returns the version of the package that holds a class of a profile.
func (t *Table) Release(profile *profiles.Profile, class string) Release {
	pkg := profile.PackageOf(class)
	return t.releases.Get(pkg, func() Release {
		release := Release{Package: pkg, Version: t.Of(pkg)}
		release.Assumed = !release.Version.Known()
		shelf := catalogue.Of(pkg)
		switch {
		case shelf == nil:
		case release.Assumed:
			release.assume(shelf, t.composer.Requirement(pkg), profile.AnnotationsUntil)
		default:
			nearest, exact := shelf.Nearest(release.Version)
			release.candidates = []semver.Version{nearest}
			release.uncatalogued = !exact
		}
		return release
	})
}

// Main returns the version of the package that holds the profile's namespace, or of its first one.
func (t *Table) Main(profile *profiles.Profile) Release {
	if profile.Namespace != "" {
		return t.Release(profile, profile.Namespace)
	}
	first := slices.Min(slices.Collect(maps.Keys(profile.Packages)))
	return t.Release(profile, profile.Packages[first][0])
}
