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
	if end := strings.IndexAny(text, "-+@ "); end >= 0 {
		text = text[:end]
	}
	for i, part := range strings.Split(text, ".") {
		if i == len(version) {
			break
		} else if part == "x" || part == "*" {
			version[i] = wildcard
			break
		}
		number, err := strconv.Atoi(part)
		if err != nil {
			return Version{}, 0
		}
		version[i], parts = number, i+1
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

// Minor returns the version without its patch number.
func (v Version) Minor() Version { return Version{v[0], v[1]} }

func (v Version) String() string {
	switch {
	case v[1] == latest:
		return fmt.Sprintf("%d.x", v[0])
	case v[2] == 0 || v[2] == latest:
		return fmt.Sprintf("%d.%d", v[0], v[1])
	}
	return fmt.Sprintf("%d.%d.%d", v[0], v[1], v[2])
}

// Requirement is a Composer version constraint. The zero value allows every version.
type Requirement []versionRange

// versionRange runs from "from" up to but not including "below".
type versionRange struct{ from, below Version }

// ParseRequirement reads constraints such as "^5.4 || ~6.1.0". What it cannot read allows everything.
func ParseRequirement(text string) (requirement Requirement) {
	for _, alternative := range strings.FieldsFunc(text, func(r rune) bool { return r == '|' }) {
		allowed := versionRange{below: Version{latest}}
		if from, to, ok := strings.Cut(alternative, " - "); ok {
			alternative = ">=" + strings.TrimSpace(from) + " <=" + strings.TrimSpace(to)
		}
		alternative = strings.NewReplacer(">= ", ">=", "<= ", "<=", "> ", ">", "< ", "<", ",", " ").Replace(alternative)
		for _, term := range strings.Fields(alternative) {
			bounds := parseTerm(term)
			if allowed.from.Before(bounds.from) {
				allowed.from = bounds.from
			}
			if bounds.below.Before(allowed.below) {
				allowed.below = bounds.below
			}
		}
		requirement = append(requirement, allowed)
	}
	return requirement
}

func parseTerm(term string) versionRange {
	number := strings.TrimLeft(term, "^~<>=!")
	version, parts := parseVersion(number, 0)
	next := func(part int) (bound Version) {
		copy(bound[:], version[:part+1])
		bound[part]++
		return bound
	}
	switch operator := strings.TrimSuffix(term, number); {
	case parts == 0 || operator == "!=":
		return versionRange{below: Version{latest}}
	case operator == "^":
		return versionRange{version, next(0)}
	case operator == "~":
		return versionRange{version, next(max(parts-2, 0))}
	case operator == ">=" || operator == ">":
		return versionRange{version, Version{latest}}
	case operator == "<":
		return versionRange{below: version}
	case operator == "<=":
		return versionRange{below: next(parts - 1)}
	}
	return versionRange{version, next(parts - 1)}
}

// AllowsMinor reports whether any release of that major and minor version is allowed.
func (r Requirement) AllowsMinor(version Version) bool {
	return len(r) == 0 || slices.ContainsFunc(r, func(allowed versionRange) bool {
		return !version.Minor().Before(allowed.from.Minor()) && version.Minor().Before(allowed.below)
	})
}

// AllowsAfter reports whether any later minor version is allowed.
func (r Requirement) AllowsAfter(version Version) bool {
	return len(r) == 0 || slices.ContainsFunc(r, func(allowed versionRange) bool {
		return Version{version[0], version[1] + 1}.Before(allowed.below)
	})
}

// Lowest returns the oldest version allowed.
func (r Requirement) Lowest() (lowest Version) {
	for i, allowed := range r {
		if i == 0 || allowed.from.Before(lowest) {
			lowest = allowed.from
		}
	}
	return lowest
}
