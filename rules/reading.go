package rules

import (
	"github.com/annolint/annolint/internal/analysis"
	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/internal/classify"
	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/schema"
)

// isProse is true for a name in a sentence or an example that no reader comes to, so that no fault in it matters.
func isProse(pass *lint.Pass, in *schema.Instance) bool {
	if in.Spelling != php.Docblock || in.Plain {
		return false
	}
	top := classify.Outermost(in.Annotation)
	// In an annotation class, Doctrine looks at the class and its public properties only.
	isPassedOver := classdef.IsMeta(top.Class) && top.Decl.Modifiers&(php.Private|php.Protected) != 0
	if classify.IsMeant(top) && !isPassedOver {
		return false
	}
	return !analysis.ReadersOf(pass).Meets(in.Decl)
}
