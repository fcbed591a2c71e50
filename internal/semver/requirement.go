package semver

import (
	"slices"
	"strings"
)

// Requirement is a Composer version constraint. The zero value allows every version.
type Requirement []versionRange

// versionRange runs from "from" up to but not including "below".
type versionRange struct{ from, below Version }

// ParseRequirement reads constraints such as "^5.4 || ~6.1.0". What it cannot read allows everything.
func ParseRequirement(text string) (requirement Requirement) {
	for _, alternative := range strings.FieldsFunc(text, func(r rune) bool { return r == '|' }) {
		requirement = append(requirement, parseAlternative(alternative))
	}
	return requirement
}

// parseAlternative reads terms that must all hold, such as ">= 8.1, <8.3" or "8.0 - 8.2".
func parseAlternative(text string) versionRange {
	if from, to, ok := strings.Cut(text, " - "); ok {
		text = ">=" + strings.TrimSpace(from) + " <=" + strings.TrimSpace(to)
	}
	// After this, blanks stand between the terms and nowhere inside them.
	text = strings.NewReplacer(">= ", ">=", "<= ", "<=", "> ", ">", "< ", "<", ",", " ").Replace(text)
	allowed := versionRange{below: Version{latest}}
	for _, term := range strings.Fields(text) {
		bounds := parseTerm(term)
		if allowed.from.Before(bounds.from) {
			allowed.from = bounds.from
		}
		if bounds.below.Before(allowed.below) {
			allowed.below = bounds.below
		}
	}
	return allowed
}

// parseTerm reads one operator with its version. A range cannot leave out a
// single release, so "!=" allows everything and ">" is read as ">=".
func parseTerm(term string) versionRange {
	number := strings.TrimLeft(term, "^~<>=!")
	operator := strings.TrimSuffix(term, number)
	version, parts := parseVersion(number, 0)
	if parts == 0 || operator == "!=" {
		return versionRange{below: Version{latest}}
	}
	last := parts - 1
	switch operator {
	case "^":
		return versionRange{version, version.next(0)}
	case "~":
		// Only the last number given may rise: ~6.1 ends before 7.0, and ~6.1.0 before 6.2.
		return versionRange{version, version.next(max(last-1, 0))}
	case ">=", ">":
		return versionRange{version, Version{latest}}
	case "<":
		return versionRange{below: version}
	case "<=":
		return versionRange{below: version.next(last)}
	}
	// Both "5.4" and "5.4.*" end before 5.5.
	return versionRange{version, version.next(last)}
}

// next raises the number at an index and drops those after it: for 6.1.3 and 1 it gives 6.2.
func (v Version) next(part int) Version {
	v[part]++
	clear(v[part+1:])
	return v
}

// AllowsMinor reports whether any release of that major and minor version is allowed.
func (r Requirement) AllowsMinor(version Version) bool {
	if len(r) == 0 {
		return true
	}
	minor := version.Minor()
	return slices.ContainsFunc(r, func(allowed versionRange) bool {
		return !minor.Before(allowed.from.Minor()) && minor.Before(allowed.below)
	})
}

// AllowsAfter reports whether any later minor version is allowed.
func (r Requirement) AllowsAfter(version Version) bool {
	if len(r) == 0 {
		return true
	}
	nextMinor := version.next(1)
	return slices.ContainsFunc(r, func(allowed versionRange) bool { return nextMinor.Before(allowed.below) })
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
