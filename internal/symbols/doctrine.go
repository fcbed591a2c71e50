package symbols

import (
	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/internal/semver"
	"github.com/annolint/annolint/internal/versions"
)

// DoctrineAnnotations returns the version of doctrine/annotations that the project uses.
func (t *Table) DoctrineAnnotations() versions.Release {
	return t.Versions.Release(t.Profiles.For(classdef.MetaNamespace), classdef.MetaNamespace)
}

// DoctrineRejectsVariadics reports whether the project's Doctrine throws
// for a class that has both @NamedArgumentConstructor and a variadic parameter.
func (t *Table) DoctrineRejectsVariadics() bool {
	release := t.DoctrineAnnotations()
	return !release.Reached(semver.Version{1, 14, 3}) || release.Version == semver.Version{2, 0, 0}
}
