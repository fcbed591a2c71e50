// Package lint is the engine behind lint and migrate: it runs rules over a
// project, applies suppressions and baselines, and merges fixes into new text.
// It reads files through package schema and writes none.
package lint

import (
	"fmt"
	"iter"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/schema"
)

// Rule is one check. It only reports; the engine filters, prints and writes.
type Rule struct {
	// ID is what users select, ignore and suppress the rule by.
	ID      string
	Summary string
	// Doc is the rule's page, in Markdown.
	Doc string
	// Severity is what a finding gets unless the rule or the configuration says otherwise.
	Severity Severity
	// Optional rules run only when selected or enabled.
	Optional bool
	// MetadataOnly spares the rule the files that hold no annotations or attributes, which makes a run much faster.
	MetadataOnly bool
	// Origin names the file that defines a plugin's rule. It is empty for a rule in Go.
	Origin string
	// Run checks one file. Files are checked in parallel.
	Run func(*Pass)
	// Compare, if set, sees all files of the run together, in order of their paths.
	Compare func([]*Pass)
}

// String names the rule and, for a plugin, its file.
func (r *Rule) String() string {
	if r.Origin == "" {
		return r.ID
	}
	return r.ID + " (" + r.Origin + ")"
}

// Severity says how bad a finding is.
type Severity uint8

// What throws at run time is an Error; the rest are warnings.
const (
	Warning Severity = iota
	Error
)

func (s Severity) String() string {
	if s == Error {
		return "error"
	}
	return "warning"
}

// Diagnostic is one finding.
type Diagnostic struct {
	Rule     string
	Severity Severity
	Message  string
	// Help says what to do. It may be empty.
	Help string
	File *php.File
	Span php.Span
	Fix  *Fix
}

// Pass is one rule's view of one file.
type Pass struct {
	File   *php.File
	Index  *schema.Index
	Config *config.Config

	rule *Rule
	run  *fileRun
}

// Report records a finding, which the rule may then complete.
func (p *Pass) Report(at php.Span, format string, args ...any) *Diagnostic {
	at.Start = min(max(at.Start, 0), len(p.File.Source))
	at.End = min(max(at.End, at.Start), len(p.File.Source))
	diagnostic := &Diagnostic{Rule: p.rule.ID, Severity: p.rule.Severity, Message: fmt.Sprintf(format, args...), File: p.File, Span: at}
	p.run.diagnostics = append(p.run.diagnostics, diagnostic)
	return diagnostic
}

// Fail stops the run: the rule itself is broken, and no file will be written.
func (p *Pass) Fail(err error) {
	if p.run.failure == nil {
		p.run.failure = err
	}
}

// Options returns what annolint.toml gives the rule under [lint.options].
func (p *Pass) Options() map[string]config.Option { return p.Config.Lint.Options[p.rule.ID] }

// Bind returns an annotation, of this file or another, with its arguments bound.
func (p *Pass) Bind(a *php.Annotation) *schema.Instance {
	instance := p.run.bound[a]
	if instance == nil {
		if p.run.bound == nil {
			p.run.bound = map[*php.Annotation]*schema.Instance{}
		}
		instance = p.Index.Bind(a)
		p.run.bound[a] = instance
	}
	return instance
}

// On returns the attributes and live annotations of a declaration, of this file or another.
func (p *Pass) On(decl *php.Decl) []*schema.Instance {
	if decl.File != p.File {
		p.Index.Read(decl.File)
	}
	instances := make([]*schema.Instance, len(decl.Annotations))
	for i, a := range decl.Annotations {
		instances[i] = p.Bind(a)
	}
	return instances
}

// Declarations yields the file's declarations that have metadata, with that metadata.
func (p *Pass) Declarations() iter.Seq2[*php.Decl, []*schema.Instance] {
	return func(yield func(*php.Decl, []*schema.Instance) bool) {
		for _, decl := range p.run.annotated {
			if !yield(decl, p.run.instances[decl]) {
				return
			}
		}
	}
}

// Instances returns all live metadata of the file, nested annotations and "new" expressions too.
func (p *Pass) Instances() []*schema.Instance { return p.run.all }
