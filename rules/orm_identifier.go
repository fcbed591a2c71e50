package rules

import (
	"slices"

	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/php"
)

var ormIdentifier = &lint.Rule{
	ID:       "orm-identifier",
	Summary:  "an entity has no id",
	Severity: lint.Error,
	Doc: `The ORM throws when it loads an entity that has no "Id" in itself, its traits or its parents.

    /** @ORM\Entity */
    class Part
    {
        /** @ORM\Column */
        public int $id;
    }

An entity is not checked if a parent has no source or may be mapped in XML, or if it embeds an object, which may hold the id.`,
	Run: func(pass *lint.Pass) {
		for class, instances := range pass.Declarations() {
			entity := first(instances, orm+"Entity")
			if entity == nil || class.Kind != php.Class {
				continue
			}
			lineage := pass.Index.Lineage(class)
			mayHoldID := func(base *php.Decl) bool {
				return slices.ContainsFunc(base.WithMembers(), func(member *php.Decl) bool { return first(pass.On(member), orm+"Id", orm+"Embedded") != nil })
			}
			if !slices.ContainsFunc(lineage, mayHoldID) && isWhollyMapped(pass, lineage) {
				pass.Report(entity.NameSpan, "the entity %s has no id", class).Help = "mark a column with Id"
			}
		}
	},
}
