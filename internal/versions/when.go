package versions

import (
	"cmp"

	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/semver"
)

// newest stands for a version that nothing states.
var newest = semver.Version{998}

// Holds reports whether the project has the versions that a condition of the profile asks for.
func (t *Table) Holds(profile *profiles.Profile, when profiles.When) bool {
	for pkg, constraint := range when {
		if constraint == profiles.Absent {
			if pkg == phpPackage || t.Has(pkg) {
				return false
			}
			continue
		}
		version, isThere := t.Likely(profile, pkg)
		if !isThere || !semver.ParseRequirement(constraint).Allows(version) {
			return false
		}
	}
	return true
}

// Likely returns the version to go by for a package, or for "php", and whether the project has it at all.
// The profile's own packages count as there, since its metadata is in use.
func (t *Table) Likely(profile *profiles.Profile, pkg string) (version semver.Version, isThere bool) {
	if pkg == "php" {
		return cmp.Or(t.PHP(), newest), true
	}
	if namespaces := profile.Packages[pkg]; len(namespaces) > 0 {
		return cmp.Or(t.Release(profile, namespaces[0]).Version, newest), true
	}
	if version := t.Of(pkg); version.Known() {
		return version, t.Has(pkg)
	}
	lowest := t.required.Get(pkg, func() semver.Version { return t.composer.Requirement(pkg).Lowest() })
	return cmp.Or(lowest, newest), t.Has(pkg)
}
