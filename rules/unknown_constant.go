package rules

import (
	"github.com/annolint/annolint/internal/bind"
	"github.com/annolint/annolint/lint"
)

var unknownConstant = &lint.Rule{
	ID:       bind.UnknownConstant.RuleID(),
	Summary:  "a constant that does not exist",
	Severity: lint.Error,
	Doc: `A class constant is reported when the source of the class and of all its ancestors is at hand.

    /** @Assert\Count(max=self::TOPP) */

A bare word in a docblock is a constant too, so this rule finds a string that lost its quotes. The unsafe fix writes the nearest constant.`,
	Run: problems(bind.UnknownConstant),
}
