// Package semver compares versions, and reads Composer's version constraints. It touches no file.
package semver

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Version is a major, minor and patch number. The zero value means unknown.
type Version [3]int

// latest stands for the "x" of a branch such as 2.x-dev.
const latest = 999

// Parse reads "8.2", "v5.4.44", "2.15.x-dev" and their like.
func Parse(text string) (Version, bool) {
	version, parts := parseVersion(text, latest)
	return version, parts > 0
}

// parseVersion also says how many numbers were given; a wildcard counts as none.
func parseVersion(text string, wildcard int) (version Version, parts int) {
	text = strings.TrimLeft(strings.TrimSpace(text), "vV")
	// Suffixes such as "-beta1", "+build" and "@dev" do not count.
	if end := strings.IndexAny(text, "-+@ "); end >= 0 {
		text = text[:end]
	}
	for i, part := range strings.Split(text, ".") {
		if i == len(version) {
			break // Composer allows a fourth number
		}
		if part == "x" || part == "*" {
			version[i] = wildcard
			break
		}
		number, err := strconv.Atoi(part)
		if err != nil {
			return Version{}, 0
		}
		version[i] = number
		parts++
	}
	return version, parts
}

// UnmarshalText reads a version from a configuration file.
func (v *Version) UnmarshalText(text []byte) error {
	version, ok := Parse(string(text))
	if !ok {
		return fmt.Errorf("%q is not a version such as \"8.2\"", text)
	}
	*v = version
	return nil
}

// Known reports whether the version is set.
func (v Version) Known() bool { return v != Version{} }

// Before reports whether v is older than other.
func (v Version) Before(other Version) bool { return slices.Compare(v[:], other[:]) < 0 }

// Compare orders versions for sorting.
func Compare(a, b Version) int { return slices.Compare(a[:], b[:]) }

// Later returns the newer of two versions.
func Later(a, b Version) Version {
	if a.Before(b) {
		return b
	}
	return a
}

// Minor returns the version without its patch number.
func (v Version) Minor() Version { return Version{v[0], v[1]} }

// String leaves out a patch number that says nothing: 8.2.0 is "8.2".
func (v Version) String() string {
	switch {
	case v[1] == latest:
		return fmt.Sprintf("%d.x", v[0])
	case v[2] == 0 || v[2] == latest:
		return fmt.Sprintf("%d.%d", v[0], v[1])
	}
	return fmt.Sprintf("%d.%d.%d", v[0], v[1], v[2])
}
