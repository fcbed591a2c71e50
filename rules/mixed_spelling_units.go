package rules

import (
	"cmp"
	"slices"

	"github.com/annolint/annolint/internal/analysis"
	"github.com/annolint/annolint/internal/migrate/convert"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/schema"
)

// spellingUnit is metadata of which a library reads one spelling.
type spellingUnit struct {
	profile   *profiles.Profile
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
	profile *profiles.Profile
	decl    *php.Decl
	kind    string
}

func unitKeyOf(in *schema.Instance) (key unitKey, readsOne bool) {
	if in.Signature == nil || in.Signature.Profile == nil || !in.Signature.Both().ReadsOne() {
		return key, false
	}
	key = unitKey{profile: in.Signature.Profile, decl: in.Decl}
	if key.profile.Unit == profiles.UnitKind || in.Signature.Rules.Both != "" {
		key.kind = in.Signature.Kind()
	} else if key.profile.Unit != profiles.UnitDeclaration && in.Decl.Class() != nil {
		key.decl = in.Decl.Class()
	}
	return key, true
}

// unitsOf groups the metadata of the file, in the order of the source.
func unitsOf(pass *lint.Pass) (units []*spellingUnit) {
	byKey := map[unitKey]*spellingUnit{}
	for _, instances := range pass.Declarations() {
		for _, in := range instances {
			key, readsOne := unitKeyOf(in)
			if !readsOne {
				continue
			}
			unit := byKey[key]
			if unit == nil {
				unit = &spellingUnit{profile: key.profile, class: in.Decl.Class(), reported: map[*php.Decl]bool{}}
				byKey[key] = unit
				units = append(units, unit)
			}
			unit.instances = append(unit.instances, in)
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
	var onClass, total spellingCounts
	for _, in := range all {
		total[in.Spelling]++
		if in.Decl == u.class {
			onClass[in.Spelling]++
		}
	}
	if total[php.Docblock] == 0 || total[php.Attribute] == 0 {
		return nil
	}
	unmatched := unmatchedAmong(pass, all)
	if len(unmatched) == 0 {
		return nil
	}
	isMatched := func(in *schema.Instance) bool { return !unmatched[in] }
	leading := php.Attribute
	if u.profile.Both == profiles.BothBySetting {
		hasBoth := onClass[php.Docblock] > 0 && onClass[php.Attribute] > 0
		isMatchedOnClass := func(in *schema.Instance) bool { return in.Decl == u.class && isMatched(in) }
		if hasBoth && slices.ContainsFunc(all, isMatchedOnClass) {
			// The class means to have both. Of two that differ, the annotation comes first and is reported.
			slices.SortStableFunc(all, func(a, b *schema.Instance) int { return cmp.Compare(a.Spelling, b.Spelling) })
			return slices.DeleteFunc(all, isMatched)
		}
		leading = likelierSpelling(onClass, total)
	}
	return slices.DeleteFunc(all, func(in *schema.Instance) bool { return in.Spelling == leading || isMatched(in) })
}

// spellingCounts holds a number for each php.Spelling.
type spellingCounts [2]int

// likelierSpelling guesses what a library is set up to read. The metadata on the class decides, since
// the library would not know the class without it. If there is none, the majority does.
func likelierSpelling(onClass, total spellingCounts) php.Spelling {
	counts := onClass
	if onClass == (spellingCounts{}) {
		counts = total
	}
	if counts[php.Docblock] > counts[php.Attribute] {
		return php.Docblock
	}
	return php.Attribute
}

// unmatchedAmong returns the instances that have no equal in the other spelling.
// Those of one declaration must be next to each other.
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
		for _, a := range convert.Unmatched(analysis.SymbolsOf(pass), annotations) {
			unmatched[pass.Bind(a)] = true
		}
		matchEqualColumns(pass, instances[:len(annotations)], unmatched)
		instances = instances[len(annotations):]
	}
	return unmatched
}

// inherited returns what the class's own driver reads in its traits and parents.
func (u *spellingUnit) inherited(pass *lint.Pass) (instances []*schema.Instance) {
	if u.profile.Unit != profiles.UnitHierarchy || u.class == nil || u.class.Kind != php.Class {
		return nil
	}
	for _, base := range pass.Index.Lineage(u.class)[1:] {
		for _, member := range base.WithMembers()[1:] {
			if !u.inherits(pass, base, member) {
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

// inherits reports whether the driver reads a member of a trait or parent as part of the unit's class.
func (u *spellingUnit) inherits(pass *lint.Pass, base, member *php.Decl) bool {
	if base.Kind != php.Trait {
		isPrivate := member.Modifiers&php.Private != 0
		// A parent in a dependency is not the project's to change.
		if isPrivate || !pass.Index.IsProjectFile(base.File.Path) {
			return false
		}
	}
	overrides := func(own *php.Decl) bool { return own.Name == member.Name && own.Kind == member.Kind }
	return !slices.ContainsFunc(u.class.Members, overrides)
}
