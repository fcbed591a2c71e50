package rewrite

import (
	"maps"
	"slices"
	"strings"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/memo"
	"github.com/annolint/annolint/internal/parallel"
	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/schema"
)

// Options says what to migrate, and how.
type Options struct {
	To php.Spelling
	// Only limits the run to profiles that answer to these names, ProjectLibrary, or namespaces.
	Only []string
	// Partial converts the units of a library that another unit would hold back.
	Partial bool
	// Keep adds the new spelling and keeps the old.
	Keep bool
	// OwnClasses also converts the project's own annotation or attribute classes.
	OwnClasses bool
	// PHP is the oldest version that must run the result. If unknown, the project's is used.
	PHP config.Version
	// Display shortens an absolute path for messages.
	Display func(path string) string
}

type migration struct {
	Options
	php config.Version
	// before defines the classes as they are, and after as they will be.
	before, after *schema.Index
	given         map[string]bool
	files         []*fileState
	allGroups     []*group
	profiles      []*schema.Profile
	tagProfiles   []*schema.Profile
	own           []*ownClass
	// blocked says why an own class, by lower-case name, stays as it is.
	blocked map[string]string

	// unmetTags holds the first unknown tag of each class that no reader has a reason to read yet.
	unmetTags      memo.Map[*php.Decl, *php.Annotation]
	checkedClasses map[classKey]bool
	directories    map[*schema.Profile]map[string]bool
}

// Migrate converts a project's metadata in memory.
func Migrate(project *lint.Project, options Options) Result {
	m := &migration{Options: options, php: options.PHP, before: project.Index, given: map[string]bool{}, blocked: map[string]string{}}
	if m.Display == nil {
		m.Display = func(path string) string { return path }
	}
	for _, version := range []config.Version{m.before.Config.PHP, m.before.Composer.PHP, assumedPHP} {
		if !m.php.Known() {
			m.php = version
		}
	}
	m.tagProfiles = m.before.TagProfiles(m.Only)
	m.before.Interest = schema.Interest{All: m.To == php.Docblock, Words: []string{readerWord}, Tags: schema.TagNames(m.tagProfiles)}
	errs := m.load(project)
	for blocked := -1; blocked != len(m.blocked); {
		blocked = len(m.blocked)
		m.convert()
	}
	result := m.report()
	result.Errors = errs
	return result
}

// assumedPHP is the first version in which every annotation can be an attribute.
var assumedPHP = config.Version{8, 1}

// sourceIndex defines the classes that the old spelling is read with. Going back, a class only gains tags, and those tell how it takes an array.
func (m *migration) sourceIndex() *schema.Index {
	if m.To == php.Attribute {
		return m.before
	}
	return m.after
}

func (m *migration) selects(lib library) bool {
	return len(m.Only) == 0 || slices.ContainsFunc(m.Only, func(name string) bool {
		return lib.profile != nil && lib.profile.AnswersTo(name) || php.InNamespace(strings.Trim(name, `\`), lib.name) || php.InNamespace(lib.name, strings.Trim(name, `\`))
	})
}

func (m *migration) groups() []*group { return m.allGroups }

// load reads the given files, and the rest of the project if any of them is part of something larger.
func (m *migration) load(project *lint.Project) []error {
	m.files = make([]*fileState, len(project.Paths))
	reachesOut := make([]bool, len(project.Paths))
	errs := project.ForEachFile(func(place int, file *php.File) {
		m.files[place] = &fileState{file: file}
		reachesOut[place] = slices.ContainsFunc(file.Decls, func(decl *php.Decl) bool {
			return decl.Kind == php.Class && (m.OwnClasses || schema.DeclaresMetadata(decl)) || slices.ContainsFunc(decl.Annotations, func(a *php.Annotation) bool {
				lib := libraryOf(m.before, a)
				return a.Spelling != m.To && (lib.unit() == schema.UnitHierarchy || lib.both() == schema.BothBySetting)
			})
		})
	})
	m.files = slices.DeleteFunc(m.files, func(state *fileState) bool { return state == nil })
	for _, state := range m.files {
		m.given[state.file.Path] = true
	}
	if slices.Contains(reachesOut, true) {
		m.loadContext()
	}
	return errs
}

// loadContext adds the project's other files, and the dependencies' classes that its mappings build on.
func (m *migration) loadContext() {
	rest := &lint.Project{Index: m.before, Paths: slices.DeleteFunc(slices.Clone(m.before.ProjectPaths()), func(path string) bool { return m.given[path] })}
	others := make([]*fileState, len(rest.Paths))
	rest.ForEachFile(func(place int, file *php.File) { others[place] = &fileState{file: file} })
	m.files = append(m.files, slices.DeleteFunc(others, func(state *fileState) bool { return state == nil })...)
	loaded := map[*php.File]bool{}
	for _, state := range m.files {
		loaded[state.file] = true
	}
	isMapped := func(decl *php.Decl) bool {
		return slices.ContainsFunc(decl.Annotations, func(a *php.Annotation) bool { return libraryOf(m.before, a).unit() == schema.UnitHierarchy })
	}
	for i := 0; i < len(m.files); i++ {
		for _, class := range m.files[i].file.Decls {
			if !class.IsClassLike() || !slices.ContainsFunc(class.WithMembers(), isMapped) {
				continue
			}
			for _, related := range m.relatives(class) {
				if !loaded[related.File] {
					loaded[related.File], m.files = true, append(m.files, &fileState{file: m.before.Read(related.File)})
				}
			}
		}
	}
}

// convert plans everything, and then prints and checks until no check refuses anything more.
func (m *migration) convert() {
	m.checkedClasses, m.directories = map[classKey]bool{}, map[*schema.Profile]map[string]bool{}
	m.planOwnClasses()
	m.inParallel(m.planFile)
	m.allGroups = nil
	profiles := map[*schema.Profile]bool{}
	for _, state := range m.files {
		m.allGroups = append(m.allGroups, state.groups...)
		for _, g := range state.groups {
			profiles[g.library.profile] = true
		}
	}
	delete(profiles, nil)
	m.profiles = slices.SortedFunc(maps.Keys(profiles), func(a, b *schema.Profile) int { return strings.Compare(a.Name, b.Name) })
	m.formUnits()
	for _, g := range m.groups() {
		if u := g.unit.root(); u.groups[0] == g {
			m.checkUnit(u)
		}
	}
	for again := true; again; {
		m.settle()
		m.settleOwnClasses()
		refused := make([]bool, len(m.files))
		parallel.For(len(m.files), m.before.Jobs, func(i int) { refused[i] = m.given[m.files[i].file.Path] && m.renderSafely(m.files[i]) })
		m.collectOwnClassFaults()
		again = slices.Contains(refused, true)
	}
}

func (m *migration) inParallel(work func(*fileState)) {
	parallel.For(len(m.files), m.before.Jobs, func(i int) { work(m.files[i]) })
}

func (m *migration) planFile(state *fileState) {
	state.groups, state.rendered = nil, ""
	if state.file.Err != nil {
		state.groups = m.brokenFileGroups(state.file)
		return
	}
	for _, decl := range state.file.Decls {
		for _, g := range m.groupsOn(decl) {
			state.groups = append(state.groups, g)
			m.planSafely(g)
		}
	}
}

// planSafely turns a panic into a refusal, so that one odd annotation does not lose the run.
func (m *migration) planSafely(g *group) {
	defer func() {
		if cause := recover(); cause != nil {
			g.refusal = refuse(g.source[0].NameSpan, "internal error: %v", cause).advise(reportBug)
		}
	}()
	m.plan(g)
}
