package profiles

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/annolint/annolint/internal/memo"
	"github.com/annolint/annolint/internal/semver"
)

// When limits a fact to some versions. It maps a Composer package, or "php", to a constraint
// such as ">=5.4.25 <6", or to Absent. All must hold, so an empty one always does.
type When map[string]string

// Absent is the constraint which holds where the project does not have the package.
const Absent = "none"

func (w When) String() string {
	var parts []string
	for _, pkg := range slices.Sorted(maps.Keys(w)) {
		if w[pkg] == Absent {
			parts = append(parts, "no "+pkg)
		} else {
			parts = append(parts, pkg+" "+w[pkg])
		}
	}
	return strings.Join(parts, " and ")
}

func (c *checker) checkWhen(when When) {
	for _, pkg := range slices.Sorted(maps.Keys(when)) {
		isPackage := pkg == "php" || strings.Count(pkg, "/") == 1
		c.require(isPackage, pkg, `"`+pkg+`" is neither a Composer package nor "php"`)
		constraint := when[pkg]
		isRange := constraint != "" && strings.Trim(constraint, "0123456789.*^~<>=|,- ") == ""
		c.require(isRange || constraint == Absent, constraint, `"`+constraint+`" is not a range such as ">=5.4 <7"`)
	}
}

// versioned is top-level facts that hold for some versions only.
type versioned struct {
	When            When           `toml:"when"`
	AttributesSince semver.Version `toml:"attributes-since"`
	Unit            Unit           `toml:"unit"`
	Both            Both           `toml:"both"`
	Follows         []string       `toml:"follows"`
	ReadsSubclasses *bool          `toml:"reads-subclasses"`
	Inherited       *bool          `toml:"inherited"`
	OwnReader       *bool          `toml:"own-reader"`
	Prose           *proseKeys     `toml:"reads-prose"`
	Tagged          *Tagged        `toml:"tagged"`
}

func (c *checker) checkVersioned(v versioned) {
	c.require(len(v.When) > 0, "[[version]]", `a [[version]] needs "when"`)
	c.checkWhen(v.When)
	c.checkUnitAndBoth(v.Unit, v.Both)
}

func (v versioned) applyTo(p *Profile) {
	p.AttributesSince = cmp.Or(v.AttributesSince, p.AttributesSince)
	p.Unit = cmp.Or(v.Unit, p.Unit)
	p.Both = cmp.Or(v.Both, p.Both)
	p.ReadsSubclasses = *cmp.Or(v.ReadsSubclasses, &p.ReadsSubclasses)
	p.Inherited = *cmp.Or(v.Inherited, &p.Inherited)
	p.OwnReader = *cmp.Or(v.OwnReader, &p.OwnReader)
	p.Tagged = *cmp.Or(v.Tagged, &p.Tagged)
	if v.Follows != nil {
		p.Follows = v.Follows
	}
	if v.Prose != nil {
		p.ProseKeys = *v.Prose
		p.ReadsProse = len(p.ProseKeys) > 0
	}
}

// conditions returns those of all entries that lint needs too. A reader's is asked only when the reader is.
func (p *Profile) conditions() (all []When) {
	for _, v := range p.versioned {
		all = append(all, v.When)
	}
	for i := range p.Classes {
		all = append(all, p.Classes[i].When)
	}
	for i := range p.Tags {
		all = append(all, p.Tags[i].When)
	}
	for _, setting := range p.Settings {
		all = append(all, setting.When)
	}
	return slices.DeleteFunc(all, func(when When) bool { return len(when) == 0 })
}

// Holds reports whether a project has the versions that a condition of the profile asks for.
type Holds func(profile *Profile, when When) bool

type limitedKey struct {
	profile *Profile
	// outcomes has a letter for each condition.
	outcomes string
}

// limitedCopies is shared, so that two views with the same outcomes get the same pointer.
var limitedCopies memo.Map[limitedKey, *Profile]

// limited returns the profile with only the facts that hold.
func limited(profile *Profile, holds Holds) *Profile {
	key := limitedKey{profile: profile}
	for _, when := range profile.conditions() {
		key.outcomes += strconv.FormatBool(holds(profile, when))[:1]
	}
	if key.outcomes == "" {
		return profile
	}
	fails := func(when When) bool { return !holds(profile, when) }
	return limitedCopies.Get(key, func() *Profile {
		p := *profile
		p.Classes = slices.DeleteFunc(slices.Clone(p.Classes), func(r ClassRules) bool { return fails(r.When) })
		p.Tags = slices.DeleteFunc(slices.Clone(p.Tags), func(t Tag) bool { return fails(t.When) })
		p.Settings = slices.DeleteFunc(slices.Clone(p.Settings), func(s Setting) bool { return fails(s.When) })
		for _, v := range p.versioned {
			if !fails(v.When) {
				v.applyTo(&p)
			}
		}
		return &p
	})
}

// View is a Set as it holds for one project's versions. It is safe for concurrent use.
type View struct {
	Set
	holds   Holds
	limited memo.Map[*Profile, *Profile]
}

// NewView returns the view of a project.
func NewView(set Set, holds Holds) *View { return &View{Set: set, holds: holds} }

// Limit returns a profile, which may be nil, with only the facts that hold in this view.
func (v *View) Limit(profile *Profile) *Profile {
	if profile == nil {
		return nil
	}
	return v.limited.Get(profile, func() *Profile { return limited(profile, v.holds) })
}

func (v *View) limitAll(all []*Profile) []*Profile {
	for i, profile := range all {
		all[i] = v.Limit(profile)
	}
	return all
}

// For returns the profile whose namespaces hold the class, or nil.
func (v *View) For(class string) *Profile { return v.Limit(v.Set.For(class)) }

// Named returns the profile of that name, or nil.
func (v *View) Named(name string) *Profile { return v.Limit(v.Set.Named(name)) }

// All returns every profile that applies.
func (v *View) All() []*Profile { return v.limitAll(v.Set.All()) }

// WithTags returns the profiles that map plain tags to attributes.
func (v *View) WithTags() []*Profile { return v.limitAll(v.Set.WithTags()) }
