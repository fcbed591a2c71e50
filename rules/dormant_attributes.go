package rules

import (
	"strings"

	"github.com/annolint/annolint/internal/analysis"
	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/internal/classify"
	"github.com/annolint/annolint/internal/docblock"
	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/php"
)

// reportAttributesInDocblocks finds a line such as " * #[Assert\NotBlank]", which is only text to PHP.
func reportAttributesInDocblocks(pass *lint.Pass) {
	for _, decl := range pass.File.Decls {
		doc := pass.File.Text(decl.Doc)
		// The docblock of a metadata class shows how to use it.
		if !strings.Contains(doc, "#[") || decl.Class() != nil && classdef.DeclaresMetadata(decl.Class()) {
			continue
		}
		for offset := range len(doc) {
			if strings.HasPrefix(doc[offset:], "#[") {
				checkAttributeText(pass, decl, decl.Doc.Start+offset)
			}
		}
	}
}

func checkAttributeText(pass *lint.Pass, decl *php.Decl, start int) {
	if !docblock.OpensLine(decl, start) || classify.IsInExample(decl, start) {
		return
	}
	rest := pass.File.Source[start+len("#[") : decl.Doc.End]
	name := rest[:strings.IndexAny(rest, "(], \t\r\n*")]
	if name == "" {
		return
	}
	class := decl.Scope.Resolve(name, decl.Span.Start)
	s := analysis.SymbolsOf(pass).Signature(class)
	if s == nil || !s.Attribute || countClass(decl.Attributes, class) > 0 {
		return
	}
	// An example shows a place that may be another than this one.
	if !s.AttributeTargets.Allows(classdef.TargetOf(decl)) {
		return
	}
	at := php.Span{Start: start, End: start + len("#[") + len(name)}
	finding := pass.Report(at, "#[%s] stands inside a docblock, where it is only text", name)
	finding.Help = "move it below the docblock"
}
