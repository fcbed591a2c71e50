package rules

import (
	"github.com/annolint/annolint/internal/bind"
	"github.com/annolint/annolint/lint"
)

var unknownArgument = &lint.Rule{
	ID:       bind.UnknownArgument.RuleID(),
	Summary:  "an argument that the class does not take",
	Severity: lint.Error,
	Doc: `An unknown name throws. A surplus unnamed value is dropped without a word, and is a warning.

    /** @ORM\Column(lenght=20) */

    #[Groups("staff", "audit")]

The unsafe fix writes the nearest name. Nothing is reported for a library that is newer than the catalogue and not installed.`,
	Run: problems(bind.UnknownArgument),
}
