package schema

import (
	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/bind"
	"github.com/annolint/annolint/internal/catalogue"
	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/internal/classify"
	"github.com/annolint/annolint/internal/composer"
	"github.com/annolint/annolint/internal/docblock"
	"github.com/annolint/annolint/internal/docscan"
	"github.com/annolint/annolint/internal/eval"
	"github.com/annolint/annolint/internal/plaintag"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/project"
	"github.com/annolint/annolint/internal/sources"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/internal/versions"
	"github.com/annolint/annolint/php"
)

// This file keeps the names that earlier releases exported, and that no plugin needs.

// Class is a class-like as declared.
//
// Deprecated: it is a part of annolint's engine, which a rule does not need.
type Class = classdef.Class

// Origin says where a definition was found.
//
// Deprecated: it is a part of annolint's engine, which a rule does not need.
type Origin = classdef.Origin

// Property is an instance property.
//
// Deprecated: it is a part of annolint's engine, which a rule does not need.
type Property = classdef.Property

// Targets is a set of places for metadata.
//
// Deprecated: it is a part of annolint's engine, which a rule does not need.
type Targets = classdef.Targets

// Usage is what mindplay's @usage says.
//
// Deprecated: it is a part of annolint's engine, which a rule does not need.
type Usage = classdef.Usage

// Style is the way in which Doctrine fills an annotation.
//
// Deprecated: it is a part of annolint's engine, which a rule does not need.
type Style = symbols.Style

// Slot is where a parent keeps unnamed children.
//
// Deprecated: it is a part of annolint's engine, which a rule does not need.
type Slot = symbols.Slot

// Fit is how a value suits a declared type.
//
// Deprecated: it is a part of annolint's engine, which a rule does not need.
type Fit = eval.Fit

// Problem is something that throws or is ignored.
//
// Deprecated: it is a part of annolint's engine, which a rule does not need.
type Problem = bind.Problem

// Unread is metadata that its library passes over.
//
// Deprecated: it is a part of annolint's engine, which a rule does not need.
type Unread = bind.Unread

// Release is the version of a package in use.
//
// Deprecated: it is a part of annolint's engine, which a rule does not need.
type Release = versions.Release

// Sources reads a project's PHP files.
//
// Deprecated: it is a part of annolint's engine, which a rule does not need.
type Sources = sources.Files

// Interest says which files a run needs whole.
//
// Deprecated: it is a part of annolint's engine, which a rule does not need.
type Interest = sources.Interest

// Profiles are a user's own profiles.
//
// Deprecated: write profiles in TOML; see docs/profiles.md.
type Profiles = profiles.Set

// Profile describes one library.
//
// Deprecated: write profiles in TOML; see docs/profiles.md.
type Profile = profiles.Profile

// Implicit is part of a profile.
//
// Deprecated: write profiles in TOML; see docs/profiles.md.
type Implicit = profiles.Implicit

// Unit is part of a profile.
//
// Deprecated: write profiles in TOML; see docs/profiles.md.
type Unit = profiles.Unit

// Both is part of a profile.
//
// Deprecated: write profiles in TOML; see docs/profiles.md.
type Both = profiles.Both

// Setting is part of a profile.
//
// Deprecated: write profiles in TOML; see docs/profiles.md.
type Setting = profiles.Setting

// ClassRules is part of a profile.
//
// Deprecated: write profiles in TOML; see docs/profiles.md.
type ClassRules = profiles.ClassRules

// Variant is part of a profile.
//
// Deprecated: write profiles in TOML; see docs/profiles.md.
type Variant = profiles.Variant

// LeaveWith is part of a profile.
//
// Deprecated: write profiles in TOML; see docs/profiles.md.
type LeaveWith = profiles.LeaveWith

// Reading is part of a profile.
//
// Deprecated: write profiles in TOML; see docs/profiles.md.
type Reading = profiles.Reading

// Flatten is part of a profile.
//
// Deprecated: write profiles in TOML; see docs/profiles.md.
type Flatten = profiles.Flatten

// Lift is part of a profile.
//
// Deprecated: write profiles in TOML; see docs/profiles.md.
type Lift = profiles.Lift

// Pairs is part of a profile.
//
// Deprecated: write profiles in TOML; see docs/profiles.md.
type Pairs = profiles.Pairs

// Fold is part of a profile.
//
// Deprecated: write profiles in TOML; see docs/profiles.md.
type Fold = profiles.Fold

// Onto is part of a profile.
//
// Deprecated: write profiles in TOML; see docs/profiles.md.
type Onto = profiles.Onto

// Tagged is part of a profile.
//
// Deprecated: write profiles in TOML; see docs/profiles.md.
type Tagged = profiles.Tagged

