package schema

import (
	"embed"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/suggest"
	"github.com/annolint/annolint/internal/textfile"
	"github.com/annolint/annolint/internal/tomlfile"
	"github.com/annolint/annolint/php"
)

//go:embed profiles/*.toml
var profileFiles embed.FS

// builtinProfile is decoded only when its text shows that it may matter, to keep a hook's start-up short.
type builtinProfile struct {
	text   string
	decode func() *Profile
}

var builtinProfiles = sync.OnceValue(func() (all []builtinProfile) {
	entries, _ := profileFiles.ReadDir("profiles")
	for _, entry := range entries {
		content, _ := profileFiles.ReadFile("profiles/" + entry.Name())
		file := tomlfile.File{Path: entry.Name(), Text: string(content)}
		all = append(all, builtinProfile{file.Text, sync.OnceValue(func() *Profile {
			profile, err := decodeProfile(file)
			if err != nil {
				panic(err) // a test decodes them all
			}
			return profile
		})})
	}
	return all
})

// Profiles are a user's own profiles, which come before the built-in ones.
type Profiles []*Profile

// LoadProfiles reads the profiles that the configuration names.
func LoadProfiles(settings *config.Config) (own Profiles, err error) {
	for _, path := range settings.Profiles {
		text, err := textfile.ReadSettings(settings.Abs(path))
		if err != nil {
			return nil, settings.Errorf(path, "cannot read the profile %v", err)
		}
		profile, err := decodeProfile(tomlfile.File{Path: settings.Abs(path), Text: text})
		if err != nil {
			return nil, err
		}
		own = append(own, profile)
	}
	return own, nil
}

// All returns every profile.
func (own Profiles) All() []*Profile { return own.mentioning("") }

// mentioning returns the user's profiles, and the built-in ones whose text holds any of the texts.
func (own Profiles) mentioning(texts ...string) []*Profile {
	found := slices.Clone(own)
	for _, builtin := range builtinProfiles() {
		if !slices.ContainsFunc(texts, func(text string) bool { return strings.Contains(builtin.text, text) }) {
			continue
		}
		if profile := builtin.decode(); !slices.ContainsFunc(own, func(p *Profile) bool { return p.Name == profile.Name }) {
			found = append(found, profile)
		}
	}
	return found
}

// For returns the profile whose namespaces hold the class, or nil.
func (own Profiles) For(class string) *Profile {
	parts := strings.SplitN(class, `\`, 4)
	var prefixes []string
	for i := 1; i < len(parts); i++ {
		prefixes = append(prefixes, "'"+strings.Join(parts[:i], `\`)+"'")
	}
	if len(parts) == 4 {
		prefixes = append(prefixes, "'"+strings.Join(parts[:3], `\`)+`\`)
	}
	for _, profile := range own.mentioning(prefixes...) {
		if profile.PackageOf(class) != "" {
			return profile
		}
	}
	return nil
}

// AnswersTo reports whether the name is the profile's own, an alias, or one of its packages.
func (p *Profile) AnswersTo(name string) bool {
	name = strings.ToLower(name)
	return name == p.Name || slices.Contains(p.Aliases, name) || p.Packages[name] != nil
}

func decodeProfile(file tomlfile.File) (*Profile, error) {
	profile := &Profile{Unit: UnitKind, Both: BothApply}
	if err := tomlfile.Decode(file, profile); err != nil {
		return nil, err
	}
	if profile.Title == "" {
		profile.Title = profile.Name
	}
	if len(profile.Packages) == 0 && profile.Namespace != "" {
		profile.Packages = map[string][]string{profile.Name: {profile.Namespace}}
	}
	checker := profileChecker{file: file, profile: profile}
	checker.check()
	return profile, checker.err
}

// profileChecker qualifies a profile's class names and keeps its first mistake.
type profileChecker struct {
	file    tomlfile.File
	profile *Profile
	err     error
}

func (c *profileChecker) require(holds bool, at, message string) {
	if !holds && c.err == nil {
		c.err = c.file.Errorf(at, "%s", message)
	}
}

func (c *profileChecker) oneOf(key, value string, valid ...string) {
	c.require(value == "" || slices.Contains(valid, value), value,
		key+` cannot be "`+value+`"; `+suggest.Question(suggest.Nearest(value, valid)))
}

func (c *profileChecker) pattern(text string) {
	if _, err := regexp.Compile(text); err != nil {
		c.require(false, text, err.Error())
	}
}

func (c *profileChecker) qualify(names ...*string) {
	for _, name := range names {
		for part := range strings.SplitSeq(strings.TrimPrefix(*name, `\`), `\`) {
			c.require(*name == "" || part == "*" || php.IsIdentifier(part), *name, `"`+*name+`" is not a class name`)
		}
		if *name != "" && !strings.Contains(*name, `\`) {
			c.require(c.profile.Namespace != "", *name, `the short name "`+*name+`" needs the profile's "namespace"`)
			*name = c.profile.Namespace + `\` + *name
		}
		*name = strings.TrimPrefix(*name, `\`)
	}
}

func (c *profileChecker) check() {
	p := c.profile
	c.require(p.Name != "", "", `a profile needs "name"`)
	c.require(len(p.Packages) > 0, "name", `a profile needs "namespace" or [packages]`)
	c.oneOf("unit", string(p.Unit), string(UnitKind), string(UnitDeclaration), string(UnitClass), string(UnitHierarchy))
	c.oneOf("both", string(p.Both), string(BothApply), string(BothMerge), string(BothHide), string(BothBySetting))
	for i := range p.Classes {
		c.checkClass(&p.Classes[i])
	}
	for _, setting := range p.Settings {
		c.require(setting.Advice != "", "[[setting]]", `a [[setting]] needs "advice"`)
		c.oneOf("to", setting.To, "attributes", "annotations")
		c.pattern(setting.Pattern)
		for _, glob := range setting.Files {
			c.require(doublestar.ValidatePattern(glob), glob, `"`+glob+`" is not a valid glob`)
		}
	}
}

func (c *profileChecker) checkClass(rules *ClassRules) {
	written := rules.Name
	c.require(written != "", "[[class]]", `a [[class]] needs "name"`)
	c.qualify(&rules.Name, &rules.AliasOf, &rules.Attribute, &rules.Kind)
	c.require(c.profile.PackageOf(rules.Name) != "", written, `"`+rules.Name+`" is in none of the profile's namespaces`)
	for _, names := range [][]string{rules.Annotation.Beside, rules.Annotation.HiddenBy, rules.AsAttribute.Beside, rules.AsAttribute.HiddenBy} {
		for i := range names {
			c.qualify(&names[i])
		}
	}
	for i := range rules.Flatten {
		flatten := &rules.Flatten[i]
		c.require(flatten.Key != "" && flatten.Child != "", written, `each entry of "flatten" needs "key" and "child"`)
		c.qualify(&flatten.Child, &flatten.As)
	}
	c.oneOf("keys", rules.Keys, "parameters", "properties", "setters", "any")
	c.oneOf("positional", rules.Positional, "never", "scalar", "list")
	c.oneOf("read-on-class", rules.ReadOnClass, "first", "last", "all")
	c.oneOf("read-on-member", rules.ReadOnMember, "first", "last", "all")
}
