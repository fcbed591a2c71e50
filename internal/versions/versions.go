// Package versions works out which version of each package a project uses, from its configuration
// and Composer's records, and which catalogued versions stand for that. For one file it also reads
// the composer.json and .info.yml files above it, which may allow older versions.
package versions

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/annolint/annolint/internal/catalogue"
	"github.com/annolint/annolint/internal/composer"
	"github.com/annolint/annolint/internal/memo"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/semver"
)

// Table holds one project's versions, or those of some of its files. It is safe for concurrent use.
type Table struct {
	configured map[string]semver.Version
	composer   *composer.Project
	// php is the configured version, and isPHPFlag says that it comes from the command line.
	php       semver.Version
	isPHPFlag bool
	lockedPHP func() semver.Version

	places *places
	view
	floors   memo.Map[string, *floor]
	releases memo.Map[string, Release]
	// Composer's records are searched anew for each question, and readers ask for each annotation.
	locked, required memo.Map[string, semver.Version]
	present          memo.Map[string, bool]
}

// New returns the table of a project. A configured version comes before Composer's.
func New(configured map[string]semver.Version, records *composer.Project) *Table {
	t := &Table{configured: configured, composer: records, lockedPHP: sync.OnceValue(records.LockedPHP)}
	t.places = newPlaces(t)
	return t
}

// WithPHP returns the table of the project with the PHP version of annolint.toml, or else of --php.
// An unknown version changes nothing.
func (t *Table) WithPHP(version semver.Version, isFlag bool) *Table {
	if !version.Known() {
		return t
	}
	changed := New(t.configured, t.composer)
	changed.php = version
	changed.isPHPFlag = isFlag
	return changed
}

// PHP returns the oldest PHP that must run the code. It is zero if nothing states one.
func (t *Table) PHP() semver.Version {
	if t.php.Known() {
		return t.php
	}
	if floor := t.floorOf(phpPackage); floor != nil {
		return floor.version
	}
	return t.installed(phpPackage)
}

// Of returns the configured or installed version of a package, if there is one.
// In an Oldest view it is the lowest that the files' constraints allow.
func (t *Table) Of(pkg string) semver.Version {
	if pkg == phpPackage {
		return t.PHP()
	}
	if t.IsFloored(pkg) {
		return t.floorOf(pkg).version
	}
	if version := t.configuredVersion(pkg); version.Known() {
		return version
	}
	return t.installed(pkg)
}

func (t *Table) configuredVersion(pkg string) semver.Version {
	switch {
	case pkg == phpPackage:
		return t.php
	case strings.HasPrefix(pkg, "symfony/"):
		return cmp.Or(t.configured[pkg], t.configured["symfony/symfony"])
	}
	return t.configured[pkg]
}

// installed returns what Composer's records give, whatever the constraints allow.
func (t *Table) installed(pkg string) semver.Version {
	switch {
	case pkg != phpPackage:
		return t.locked.Get(pkg, func() semver.Version { return t.composer.Installed(pkg) })
	case t.composer.IsApplication():
		return t.lockedPHP()
	}
	return t.composer.PHP
}

// Has reports whether the project has the package, at whichever version.
func (t *Table) Has(pkg string) bool {
	return t.present.Get(pkg, func() bool { return t.has(pkg) })
}

func (t *Table) has(pkg string) bool {
	switch {
	case pkg == "":
		return false
	case t.configured[pkg].Known(), t.composer.Holds(pkg), t.composer.Requires(pkg), t.isOwn(pkg):
		return true
	case pkg == drupalCore && t.module != nil:
		return true
	}
	for inner := t.inner; inner != nil; inner = inner.outer {
		if inner.Requires(pkg) {
			return true
		}
	}
	return false
}

// MayReach reports whether the project has, or as a library allows, that version or a later one.
func (t *Table) MayReach(pkg string, version semver.Version) bool {
	has := cmp.Or(t.configuredVersion(pkg), t.installed(pkg))
	if has.Known() && !has.Before(version) {
		return true
	}
	limit := t.limitOf(pkg)
	return limit != nil && limit.err == nil && limit.allowed.AllowsFrom(version)
}

// Release returns the version of the package that holds a class of a profile.
func (t *Table) Release(profile *profiles.Profile, class string) Release {
	pkg := profile.PackageOf(class)
	return t.releases.Get(pkg, func() Release {
		release := Release{Package: pkg, Version: t.Of(pkg)}
		release.Assumed = !release.Version.Known()
		shelf := catalogue.Of(pkg)
		release.predatesSource = shelf != nil && t.predatesSource(pkg, shelf)
		switch {
		case shelf == nil:
		case release.Assumed:
			release.assume(shelf, t.composer.Requirement(pkg), profile.AnnotationsUntil)
		default:
			nearest, exact := shelf.Nearest(release.Version)
			release.candidates = []semver.Version{nearest}
			release.uncatalogued = !exact
			// A configured "5.4" may be any patch of it. What converts for the first runs on all.
			if exact && t.configuredVersion(pkg) == nearest.Minor() {
				release.candidates = shelf.Within(nearest)
			}
		}
		return release
	})
}

// predatesSource reports whether the catalogue tells more about a floor than the installed source does.
func (t *Table) predatesSource(pkg string, shelf *catalogue.Shelf) bool {
	if !t.IsFloored(pkg) {
		return false
	}
	floor := t.Of(pkg)
	installed := t.installed(pkg)
	atFloor, _ := shelf.Nearest(floor)
	asInstalled, _ := shelf.Nearest(installed)
	differs := floor.Minor() != installed.Minor() || atFloor != asInstalled
	newest := shelf.Versions[len(shelf.Versions)-1]
	return differs && !newest.Before(floor.Minor())
}

// Main returns the version of the package that holds the profile's namespace, or of its first one.
func (t *Table) Main(profile *profiles.Profile) Release {
	if profile.Namespace != "" {
		return t.Release(profile, profile.Namespace)
	}
	first := slices.Min(slices.Collect(maps.Keys(profile.Packages)))
	return t.Release(profile, profile.Packages[first][0])
}
