package rules

import (
	"github.com/annolint/annolint/internal/bind"
	"github.com/annolint/annolint/lint"
)

var wrongTarget = &lint.Rule{
	ID:       bind.WrongTarget.RuleID(),
	Summary:  "metadata stands where its class does not allow it",
	Severity: lint.Error,
	Doc: `The places come from "@Target", or from the flags of "#[Attribute]". A promoted constructor parameter counts as both a property and a parameter.

    /** @Route("/orders") */
    private $orders;`,
	Run: problems(bind.WrongTarget),
}
