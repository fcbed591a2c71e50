package symbols

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/catalogue"
	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/semver"
	"github.com/annolint/annolint/php"
)

// Missing reports whether the class is known not to exist.
func (t *Table) Missing(name string) bool {
	return t.missing.Get(name, func() bool { return t.isMissing(name) })
}

func (t *Table) isMissing(name string) bool {
	if t.Signature(name) != nil {
		return false
	}
	profile := t.Profiles.For(name)
	if profile == nil || t.locator.ProjectMayHold(name) {
		return t.locator.WouldFind(name)
	}
	release := t.Versions.Release(profile, name)
	shelf := catalogue.Of(release.Package)
	if shelf != nil && shelf.Complete && !release.Uncatalogued() {
		return true
	}
	if shelf != nil && !t.locator.IsInstalled(name) {
		return false // a project may add classes to a library's namespace, but does not hold them all
	}
	return t.locator.WouldFind(name)
}

// HasSourcesFor reports whether the project, or an installed dependency, would hold the class.
func (t *Table) HasSourcesFor(name string) bool {
	return t.locator.ProjectMayHold(name) || t.locator.IsInstalled(name)
}

// Removed reports whether a version newer than the catalogue has dropped a library's class,
// and returns the class that takes its place, if one is known.
func (t *Table) Removed(name string) (successor string, isRemoved bool) {
	profile := t.Profiles.For(name)
	class := t.Class(name)
	if profile == nil || class == nil || class.Origin != classdef.FromCatalogue || !class.Approximate {
		return "", false
	}
	var rules profiles.ClassRules
	profiles.Apply(profile, name, &rules)
	release := t.Versions.Release(profile, name)
	if release.Passed(rules.RemovedSince) {
		return rules.Attribute, true
	}
	isGone := !release.PredatesSource() && t.locator.IsInstalled(name) && !t.locator.HasVendorFile(name)
	return "", isGone && release.Passed(slices.MaxFunc(catalogue.Versions(release.Package), semver.Compare))
}

// InOtherVersion reports whether some catalogued version of its library has a class that is missing here.
// If a class in the same namespace has taken its place, successor is that one's short name.
func (t *Table) InOtherVersion(name string) (successor string, isThere bool) {
	profile := t.Profiles.For(name)
	if profile == nil {
		return "", false
	}
	release := t.Versions.Release(profile, name)
	if shelf := catalogue.Of(release.Package); shelf == nil || !shelf.Knows(name) {
		return "", false
	}
	var rules profiles.ClassRules
	profiles.Apply(profile, name, &rules)
	if release.Passed(rules.RemovedSince) && php.NamespaceOf(rules.Attribute) == php.NamespaceOf(name) {
		return php.ShortName(rules.Attribute), true
	}
	return "", true
}

// IsUnimported tells a forgotten import from one of PHP's own classes: the project has a class of that short name.
func (t *Table) IsUnimported(name string) bool {
	if strings.Contains(name, `\`) || t.Class(name) != nil || strings.HasPrefix(name, "Date") {
		return false
	}
	return t.locator.HasShortName(name)
}

// Siblings returns the short names of the known classes in the same namespace.
func (t *Table) Siblings(class string) (names []string) {
	found := t.locator.Siblings(class)
	if profile := t.Profiles.For(class); profile != nil {
		release := t.Versions.Release(profile, class)
		if shelf := catalogue.Of(release.Package); shelf != nil {
			found = append(found, shelf.MetadataIn(php.NamespaceOf(class), release.Candidates())...)
		}
	}
	for _, name := range found {
		names = append(names, php.ShortName(name))
	}
	return names
}

// MetadataNamed returns the annotation and attribute classes with that short
// name, of the project and of the catalogued libraries that it may have.
func (t *Table) MetadataNamed(short string) []string {
	return t.byShortName()[strings.ToLower(short)]
}

// MetadataNames returns the short names that MetadataNamed knows.
func (t *Table) MetadataNames() (names []string) {
	for _, classes := range t.byShortName() {
		names = append(names, php.ShortName(classes[0]))
	}
	return names
}

func (t *Table) metadataByShortName() map[string][]string {
	names := t.locator.MetadataClasses()
	for _, class := range t.Files.Config.Classes {
		names = append(names, class.Name)
	}
	for _, profile := range t.Profiles.All() {
		names = append(names, t.cataloguedMetadata(profile)...)
	}
	slices.Sort(names)
	byShortName := map[string][]string{}
	for _, name := range slices.Compact(names) {
		short := strings.ToLower(php.ShortName(name))
		byShortName[short] = append(byShortName[short], name)
	}
	return byShortName
}

func (t *Table) cataloguedMetadata(profile *profiles.Profile) (names []string) {
	hasRecords := len(t.Files.Composer.Packages) > 0
	for pkg, namespaces := range profile.Packages {
		isAbsent := hasRecords && !t.Versions.Of(pkg).Known()
		if isAbsent || catalogue.Of(pkg) == nil {
			continue
		}
		for _, namespace := range namespaces {
			likeliest := t.Versions.Release(profile, namespace).Candidates()[:1]
			names = append(names, catalogue.Of(pkg).MetadataIn(namespace, likeliest)...)
		}
	}
	return names
}
