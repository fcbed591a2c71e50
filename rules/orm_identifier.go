package rules

import (
	"github.com/annolint/annolint/internal/analysis"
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

An entity is not checked if a parent has no source or may be mapped in XML, if it embeds an object, which may hold the id, or if it has a static loadMetadata(). Neos Flow adds the id itself.`,
	Run: func(pass *lint.Pass) {
		if analysis.SymbolsOf(pass).Versions.Has("neos/flow") {
			return
		}
		for class, instances := range pass.Declarations() {
			entity := first(instances, orm+"Entity")
			if entity == nil || class.Kind != php.Class {
				continue
			}
			lineage := pass.Index.Lineage(class)
			if mayHaveID(pass, lineage) || !isWhollyMapped(pass, lineage) {
				continue
			}
			finding := pass.Report(entity.NameSpan, "the entity %s has no id", class)
			finding.Help = "mark a column with Id"
		}
	},
}

// mayHaveID counts an embedded object and a mapping in code too, since the id may be in those.
func mayHaveID(pass *lint.Pass, lineage []*php.Decl) bool {
	for _, class := range lineage {
		if class.Method("loadMetadata") != nil {
			return true
		}
		for _, member := range class.WithMembers() {
			if first(pass.On(member), orm+"Id", orm+"Embedded") != nil {
				return true
			}
		}
	}
	return false
}
