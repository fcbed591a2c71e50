package matrix

import (
	"cmp"
	"slices"
	"strings"
	"testing"

	"github.com/annolint/annolint/internal/catalogue"
	"github.com/annolint/annolint/internal/phptest"
	"github.com/annolint/annolint/internal/semver"
	"github.com/annolint/annolint/php"
)

// TestEveryRelease is opt-in, and takes some minutes. With -v it prints what it counted.
func TestEveryRelease(t *testing.T) {
	for _, lib := range libraries {
		t.Run(lib.pkg, func(t *testing.T) {
			for _, release := range phptest.Releases(t, cmp.Or(lib.source, lib.pkg), lib.versions) {
				t.Run(release.Version.String(), func(t *testing.T) {
					t.Parallel()
					c := cellOf(t, lib, release, phptest.PHP(t, phpFor(t, release)))
					if isPastCatalogue(lib, release) {
						c.onlyLints = []php.Spelling{php.Attribute}
					}
					c.check()
				})
			}
		})
	}
}

func isPastCatalogue(lib library, release phptest.Release) bool {
	return !slices.Contains(catalogue.Versions(lib.pkg), release.Version.Minor())
}

// TestLintOnReleasesWithoutAttributes checks the keys of the catalogued versions from before a library's attributes.
func TestLintOnReleasesWithoutAttributes(t *testing.T) {
	for _, lib := range libraries {
		t.Run(lib.pkg, func(t *testing.T) {
			older := "<" + strings.TrimPrefix(lib.versions, ">=")
			if lib.pkg == sensio {
				older = ">=3.0.1 " + older // the first release has no autoloader that loads its classes
			}
			for _, release := range phptest.Releases(t, cmp.Or(lib.source, lib.pkg), older) {
				if isPastCatalogue(lib, release) {
					continue
				}
				t.Run(release.Version.String(), func(t *testing.T) {
					t.Parallel()
					// Later versions of PHP reserve words that these releases use as names.
					c := cellOf(t, lib, release, phptest.PHP(t, "8.0.*"))
					c.onlyLints = []php.Spelling{php.Docblock}
					c.check()
				})
			}
		})
	}
}

// TestEachPHP checks that what is written for a floor runs on that PHP, and on the newest.
func TestEachPHP(t *testing.T) {
	for _, constraint := range []string{"8.0.*", "8.1.*", "8.5.*"} {
		for _, lib := range []library{validator, routing, serializer, orm} {
			t.Run(constraint+"/"+lib.pkg, func(t *testing.T) {
				t.Parallel()
				release := phptest.Newest(t, cmp.Or(lib.source, lib.pkg), "2.* || 5.4.*")
				cellOf(t, lib, release, phptest.PHP(t, constraint)).check()
			})
		}
	}
}

// TestDebiansReleases runs the libraries that CI can install.
func TestDebiansReleases(t *testing.T) {
	if testing.Short() {
		t.Skip("skipped: -short")
	}
	for _, lib := range libraries {
		if lib.debian == "" {
			continue
		}
		t.Run(lib.pkg, func(t *testing.T) {
			t.Parallel()
			phptest.Need(t, "php", lib.debian)
			runtime := phptest.Runtime{PHP: phptest.PHP(t, ">=8.1")}
			(&cell{t: t, library: lib, runtime: runtime, installed: phptest.Installed, isInCI: true}).check()
		})
	}
}

// TestRecordedReleases needs neither PHP nor the libraries.
func TestRecordedReleases(t *testing.T) {
	for _, lib := range libraries {
		if len(lib.recorded) == 0 {
			t.Errorf("%s has no recorded release", lib.pkg)
		}
		for _, minor := range lib.recorded {
			t.Run(lib.pkg+"/"+minor, func(t *testing.T) {
				t.Parallel()
				runtime := phptest.Recorded(t, fileNameOf(lib.pkg)+"-"+minor, func() phptest.Runtime {
					release := phptest.Newest(t, cmp.Or(lib.source, lib.pkg), minor+".*")
					return runtimeOf(t, lib, release, phptest.PHP(t, "8.2.*"))
				})
				c := cellOn(t, lib, runtime)
				c.isInCI = true
				c.isRecorded = true
				c.check()
				// Otherwise annolint could stop converting, and nothing would differ.
				runtime.RequireAllAsked(t)
			})
		}
	}
}

func fileNameOf(pkg string) string { return strings.ReplaceAll(pkg, "/", "+") }

func runtimeOf(t *testing.T, lib library, release phptest.Release, program phptest.Program) phptest.Runtime {
	runtime := release.On(t, program, lib.needs)
	// Version 1.14 has all that libraries of any age ask of Doctrine's reader.
	runtime.Releases = append(runtime.Releases, phptest.Newest(t, "doctrine/annotations", "1.14.*"))
	return runtime
}

func cellOf(t *testing.T, lib library, release phptest.Release, program phptest.Program) *cell {
	return cellOn(t, lib, runtimeOf(t, lib, release, program))
}

func cellOn(t *testing.T, lib library, runtime phptest.Runtime) *cell {
	c := &cell{t: t, library: lib, runtime: runtime, installed: map[string]semver.Version{}}
	for _, release := range runtime.Releases {
		c.installed[release.Package] = release.Version
	}
	return c
}

// phpFor returns the constraint for a PHP that has nested attributes, and is new enough for the release.
func phpFor(t *testing.T, release phptest.Release) string {
	return ">=" + semver.Later(release.PHP(t), semver.Version{8, 1}).String()
}
