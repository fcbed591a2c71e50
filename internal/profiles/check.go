package profiles

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/annolint/annolint/internal/semver"
	"github.com/annolint/annolint/internal/suggest"
	"github.com/annolint/annolint/internal/tomlfile"
	"github.com/annolint/annolint/php"
)

// checker qualifies a profile's class names and keeps its first mistake.
type checker struct {
	file    tomlfile.File
	profile *Profile
	err     error
}

// require records a mistake at the line that holds the text "at".
func (c *checker) require(holds bool, at, message string) {
	if !holds && c.err == nil {
		c.err = c.file.Errorf(at, "%s", message)
	}
}

func (c *checker) oneOf(key, value string, valid ...string) {
	if value == "" || slices.Contains(valid, value) {
		return
	}
	c.require(false, value, key+` cannot be "`+value+`"; `+suggest.Question(suggest.Nearest(value, valid)))
}

func (c *checker) onlyKeys(name string, value shorthand, valid ...string) {
	for _, key := range slices.Sorted(maps.Keys(value.table)) {
		if !slices.Contains(valid, key) {
			c.require(false, key, `"`+name+`" has no key "`+key+`"; `+suggest.Question(suggest.Nearest(key, valid)))
		}
	}
}

func (c *checker) version(text string) semver.Version {
	version, ok := semver.Parse(text)
	c.require(ok || text == "", text, `"`+text+`" is not a version such as "8.2"`)
	return version
}

func (c *checker) pattern(text string) {
	if _, err := regexp.Compile(text); err != nil {
		c.require(false, text, err.Error())
	}
}

