// Package project ties together the stages that read one Composer project: its files, its classes
// and its docblocks. A Project never changes; a run that needs another view derives one.
package project

import (
	"fmt"
	"slices"

	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/internal/docscan"
	"github.com/annolint/annolint/internal/parallel"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/sources"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

// Sources is the name under which a Project embeds its files.
type Sources = sources.Files

// Project is everything that can be asked about one project. It is safe for concurrent use.
// schema.Index is this same struct with the methods that plugins may use, so one converts to the other.
type Project struct {
	*Sources
	Profiles profiles.Set

	table   *symbols.Table
	scanner *docscan.Scanner
	// views holds the project at the versions of some of its files.
	views *views
}

// Open prepares to read a project. It reads nothing yet.
func Open(options sources.Options) *Project { return New(sources.Open(options), options.Profiles) }

// New returns the project of files whose docblocks are not read yet.
func New(files *sources.Files, set profiles.Set) *Project {
	table := symbols.New(files, set)
	return &Project{Sources: files, Profiles: set, table: table, scanner: docscan.New(table), views: &views{}}
}

// Symbols returns the classes that the project can see.
func (p *Project) Symbols() *symbols.Table { return p.table }

// Docblocks returns the scanner that fills in a file's annotations.
func (p *Project) Docblocks() *docscan.Scanner { return p.scanner }

// For returns a view of the project that gives whole the files which a run has an interest in.
func (p *Project) For(interest sources.Interest) *Project {
	return p.seeing(symbols.New(sources.View(p.Sources, p.Profiles, interest), p.Profiles))
}

// WithClasses returns a view of the project in which the classes have other definitions.
func (p *Project) WithClasses(classes []*classdef.Class) *Project {
	return p.seeing(p.table.With(classes))
}

// WithTexts returns the project as it would be if some paths held other texts.
func (p *Project) WithTexts(texts map[string]string) *Project {
	return New(p.Sources.With(texts), p.Profiles)
}

func (p *Project) seeing(table *symbols.Table) *Project {
	scanner := p.scanner.With(table)
	return &Project{Sources: table.Files, Profiles: p.Profiles, table: table, scanner: scanner, views: &views{}}
}

// Scope is the files of a project that a run covers.
type Scope struct {
	*Project
	// Paths are absolute and sorted.
	Paths []string
	// Progress, if set, is called after each file, from any goroutine.
	Progress func()
}

// For returns the same files in a view that has that interest.
func (s Scope) For(interest sources.Interest) Scope {
	s.Project = s.Project.For(interest)
	return s
}

// ForEachFile calls visit in parallel with each file, its docblocks read, and its place in Paths.
// A file that the view has no interest in comes as an outline.
// It returns an error for each file that cannot be read or that makes visit panic.
func (s Scope) ForEachFile(visit func(place int, file *php.File)) []error {
	errs := make([]error, len(s.Paths))
	parallel.For(len(s.Paths), s.Jobs, func(place int) {
		errs[place] = s.visitFile(place, visit)
		if s.Progress != nil {
			s.Progress()
		}
	})
	return slices.DeleteFunc(errs, func(err error) bool { return err == nil })
}

func (s Scope) visitFile(place int, visit func(place int, file *php.File)) (err error) {
	path := s.Paths[place]
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%s: internal error: %v", path, cause)
		}
	}()
	file, err := s.Skim(path)
	if err != nil {
		return err
	}
	visit(place, s.scanner.Scan(file))
	return nil
}
