package versions

import (
	"github.com/annolint/annolint/internal/composer"
	"github.com/annolint/annolint/internal/drupal"
	"github.com/annolint/annolint/internal/semver"
)

const (
	phpPackage = "php"
	drupalCore = "drupal/core"
)

// limit is the constraint that says which versions of a package some files run on.
type limit struct {
	allowed semver.Requirement
	// path is the file that states it, and key the package or key that it is stated for.
	path, key string
	isModules bool
	// err is set in place of allowed when that file cannot be understood.
	err error
}

// floor is a limit that decides a version.
type floor struct {
	*limit
	version semver.Version
}

// IsFloored reports whether the package's version in this view is the lowest that a constraint allows.
func (t *Table) IsFloored(pkg string) bool { return t.isOldest && t.floorOf(pkg) != nil }

// floorOf returns nil where no limit gives a lowest version, or the project has an even older one.
func (t *Table) floorOf(pkg string) *floor {
	return t.floors.Get(pkg, func() *floor {
		limit := t.limitOf(pkg)
		if !limit.hasLowest() {
			return nil
		}
		lowest := limit.allowed.Lowest()
		installed := t.installed(pkg)
		// A library's PHP is only another constraint, which a nearer one overrules.
		isFact := pkg != phpPackage || t.composer.IsApplication()
		if isFact && installed.Known() && installed.Before(lowest) {
			return nil
		}
		return &floor{limit: limit, version: lowest}
	})
}

func (l *limit) hasLowest() bool { return l != nil && l.allowed.Lowest().Known() }

// limitOf returns the limit that applies to a package or to "php", or nil.
func (t *Table) limitOf(pkg string) *limit {
	if t.configuredVersion(pkg).Known() || t.isOwn(pkg) {
		return nil
	}
	if module := limiting(t.module); module != nil && pkg == drupalCore {
		return &limit{allowed: module.Core, path: module.Path, key: module.CoreKey, isModules: true, err: module.Err}
	}
	return t.limitAt(t.inner, pkg)
}

// OverruledModule returns the module of these files if it allows an older Drupal than the configured one, or nil.
func (t *Table) OverruledModule() *drupal.Module {
	module := limiting(t.module)
	if module == nil || !module.Core.Lowest().Known() {
		return nil
	}
	if !module.Core.Lowest().Before(t.configuredVersion(drupalCore).Minor()) {
		return nil
	}
	return module
}

// limiting returns the nearest module that limits core. One for tests says nothing, and runs where its parent does.
func limiting(module *drupal.Module) *drupal.Module {
	for module != nil && module.Core == nil && module.Err == nil {
		module = module.Parent
	}
	return module
}

// limitAt searches from an inner composer.json, which may be nil, up to the root's.
func (t *Table) limitAt(inner *innerManifest, pkg string) *limit {
	switch {
	case inner == nil && t.composer.IsApplication():
		return nil
	case inner == nil:
		return limitIn(t.composer.Manifest(), pkg)
	case inner.err != nil:
		return &limit{path: inner.Path, err: inner.err}
	}
	own := limitIn(&inner.Manifest, pkg)
	outer := t.limitAt(inner.outer, pkg)
	switch {
	case own == nil, !own.hasLowest() && outer != nil:
		return outer
	case inner.isFixture && outer.hasLowest() && !own.allowed.Lowest().Before(outer.allowed.Lowest()):
		return outer // the outer package's tests load these files too
	}
	return own
}

func limitIn(manifest *composer.Manifest, pkg string) *limit {
	allowed, key := manifest.Allowed(pkg)
	if key == "" {
		return nil
	}
	return &limit{allowed: allowed, path: manifest.Path, key: key}
}

// isOwn reports whether the files are part of the package, and so always come with its present version.
func (t *Table) isOwn(pkg string) bool {
	for inner := t.inner; inner != nil; inner = inner.outer {
		if inner.Name == pkg && !inner.isFixture {
			return true
		}
	}
	return t.composer.Name == pkg
}