// qualify puts the profile's namespace before each short name.
func (c *checker) qualify(names ...*string) {
	namespace := c.profile.Namespace
	for _, name := range names {
		written := *name
		if written == "" || written == "*" && namespace == "" {
			continue
		}
		c.require(isClassPattern(written), written, `"`+written+`" is not a class name`)
		if !strings.Contains(written, `\`) {
			c.require(namespace != "", written, `the short name "`+written+`" needs the profile's "namespace"`)
			*name = namespace + `\` + written
		}
		*name = strings.TrimPrefix(*name, `\`)
	}
}

func (c *checker) qualifyAll(lists ...[]string) {
	for _, names := range lists {
		for i := range names {
			c.qualify(&names[i])
		}
	}
}

func isClassPattern(name string) bool {
	for part := range strings.SplitSeq(strings.TrimPrefix(name, `\`), `\`) {
		if part != "*" && part != ".." && !php.IsIdentifier(part) {
			return false
		}
	}
	return true
}

func (c *checker) checkProfile() {
	p := c.profile
	c.require(p.Name != "", "", `a profile needs "name"`)
	c.require(len(p.Packages)+len(p.Readers) > 0, "name", `a profile needs "namespace" or [packages]`)
	c.checkUnitAndBoth(p.Unit, p.Both)
	c.checkTested()
	for _, facts := range p.versioned {
		c.checkVersioned(facts)
	}
	for i := range p.Readers {
		c.checkReader(&p.Readers[i])
	}
	for i := range p.Classes {
		c.checkClass(&p.Classes[i])
	}
	p.Tags = spreadTags(p.Tags)
	for i := range p.Tags {
		c.qualify(&p.Tags[i].With)
		c.checkTag(&p.Tags[i])
	}
	for _, setting := range p.Settings {
		c.checkSetting(setting)
	}
}

func (c *checker) checkUnitAndBoth(unit Unit, both Both) {
	c.oneOf("unit", string(unit), "kind", "declaration", "class", "hierarchy")
	c.oneOf("both", string(both), "apply", "merge", "hide", "setting")
}

func (c *checker) checkClass(rules *ClassRules) {
	written := rules.Name
	c.require(written != "", "[[class]]", `a [[class]] needs "name"`)
	c.qualify(&rules.Name, &rules.AliasOf, &rules.Attribute, &rules.AnnotationClass, &rules.Kind, &rules.NestedAs)
	if rules.Name == "*" {
		rules.AnnotationClass = cmp.Or(rules.AnnotationClass, releasedAnnotationClass)
	} else {
		isInProfile := c.profile.PackageOf(rules.Name) != ""
		c.require(isInProfile, written, `"`+rules.Name+`" is in none of the profile's namespaces`)
	}
	c.qualifyAll(rules.Annotation.Beside, rules.Annotation.HiddenBy)
	c.qualifyAll(rules.AsAttribute.Beside, rules.AsAttribute.HiddenBy)
	c.checkWhen(rules.When)
	c.checkShape(rules, written)
	c.oneOf("both", string(rules.Both), "apply", "merge", "hide")
	c.oneOf("absorbs", rules.Absorbs, "siblings", "nothing")
	c.oneOf("document", rules.Document, "scanned", "routed")
	if rules.Reflects != nil {
		c.oneOf("promoted", rules.Reflects.Promoted, "replaces", "shares-docblock", "sets-nullable", "fills", "alike")
	}
	c.oneOf("keys", rules.Keys, "parameters", "properties", "setters", "any")
	c.oneOf("positional", rules.Positional, "never", "scalar", "list")
	c.oneOf("variadic", rules.Variadic, "first", "children")
	c.oneOf("read", rules.ReadOnClass, "first", "last", "all")
	c.oneOf("read", rules.ReadOnMember, "first", "last", "all")
}

func (c *checker) checkShape(rules *ClassRules, written string) {
	for i := range rules.Flatten {
		flatten := &rules.Flatten[i]
		c.require(allGiven(flatten.Key, flatten.Child), written, `each entry of "flatten" needs "key" and "child"`)
		c.qualify(&flatten.Child, &flatten.As)
	}
	for i := range rules.Variants {
		c.qualify(&rules.Variants[i].Attribute)
		c.pattern(rules.Variants[i].Pattern)
	}
	for _, pattern := range rules.Allow {
		c.pattern(pattern)
	}
	for _, place := range rules.AllowOn {
		c.oneOf("allow-on", place, "class", "method", "property")
	}
	for _, value := range rules.Omit {
		isPHP := value != "" && php.ParseValue(value) != nil
		c.require(isPHP, written, `each value of "omit" must be PHP, such as "[]"`)
	}
	for _, caveat := range rules.Caveats {
		c.require((caveat.Leave == "") != (caveat.Note == ""), written, `each of "caveats" needs "leave" or "note"`)
	}
	for _, value := range rules.Defaults {
		isPHP := value != "" && php.ParseValue(value) != nil
		c.require(isPHP, written, `each value of "defaults" must be PHP, such as "true"`)
	}
	if lift := rules.Lift; lift != nil {
		c.require(lift.From != "" && len(lift.Keys) > 0, written, `"lift" needs "from" and "keys"`)
	}
	if pairs := rules.Pairs; pairs != nil {
		isComplete := allGiven(pairs.Key, pairs.Child, pairs.Name, pairs.Value)
		c.require(isComplete, written, `"pairs" needs "key", "child", "name" and "value"`)
		c.qualify(&pairs.Child)
	}
	if fold := rules.Fold; fold != nil {
		c.require(allGiven(fold.Key, fold.Into), written, `"fold" needs "key" and "into"`)
		c.qualify(&fold.Into)
	}
	if onto := rules.Onto; onto != nil {
		c.require(onto.Key != "", written, `"onto" needs "key"`)
		c.qualify(&onto.TypeHas)
	}
	if len(rules.Children) > 0 {
		qualified := map[string]string{}
		for child, key := range rules.Children {
			c.qualify(&child)
			qualified[child] = key
		}
		rules.Children = qualified
	}
}

func allGiven(values ...string) bool { return !slices.Contains(values, "") }

func (c *checker) checkTag(tag *Tag) {
	isComplete := tag.Name != "" && (tag.Attribute != "" || tag.Leave != "" || tag.Ignored != "" || tag.IsRemark())
	c.require(isComplete, "[[tag]]", `a [[tag]] needs "name", and "attribute" or "leave"`)
	c.qualify(&tag.Attribute)
	c.checkWhen(tag.When)
	c.pattern(tag.Pattern)
	c.pattern(tag.Methods)
	isForRefusal := tag.Advice != "" || tag.UnsafeNote != "" || len(tag.Beside) > 0
	c.require(tag.Refuse != "" || !isForRefusal, "[[tag]]", `"advice", "beside" and "unsafe-note" need "refuse"`)
	c.require(tag.Unsafe == "" || tag.UnsafeNote != "", "[[tag]]", `"unsafe" needs "unsafe-note"`)
	c.oneOf("is", tag.Is, "class", "subclass", "interface", "trait")
	c.oneOf("read", tag.Read, "first", "last", "all")
	for _, place := range tag.On {
		c.oneOf("on", place, "class", "trait", "method", "property", "typed-property")
	}
}

func (c *checker) checkSetting(setting Setting) {
	hasBothOrNeither := (setting.Key == "") == (setting.NewKey == "")
	c.require(hasBothOrNeither, "[[setting]]", `a [[setting]] needs "key" and "new-key" together`)
	hasSection := strings.Count(setting.Key, ".") >= 2
	c.require(setting.Key == "" || hasSection, setting.Key, `"key" needs an extension and a section`)
	c.require(setting.Advice != "", "[[setting]]", `a [[setting]] needs "advice"`)
	c.oneOf("to", setting.To, "attributes", "annotations")
	c.pattern(setting.Pattern)
	c.checkWhen(setting.When)
	c.globs(setting.Files)
}

func (c *checker) globs(globs []string) {
	for _, glob := range globs {
		c.require(doublestar.ValidatePattern(glob), glob, `"`+glob+`" is not a valid glob`)
	}
}

// extend puts the classes of a built-in profile before this one's.
func (c *checker) extend(base *Profile) {
	p := c.profile
	c.require(base != nil, p.Extends, `there is no built-in profile "`+p.Extends+`"`)
	if base != nil {
		p.inheritTested(base)
		p.Classes = slices.Concat(base.Classes, p.Classes)
	}
}
