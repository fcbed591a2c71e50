package versions

import (
	"slices"

	"github.com/annolint/annolint/internal/catalogue"
	"github.com/annolint/annolint/internal/semver"
)

// Release is the version of a package that a project uses.
type Release struct {
	Package string
	Version semver.Version
	// Assumed is true when neither the configuration nor Composer's records give the version.
	Assumed bool

	candidates     []semver.Version
	uncatalogued   bool
	predatesSource bool
	reach          Reach
}

// Reach says how the versions that a project allows lie to the catalogue, where none is locked.
type Reach uint8

// The reaches: all are catalogued, or one is locked; some are older or newer; nothing limits them.
const (
	Within Reach = iota
	Beyond
	Unstated
)

// Reach returns how the allowed versions lie to the catalogue.
func (r Release) Reach() Reach { return r.reach }

func reachOf(shelf *catalogue.Shelf, required semver.Requirement) Reach {
	newest := shelf.Versions[len(shelf.Versions)-1]
	switch {
	case len(required) == 0:
		return Unstated
	case required.Lowest().Before(shelf.Versions[0].Minor()), required.AllowsAfter(newest.Minor()):
		return Beyond
	}
	return Within
}

// Candidates returns the catalogued versions that the project may have, the likeliest first.
func (r Release) Candidates() []semver.Version { return r.candidates }

// Uncatalogued reports whether the project may also have a version that the catalogue lacks.
func (r Release) Uncatalogued() bool { return r.uncatalogued }

// PredatesSource reports whether the version is a floor, for which a source on disk may be too new.
func (r Release) PredatesSource() bool { return r.predatesSource }

// Reached reports whether the release is at least that version. An unknown one has reached all.
func (r Release) Reached(version semver.Version) bool {
	return !r.Version.Known() || !r.Version.Before(version)
}

// Passed reports whether a limit is set and the release is known to be at or past it.
func (r Release) Passed(limit semver.Version) bool {
	return limit.Known() && r.Version.Known() && !r.Version.Before(limit)
}

// lastPatch stands for the newest patch release of a minor version.
const lastPatch = 999

// assume picks the newest allowed version that still reads annotations.
func (r *Release) assume(shelf *catalogue.Shelf, required semver.Requirement, annotationsUntil semver.Version) {
	r.reach = reachOf(shelf, required)
	var withAnnotations, without []semver.Version
	for _, version := range slices.Backward(shelf.Versions) {
		switch {
		case !required.AllowsMinor(version.Minor()):
		case annotationsUntil.Known() && !version.Before(annotationsUntil):
			without = append(without, version)
		default:
			withAnnotations = append(withAnnotations, version)
		}
	}
	r.candidates = append(withAnnotations, without...)
	if len(r.candidates) == 0 {
		r.Version = required.Lowest()
		nearest, _ := shelf.Nearest(r.Version)
		r.candidates = []semver.Version{nearest}
		r.uncatalogued = true
		return
	}
	r.Version = r.candidates[0]
	r.Version[2] = lastPatch
	// A requirement that reaches past the catalogue is a sign of a newer version; none at all is not.
	newest := shelf.Versions[len(shelf.Versions)-1]
	startsInNewestMajor := !required.Lowest().Before(semver.Version{newest[0]})
	r.uncatalogued = len(required) > 0 && required.AllowsAfter(newest.Minor()) && startsInNewestMajor
}
