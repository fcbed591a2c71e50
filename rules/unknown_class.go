package rules

import (
	"github.com/annolint/annolint/internal/bind"
	"github.com/annolint/annolint/lint"
)

var unknownClass = &lint.Rule{
	ID:       bind.UnknownClass.RuleID(),
	Summary:  "the class does not exist",
	Severity: lint.Error,
	Doc: `Doctrine throws for it. An attribute is worse: most libraries pass over one that they do not know, so a misspelt access check protects nothing.

    /** @Assert\NotBlanc */

A class is reported only if its namespace is the project's, an installed package's, or a catalogued library's. The unsafe fix writes the nearest name. For a class that has moved, as Route has in Symfony 8, the fix imports the new one.`,
	Run: func(pass *lint.Pass) {
		for _, in := range pass.Instances() {
			if !lacksImport(pass, in) {
				reportProblems(pass, in, bind.UnknownClass)
			}
		}
	},
}
