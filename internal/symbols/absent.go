package symbols

import (
	"slices"

	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/internal/profiles"
)

// AbsentPackage returns the package that would hold a class, or a parent of it, if the application certainly
// does not have that package. The catalogue still describes such a class, but PHP would not find it.
func (t *Table) AbsentPackage(class string) string {
	s := t.Signature(class)
	if s == nil {
		return ""
	}
	for _, ancestor := range s.Lineage {
		profile := t.Profiles.For(ancestor.Name)
		if profile == nil || ancestor.Origin != classdef.FromCatalogue {
			continue
		}
		pkg := profile.PackageOf(ancestor.Name)
		if t.Lacks(profile, pkg) {
			return pkg
		}
		return "" // a package that is there brings what it needs
	}
	return ""
}

// Lacks reports whether the application certainly has neither a package that the profile names, nor other code
// in its place. A library of plain tags is never missed: a test runner or a host is often installed elsewhere.
func (t *Table) Lacks(profile *profiles.Profile, pkg string) bool {
	if len(profile.Tags) > 0 || !t.Versions.Lacks(pkg) {
		return false
	}
	return t.lacking.Get(profile.Name+" "+pkg, func() bool {
		namespaces := profile.Packages[pkg]
		hasSource := func(namespace string) bool { return len(t.locator.Siblings(namespace+`\Class`)) > 0 }
		return !t.Files.Composer.MayStandIn(pkg, namespaces) && !slices.ContainsFunc(namespaces, hasSource)
	})
}
