// Package job holds what a migration is asked to do, and the files that it must look at for that.
// Every later stage reads a Job, and none changes it.
package job

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/analysis"
	"github.com/annolint/annolint/internal/classify"
	"github.com/annolint/annolint/internal/plaintag"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/project"
	"github.com/annolint/annolint/internal/readers"
	"github.com/annolint/annolint/internal/semver"
	"github.com/annolint/annolint/internal/sources"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

// Options says what to migrate, and how.
type Options struct {
	To php.Spelling
	// Only limits the run to the libraries that answer to these names.
	Only []string
	// Partial converts the units of a library that another unit would hold back.
	Partial bool
	// Keep adds the new spelling and keeps the old.
	Keep bool
	// OwnClasses also converts the project's own annotation or attribute classes.
	OwnClasses bool
	// Unsafe allows the conversions that change the meaning in a small way, which a finding states.
	Unsafe bool
	// NoSettings leaves the application's settings as they are, and lists each change as a step.
	NoSettings bool
	// PHP is the oldest version that must run the result. If unknown, the project's is used.
	PHP semver.Version
	// Focus, if set, limits the run to the metadata for which it holds.
	Focus func(*php.Decl, classify.Library) bool
	// Plugins holds the rules that have a Conversion.
	Plugins []*analysis.Rule
	// Display shortens an absolute path for messages.
	Display func(path string) string
}

// Job is one migration of one project.
type Job struct {
	// Options are as given, with PHP and Display filled in.
	Options
	// AssumesPHP is true when nothing says which PHP the project supports. Some files may have their own: see PHPOf.
	AssumesPHP bool
	// Project is as it is before the migration.
	Project *project.Project
	// Readers says who reads the project's metadata.
	Readers *readers.Model
	// Files holds the files of the run, and then those that may share a unit with them.
	Files []*php.File
	// Unread holds the project's links and unreadable places, if the run depends on files beyond its own.
	Unread sources.Unread
	// TagProfiles holds the profiles whose plain tags count.
	TagProfiles []*profiles.Profile
	// InstallsReader is true when the run gives the project's own calls a reader for both spellings.
	InstallsReader bool

	given      map[string]bool
	pluginTags *profiles.Profile
}

// assumedPHP is the first version in which every annotation can be an attribute.
var assumedPHP = semver.Version{8, 1}

// Load reads the files of a migration. It also returns an error for each that cannot be read.
func Load(scope project.Scope, options Options) (*Job, []error) {
	j := &Job{Options: options, given: map[string]bool{}, pluginTags: pluginTags(options)}
	if j.Display == nil {
		j.Display = func(path string) string { return path }
	}
	j.TagProfiles = plaintag.Profiles(scope.Symbols(), j.Only)
	scope = scope.For(sources.Interest{
		All:   j.To == php.Docblock,
		Words: readers.Words(scope.Profiles),
		Tags:  profiles.TagNames(append(slices.Clip(j.TagProfiles), j.pluginTags)),
	})
	scope.Project = scope.WithPHP(options.PHP)
	j.Project = scope.Project
	j.Readers = readers.New(j.Project)
	stated := j.Symbols().Versions.PHP()
	j.PHP = cmp.Or(stated, assumedPHP)
	j.AssumesPHP = !stated.Known()

	files, errs := readAll(scope)
	for _, file := range files {
		j.given[file.Path] = true
	}
	j.Files = files
	if slices.ContainsFunc(files, j.reachesOut) {
		j.Files = j.withContext(files)
	}
	return j, errs
}

func readAll(scope project.Scope) ([]*php.File, []error) {
	files := make([]*php.File, len(scope.Paths))
	errs := scope.ForEachFile(func(place int, file *php.File) { files[place] = file })
	return slices.DeleteFunc(files, func(file *php.File) bool { return file == nil }), errs
}

// Symbols returns the project's classes as they are before the migration.
func (j *Job) Symbols() *symbols.Table { return j.Project.Symbols() }

// ViewOf returns the project at the versions that the file is converted for.
func (j *Job) ViewOf(file *php.File) *project.Project { return j.ViewIn(j.Project, file) }

// ViewIn is ViewOf for a project that is derived from the job's, such as one with other classes.
// An attribute must work on the oldest versions allowed, but an annotation is at risk on the newest.
func (j *Job) ViewIn(p *project.Project, file *php.File) *project.Project {
	if j.To == php.Attribute {
		return p.Oldest(file.Path)
	}
	return p.Around(file.Path)
}

// PHPOf returns the oldest PHP that must run the file.
func (j *Job) PHPOf(file *php.File) semver.Version {
	return cmp.Or(j.ViewOf(file).Symbols().Versions.PHP(), j.PHP)
}

// Covers reports whether the file is one of the run's own, which may change.
func (j *Job) Covers(file *php.File) bool { return j.given[file.Path] }

// Selects reports whether the run is asked to convert the library.
func (j *Job) Selects(library classify.Library) bool {
	return len(j.Only) == 0 || slices.ContainsFunc(j.Only, library.AnswersTo)
}

// VouchesFor reports whether --only names the class or a namespace around it, or "project" for an own class.
// That is the user's word that its reader sees the new spelling. A profile's name only selects.
func (j *Job) VouchesFor(class string) bool {
	return slices.ContainsFunc(j.Only, func(name string) bool {
		if name == classify.ProjectName {
			s := j.Symbols().Signature(class)
			return s != nil && s.IsOwn()
		}
		namespace := strings.Trim(name, `\`)
		return strings.Contains(name, `\`) && (php.InNamespace(class, namespace) || strings.EqualFold(class, namespace))
	})
}

// Place returns "path:line" for a message.
func (j *Job) Place(file *php.File, offset int) string {
	return fmt.Sprintf("%s:%d", j.Display(file.Path), file.Line(offset))
}

// PlaceOf returns "path:line" of metadata.
func (j *Job) PlaceOf(a *php.Annotation) string { return j.Place(a.Decl.File, a.Span.Start) }

// MetadataOn returns a declaration's annotations and attributes, and the plain tags that count in this run.
func (j *Job) MetadataOn(table *symbols.Table, decl *php.Decl) []*php.Annotation {
	all := decl.Annotations
	for _, profile := range j.TagProfiles {
		tags := plaintag.On(table, profile, decl)
		if len(tags) == 0 {
			continue
		}
		// Doctrine's reader does not know every tag, but that is no fault of the tag's.
		isUnknownToDoctrine := func(a *php.Annotation) bool {
			holdsIt := func(tag *php.Annotation) bool { return tag.Span.Contains(a.NameSpan.Start) }
			return a.Class == "" && slices.ContainsFunc(tags, holdsIt)
		}
		all = slices.DeleteFunc(slices.Clone(all), isUnknownToDoctrine)
		all = append(all, tags...)
	}
	return j.withPluginTags(table, decl, all)
}

// SelectsProfile is Selects for a profile's library.
func (j *Job) SelectsProfile(profile *profiles.Profile) bool {
	return j.Selects(classify.Profiled(profile))
}
