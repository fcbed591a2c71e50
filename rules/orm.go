package rules

import (
	"slices"

	"github.com/annolint/annolint/internal/analysis"
	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/schema"
)

// orm is the namespace of the classes that the ORM's rules look for.
const orm = `Doctrine\ORM\Mapping\`

// isWhollyMapped is false when a part has no source, cannot be read, or may be mapped elsewhere than in the code.
func isWhollyMapped(pass *lint.Pass, lineage []*php.Decl) bool {
	for _, class := range lineage {
		if !isMappedInCode(pass, class) {
			return false
		}
	}
	return analysis.SymbolsOf(pass).UnknownBase(lineage) == ""
}

func isMappedInCode(pass *lint.Pass, class *php.Decl) bool {
	members := class.WithMembers()
	hasMapping := false
	for _, member := range members {
		for _, in := range pass.On(member) {
			if mayBeBrokenMapping(pass, in) {
				return false
			}
			if php.NamespaceOf(in.Class)+`\` == orm {
				hasMapping = true
			}
		}
	}
	// A class with properties and without a mapping may have one in XML. A trait cannot.
	return hasMapping || class.Kind == php.Trait || !slices.ContainsFunc(members, (*php.Decl).IsProperty)
}

// mayBeBrokenMapping is true for metadata that does not parse, and for one such as @Id without its import.
func mayBeBrokenMapping(pass *lint.Pass, in *schema.Instance) bool {
	if in.Err != nil {
		return true
	}
	return in.Signature == nil && pass.Index.Signature(orm+php.ShortName(in.Name)) != nil
}
