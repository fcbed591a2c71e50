// Package selfcheck parses a converted file again and compares it with the original. The metadata
// must mean what was planned. Whatever the plan says, no statement may go without a successor or a finding.
// All else must be as it was: the tokens, the other text of the docblocks, and what each name resolves to.
// It sees only texts, never how they were edited.
package selfcheck

import (
	"cmp"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/internal/migrate/convert"
	"github.com/annolint/annolint/internal/migrate/job"
	"github.com/annolint/annolint/internal/migrate/refusal"
	"github.com/annolint/annolint/internal/project"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

// Conversion is one file's new text, and what was meant to change in it.
type Conversion struct {
	Before  *php.File
	Text    string
	Outputs []*convert.Output
	// Notices holds the findings that go with the outputs.
	Notices []refusal.Notice
	// Replacements holds what plugins have made of sources, by the place of each source's name.
	Replacements map[php.Span][]*php.Annotation
	// Edited holds the declarations whose docblocks may change.
	Edited []*php.Decl
	// Constructed holds the classes that gain a constructor, or whose constructor grows.
	Constructed []*php.Decl
	// Detached holds the classes that lose their parent, and may gain its property $value.
	Detached []*php.Decl
}

// Mismatch is one way in which the new text is not what was meant.
type Mismatch struct {
	*refusal.Reason
	// Decl is where, in the old text. It is nil if the file as a whole is at fault.
	Decl *php.Decl
	// Unparsable is true when the declaration is not found at all in the new text.
	Unparsable bool
}

// Check returns the mismatches, in the order of the file. after is the project with its own classes as they will be.
func Check(j *job.Job, after *project.Project, c Conversion) (mismatches []Mismatch) {
	file := php.Parse(c.Before.Path, c.Text)
	after.Docblocks().ScanCopy(file)
	counterparts := matchDecls(c.Before, file)
	outputs := map[*php.Decl][]*convert.Output{}
	for _, out := range c.Outputs {
		outputs[out.Decl] = append(outputs[out.Decl], out)
	}
	files := filePair{Conversion: c, job: j, table: after.Symbols(), after: file, counterparts: counterparts}
	findings := findingsIn(c.Notices)
	for _, decl := range c.Before.Decls {
		counterpart := counterparts[decl]
		if counterpart == nil {
			why := refusal.At(decl.NameSpan, "the converted file would not parse").Advise(refusal.ReportFault)
			mismatches = append(mismatches, Mismatch{Reason: why, Decl: decl, Unparsable: true})
			continue
		}
		pair := declPair{job: j, table: after.Symbols(), before: decl, after: counterpart, outputs: outputs[decl]}
		why := pair.mismatch()
		// Where nothing was to change, that comparison has found all metadata as it was.
		if why == nil && len(pair.outputs) > 0 {
			why = files.whyLost(decl, findings)
		}
		if why != nil {
			mismatches = append(mismatches, Mismatch{Reason: why, Decl: decl})
		}
	}
	if len(mismatches) > 0 {
		return mismatches
	}
	if why := files.mismatch(); why != nil {
		return []Mismatch{{Reason: why.Advise(refusal.ReportFault)}}
	}
	return nil
}

// filePair is one file before and after.
type filePair struct {
	Conversion
	job *job.Job
	// table defines the classes as they will be.
	table        *symbols.Table
	after        *php.File
	counterparts map[*php.Decl]*php.Decl
}

// mismatch returns the first change to anything but metadata.
func (p filePair) mismatch() *refusal.Reason {
	if why := compareCode(p.Conversion, p.after, p.counterparts); why != nil {
		return why
	}
	going := p.goingText()
	return cmp.Or(p.whyOwnAttributeIsNew(), p.whyTextIsLost(going), p.whyTypeChanges(going))
}

// whyOwnAttributeIsNew finds one of PHP's own attributes that a declaration has more often than before.
func (p filePair) whyOwnAttributeIsNew() *refusal.Reason {
	var originals map[*php.Decl]*php.Decl
	for _, decl := range p.after.Decls {
		for i, a := range decl.Attributes {
			if !classdef.IsBuiltin(a.Class) {
				continue
			}
			if originals == nil {
				originals = inverse(p.counterparts)
			}
			old := originals[decl]
			if old == nil {
				return refusal.At(php.Span{}, "converting this file would add %s", a)
			}
			allowed := countOf(a.Class, old.Attributes)
			if a.Class == "Attribute" && p.becomesAttributeClass(old) {
				allowed = max(allowed, 1)
			}
			if countOf(a.Class, decl.Attributes[:i+1]) > allowed {
				return refusal.At(old.NameSpan, "converting this file would add %s", a)
			}
		}
	}
	return nil
}

// becomesAttributeClass is true for one of the project's own classes that is meant to get #[Attribute].
func (p filePair) becomesAttributeClass(decl *php.Decl) bool {
	if decl.Kind != php.Class || p.job.To != php.Attribute || !slices.Contains(p.Edited, decl) {
		return false
	}
	s := p.table.Signature(decl.Name)
	return s != nil && s.Attribute
}

func countOf(class string, attributes []*php.Annotation) (count int) {
	for _, a := range attributes {
		if strings.EqualFold(a.Class, class) {
			count++
		}
	}
	return count
}

func inverse(pairs map[*php.Decl]*php.Decl) map[*php.Decl]*php.Decl {
	inverted := make(map[*php.Decl]*php.Decl, len(pairs))
	for from, to := range pairs {
		inverted[to] = from
	}
	return inverted
}

// matchDecls pairs declarations by name, since a class may have gained a constructor.
func matchDecls(before, after *php.File) map[*php.Decl]*php.Decl {
	pairs := make(map[*php.Decl]*php.Decl, len(before.Decls))
	rest := after.Decls
	for _, decl := range before.Decls {
		place := slices.IndexFunc(rest, func(candidate *php.Decl) bool {
			return candidate.Kind == decl.Kind && candidate.Name == decl.Name && candidate.Parent == pairs[decl.Parent]
		})
		if place >= 0 {
			pairs[decl] = rest[place]
			rest = rest[place+1:]
		}
	}
	return pairs
}
