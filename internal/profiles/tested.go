package profiles

import (
	"maps"
	"slices"
)

// ConvertsAll reports whether each class of the library may convert, also one that the profile does not name.
// A profile that lists nothing is its author's statement about the whole library.
func (p *Profile) ConvertsAll() bool { return p.Tested == nil }

func (c *checker) checkTested() {
	p := c.profile
	hasBoth := p.Tested != nil && p.GeneralReader != ""
	c.require(!hasBoth, "general-reader", `a profile has "tested" or "general-reader", and not both`)
	c.qualifyAll(p.Tested)
}

// inheritTested limits a profile to what its base has tested, and to the classes and namespaces that it adds.
// It must run before the profile gets the classes of its base.
func (p *Profile) inheritTested(base *Profile) {
	statesItsOwn := p.Tested != nil || p.GeneralReader != ""
	if statesItsOwn || base.ConvertsAll() {
		return
	}
	p.Tested = slices.Clone(base.Tested)
	for _, rules := range p.Classes {
		p.Tested = append(p.Tested, rules.Name)
	}
	for _, tag := range p.Tags {
		p.Tested = append(p.Tested, tag.Attribute)
	}
	for _, pkg := range slices.Sorted(maps.Keys(p.Packages)) {
		for _, namespace := range p.Packages[pkg] {
			if base.PackageOf(namespace) == "" {
				p.Tested = append(p.Tested, namespace+`\*`)
			}
		}
	}
}
