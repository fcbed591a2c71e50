package rules

import (
	"cmp"
	"slices"

	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/rewrite"
	"github.com/annolint/annolint/schema"
)

var mixedSpelling = &lint.Rule{
	ID:      "mixed-spelling",
	Summary: "both spellings where the library reads only one",
	Doc: `The ORM's driver reads annotations or attributes, never both. In a half-migrated entity the other half is silently unmapped. Other libraries let an attribute hide the annotations beside it.

    #[ORM\Entity]
    class Part
    {
        /** @ORM\Column */
        public string $name;
    }

An entity is checked together with its traits and its parents in the project. Saying everything in both spellings, as a library does to support both, is fine.`,
	Run: func(pass *lint.Pass) {
		for _, unit := range unitsOf(pass) {
			for _, in := range unit.strays(pass) {
				twin := unit.twinOf(in)
				if twin != nil && !unit.reported[in.Decl] {
					unit.reported[in.Decl] = true
					pass.Report(in.NameSpan, "%s differs from %s on line %d, and %s reads only one of them",
						in.Annotation, twin.Annotation, pass.File.Line(twin.Span.Start), unit.profile.Title)
				} else if twin != nil {
					continue
				} else if in.Decl.Class() == unit.class {
					pass.Report(in.NameSpan, "%s stands among %ss, and %s reads only one spelling here", in.Annotation, in.Spelling.Other(), unit.profile.Title).
						Help = "write it in the other spelling, or remove it"
				} else if !unit.reported[in.Decl.Class()] {
					unit.reported[in.Decl.Class()] = true
					pass.Report(unit.class.NameSpan, "this class is mapped with %ss, but %s has %s, and %s reads only one spelling",
						in.Spelling.Other(), in.Decl, in.Annotation, unit.profile.Title)
				}
			}
		}
	},
}

// spellingUnit is metadata of which a library reads one spelling.
type spellingUnit struct {
	profile   *schema.Profile
	class     *php.Decl
	instances []*schema.Instance
	reported  map[*php.Decl]bool
	byPlace   map[place][]*schema.Instance
}

type place struct {
	decl     *php.Decl
	spelling php.Spelling
}

type unitKey struct {
	profile *schema.Profile
	decl    *php.Decl
	kind    string
}

func unitKeyOf(in *schema.Instance) (key unitKey, readsOne bool) {
	if in.Signature == nil || in.Signature.Profile == nil || !in.Signature.Both().ReadsOne() {
		return key, false
	}
	key = unitKey{profile: in.Signature.Profile, decl: in.Decl}
	if key.profile.Unit == schema.UnitKind || in.Signature.Rules.Both != "" {
		key.kind = in.Signature.Kind()
	} else if key.profile.Unit != schema.UnitDeclaration && in.Decl.Class() != nil {
		key.decl = in.Decl.Class()
	}
	return key, true
}

func unitsOf(pass *lint.Pass) (units []*spellingUnit) {
	var byKey map[unitKey]*spellingUnit
	for _, instances := range pass.Declarations() {
		for _, in := range instances {
			key, readsOne := unitKeyOf(in)
			if !readsOne {
				continue
			} else if byKey == nil {
				byKey = map[unitKey]*spellingUnit{}
			}
			if byKey[key] == nil {
				byKey[key] = &spellingUnit{profile: key.profile, class: in.Decl.Class(), reported: map[*php.Decl]bool{}}
				units = append(units, byKey[key])
			}
			byKey[key].instances = append(byKey[key].instances, in)
		}
	}
	return units
}

// twinOf returns the same class in the other spelling on the same declaration, or nil.
func (u *spellingUnit) twinOf(in *schema.Instance) *schema.Instance {
	if u.byPlace == nil {
		u.byPlace = map[place][]*schema.Instance{}
		for _, other := range u.instances {
			key := place{other.Decl, other.Spelling}
			u.byPlace[key] = append(u.byPlace[key], other)
		}
	}
	return first(u.byPlace[place{in.Decl, in.Spelling.Other()}], in.Class)
}

// strays returns the unit's metadata that is in the spelling less likely to be read.
func (u *spellingUnit) strays(pass *lint.Pass) []*schema.Instance {
	all := slices.Concat(u.instances, u.inherited(pass))
	var onClass, total [2]int
	for _, in := range all {
		if total[in.Spelling]++; in.Decl == u.class {
			onClass[in.Spelling]++
		}
	}
	if total[php.Docblock] == 0 || total[php.Attribute] == 0 {
		return nil
	}
	unmatched := unmatchedAmong(pass, all)
	leading := php.Attribute
	switch {
	case len(unmatched) == 0:
		return nil
	case u.profile.Both != schema.BothBySetting:
	case onClass[php.Docblock] > 0 && onClass[php.Attribute] > 0 && slices.ContainsFunc(all, func(in *schema.Instance) bool { return in.Decl == u.class && !unmatched[in] }):
		// The class means to have both. Of two that differ, the annotation is reported.
		slices.SortStableFunc(all, func(a, b *schema.Instance) int { return cmp.Compare(a.Spelling, b.Spelling) })
		return slices.DeleteFunc(all, func(in *schema.Instance) bool { return !unmatched[in] })
	case onClass[php.Docblock] > onClass[php.Attribute], onClass == [2]int{} && total[php.Docblock] > total[php.Attribute]:
		leading = php.Docblock
	}
	return slices.DeleteFunc(all, func(in *schema.Instance) bool { return in.Spelling == leading || !unmatched[in] })
}

func unmatchedAmong(pass *lint.Pass, instances []*schema.Instance) map[*schema.Instance]bool {
	unmatched := map[*schema.Instance]bool{}
	for len(instances) > 0 {
		var annotations []*php.Annotation
		for _, in := range instances {
			if in.Decl != instances[0].Decl {
				break
			}
			annotations = append(annotations, in.Annotation)
		}
		for _, a := range rewrite.Unmatched(pass.Index, annotations) {
			unmatched[pass.Bind(a)] = true
		}
		instances = instances[len(annotations):]
	}
	return unmatched
}

// inherited returns what the class's own driver reads in its traits and parents.
func (u *spellingUnit) inherited(pass *lint.Pass) (instances []*schema.Instance) {
	if u.profile.Unit != schema.UnitHierarchy || u.class == nil || u.class.Kind != php.Class {
		return nil
	}
	for _, base := range pass.Index.Lineage(u.class)[1:] {
		for _, member := range base.WithMembers()[1:] {
			isRead := base.Kind == php.Trait || member.Modifiers&php.Private == 0 && pass.Index.IsProjectFile(base.File.Path)
			if !isRead || slices.ContainsFunc(u.class.Members, func(own *php.Decl) bool { return own.Name == member.Name && own.Kind == member.Kind }) {
				continue
			}
			for _, in := range pass.On(member) {
				if in.Signature != nil && in.Signature.Profile == u.profile {
					instances = append(instances, in)
				}
			}
		}
	}
	return instances
}

// mixedIn returns the metadata of the file that this rule reports.
func mixedIn(pass *lint.Pass) map[*schema.Instance]bool {
	mixed := map[*schema.Instance]bool{}
	for _, unit := range unitsOf(pass) {
		for _, in := range unit.strays(pass) {
			mixed[in] = mixed[in] || in.Decl.Class() == unit.class
		}
	}
	return mixed
}