// Tag is part of a profile.
//
// Deprecated: write profiles in TOML; see docs/profiles.md.
type Tag = profiles.Tag

// The origins.
//
// Deprecated: they are parts of annolint's engine, which a rule does not need.
const (
	FromCatalogue  = classdef.FromCatalogue
	FromConfig     = classdef.FromConfig
	FromProject    = classdef.FromProject
	FromDependency = classdef.FromDependency
)

// The targets.
//
// Deprecated: they are parts of annolint's engine, which a rule does not need.
const (
	OnClass         = classdef.OnClass
	OnFunction      = classdef.OnFunction
	OnMethod        = classdef.OnMethod
	OnProperty      = classdef.OnProperty
	OnClassConstant = classdef.OnClassConstant
	OnParameter     = classdef.OnParameter
	OnConstant      = classdef.OnConstant
	InAnnotation    = classdef.InAnnotation
)

// The styles.
//
// Deprecated: they are parts of annolint's engine, which a rule does not need.
const (
	ByName     = symbols.ByName
	ByArray    = symbols.ByArray
	ByProperty = symbols.ByProperty
)

// The fits.
//
// Deprecated: they are parts of annolint's engine, which a rule does not need.
const (
	Fits     = eval.Fits
	Coerced  = eval.Coerced
	Mismatch = eval.Mismatch
	Unsure   = eval.Unsure
)

// The units, and the ways of treating both spellings.
//
// Deprecated: they are parts of annolint's engine, which a rule does not need.
const (
	UnitKind        = profiles.UnitKind
	UnitDeclaration = profiles.UnitDeclaration
	UnitClass       = profiles.UnitClass
	UnitHierarchy   = profiles.UnitHierarchy
	BothApply       = profiles.BothApply
	BothMerge       = profiles.BothMerge
	BothHide        = profiles.BothHide
	BothBySetting   = profiles.BothBySetting
)

// MetaNamespace holds the annotations that describe annotation classes.
//
// Deprecated: it is a part of annolint's engine, which a rule does not need.
const MetaNamespace = classdef.MetaNamespace

// NewSources prepares to read the project that the given files belong to.
//
// Deprecated: test a rule with linttest.Run.
func NewSources(settings *config.Config, records *composer.Project, given []string, jobs int) *Sources {
	return sources.Open(sources.Options{
		Config:   settings,
		Composer: records,
		Jobs:     jobs,
		Given:    given,
		Unseen:   []string{records.Root},
	})
}

// NewIndex returns the index of a project.
//
// Deprecated: test a rule with linttest.Run.
func NewIndex(files *Sources, own Profiles) *Index {
	if len(own) > 0 {
		files = sources.View(files, own, files.Interest)
	}
	return (*Index)(project.New(files, own))
}

// LoadProfiles reads the profiles that the configuration names.
//
// Deprecated: it is a part of annolint's engine, which a rule does not need.
func LoadProfiles(settings *config.Config) (Profiles, error) { return profiles.Load(settings) }

// OptInProfile returns a built-in profile that applies only on request, or nil.
//
// Deprecated: it is a part of annolint's engine, which a rule does not need.
func OptInProfile(name string) *Profile { return profiles.OptIn(name) }

// BuiltinProfiles returns every built-in profile.
//
// Deprecated: it is a part of annolint's engine, which a rule does not need.
func BuiltinProfiles() []*Profile { return profiles.AllBuiltin() }

// TagNames returns the names of the profiles' tags.
//
// Deprecated: it is a part of annolint's engine, which a rule does not need.
func TagNames(all []*Profile) []string { return profiles.TagNames(all) }

// CatalogueFile returns the name of the file that holds a package.
//
// Deprecated: it is a part of annolint's engine, which a rule does not need.
func CatalogueFile(pkg string) string { return catalogue.FileName(pkg) }

// CataloguedVersions returns the minor versions of a package that the catalogue holds.
//
// Deprecated: it is a part of annolint's engine, which a rule does not need.
func CataloguedVersions(pkg string) []config.Version { return catalogue.Versions(pkg) }

// CheckConfig reports the first mistake in the [[class]] entries.
//
// Deprecated: it is a part of annolint's engine, which a rule does not need.
func CheckConfig(settings *config.Config) error { return symbols.CheckConfig(settings) }

// Extract reads the definition of a class-like.
//
// Deprecated: use Index.Signature.
func Extract(decl *php.Decl) *Class { return classdef.Extract(decl) }

// DeclaresMetadata reports whether a class is marked as an annotation or attribute.
//
// Deprecated: use Index.Signature.
func DeclaresMetadata(decl *php.Decl) bool { return classdef.DeclaresMetadata(decl) }

