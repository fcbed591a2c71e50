// Package status says where a project stands on its way to attributes, and what comes next. It only reads.
package status

import (
	"cmp"
	"iter"
	"slices"

	"github.com/annolint/annolint/internal/analysis"
	"github.com/annolint/annolint/internal/classify"
	"github.com/annolint/annolint/internal/migrate"
	"github.com/annolint/annolint/internal/migrate/job"
	"github.com/annolint/annolint/internal/project"
	"github.com/annolint/annolint/internal/semver"
	"github.com/annolint/annolint/php"
)

// Status is that of one project.
type Status struct {
	Root string
	// Libraries is sorted by title.
	Libraries []Library
	// Blockers holds why annotations are left, largest first.
	Blockers []migrate.Reason
	Upgrades []Upgrade
	Waiting  []Waiting
	// Remedies holds the commands for annotations whose package is not installed.
	Remedies []string
	// SymfonyRequire is the new value for Flex's limit on Symfony's version, or "" if that can stay.
	SymfonyRequire string
	// NeedsOwnClasses is true when --own-classes converts more. The counts include that.
	NeedsOwnClasses bool
	Doctrine        Doctrine
	Errors          []error
}

// Library counts one library's metadata.
type Library struct {
	Name, Title                          string
	Annotations, Attributes, Convertible int
}

// Totals adds up all libraries.
func (s *Status) Totals() (total Library) {
	for _, library := range s.Libraries {
		total.Annotations += library.Annotations
		total.Attributes += library.Attributes
		total.Convertible += library.Convertible
	}
	return total
}

// Of examines the files of a scope. display shortens a path for a message.
func Of(scope project.Scope, plugins []*analysis.Rule, display func(string) string) *Status {
	options := job.Options{To: php.Attribute, OwnClasses: true, Plugins: plugins, Display: display}
	j, _ := job.Load(scope, options)
	result := migrate.Run(scope, options)
	s := &Status{Root: scope.Composer.Root, Errors: result.Errors}
	s.count(j, result)
	s.Waiting = WaitingTags(scope)
	s.Upgrades = upgradesFor(j)
	s.Remedies = remediesFor(j)
	s.SymfonyRequire = symfonyRequire(scope.Composer, s.Upgrades)
	s.Blockers = causesIn(result)
	// An old PHP is the first reason for everything, and would hide what comes after it.
	if len(s.Upgrades) > 0 && s.Upgrades[0].Package == phpPackage {
		options.PHP = semver.Version{8, 1}
		s.Blockers = append(slices.DeleteFunc(s.Blockers, isNotAboutPHP), causesIn(migrate.Run(scope, options))...)
		slices.SortStableFunc(s.Blockers, func(a, b migrate.Reason) int { return len(b) - len(a) })
	}
	s.Doctrine = doctrineIn(j)
	return s
}

func causesIn(result migrate.Result) []migrate.Reason {
	return slices.DeleteFunc(migrate.ByReason(result.Diagnostics), func(r migrate.Reason) bool { return !r.IsCause() })
}

func (s *Status) count(j *job.Job, result migrate.Result) {
	for _, tally := range result.Libraries {
		library := s.library(tally.Name, tally.Title)
		library.Annotations = tally.Converted + tally.Left
		library.Convertible = tally.Converted
		s.NeedsOwnClasses = s.NeedsOwnClasses || tally.Name == classify.ProjectName
	}
	table := j.Symbols()
	for a := range metadataIn(j) {
		if a.Spelling == php.Attribute && !a.Draft {
			of := classify.LibraryOf(table, a.Class)
			s.library(of.Name, of.Title).Attributes++
		}
	}
	slices.SortFunc(s.Libraries, func(a, b Library) int { return cmp.Compare(a.Title, b.Title) })
}

// library returns a library's counts. The pointer holds until the next call.
func (s *Status) library(name, title string) *Library {
	place := slices.IndexFunc(s.Libraries, func(library Library) bool { return library.Name == name })
	if place < 0 {
		place = len(s.Libraries)
		s.Libraries = append(s.Libraries, Library{Name: name, Title: title})
	}
	return &s.Libraries[place]
}

// metadataIn yields that of the run's own files, without what is nested.
func metadataIn(j *job.Job) iter.Seq[*php.Annotation] {
	return func(yield func(*php.Annotation) bool) {
		for _, file := range j.Files {
			if !j.Covers(file) {
				continue
			}
			for _, decl := range file.Decls {
				for _, a := range j.MetadataOn(j.Symbols(), decl) {
					if classify.IsMetadata(j.Symbols(), a) && !yield(a) {
						return
					}
				}
			}
		}
	}
}
