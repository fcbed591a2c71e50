package rules

import (
	"github.com/annolint/annolint/internal/bind"
	"github.com/annolint/annolint/lint"
)

var missingArgument = &lint.Rule{
	ID:       bind.MissingArgument.RuleID(),
	Summary:  "a required argument is not given",
	Severity: lint.Error,
	Doc: `An argument is required by a constructor parameter without a default, by "@Required" or "@Attributes", or by a constraint through getRequiredOptions().

    #[Assert\Regex(message: "Digits only")]

Doctrine enforces "@Required" only on a property that also has "@var", and so does this rule.`,
	Run: problems(bind.MissingArgument),
}
