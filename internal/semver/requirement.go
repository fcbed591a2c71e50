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
		requirement = append(requirement, parseAlternative(alternative)...)
	}
	return requirement
}

// everything is the range of "*".
var everything = versionRange{below: Version{latest}}

// tighten leaves blanks between the terms and nowhere inside them.
var tighten = strings.NewReplacer("= ", "=", "> ", ">", "< ", "<", "^ ", "^", "~ ", "~", ",", " ")

// parseAlternative reads terms that must all hold, such as ">= 8.1, <8.3" or "8.0 - 8.2".
func parseAlternative(text string) Requirement {
	if from, to, ok := strings.Cut(text, " - "); ok {
		return Requirement{parseSpan(from, to)}
	}
	allowed := everything
	var excluded Requirement
	for _, term := range strings.Fields(tighten.Replace(text)) {
		if strings.HasPrefix(term, "!=") || strings.HasPrefix(term, "<>") {
			excluded = append(excluded, parseTerm(term[2:]))
			continue
		}
		bounds := parseTerm(term)
		allowed.from = Later(allowed.from, bounds.from)
		if bounds.below.Before(allowed.below) {
			allowed.below = bounds.below
		}
	}
	return Requirement{allowed}.Without(excluded)
}

// parseSpan reads the ends of "8.0 - 8.2", which takes in all of 8.2.
func parseSpan(from, to string) versionRange {
	allowed := everything
	allowed.from, _ = parseVersion(from, 0)
	if last, parts := parseVersion(to, 0); parts > 0 {
		allowed.below = last.next(parts - 1)
	}
	return allowed
}

// parseTerm reads one operator with its version. As for Composer, a number
// that is left out is 0: ">8.1" allows 8.1.1, and "<=8.1" does not.
func parseTerm(term string) versionRange {
	const patch = 2
	number := strings.TrimLeft(term, "^~<>=")
	operator := strings.TrimSuffix(term, number)
	version, parts := parseVersion(number, 0)
	if parts == 0 {
		return everything
	}
	last := parts - 1
	end := version.next(patch)
	if strings.Contains(number, ".*") || strings.Contains(number, ".x") {
		end = version.next(last)
	}
	switch operator {
	case "^":
		// The first number that is not 0 stays: ^1.3 ends before 2.0, and ^0.3 before 0.4.
		fixed := 0
		for fixed < last && version[fixed] == 0 {
			fixed++
		}
		return versionRange{version, version.next(fixed)}
	case "~":
		// Only the last number given may rise: ~6.1 ends before 7.0, and ~6.1.0 before 6.2.
		return versionRange{version, version.next(max(last-1, 0))}
	case ">=":
		return versionRange{version, everything.below}
	case ">":
		return versionRange{end, everything.below}
	case "<":
		return versionRange{below: version}
	case "<=":
		return versionRange{below: end}
	}
	return versionRange{version, end}
}

// Without takes out the versions of a conflict. It passes over a part that would
// leave nothing, since that is how a branch such as "dev-main" is read.
func (r Requirement) Without(conflict Requirement) Requirement {
	if len(r) == 0 {
		r = Requirement{everything}
	}
	for _, gap := range conflict {
		var rest Requirement
		for _, allowed := range r {
			rest = append(rest, allowed.without(gap)...)
		}
		if len(rest) > 0 {
			r = rest
		}
	}
	return r
}

func (v versionRange) without(gap versionRange) (rest []versionRange) {
	if !gap.from.Before(v.below) || !v.from.Before(gap.below) {
		return []versionRange{v}
	}
	if v.from.Before(gap.from) {
		rest = append(rest, versionRange{v.from, gap.from})
	}
	if gap.below.Before(v.below) {
		rest = append(rest, versionRange{gap.below, v.below})
	}
	return rest
}

// next raises the number at an index and drops those after it: for 6.1.3 and 1 it gives 6.2.
func (v Version) next(part int) Version {
	v[part]++
	clear(v[part+1:])
	return v
}

// Allows reports whether exactly that version is allowed.
func (r Requirement) Allows(version Version) bool {
	return len(r) == 0 || slices.ContainsFunc(r, func(allowed versionRange) bool {
		return !version.Before(allowed.from) && version.Before(allowed.below)
	})
}

// AllowsFrom reports whether that version or any later one is allowed.
func (r Requirement) AllowsFrom(version Version) bool {
	return len(r) == 0 || slices.ContainsFunc(r, func(allowed versionRange) bool {
		return version.Before(allowed.below)
	})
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
