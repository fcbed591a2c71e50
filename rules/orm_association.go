package rules

import (
	"slices"

	"github.com/annolint/annolint/internal/suggest"
	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/schema"
)

const orm = `Doctrine\ORM\Mapping\`

var ormAssociation = &lint.Rule{
	ID:      "orm-association",
	Summary: "mappedBy and inversedBy do not meet",
	Doc: `Each side of a bidirectional association names the property of the other. A mappedBy that is no association of the target throws when the association is loaded, and is an error. The other faults that "doctrine:schema:validate" finds between two sides are warnings.

    /** @ORM\OneToMany(targetEntity=Part::class, mappedBy="shelve") */

A target that is an interface, is mapped in XML, or has a parent without source is not checked.`,
	Run: func(pass *lint.Pass) {
		for decl, instances := range pass.Declarations() {
			if side := first(instances, associations...); side != nil && decl.IsProperty() {
				checkOtherSide(pass, side, "mappedBy", "inversedBy")
				checkOtherSide(pass, side, "inversedBy", "mappedBy")
			}
		}
	},
}

// associations is in an order in which each kind's counterpart mirrors it, but for the first two.
var associations = []string{orm + "OneToOne", orm + "ManyToMany", orm + "OneToMany", orm + "ManyToOne"}

func counterpartOf(side *schema.Instance) string {
	return associations[[]int{0, 1, 3, 2}[slices.IndexFunc(associations, side.Is)]]
}

func checkOtherSide(pass *lint.Pass, side *schema.Instance, key, backKey string) {
	name, _ := stringValue(pass, side, key)
	if name == "" {
		return
	}
	target, properties := mappedProperties(pass, side)
	if target == nil {
		return
	}
	at := side.Value(key).Span
	var other *schema.Instance
	var names []string
	for _, property := range properties {
		association := first(pass.On(property), associations...)
		if association != nil {
			names = append(names, property.Name)
		}
		if property.Name == name && other == nil {
			other = association
		}
	}
	if other == nil {
		finding := pass.Report(at, "%s names %s::$%s, which is no association", key, target.Name, name)
		if finding.Help = suggest.Question(suggest.Similar(name, names)); key == "mappedBy" {
			finding.Severity = lint.Error
		}
		return
	}
	switch back, known := stringValue(pass, other, backKey); {
	case !other.Is(counterpartOf(side)):
		pass.Report(at, "%s names %s, which is %s and not %s", key, other.Decl, php.ShortName(other.Class), php.ShortName(counterpartOf(side)))
	case !known || back == side.Decl.Name:
	case back == "":
		pass.Report(at, "%s names %s, which has no %s", key, other.Decl, backKey).Help = "add " + backKey + ` "` + side.Decl.Name + `" there`
	default:
		pass.Report(at, "%s names %s, whose %s is %q and not %q", key, other.Decl, backKey, back, side.Decl.Name)
	}
}

// mappedProperties returns the target entity and all its properties, or nil if its mapping is not wholly in sight.
func mappedProperties(pass *lint.Pass, side *schema.Instance) (target *php.Decl, properties []*php.Decl) {
	names := pass.Index.LinkedClasses(side, []string{"targetEntity", "$type"})
	if len(names) != 1 || side.Decl.Class().Kind == php.Trait && side.Value("targetEntity") != nil && side.Value("targetEntity").Kind == php.String {
		return nil, nil // in a trait, a string is relative to the class that uses it
	}
	if target = pass.Index.Decl(names[0]); target == nil || first(pass.On(target), orm+"Entity") == nil {
		return nil, nil
	}
	lineage := pass.Index.Lineage(target)
	if !isWhollyMapped(pass, lineage) || first(pass.On(target), orm+"AssociationOverrides") != nil {
		return nil, nil
	}
	for _, class := range lineage {
		properties = append(properties, slices.DeleteFunc(class.WithMembers(), func(d *php.Decl) bool { return !d.IsProperty() })...)
	}
	return target, properties
}

// isWhollyMapped is false when a part has no source, cannot be read, or may be mapped elsewhere than in the code.
func isWhollyMapped(pass *lint.Pass, lineage []*php.Decl) bool {
	for _, class := range lineage {
		mapped := class.Kind == php.Trait || !slices.ContainsFunc(class.WithMembers(), (*php.Decl).IsProperty)
		for _, member := range class.WithMembers() {
			for _, in := range pass.On(member) {
				if in.Err != nil || in.Signature == nil && pass.Index.Signature(orm+php.ShortName(in.Name)) != nil {
					return false
				}
				mapped = mapped || php.NamespaceOf(in.Class)+`\` == orm
			}
		}
		if !mapped {
			return false
		}
	}
	return pass.Index.UnknownBase(lineage) == ""
}
