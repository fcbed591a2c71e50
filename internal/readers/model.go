// Package readers knows who reads a project's metadata, and in which spelling. It works that out from
// the profiles, the versions, the application's settings and the calls in code. It only reads.
//
// A conversion is right only if every reader sees the result. Without this package a migration would
// give the same objects, and still switch off whatever reads them through Doctrine's Reader alone.
package readers

import (
	"fmt"
	"sync"

	"github.com/annolint/annolint/internal/memo"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/project"
	"github.com/annolint/annolint/internal/readers/calls"
	"github.com/annolint/annolint/internal/readers/services"
	"github.com/annolint/annolint/internal/readers/settings"
	"github.com/annolint/annolint/internal/readers/symfony"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

// Model is the readers of one project. It never changes, and is safe for concurrent use.
// It gathers each kind of evidence when a question first needs it.
type Model struct {
	project *project.Project
	// atFirstSight knows only the applications in the usual directories, which takes no search for kernels.
	atFirstSight *Model

	apps             func() []*symfony.App
	ownCode          func() *ownCode
	attributeReaders func() []string
	readerSetups     func() []string
	services         func() *services.Index

	entries   memo.Map[entriesKey, []entry]
	untested  memo.Map[entriesKey, *symbols.Signature]
	passed    memo.Map[*profiles.Agreement, []passedEntry]
	switches  switchCache
	mappings  memo.Map[mappingsKey, mappings]
	dirs      memo.Map[dirKey, []string]
	calls     memo.Map[php.Spelling, foundCalls]
	callers   memo.Map[callersKey, []calls.Call]
	drawing   memo.Map[*php.Decl, bool]
	inherited memo.Map[*php.Decl, bool]
}

// New returns the model of a project. For Judge, its interest must have the Words of its profiles.
func New(p *project.Project) *Model {
	m := newModel(p, symfony.Applications)
	m.atFirstSight = newModel(p, symfony.ApplicationsAtAGlance)
	return m
}

func newModel(p *project.Project, findApps func(*project.Project) []*symfony.App) *Model {
	m := &Model{project: p}
	m.apps = sync.OnceValue(func() []*symfony.App { return findApps(p) })
	m.ownCode = sync.OnceValue(func() *ownCode { return searchOwnCode(p) })
	m.attributeReaders = sync.OnceValue(func() []string { return m.codeWith("getAttributes(") })
	m.readerSetups = sync.OnceValue(m.searchReaderSetups)
	m.services = sync.OnceValue(func() *services.Index {
		return services.New(p.Sources, m.filesWith(services.BuilderWords...))
	})
	return m
}

// Question asks about one piece of metadata.
type Question struct {
	*php.Annotation
	// View is the project with the versions that the metadata's file must run on.
	View *project.Project
	To   php.Spelling
	// Vouched is true when the user says that the class's own reader sees the new spelling.
	Vouched bool
	// RewiresOwnCode is true when the user gives the project's own calls a reader for both spellings.
	RewiresOwnCode bool
	// InstallsReader is true when the run itself does that, for all calls outside the tests.
	InstallsReader bool
}

// Verdict says what the readers would make of the new spelling.
type Verdict struct {
	// Objection is why a reader would miss it, or nil.
	Objection *Objection
	// Switches holds the settings that must change for all readers to see it.
	Switches []Switch
	// Sleepers holds the readers that are set to see only the new spelling, and so miss the metadata today.
	Sleepers []Sleeper
	// Located is true when the settings that pick the spelling were found.
	Located bool
}

// Objection is a reason against a conversion. Its message is a sentence without the metadata's name.
type Objection struct {
	Message, Help string
	// At is the setting or call that it is about. Its path is empty if there is none.
	At Place
	// AddsEffect is true when the new spelling would do more than the old, so that keeping both is no help.
	AddsEffect bool
}

// Place is a line of a file.
type Place struct {
	Path string
	Line int
}

// Switch is a setting that must change with the spelling.
type Switch struct {
	Place
	// Node is the value, with its byte range. It is nil for a step that is no edit of a setting.
	Node   *settings.Node
	Advice string
	// Value is the one to write, or "" if the step is for a person.
	Value string
	// KeepsOld is true when the reader then sees both spellings.
	KeepsOld bool
	// App and Key say where to add the setting, if it has its default.
	App *symfony.App
	Key string

	reader entry
	view   *project.Project
}

// IsDefault reports whether the setting is not written anywhere yet.
func (s Switch) IsDefault() bool { return s.App != nil }

// DirsOf returns all directories that a switch applies to, or nothing for the whole project.
// Several mappings may share one value, as through a YAML alias.
func (m *Model) DirsOf(change Switch) (dirs []string) {
	if change.IsDefault() {
		return []string{change.App.Dir}
	}
	for _, set := range m.stateSetsOf(change.reader, change.view, change.Path) {
		for _, place := range set.byValue[valuePlace{change.Node.Path, change.Node.Span}] {
			if len(set.all[place].dirs) == 0 {
				return nil
			}
			dirs = append(dirs, set.all[place].dirs...)
		}
	}
	return dirs
}

// Apps returns the project's Symfony applications.
func (m *Model) Apps() []*symfony.App { return m.apps() }

// RouteImports returns where those, and the project's bundles, load routes from classes.
func (m *Model) RouteImports() []symfony.RouteImport {
	return symfony.RouteImports(m.project, m.apps())
}

// Sleeper is a reader that a setting keeps from seeing the old spelling in a directory.
type Sleeper struct {
	Place
	Reader, Dir string
}

// Objection says that converting metadata of a class would make the reader see it.
func (s Sleeper) Objection(class string, to php.Spelling) *Objection {
	const format = "%s is set to read only %ss, so this has no effect today and would have one afterwards"
	return &Objection{
		Message: fmt.Sprintf(format, s.Reader, to),
		Help:    "remove it; or if it should count, " + howToVouch(class),
		At:      s.Place,
	}
}

// Judge asks each reader of the metadata, and stops at the first that objects.
func (m *Model) Judge(q Question) Verdict {
	var verdict Verdict
	if !q.Vouched {
		verdict.Objection = whyUnknown(q)
	}
	for _, e := range m.entriesFor(q.View, q.Annotation) {
		if verdict.Objection == nil && m.reaches(e, q.View, q.Decl) {
			m.ask(e, q, &verdict)
		}
	}
	if verdict.Objection == nil && !q.Plain {
		verdict.Objection = m.whyCalled(q)
	}
	// This comes last, since its advice is wrong for a class that a known reader would miss.
	if verdict.Objection == nil && !q.Vouched {
		verdict.Objection = m.whyUntested(q)
	}
	return verdict
}

func placeOf(node *settings.Node) Place {
	if node == nil {
		return Place{}
	}
	return Place{node.Path, node.Line}
}
