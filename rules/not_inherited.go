package rules

import (
	"github.com/annolint/annolint/internal/analysis"
	"github.com/annolint/annolint/internal/classify"
	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/php"
)

var notInherited = &lint.Rule{
	ID:       "not-inherited",
	Summary:  "metadata on an abstract class that its children do not get",
	Optional: true,
	Doc: `Neither Doctrine's reader nor reflection looks at the parents of a class. A route prefix or an access check on an abstract controller does nothing for its children.

    #[Route("/admin")]
    abstract class AdminController {}

Libraries that walk the parents themselves, such as the ORM, the validator and the serializers, are not reported. The rule is off by default, because a project's own reader may do the same.`,
	Run: func(pass *lint.Pass) {
		for class, instances := range pass.Declarations() {
			if class.Kind != php.Class || class.Modifiers&php.Abstract == 0 {
				continue
			}
			for _, in := range instances {
				if in.Signature == nil || !classify.IsMetadata(analysis.SymbolsOf(pass), in.Annotation) || in.Signature.IsInherited() {
					continue
				}
				finding := pass.Report(in.NameSpan, "the children of the abstract class %s do not get %s",
					class, in.Annotation)
				finding.Help = "repeat it on each child"
			}
		}
	},
}
