package profiles

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/tomlfile"
)

// document is a profile as its file has it. Most keys are fields of Profile; these need working out.
type document struct {
	Profile
	Prose    proseKeys    `toml:"reads-prose"`
	Entries  []classEntry `toml:"class"`
	Versions []versioned  `toml:"version"`
}

// classEntry is one [[class]]. Each key here holds one idea that has several parts.
type classEntry struct {
	ClassRules
	releasedKeys
	LeaveKey    shorthand `toml:"leave"`
	ReadKey     shorthand `toml:"read"`
	MergeKey    shorthand `toml:"merge"`
	ChildrenKey shorthand `toml:"children"`
	Drop        string    `toml:"drop"`
	NullKey     *bool     `toml:"drops-null"`
}

// shorthand is a table of strings, or one string for the usual case.
type shorthand struct {
	text  string
	table map[string]string
}

// UnmarshalTOML implements toml.Unmarshaler.
func (s *shorthand) UnmarshalTOML(data any) error {
	switch data := data.(type) {
	case string:
		s.text = data
		return nil
	case map[string]any:
		s.table = map[string]string{}
		for key, value := range data {
			text, isText := value.(string)
			if !isText {
				return fmt.Errorf("the value of %q must be a string in quotes", key)
			}
			s.table[key] = text
		}
		return nil
	}
	return fmt.Errorf("expected a string or a table, found %v", data)
}

// proseKeys is the value of "reads-prose".
type proseKeys []string

// UnmarshalTOML implements toml.Unmarshaler.
func (k *proseKeys) UnmarshalTOML(data any) error {
	if on, isReleasedForm := data.(bool); isReleasedForm {
		*k = releasedProseKeys(on)
		return nil
	}
	return (*config.Names)(k).UnmarshalTOML(data)
}

// Decode reads and checks one profile.
func Decode(file tomlfile.File) (*Profile, error) { return decode(file, Builtin) }

// decode finds the profile that this one extends with the function, which returns nil for an unknown name.
func decode(file tomlfile.File, named func(string) *Profile) (*Profile, error) {
	read := &document{Profile: Profile{Unit: UnitKind, Both: BothApply}}
	if err := tomlfile.Decode(file, read); err != nil {
		return nil, err
	}
	profile := &read.Profile
	profile.Title = cmp.Or(profile.Title, profile.Name)
	profile.versioned = read.Versions
	profile.ProseKeys = read.Prose
	profile.ReadsProse = len(read.Prose) > 0
	if len(profile.Packages) == 0 && profile.Namespace != "" {
		profile.Packages = map[string][]string{profile.Name: {profile.Namespace}}
	}
	c := &checker{file: file, profile: profile}
	for _, entry := range read.Entries {
		profile.Classes = append(profile.Classes, entry.rules(c))
	}
	c.checkProfile()
	if profile.Extends != "" {
		c.extend(named(profile.Extends))
	}
	return profile, c.err
}

// rules takes the entry's keys apart.
func (e classEntry) rules(c *checker) ClassRules {
	rules := e.ClassRules

	c.onlyKeys("leave", e.LeaveKey, "subclasses", "with", "until")
	rules.Leave = e.LeaveKey.text
	rules.LeaveSubclasses = e.LeaveKey.table["subclasses"]
	if pkg := e.LeaveKey.table["with"]; pkg != "" {
		rules.LeaveWith = &LeaveWith{Package: pkg, Until: c.version(e.LeaveKey.table["until"])}
	}

	c.onlyKeys("read", e.ReadKey, "class", "member")
	rules.ReadOnClass = cmp.Or(e.ReadKey.text, e.ReadKey.table["class"])
	rules.ReadOnMember = cmp.Or(e.ReadKey.text, e.ReadKey.table["member"])

	c.onlyKeys("merge", e.MergeKey, "key", "with")
	rules.Merge = cmp.Or(e.MergeKey.text, e.MergeKey.table["key"])
	rules.MergeWith = e.MergeKey.table["with"]

	rules.ChildrenFrom = e.ChildrenKey.text
	rules.Children = e.ChildrenKey.table

	c.oneOf("drop", e.Drop, "always", "empty")
	rules.Wrapper = e.Drop == "always"
	rules.DropEmpty = e.Drop == "empty"

	if e.NullKey != nil {
		rules.DropsNull = *e.NullKey
		rules.KeepsNull = !*e.NullKey
	}

	takeRest(&rules, c)
	e.releasedKeys.addTo(&rules)
	return rules
}

// takeRest reads "*" = "extra.*" in "move": the array "extra" takes the keys that have no parameter.
func takeRest(rules *ClassRules, c *checker) {
	target, found := rules.Move["*"]
	if !found {
		return
	}
	array, isValid := strings.CutSuffix(target, ".*")
	c.require(isValid, target, `"*" moves into an array: write it as "*" = "`+target+`.*"`)
	rules.Rest = array
	delete(rules.Move, "*")
	if len(rules.Move) == 0 {
		rules.Move = nil
	}
}
