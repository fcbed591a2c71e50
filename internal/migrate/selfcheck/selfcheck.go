// Package selfcheck parses a converted file again and compares it with the original. The metadata
// must mean what was planned, and all else must be as it was: the tokens, the docblocks that had no
// part in it, and what each name resolves to. It sees only texts, never how they were edited.
package selfcheck

import (
	"slices"

	"github.com/annolint/annolint/internal/migrate/convert"
	"github.com/annolint/annolint/internal/migrate/job"
	"github.com/annolint/annolint/internal/migrate/refusal"
	"github.com/annolint/annolint/internal/project"
	"github.com/annolint/annolint/php"
)

// Conversion is one file's new text, and what was meant to change in it.
type Conversion struct {
	Before  *php.File
	Text    string
	Outputs []*convert.Output
	// Edited holds the declarations whose docblocks may change.
	Edited []*php.Decl
	// Constructed holds the classes that gain a constructor, or whose constructor grows.
	Constructed []*php.Decl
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
	for _, decl := range c.Before.Decls {
		counterpart := counterparts[decl]
		if counterpart == nil {
			why := refusal.At(decl.NameSpan, "the converted file would not parse").Advise(refusal.ReportFault)
			mismatches = append(mismatches, Mismatch{Reason: why, Decl: decl, Unparsable: true})
			continue
		}
		pair := declPair{job: j, table: after.Symbols(), before: decl, after: counterpart, outputs: outputs[decl]}
		if why := pair.mismatch(); why != nil {
			mismatches = append(mismatches, Mismatch{Reason: why, Decl: decl})
		}
	}
	if len(mismatches) > 0 {
		return mismatches
	}
	if why := compareCode(c, file, counterparts); why != nil {
		return []Mismatch{{Reason: why.Advise(refusal.ReportFault)}}
	}
	return nil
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
