package rules

import (
	"github.com/annolint/annolint/internal/printer"
	"github.com/annolint/annolint/lint"
)

var prereleaseSyntax = &lint.Rule{
	ID:       "prerelease-syntax",
	Summary:  "an attribute in a syntax from before PHP 8's release",
	Severity: lint.Error,
	Doc: `While PHP 8 was in development, attributes were written in two other ways. No released PHP parses them.

    <<Route("/orders"), Cached>>

    @@Route("/orders")

The fix, like "annolint migrate", writes "#[...]". Shifts and "@@" in expressions are not touched.`,
	Run: func(pass *lint.Pass) {
		for decl := range pass.Declarations() {
			for i, a := range decl.Attributes {
				// <<A, B>> is one group, and gets one finding.
				opensGroup := i == 0 || decl.Attributes[i-1].Group != a.Group
				if !a.Draft || !opensGroup {
					continue
				}
				finding := pass.Report(a.Group, "no released PHP parses this attribute syntax")
				finding.Help = "write " + a.String()
				finding.Fix = &lint.Fix{Edits: printer.DraftEdits(a)}
			}
		}
	},
}
