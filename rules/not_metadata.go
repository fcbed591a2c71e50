package rules

import (
	"github.com/annolint/annolint/internal/bind"
	"github.com/annolint/annolint/lint"
)

var notMetadata = &lint.Rule{
	ID:       bind.NotMetadata.RuleID(),
	Summary:  "the class is not marked for the spelling used",
	Severity: lint.Error,
	Doc: `Doctrine needs "@Annotation" in the docblock of the class itself, and PHP needs "#[Attribute]" on it. Neither is inherited.

    class Helper {}

    /** @Helper */

The rule also finds annotations of a library version that no longer reads them, abstract classes, and constructors that cannot take the array that Doctrine passes.`,
	Run: problems(bind.NotMetadata),
}