// MetaAnnotations returns the @Target, @Enum and their like in a docblock.
//
// Deprecated: it is a part of annolint's engine, which a rule does not need.
func MetaAnnotations(decl *php.Decl) []*php.Annotation { return classdef.MetaAnnotations(decl) }

// IsBuiltin reports whether the class is one of PHP's own attributes.
//
// Deprecated: it is a part of annolint's engine, which a rule does not need.
func IsBuiltin(name string) bool { return classdef.IsBuiltin(name) }

// TargetOf returns what a declaration counts as.
//
// Deprecated: use php.Decl.HasKind.
func TargetOf(decl *php.Decl) Targets { return classdef.TargetOf(decl) }

// ClassTypeOf returns the type of a property or parameter, without "null".
//
// Deprecated: use TypeOf.
func ClassTypeOf(decl *php.Decl) string { return classdef.ClassTypeOf(decl) }

// RelativeClass resolves a string as Doctrine's mappers do.
//
// Deprecated: it is a part of annolint's engine, which a rule does not need.
func RelativeClass(name string, decl *php.Decl) string { return classdef.RelativeClass(name, decl) }

// IgnoredByDoctrine reports whether Doctrine passes over a tag.
//
// Deprecated: it is a part of annolint's engine, which a rule does not need.
func IgnoredByDoctrine(name string) bool { return docblock.IsIgnored(name) }

// DoctrineIgnoredNames returns the tags that Doctrine passes over.
//
// Deprecated: it is a part of annolint's engine, which a rule does not need.
func DoctrineIgnoredNames() []string { return docblock.IgnoredNames() }

// FindUnread returns what the libraries ignore among the metadata of one declaration.
//
// Deprecated: it is a part of annolint's engine, which a rule does not need.
func FindUnread(instances []*Instance) []Unread { return bind.FindUnread(instances) }

// HoldsOnlyObjects reports whether each value of an array is an object or a list that starts with one.
//
// Deprecated: it is a part of annolint's engine, which a rule does not need.
func HoldsOnlyObjects(array *php.Value) bool { return bind.HoldsOnlyObjects(array) }

// ReadsAsFalse reports whether a string says "no" to a person although PHP takes it for true.
//
// Deprecated: it is a part of annolint's engine, which a rule does not need.
func ReadsAsFalse(value *php.Value) bool { return eval.ReadsAsFalse(value) }

// With returns an index in which the classes have other definitions.
//
// Deprecated: it is a part of annolint's engine, which a rule does not need.
func (x *Index) With(classes []*Class) *Index { return (*Index)(x.project().WithClasses(classes)) }

// ProfileOf returns the profile whose namespaces hold the class, or nil.
//
// Deprecated: it is a part of annolint's engine, which a rule does not need.
func (x *Index) ProfileOf(class string) *Profile { return x.Profiles.For(class) }

// Class returns the definition of a class-like, or nil.
//
// Deprecated: use Index.Signature.
func (x *Index) Class(name string) *Class { return x.table().Class(name) }

// Siblings returns the short names of the known classes in the same namespace.
//
// Deprecated: it is a part of annolint's engine, which a rule does not need.
func (x *Index) Siblings(class string) []string { return x.table().Siblings(class) }

// MetadataNamed returns the annotation and attribute classes with that short name.
//
// Deprecated: it is a part of annolint's engine, which a rule does not need.
func (x *Index) MetadataNamed(short string) []string { return x.table().MetadataNamed(short) }

// IsA reports whether a class is or builds on another.
//
// Deprecated: use Index.BuildsOn.
func (x *Index) IsA(class, name string) (is, certain bool) { return x.table().IsA(class, name) }

// UnknownBase returns a parent or trait that has no source, or "".
//
// Deprecated: it is a part of annolint's engine, which a rule does not need.
func (x *Index) UnknownBase(lineage []*php.Decl) string { return x.table().UnknownBase(lineage) }

// LastAnnotationSignature returns the class as it was when it last was an annotation, or nil.
//
// Deprecated: it is a part of annolint's engine, which a rule does not need.
func (x *Index) LastAnnotationSignature(name string) *Signature {
	return x.table().LastAnnotationSignature(name)
}

// HasLibraryConstructor reports whether a profile says how the constructor treats keys.
//
// Deprecated: it is a part of annolint's engine, which a rule does not need.
func (x *Index) HasLibraryConstructor(s *Signature) bool { return x.table().HasLibraryConstructor(s) }

// AttributeClass returns the class that stands for an annotation in an attribute.
//
// Deprecated: it is a part of annolint's engine, which a rule does not need.
func (x *Index) AttributeClass(name string, s *Signature) string { return s.AttributeClass(name) }

