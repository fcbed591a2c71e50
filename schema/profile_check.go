package schema

import (
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/annolint/annolint/internal/suggest"
	"github.com/annolint/annolint/internal/tomlfile"
	"github.com/annolint/annolint/php"
)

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
	if profile.Extends != "" {
		checker.extend()
	}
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
		if *name == "*" && c.profile.Namespace == "" {
			continue
		}
		for part := range strings.SplitSeq(strings.TrimPrefix(*name, `\`), `\`) {
			c.require(*name == "" || part == "*" || part == ".." || php.IsIdentifier(part), *name, `"`+*name+`" is not a class name`)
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
	for i := range p.Tags {
		c.checkTag(&p.Tags[i])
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
	c.require(rules.Name == "*" || c.profile.PackageOf(rules.Name) != "", written, `"`+rules.Name+`" is in none of the profile's namespaces`)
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
	c.checkShape(rules, written)
	c.oneOf("both", string(rules.Both), string(BothApply), string(BothMerge), string(BothHide))
	c.oneOf("absorbs", rules.Absorbs, "siblings", "nothing")
	c.oneOf("keys", rules.Keys, "parameters", "properties", "setters", "any")
	c.oneOf("positional", rules.Positional, "never", "scalar", "list")
	c.oneOf("read-on-class", rules.ReadOnClass, "first", "last", "all")
	c.oneOf("read-on-member", rules.ReadOnMember, "first", "last", "all")
}

func (c *profileChecker) checkShape(rules *ClassRules, written string) {
	for i := range rules.Variants {
		c.qualify(&rules.Variants[i].Attribute)
		c.pattern(rules.Variants[i].Pattern)
	}
	for _, pattern := range rules.Allow {
		c.pattern(pattern)
	}
	for _, value := range rules.Omit {
		c.require(value != "" && php.ParseValue(value) != nil, written, `each value of "omit" must be PHP, such as "[]"`)
	}
	if lift := rules.Lift; lift != nil {
		c.require(lift.From != "" && len(lift.Keys) > 0, written, `"lift" needs "from" and "keys"`)
	}
	if pairs := rules.Pairs; pairs != nil {
		c.require(!slices.Contains([]string{pairs.Key, pairs.Child, pairs.Name, pairs.Value}, ""), written, `"pairs" needs "key", "child", "name" and "value"`)
		c.qualify(&pairs.Child)
	}
	if fold := rules.Fold; fold != nil {
		c.require(fold.Key != "" && fold.Into != "", written, `"fold" needs "key" and "into"`)
		c.qualify(&fold.Into)
	}
	if onto := rules.Onto; onto != nil {
		c.require(onto.Key != "", written, `"onto" needs "key"`)
		c.qualify(&onto.TypeHas)
	}
	children := map[string]string{}
	for child, key := range rules.Children {
		c.qualify(&child)
		children[child] = key
	}
	if len(children) > 0 {
		rules.Children = children
	}
}

func (c *profileChecker) checkTag(tag *Tag) {
	c.require(tag.Name != "" && (tag.Attribute != "" || tag.Leave != ""), "[[tag]]", `a [[tag]] needs "name", and "attribute" or "leave"`)
	c.qualify(&tag.Attribute)
	c.pattern(tag.Pattern)
	c.oneOf("is", tag.Is, "trait")
	for _, place := range tag.On {
		c.oneOf("on", place, "class", "trait", "method", "typed-property")
	}
	if c.err == nil {
		tag.pattern = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile("^(?:" + tag.Pattern + ")") })
	}
}

// extend puts the classes of a built-in profile before this one's.
func (c *profileChecker) extend() {
	p := c.profile
	base := builtinNamed(p.Extends)
	if c.require(base != nil && base != p, p.Extends, `there is no built-in profile "`+p.Extends+`"`); base != nil {
		p.Classes = slices.Concat(base.Classes, p.Classes)
	}
}
