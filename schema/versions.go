package schema

import (
	"maps"
	"slices"
	"strings"

	"github.com/annolint/annolint/config"
)

// Release is the version of a package that a project uses.
type Release struct {
	Package string
	Version config.Version
	// Assumed is true when neither the configuration nor Composer's records give the version.
	Assumed bool

	// candidates holds the catalogued versions that the project may have, the likeliest first.
	candidates []config.Version
	// uncatalogued is true when it may also have a version that the catalogue lacks.
	uncatalogued bool
}

// Release returns the version of the package that holds a class of a profile.
func (x *Index) Release(profile *Profile, class string) Release {
	pkg := profile.PackageOf(class)
	return x.releases.Get(pkg, func() Release {
		release := Release{Package: pkg, Version: x.VersionOf(pkg)}
		release.Assumed = !release.Version.Known()
		if s := shelfOf(pkg); s != nil && release.Assumed {
			release.assume(s, x.Composer.Requirement(pkg), profile.AnnotationsUntil)
		} else if s != nil {
			nearest, exact := s.nearest(release.Version)
			release.candidates, release.uncatalogued = []config.Version{nearest}, !exact
		}
		return release
	})
}

// VersionOf returns the configured or installed version of a package, if there is one.
func (x *Index) VersionOf(pkg string) config.Version {
	if version := x.Config.Versions[pkg]; version.Known() {
		return version
	} else if version = x.Config.Versions["symfony/symfony"]; version.Known() && strings.HasPrefix(pkg, "symfony/") {
		return version
	}
	return x.Composer.Installed(pkg)
}

// assume picks the newest allowed version that still reads annotations.
func (r *Release) assume(s *shelf, required config.Requirement, annotationsUntil config.Version) {
	newest := s.versions[len(s.versions)-1]
	var withoutAnnotations []config.Version
	for _, version := range slices.Backward(s.versions) {
		if !required.AllowsMinor(version) {
			continue
		} else if annotationsUntil.Known() && !version.Before(annotationsUntil) {
			withoutAnnotations = append(withoutAnnotations, version)
		} else {
			r.candidates = append(r.candidates, version)
		}
	}
	r.candidates = append(r.candidates, withoutAnnotations...)
	// A requirement that reaches past the catalogue is a sign of a newer version; none at all is not.
	r.uncatalogued = len(required) > 0 && required.AllowsAfter(newest) && !required.Lowest().Before(config.Version{newest[0]})
	if len(r.candidates) == 0 {
		nearest, _ := s.nearest(required.Lowest())
		r.Version, r.candidates, r.uncatalogued = required.Lowest(), []config.Version{nearest}, true
		return
	}
	r.Version = r.candidates[0]
	r.Version[2] = 999 // its last patch release
}

// Reached reports whether the release is at least that version. An unknown one has reached all.
func (r Release) Reached(version config.Version) bool {
	return !r.Version.Known() || !r.Version.Before(version)
}

// Passed reports whether a limit is set and the release is known to be at or past it.
func (r Release) Passed(limit config.Version) bool {
	return limit.Known() && r.Version.Known() && !r.Version.Before(limit)
}

// MainRelease returns the version of the package that holds the profile's namespace, or of its first one.
func (x *Index) MainRelease(profile *Profile) Release {
	if profile.Namespace != "" {
		return x.Release(profile, profile.Namespace)
	}
	return x.Release(profile, profile.Packages[slices.Min(slices.Collect(maps.Keys(profile.Packages)))][0])
}
