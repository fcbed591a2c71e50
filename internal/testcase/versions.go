package testcase

import (
	"strings"

	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/semver"
)

// PHPUnit 12.5 warns about a comparison such as ">= 8.1", whose version lacks a number. Adding ".0" is not enough to
// keep its meaning: to version_compare(), 8.1 is less than 8.1.0, and even than its pre-releases.

// The attributes whose versions can be completed.
const (
	RequiresPHP     = namespace + "RequiresPhp"
	RequiresPHPUnit = namespace + "RequiresPhpunit"
)

// firstPreRelease is the least of the endings that version_compare() knows.
const firstPreRelease = "-dev"

const (
	comparison = `^([<>=!]+)\s*(\S+)$`
	// shortBound has one or two numbers. A pre-release after those changes nothing against a version with three.
	shortBound = `^([<>])=?\s*(\d+)(?:\.(\d+))?(?:-?(?:dev|(?:RC|alpha|beta)\d))?$`
)

// IsIncomplete reports whether PHPUnit warns about a requirement. A constraint such as "^8.1" is no comparison.
func IsIncomplete(requirement string) bool {
	parts := profiles.Pattern(comparison).FindStringSubmatch(requirement)
	return parts != nil && strings.Count(parts[2], ".") != 2
}

// Completed returns a comparison with three numbers that holds for the same versions of PHP or PHPUnit, from the
// oldest one on. If there is none, as for "== 8.1", it returns "".
func Completed(requirement string, oldest semver.Version) string {
	complete, bound := boundOf(requirement)
	if complete != "" && oldest.Before(bound) {
		return complete + firstPreRelease
	}
	return complete
}

// CoversPreReleases reports whether Completed had to name a pre-release.
func CoversPreReleases(completed string) bool { return strings.HasSuffix(completed, firstPreRelease) }

// ForReleases returns a text that is equal for two comparisons if they hold for the same releases of PHP or PHPUnit.
func ForReleases(requirement string) string {
	if complete, _ := boundOf(requirement); complete != "" {
		return complete
	}
	parts := profiles.Pattern(comparison).FindStringSubmatch(requirement)
	if parts == nil {
		return requirement
	}
	operator, version := parts[1], parts[2]
	if operator == ">=" || operator == "<" {
		version = strings.TrimSuffix(version, firstPreRelease)
	}
	return operator + " " + version
}

// boundOf reads a short comparison. No release equals its version, so ">" is ">=" there, and "<=" is "<".
func boundOf(requirement string) (complete string, bound semver.Version) {
	parts := profiles.Pattern(shortBound).FindStringSubmatch(requirement)
	if parts == nil {
		return "", bound
	}
	operator := "<"
	if parts[1] == ">" {
		operator = ">="
	}
	minor := "0"
	if parts[3] != "" {
		minor = parts[3]
	}
	version := parts[2] + "." + minor + ".0"
	bound, _ = semver.Parse(version)
	return operator + " " + version, bound
}
