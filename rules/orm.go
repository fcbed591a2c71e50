package rules

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/analysis"
	"github.com/annolint/annolint/internal/classdef"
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

// matchEqualColumns takes two Columns of one property for equal if one only spells out what the other leaves to the ORM.
func matchEqualColumns(pass *lint.Pass, instances []*schema.Instance, unmatched map[*schema.Instance]bool) {
	isOther := func(in *schema.Instance) bool { return !in.Is(orm+"Column") || !unmatched[in] }
	columns := slices.DeleteFunc(slices.Clone(instances), isOther)
	if len(columns) != 2 || columns[0].Spelling == columns[1].Spelling {
		return
	}
	if maps.Equal(columnValues(pass, columns[0]), columnValues(pass, columns[1])) {
		delete(unmatched, columns[0])
		delete(unmatched, columns[1])
	}
}

func columnValues(pass *lint.Pass, column *schema.Instance) map[string]string {
	values := map[string]string{}
	// A naming strategy changes only a name that has capitals.
	if name := column.Decl.Name; name == strings.ToLower(name) {
		values["name"] = php.NewString(name).String()
	}
	if declared := classdef.ClassTypeOf(column.Decl); declared == "" || declared == "string" {
		values["type"] = php.NewString("string").String()
	}
	for _, field := range column.Fields {
		values[field.Key] = cmp.Or(pass.Index.Evaluate(field.Value, column.Decl), field.Value).String()
	}
	return values
}
