package rules

import (
	"github.com/annolint/annolint/internal/bind"
	"github.com/annolint/annolint/lint"
)

var argumentType = &lint.Rule{
	ID:       bind.ArgumentType.RuleID(),
	Summary:  "a value of the wrong type",
	Severity: lint.Error,
	Doc: `Values are checked against parameter and property types, "@var" and "@Attributes". Annotations are always built with weak typing; attributes obey the strict_types of their file.

    /** @ORM\ManyToOne(cascade="remove") */

    /** @ORM\Column(nullable="false") */

The first throws, and the fix wraps the value in a list. The second is a warning: PHP takes the string "false" for true, so the column is nullable. Its fix writes false, and is unsafe.`,
	Run: problems(bind.ArgumentType),
}
