package rules

import (
	"maps"
	"slices"

	"github.com/annolint/annolint/internal/memo"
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
		targets := &associationTargets{}
		for decl, instances := range pass.Declarations() {
			if side := first(instances, associations...); side != nil && decl.IsProperty() {
				checkOtherSide(pass, targets, side, "mappedBy", "inversedBy")
				checkOtherSide(pass, targets, side, "inversedBy", "mappedBy")
			}
		}
	},
}

// associations is in an order in which each kind's counterpart mirrors it, but for the first two.
var associations = []string{orm + "OneToOne", orm + "ManyToMany", orm + "OneToMany", orm + "ManyToOne"}

func counterpartOf(side *schema.Instance) string {
	return associations[[]int{0, 1, 3, 2}[slices.IndexFunc(associations, side.Is)]]
}

// associationTargets holds each entity's associations by property, or nil if its mapping is not wholly in sight.
type associationTargets = memo.Map[*php.Decl, map[string]*schema.Instance]

func checkOtherSide(pass *lint.Pass, targets *associationTargets, side *schema.Instance, key, backKey string) {
	name, _ := stringValue(pass, side, key)
	if name == "" {
		return
	}
	target := targetOf(pass, side)
	if target == nil {
		return
	}
	sides := targets.Get(target, func() map[string]*schema.Instance { return associationsOf(pass, target) })
	if sides == nil {
		return
	}
	at, other := side.Value(key).Span, sides[name]
	if other == nil {
		finding := pass.Report(at, "%s names %s::$%s, which is no association", key, target.Name, name)
		if finding.Help = suggest.Question(suggest.Similar(name, slices.Sorted(maps.Keys(sides)))); key == "mappedBy" {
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

// targetOf returns the source of the class that an association points to, or nil.
func targetOf(pass *lint.Pass, side *schema.Instance) *php.Decl {
	names := pass.Index.LinkedClasses(side, []string{"targetEntity", "$type"})
	if len(names) != 1 || side.Decl.Class().Kind == php.Trait && side.Value("targetEntity") != nil && side.Value("targetEntity").Kind == php.String {
		return nil // in a trait, a string is relative to the class that uses it
	}
	return pass.Index.Decl(names[0])
}

func associationsOf(pass *lint.Pass, entity *php.Decl) map[string]*schema.Instance {
	if on := pass.On(entity); first(on, orm+"Entity") == nil || first(on, orm+"AssociationOverrides") != nil {
		return nil
	}
	lineage := pass.Index.Lineage(entity)
	if !isWhollyMapped(pass, lineage) {
		return nil
	}
	sides := map[string]*schema.Instance{}
	for _, class := range lineage {
		for _, member := range class.WithMembers() {
			if side := first(pass.On(member), associations...); side != nil && member.IsProperty() && sides[member.Name] == nil {
				sides[member.Name] = side
			}
		}
	}
	return sides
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
