package driver

import (
	"github.com/annolint/annolint/internal/analysis"
	"github.com/annolint/annolint/internal/project"
	"github.com/annolint/annolint/internal/readers"
	"github.com/annolint/annolint/internal/textedit"
	"github.com/annolint/annolint/php"
)

// withdrawHidingFixes takes back each fix that would hide an annotation from a scanner such as Hyperf's, or wake one.
// The findings are those of one file.
func withdrawHidingFixes(p *project.Project, findings []*analysis.Diagnostic) {
	isChecked := false
	for _, d := range findings {
		if d.Fix == nil || !liesIn(d.File, d.Fix) {
			continue
		}
		if !isChecked && !readers.IsScanned(p.Symbols(), d.File) {
			return
		}
		isChecked = true
		if why := whyScannedDifferently(p, d); why != nil {
			d.Fix = nil
			d.Help = "there is no fix: " + why.Message
		}
	}
}

func liesIn(file *php.File, fix *textedit.Fix) bool {
	for _, edit := range fix.Edits {
		if edit.Span.Start < 0 || edit.Span.End < edit.Span.Start || edit.Span.End > len(file.Source) {
			return false
		}
	}
	return true
}

func whyScannedDifferently(p *project.Project, d *analysis.Diagnostic) *readers.Objection {
	after := php.Parse(d.File.Path, textedit.Apply(p.Symbols(), d.File, d.Fix))
	p.Docblocks().ScanCopy(after)
	counterparts := map[string]*php.Decl{}
	for _, decl := range after.Decls {
		counterparts[decl.String()] = decl
	}
	for _, decl := range d.File.Decls {
		counterpart := counterparts[decl.String()]
		// A fix that only corrects what is there, such as a name, decides nothing about the spelling.
		if counterpart == nil || !gainsOrLosesMetadata(decl, counterpart) {
			continue
		}
		if why := readers.WhyScannedDifferently(p.Symbols(), decl, counterpart); why != nil {
			return why
		}
	}
	return nil
}

func gainsOrLosesMetadata(before, after *php.Decl) bool {
	return len(before.Attributes) != len(after.Attributes) || len(before.Annotations) < len(after.Annotations)
}
