package rules

import (
	"github.com/annolint/annolint/internal/bind"
	"github.com/annolint/annolint/lint"
)

var enumValue = &lint.Rule{
	ID:       bind.EnumValue.RuleID(),
	Summary:  "a value that @Enum does not list",
	Severity: lint.Error,
	Doc: `The property of an annotation class may list its values with "@Enum". Doctrine compares them loosely, and so does this rule.

    /** @Enum({"LEFT", "RIGHT"}) */
    public $value;

    /** @Side("UP") */

The unsafe fix writes the nearest value.`,
	Run: problems(bind.EnumValue),
}
