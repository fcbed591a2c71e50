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

The unsafe fix writes the nearest name.

From Symfony 8 a constraint takes no array of options: its own throw, and yours silently keep their defaults. The fix writes named arguments where the constructor has them.`,
	Run: problems(bind.UnknownArgument),
}
