package analysis

import (
	"fmt"
	"iter"
	"sync"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/bind"
	"github.com/annolint/annolint/internal/plaintag"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/project"
	"github.com/annolint/annolint/internal/readers"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/schema"
)

// Sheet is what all rules share about one file: its metadata, bound once, and their findings.
type Sheet struct {
	File        *php.File
	Diagnostics []*Diagnostic
	// Failure is the first error of a rule that is itself broken.
	Failure error

	*shared
	annotated []*php.Decl
	instances map[*php.Decl][]*bind.Instance
	all       []*bind.Instance
	bound     map[*php.Annotation]*bind.Instance
}

// shared is what all sheets of one project have in common.
type shared struct {
	project     *project.Project
	readers     *readers.Model
	tagProfiles func() []*profiles.Profile
	mayHaveTags func(*php.File) bool
}

// Sheets returns a function that binds the metadata of one of the project's files, whose docblocks are read.
func Sheets(p *project.Project) func(*php.File) *Sheet {
	common := &shared{project: p, readers: readers.New(p)}
	common.mayHaveTags = plaintag.Sieve(p.Profiles)
	common.tagProfiles = sync.OnceValue(func() []*profiles.Profile { return plaintag.Profiles(p.Symbols(), nil) })
	return common.newSheet
}

func (common *shared) newSheet(file *php.File) *Sheet {
	s := &Sheet{
		File:      file,
		shared:    common,
		instances: map[*php.Decl][]*bind.Instance{},
		bound:     map[*php.Annotation]*bind.Instance{},
	}
	for _, decl := range file.Decls {
		if len(decl.Annotations) == 0 {
			continue
		}
		s.annotated = append(s.annotated, decl)
		s.instances[decl] = s.bindAll(decl)
		for _, top := range decl.Annotations {
			top.Walk(func(a *php.Annotation) { s.all = append(s.all, s.bind(a)) })
		}
	}
	return s
}

func (s *Sheet) bind(a *php.Annotation) *bind.Instance {
	in := s.bound[a]
	if in == nil {
		in = bind.Annotation(s.project.Symbols(), a)
		s.bound[a] = in
	}
	return in
}

func (s *Sheet) bindAll(decl *php.Decl) []*bind.Instance {
	instances := make([]*bind.Instance, len(decl.Annotations))
	for i, a := range decl.Annotations {
		instances[i] = s.bind(a)
	}
	return instances
}

// Pass returns a rule's view of the file.
func (s *Sheet) Pass(rule *Rule) *Pass {
	return &Pass{File: s.File, Index: (*schema.Index)(s.project), Config: s.project.Config, rule: rule, sheet: s}
}

// Pass is one rule's view of one file.
type Pass struct {
	File   *php.File
	Index  *schema.Index
	Config *config.Config

	rule  *Rule
	sheet *Sheet
}

// ProjectOf returns the stages behind a pass's Index, which built-in rules may use and plugins cannot.
func ProjectOf(pass *Pass) *project.Project { return (*project.Project)(pass.Index) }

// SymbolsOf returns the classes behind a pass's Index.
func SymbolsOf(pass *Pass) *symbols.Table { return ProjectOf(pass).Symbols() }

// ReadersOf returns who reads the metadata in a pass's project.
func ReadersOf(pass *Pass) *readers.Model { return pass.sheet.readers }

// TagProfilesOf returns the profiles whose plain tags are metadata in a pass's project.
// It returns none for a file that has neither such a tag nor such an attribute, which spares a hook their decoding.
func TagProfilesOf(pass *Pass) []*profiles.Profile {
	if !pass.sheet.mayHaveTags(pass.File) {
		return nil
	}
	return pass.sheet.tagProfiles()
}

// Report records a finding, which the rule may then complete.
func (p *Pass) Report(at php.Span, format string, args ...any) *Diagnostic {
	size := len(p.File.Source)
	at.Start = min(max(at.Start, 0), size)
	at.End = min(max(at.End, at.Start), size)
	diagnostic := &Diagnostic{
		Rule:     p.rule.ID,
		Severity: p.rule.Severity,
		Message:  fmt.Sprintf(format, args...),
		File:     p.File,
		Span:     at,
	}
	p.sheet.Diagnostics = append(p.sheet.Diagnostics, diagnostic)
	return diagnostic
}

// Fail stops the run: the rule itself is broken, and no file will be written.
func (p *Pass) Fail(err error) {
	if p.sheet.Failure == nil {
		p.sheet.Failure = err
	}
}

// Options returns what annolint.toml gives the rule under [lint.options].
func (p *Pass) Options() map[string]config.Option { return p.Config.Lint.Options[p.rule.ID] }

// Bind returns an annotation, of this file or another, with its arguments bound.
func (p *Pass) Bind(a *php.Annotation) *schema.Instance { return p.sheet.bind(a) }

// On returns the attributes and live annotations of a declaration, of this file or another.
func (p *Pass) On(decl *php.Decl) []*schema.Instance {
	if decl.File != p.File {
		p.sheet.project.Docblocks().Scan(decl.File)
	}
	return p.sheet.bindAll(decl)
}

// Declarations yields the file's declarations that have metadata, with that metadata.
func (p *Pass) Declarations() iter.Seq2[*php.Decl, []*schema.Instance] {
	return func(yield func(*php.Decl, []*schema.Instance) bool) {
		for _, decl := range p.sheet.annotated {
			if !yield(decl, p.sheet.instances[decl]) {
				return
			}
		}
	}
}

// Instances returns all live metadata of the file, nested annotations and "new" expressions too.
func (p *Pass) Instances() []*schema.Instance { return p.sheet.all }