// AnnotationClass is the reverse of AttributeClass.
//
// Deprecated: it is a part of annolint's engine, which a rule does not need.
func (x *Index) AnnotationClass(name string) string { return x.table().AnnotationClass(name) }

// LeaveReason returns why a profile keeps annotations of that class, or "".
//
// Deprecated: it is a part of annolint's engine, which a rule does not need.
func (x *Index) LeaveReason(name string, s *Signature) string { return x.table().LeaveReason(name, s) }

// SurelyExists reports whether the class is in every version that the project may have.
//
// Deprecated: it is a part of annolint's engine, which a rule does not need.
func (x *Index) SurelyExists(s *Signature) bool { return s.SurelyExists() }

// Release returns the version of the package that holds a class.
//
// Deprecated: use Index.VersionOf.
func (x *Index) Release(profile *Profile, class string) Release {
	return x.table().Versions.Release(profile, class)
}

// MainRelease returns the version of a profile's main package.
//
// Deprecated: use Index.VersionOf.
func (x *Index) MainRelease(profile *Profile) Release { return x.table().Versions.Main(profile) }

// Coerce returns what a parameter of that type makes of the value.
//
// Deprecated: it is a part of annolint's engine, which a rule does not need.
func (x *Index) Coerce(value *php.Value, declared string, decl *php.Decl) (*php.Value, Fit) {
	return eval.Coerce(x.table(), value, declared, decl)
}

// Bind binds an annotation at the library version in use.
//
// Deprecated: use lint.Pass.Bind.
func (x *Index) Bind(a *php.Annotation) *Instance { return bind.Annotation(x.table(), a) }

// BindTo binds an annotation to one signature.
//
// Deprecated: use lint.Pass.Bind.
func (x *Index) BindTo(a *php.Annotation, s *Signature) *Instance { return bind.To(x.table(), a, s) }

// LinkedClasses returns the classes that the first given key names.
//
// Deprecated: it is a part of annolint's engine, which a rule does not need.
func (x *Index) LinkedClasses(in *Instance, keys []string) []string {
	return bind.LinkedClasses(x.table(), in, keys)
}

// Read fills in the annotations of a file's docblocks, once.
//
// Deprecated: use lint.Pass.On.
func (x *Index) Read(file *php.File) *php.File { return x.project().Docblocks().Scan(file) }

// ReadCopy is Read for a file that no one else holds.
//
// Deprecated: it is a part of annolint's engine, which a rule does not need.
func (x *Index) ReadCopy(file *php.File) { x.project().Docblocks().ScanCopy(file) }

// Parses reports whether Doctrine would accept the annotation with other arguments.
//
// Deprecated: it is a part of annolint's engine, which a rule does not need.
func (x *Index) Parses(a *php.Annotation, arguments string) bool {
	return x.project().Docblocks().Parses(a, arguments)
}

// NeedsNoImport reports whether its short name gives the annotation class on that declaration.
//
// Deprecated: it is a part of annolint's engine, which a rule does not need.
func (x *Index) NeedsNoImport(class string, decl *php.Decl) bool {
	return x.project().Docblocks().NeedsNoImport(class, decl)
}

// IsScannedFor reports whether a library's own reader finds a dormant annotation.
//
// Deprecated: it is a part of annolint's engine, which a rule does not need.
func (x *Index) IsScannedFor(a *php.Annotation) bool { return classify.IsScannedFor(x.table(), a) }

// DialectOf returns the dialect of a file, and the classes that its tags stand for.
//
// Deprecated: it is a part of annolint's engine, which a rule does not need.
func (x *Index) DialectOf(path string) (name string, tags map[string]string) {
	return docscan.DialectOf(x.Config, path)
}

// TagProfiles returns the profiles whose plain tags are metadata in this project.
//
// Deprecated: it is a part of annolint's engine, which a rule does not need.
func (x *Index) TagProfiles(requested []string) []*Profile {
	return plaintag.Profiles(x.table(), requested)
}

// Tags returns the plain tags in a declaration's docblock.
//
// Deprecated: it is a part of annolint's engine, which a rule does not need.
func (x *Index) Tags(profile *Profile, decl *php.Decl) []*php.Annotation {
	return plaintag.On(x.table(), profile, decl)
}

// TagArguments reads a tag's value by one entry.
//
// Deprecated: it is a part of annolint's engine, which a rule does not need.
func (x *Index) TagArguments(tag *Tag, text string) (args []php.Argument, length int, ok bool) {
	return plaintag.Arguments(x.table(), tag, text)
}
