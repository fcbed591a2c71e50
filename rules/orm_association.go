package rules

import (
	"maps"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/analysis"
	"github.com/annolint/annolint/internal/bind"
	"github.com/annolint/annolint/internal/memo"
	"github.com/annolint/annolint/internal/parallel"
	"github.com/annolint/annolint/internal/suggest"
	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/schema"
)

var ormAssociation = &lint.Rule{
	ID:      "orm-association",
	Summary: "mappedBy and inversedBy do not meet",
	Doc: `Each side of a bidirectional association names the property of the other. A mappedBy that is no association of the target throws when the association is loaded, and is an error. The other faults that "doctrine:schema:validate" finds between two sides are warnings.

    /** @ORM\OneToMany(targetEntity=Part::class, mappedBy="shelve") */

A target that is an interface, is mapped in XML, or has a parent without source is not checked.`,
	Run: func(pass *lint.Pass) {
		targets := &associationTargets{}
		loadNeighbours(pass)
		for decl, instances := range pass.Declarations() {
			side := first(instances, associations...)
			if side != nil && decl.IsProperty() {
				checkOtherSide(pass, targets, side, "mappedBy", "inversedBy")
				checkOtherSide(pass, targets, side, "inversedBy", "mappedBy")
			}
		}
	},
}

var associations = []string{orm + "OneToOne", orm + "ManyToMany", orm + "OneToMany", orm + "ManyToOne"}

// counterpartOf returns the kind of association that the other side must be.
func counterpartOf(side *schema.Instance) string {
	switch {
	case side.Is(orm + "OneToOne"):
		return orm + "OneToOne"
	case side.Is(orm + "ManyToMany"):
		return orm + "ManyToMany"
	case side.Is(orm + "OneToMany"):
		return orm + "ManyToOne"
	}
	return orm + "OneToMany"
}

// associationTargets holds each entity's associations by property, or nil if its mapping is not wholly in sight.
type associationTargets = memo.Map[*php.Decl, map[string]*schema.Instance]

// checkOtherSide follows key to the property that it names, whose backKey must name this one.
func checkOtherSide(pass *lint.Pass, targets *associationTargets, side *schema.Instance, key, backKey string) {
	name, _ := stringValue(pass, side, key)
	if name == "" {
		return
	}
	target := targetOf(pass, side)
	if target == nil || plainlyPointsBack(target, name, side, backKey) {
		return
	}
	sides := targets.Get(target, func() map[string]*schema.Instance { return associationsOf(pass, target) })
	if sides == nil {
		return
	}
	at := side.Value(key).Span
	other := sides[name]
	if other == nil {
		finding := pass.Report(at, "%s names %s::$%s, which is no association", key, target.Name, name)
		finding.Help = suggest.Question(suggest.Similar(name, slices.Sorted(maps.Keys(sides))))
		if key == "mappedBy" {
			finding.Severity = lint.Error
		}
		return
	}
	counterpart := counterpartOf(side)
	if !other.Is(counterpart) {
		pass.Report(at, "%s names %s, which is %s and not %s",
			key, other.Decl, php.ShortName(other.Class), php.ShortName(counterpart))
		return
	}
	back, known := stringValue(pass, other, backKey)
	if !known || back == side.Decl.Name {
		return
	}
	if back == "" {
		// This works, and only fails a validation that nobody runs on fixtures.
		if analysis.ProjectOf(pass).IsTestFile(pass.File.Path) {
			return
		}
		finding := pass.Report(at, "%s names %s, which has no %s", key, other.Decl, backKey)
		finding.Help = "add " + backKey + ` "` + side.Decl.Name + `" there`
		return
	}
	pass.Report(at, "%s names %s, whose %s is %q and not %q", key, other.Decl, backKey, back, side.Decl.Name)
}

// loadNeighbours parses the targets of a well-connected entity side by side, since a hook has only this one file.
func loadNeighbours(pass *lint.Pass) {
	const many = 8
	sides := slices.DeleteFunc(slices.Clone(pass.Instances()), func(in *schema.Instance) bool {
		return in.Value("mappedBy") == nil && in.Value("inversedBy") == nil || in.Decl.Class() == nil
	})
	if len(sides) >= many {
		parallel.For(len(sides), pass.Index.Jobs, func(i int) { targetOf(pass, sides[i]) })
	}
}

// plainlyPointsBack looks at the text of the other side. That settles nearly every case, and spares
// reading all the docblocks of each neighbour.
func plainlyPointsBack(target *php.Decl, name string, side *schema.Instance, backKey string) bool {
	for _, member := range target.Members {
		if member.Kind != php.Property || member.Name != name {
			continue
		}
		text := target.File.Text(member.Doc) + target.File.Text(php.Span{Start: member.Span.Start, End: member.Head})
		_, arguments, _ := strings.Cut(text, php.ShortName(counterpartOf(side))+"(")
		_, value, _ := strings.Cut(arguments, backKey)
		value = strings.TrimLeft(value, "=: ")
		isOnly := strings.Count(text, "edBy") == 1 && strings.Count(text, "ToOne")+strings.Count(text, "ToMany") == 1
		isQuoted := strings.HasPrefix(value, `"`+side.Decl.Name+`"`) || strings.HasPrefix(value, "'"+side.Decl.Name+"'")
		return isOnly && isQuoted
	}
	return false
}

// targetOf returns the source of the class that an association points to, or nil.
func targetOf(pass *lint.Pass, side *schema.Instance) *php.Decl {
	names := bind.LinkedClasses(analysis.SymbolsOf(pass), side, []string{"targetEntity", "$type"})
	if len(names) != 1 {
		return nil
	}
	written := side.Value("targetEntity")
	if side.Decl.Class().Kind == php.Trait && written != nil && written.Kind == php.String {
		return nil // in a trait, a string is relative to the class that uses it
	}
	return pass.Index.Decl(names[0])
}

// associationsOf returns an entity's associations by property, or nil if they cannot all be known.
func associationsOf(pass *lint.Pass, entity *php.Decl) map[string]*schema.Instance {
	onClass := pass.On(entity)
	if first(onClass, orm+"Entity") == nil || first(onClass, orm+"AssociationOverrides") != nil {
		return nil
	}
	lineage := pass.Index.Lineage(entity)
	if !isWhollyMapped(pass, lineage) {
		return nil
	}
	sides := map[string]*schema.Instance{}
	for _, class := range lineage {
		for _, member := range class.WithMembers() {
			side := first(pass.On(member), associations...)
			if side != nil && member.IsProperty() && sides[member.Name] == nil {
				sides[member.Name] = side
			}
		}
	}
	return sides
}
