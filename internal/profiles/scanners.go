package profiles

import "slices"

// Scanners returns the profiles with "hidden-by-any" of which a project has a package.
func (own Set) Scanners(has func(pkg string) bool) []*Profile {
	return own.where(func(s summary) bool { return s.HiddenByAny && slices.ContainsFunc(s.Packages, has) })
}
