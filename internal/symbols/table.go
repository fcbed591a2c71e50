// Package symbols answers what a class name means in one project: its definition, wherever that is
// found, what it inherits, and what its library's profile says about it. It reads no docblock
// annotations, and binds no arguments.
package symbols

import (
	"slices"
	"strings"
	"sync"

	"github.com/annolint/annolint/internal/catalogue"
	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/internal/memo"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/semver"
	"github.com/annolint/annolint/internal/sources"
	"github.com/annolint/annolint/internal/versions"
	"github.com/annolint/annolint/php"
)

// Table holds the classes that one project can see. It is safe for concurrent use.
type Table struct {
	Files *sources.Files
	// Profiles holds only the facts that are true of Versions.
	Profiles *profiles.View
	Versions *versions.Table

	locator *sources.Locator
	// replaced holds definitions that stand in for the real ones, by lower-case name.
	replaced    map[string]*classdef.Class
	classes     memo.Map[classKey, *classdef.Class]
	signatures  memo.Map[classKey, *Signature]
	variants    memo.Map[string, []*Signature]
	missing     memo.Map[string, bool]
	lacking     memo.Map[string, bool]
	settings    memo.Map[string, settingsFile]
	byShortName func() map[string][]string
}

// pin holds one package at a catalogued version. The zero value leaves all as installed.
type pin struct {
	pkg     string
	version semver.Version
}

type classKey struct {
	name string
	pin  pin
}

// New returns the table of a project.
func New(files *sources.Files, set profiles.Set) *Table {
	t := &Table{
		Files:    files,
		Versions: versions.New(files.Config.Versions, files.Composer).WithPHP(files.Config.PHP, false),
		locator:  sources.NewLocator(files),
	}
	t.Profiles = profiles.NewView(set, t.Versions.Holds)
	t.byShortName = sync.OnceValue(t.metadataByShortName)
	return t
}

// With returns a table of the same project in which the classes have other definitions.
func (t *Table) With(classes []*classdef.Class) *Table {
	changed := &Table{
		Files:       t.Files,
		Profiles:    t.Profiles,
		Versions:    t.Versions,
		locator:     t.locator,
		byShortName: t.byShortName,
		replaced:    map[string]*classdef.Class{},
	}
	for _, class := range classes {
		changed.replaced[strings.ToLower(class.Name)] = class
	}
	return changed
}

// At returns a table of the same project at other versions.
func (t *Table) At(other *versions.Table) *Table {
	changed := t.With(nil)
	changed.Versions = other
	changed.Profiles = profiles.NewView(t.Profiles.Set, other.Holds)
	changed.replaced = t.replaced
	return changed
}

// Class returns the definition of a class-like, or nil if none is known.
func (t *Table) Class(name string) *classdef.Class { return t.class(name, pin{}) }

// Decl returns the source of a class-like, or nil.
func (t *Table) Decl(name string) *php.Decl {
	if class := t.Class(name); class != nil {
		return class.Decl
	}
	return nil
}

// Unaliased is like Class, but for an alias it returns the class behind it.
func (t *Table) Unaliased(name string) *classdef.Class { return t.unaliased(name, pin{}) }

func (t *Table) class(name string, at pin) *classdef.Class {
	if name == "" {
		return nil
	}
	return t.classes.Get(classKey{name, at}, func() *classdef.Class {
		if class := t.replaced[strings.ToLower(name)]; class != nil {
			return class
		}
		if class := classdef.Builtin(name); class != nil {
			return class
		}
		return configured(t.Files.Config.Classes, name, t.find(name, at))
	})
}

// find prefers a source to the catalogue, and the catalogue to a search of the whole project.
func (t *Table) find(name string, at pin) *classdef.Class {
	profile := t.Profiles.For(name)
	if profile != nil && at.pkg == profile.PackageOf(name) {
		return catalogue.Of(at.pkg).Class(name, at.version)
	}
	// Packages that are released together, as Hyperf's are, have their parents in one another.
	if profile != nil && profile.Packages[at.pkg] != nil {
		shelf := catalogue.Of(profile.PackageOf(name))
		if shelf != nil && slices.Contains(shelf.Versions, at.version) && shelf.Class(name, at.version) != nil {
			return shelf.Class(name, at.version)
		}
	}
	if profile != nil && t.isCataloguedAtFloor(profile, name) {
		return t.catalogued(profile, name)
	}
	if decl := t.locator.Autoloaded(name); decl != nil {
		return t.extract(decl)
	}
	if profile != nil {
		if class := t.catalogued(profile, name); class != nil {
			return class
		}
	}
	if decl := t.locator.Anywhere(name, profile != nil); decl != nil {
		return t.extract(decl)
	}
	return nil
}

// isCataloguedAtFloor reports whether only the catalogue can say what a class was in the oldest allowed version.
func (t *Table) isCataloguedAtFloor(profile *profiles.Profile, name string) bool {
	if !t.Versions.IsFloored(profile.PackageOf(name)) {
		return false
	}
	release := t.Versions.Release(profile, name)
	if !release.PredatesSource() {
		return false
	}
	shelf := catalogue.Of(release.Package)
	if shelf.Knows(name) {
		return true
	}
	// A dependency's class that a complete catalogue lacks is newer than all of it.
	decl := t.locator.Autoloaded(name)
	return shelf.Complete && decl != nil && !t.Files.IsProjectFile(decl.File.Path)
}

func (t *Table) extract(decl *php.Decl) *classdef.Class {
	class := classdef.Extract(decl)
	class.Origin = classdef.FromDependency
	if t.Files.IsProjectFile(decl.File.Path) {
		class.Origin = classdef.FromProject
	}
	return class
}

func (t *Table) catalogued(profile *profiles.Profile, name string) *classdef.Class {
	release := t.Versions.Release(profile, name)
	// In a library's own repository, what has no source does not exist.
	if release.Assumed && t.Files.Composer.Name == release.Package {
		return nil
	}
	for _, version := range release.Candidates() {
		if class := catalogue.Of(release.Package).Class(name, version); class != nil {
			class.Approximate = release.Uncatalogued()
			return class
		}
	}
	return nil
}

func (t *Table) unaliased(name string, at pin) *classdef.Class {
	profile := t.Profiles.For(name)
	if profile == nil {
		return t.class(name, at)
	}
	var rules profiles.ClassRules
	profiles.Apply(profile, name, &rules)
	behind := t.class(rules.AliasOf, at)
	if behind != nil && (at.pkg != "" || t.existsInRelease(behind, profile)) {
		return behind
	}
	return t.class(name, at)
}

// existsInRelease tells a class of the version in use from one that only another candidate version has.
func (t *Table) existsInRelease(class *classdef.Class, profile *profiles.Profile) bool {
	if class.Origin != classdef.FromCatalogue {
		return true
	}
	release := t.Versions.Release(profile, class.Name)
	return catalogue.Of(release.Package).Class(class.Name, release.Candidates()[0]) != nil
}
