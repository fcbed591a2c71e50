package schema

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/memo"
	"github.com/annolint/annolint/php"
)

// Index answers questions about the classes that one project can see. It is safe for concurrent use.
type Index struct {
	*Sources
	Profiles Profiles

	// replaced holds definitions that stand in for the real ones, by lower-case name.
	replaced   map[string]*Class
	classes    memo.Map[classKey, *Class]
	signatures memo.Map[classKey, *Signature]
	variants   memo.Map[string, []*Signature]
	releases   memo.Map[string, Release]
	missing    memo.Map[string, bool]
	implicit   memo.Map[string, *Profile]
	aliases    memo.Map[string, string]
	plugins    memo.Map[*Profile, map[string]string]
	read       *memo.Map[*php.File, bool]
	metadata   *memo.Map[string, map[string][]string]
}

// pin holds one package at a catalogued version. The zero value leaves all as installed.
type pin struct {
	pkg     string
	version config.Version
}

type classKey struct {
	name string
	pin  pin
}

// NewIndex returns the index of a project.
func NewIndex(sources *Sources, profiles Profiles) *Index {
	x := &Index{Sources: sources, Profiles: profiles, read: &memo.Map[*php.File, bool]{}, metadata: &memo.Map[string, map[string][]string]{}}
	sources.matters = x.matters
	return x
}

// With returns an index of the same project in which the classes have other definitions.
func (x *Index) With(classes []*Class) *Index {
	changed := &Index{Sources: x.Sources, Profiles: x.Profiles, read: x.read, metadata: x.metadata, replaced: map[string]*Class{}}
	for _, class := range classes {
		changed.replaced[strings.ToLower(class.Name)] = class
	}
	return changed
}

// ProfileOf returns the profile whose namespaces hold the class, or nil.
func (x *Index) ProfileOf(class string) *Profile {
	return x.Profiles.For(class)
}

// Class returns the definition of a class-like, or nil if none is known.
func (x *Index) Class(name string) *Class { return x.class(name, pin{}) }

// Decl returns the source of a class-like, or nil.
func (x *Index) Decl(name string) *php.Decl {
	if class := x.Class(name); class != nil {
		return class.Decl
	}
	return nil
}

func (x *Index) class(name string, at pin) *Class {
	if name == "" {
		return nil
	}
	return x.classes.Get(classKey{name, at}, func() *Class {
		if class := x.replaced[strings.ToLower(name)]; class != nil {
			return class
		} else if class := builtinClass(name); class != nil {
			return class
		}
		return x.configured(name, x.find(name, at))
	})
}

func (x *Index) find(name string, at pin) *Class {
	profile := x.ProfileOf(name)
	if profile != nil && at.pkg == profile.PackageOf(name) {
		return shelfOf(at.pkg).class(name, at.version)
	}
	decl := x.autoloaded(name)
	// In a library's own repository, what has no source does not exist.
	if decl == nil && profile != nil && !(x.Release(profile, name).Assumed && x.Composer.Name == profile.PackageOf(name)) {
		release := x.Release(profile, name)
		for _, version := range release.candidates {
			if class := shelfOf(release.Package).class(name, version); class != nil {
				class.Approximate = release.uncatalogued
				return class
			}
		}
	}
	if decl == nil && x.mayBeAnywhere(name, profile != nil) {
		decl = x.scanned(name)
	}
	if decl == nil {
		return nil
	}
	class := Extract(decl)
	if class.Origin = FromDependency; x.IsProjectFile(decl.File.Path) {
		class.Origin = FromProject
	}
	return class
}

// Missing reports whether the class is known not to exist.
func (x *Index) Missing(name string) bool {
	return x.missing.Get(name, func() bool { return x.isMissing(name) })
}

func (x *Index) isMissing(name string) bool {
	if x.Signature(name) != nil {
		return false
	}
	if profile := x.ProfileOf(name); profile != nil && len(x.own.matching(name)) == 0 {
		release := x.Release(profile, name)
		if s := shelfOf(release.Package); s != nil && s.complete && !release.uncatalogued {
			return true
		} else if s != nil && !slices.ContainsFunc(x.vendor().matching(name), func(rule prefixRule) bool { return isDirectory(rule.dir) }) {
			return false // a project may add classes to a library's namespace, but does not hold them all
		}
	}
	return x.coversNamespaceOf(name)
}

// Siblings returns the short names of the known classes in the same namespace.
func (x *Index) Siblings(class string) (names []string) {
	found := x.siblingsOf(class)
	if profile := x.ProfileOf(class); profile != nil {
		if release := x.Release(profile, class); len(release.candidates) > 0 {
			found = append(found, shelfOf(release.Package).classesIn(php.NamespaceOf(class), release.candidates, metadataMarks...)...)
		}
	}
	for _, name := range found {
		names = append(names, php.ShortName(name))
	}
	return names
}

// MetadataNamed returns the annotation and attribute classes with that short
// name, of the project and of the catalogued libraries that it may have.
func (x *Index) MetadataNamed(short string) []string {
	return x.metadata.Get("", x.metadataByShortName)[strings.ToLower(short)]
}

func (x *Index) metadataByShortName() map[string][]string {
	var names []string
	for _, class := range x.Config.Classes {
		names = append(names, class.Name)
	}
	for _, t := range []*tree{x.project(), x.classPaths()} {
		for class := range t.classLikes {
			if class.Kind == php.Class && class.Name != "" && DeclaresMetadata(class) {
				names = append(names, class.Name)
			}
		}
	}
	mayHave := func(pkg string) bool { return len(x.Composer.Packages) == 0 || x.VersionOf(pkg).Known() }
	for _, profile := range x.Profiles.All() {
		for pkg, namespaces := range profile.Packages {
			for _, namespace := range namespaces {
				if mayHave(pkg) && shelfOf(pkg) != nil {
					names = append(names, shelfOf(pkg).classesIn(namespace, x.Release(profile, namespace).candidates[:1], metadataMarks...)...)
				}
			}
		}
	}
	slices.Sort(names)
	byShortName := map[string][]string{}
	for _, name := range slices.Compact(names) {
		short := strings.ToLower(php.ShortName(name))
		byShortName[short] = append(byShortName[short], name)
	}
	return byShortName
}

// DeclaresMetadata reports whether a class is marked as an annotation or attribute.
func DeclaresMetadata(decl *php.Decl) bool {
	doc := decl.File.Text(decl.Doc)
	return strings.Contains(doc, "@Annotation") || strings.Contains(doc, "@usage(") || strings.HasSuffix(decl.Name, "Annotation") && strings.Contains(decl.Extends, "Annotation") ||
		slices.ContainsFunc(decl.Attributes, func(a *php.Annotation) bool { return strings.EqualFold(a.Class, "Attribute") })
}
