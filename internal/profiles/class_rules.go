package profiles

import (
	"cmp"
	"reflect"
	"strings"

	"github.com/annolint/annolint/internal/semver"
	"github.com/annolint/annolint/php"
)

// ClassRules is what a profile says about a class and its subclasses, or about all classes of a
// namespace. docs/profile-keys.md describes each key. A field without a key of its own is one part of
// a key in classEntry, so that a later entry can replace that part alone.
type ClassRules struct {
	Name string `toml:"name"`
	When When   `toml:"when"`

	// Which class stands for it.
	AliasOf         string         `toml:"alias-of"`
	Attribute       string         `toml:"attribute"`
	AnnotationClass string         `toml:"annotation"`
	Variants        []Variant      `toml:"variants"`
	MovedSince      semver.Version `toml:"moved-since"`
	DeprecatedSince semver.Version `toml:"deprecated-since"`
	RemovedSince    semver.Version `toml:"removed-since"`
	AttributesSince semver.Version `toml:"attributes-since"`
	Leave           string         `toml:"-"`
	LeaveSubclasses string         `toml:"-"`
	LeaveWith       *LeaveWith     `toml:"-"`
	Advice          string         `toml:"advice"`

	// What its constructor does with the keys.
	Keys         string            `toml:"keys"`
	Options      []string          `toml:"options"`
	OptionsUntil semver.Version    `toml:"options-until"`
	Unnamed      string            `toml:"unnamed"`
	RequiredFrom string            `toml:"required-from"`
	Direct       string            `toml:"direct"`
	DirectUnless []string          `toml:"direct-unless"`
	Alike        map[string]string `toml:"alike"`
	Rename       map[string]string `toml:"rename"`
	Lists        []string          `toml:"lists"`
	Positional   string            `toml:"positional"`
	Variadic     string            `toml:"variadic"`
	ClassKeys    []string          `toml:"class-keys"`
	DropsNull    bool              `toml:"-"`
	KeepsNull    bool              `toml:"-"`
	NamedOnly    bool              `toml:"named-only"`

	// How the library reads it.
	Library      string   `toml:"library"`
	Kind         string   `toml:"kind"`
	Both         Both     `toml:"both"`
	ReadOnClass  string   `toml:"-"`
	ReadOnMember string   `toml:"-"`
	Annotation   Reading  `toml:"as-annotation"`
	AsAttribute  Reading  `toml:"as-attribute"`
	Identity     string   `toml:"identity"`
	Link         []string `toml:"link"`

	// How the attribute's shape differs.
	Move      map[string]string `toml:"move"`
	Rest      string            `toml:"-"`
	Unmoved   []string          `toml:"unmoved"`
	Caveats   []Caveat          `toml:"caveats"`
	Allow     map[string]string `toml:"allow"`
	AllowOn   []string          `toml:"allow-on"`
	Omit      map[string]string `toml:"omit"`
	NestedAs  string            `toml:"nested-as"`
	Defaults  map[string]string `toml:"defaults"`
	Fixed     map[string]string `toml:"fixed"`
	NeedsOne  []string          `toml:"needs-one-of"`
	AsArray   []string          `toml:"as-array"`
	Merge     string            `toml:"-"`
	MergeWith string            `toml:"-"`
	Flatten   []Flatten         `toml:"flatten"`
	Wrapper   bool              `toml:"-"`
	DropEmpty bool              `toml:"-"`
	Lift      *Lift             `toml:"lift"`
	Pairs     *Pairs            `toml:"pairs"`
	Fold      *Fold             `toml:"fold"`
	Onto      *Onto             `toml:"onto"`
	Alone     bool              `toml:"alone"`
	AddsWith  string            `toml:"adds-with"`

	// Where unnamed children go.
	ChildrenFrom string            `toml:"-"`
	Children     map[string]string `toml:"-"`
	Absorbs      string            `toml:"absorbs"`

	// How compare judges it.
	Assumes  map[string]string `toml:"assumes"`
	Sets     []string          `toml:"sets"`
	Numerals []string          `toml:"numerals"`
	Ordered  []string          `toml:"ordered"`
	Guards   []string          `toml:"guards"`

	// What swagger-php makes of it.
	Document string    `toml:"document"`
	Reflects *Reflects `toml:"reflects"`
}

// Reflects says what swagger-php takes from the code for one spelling only. docs/profile-keys.md lists the values.
type Reflects struct {
	Promoted   string `toml:"promoted"`
	ReturnType bool   `toml:"return-type"`
	ClassName  bool   `toml:"class-name"`
	NeedsType  bool   `toml:"needs-type"`
	NoImports  bool   `toml:"no-imports"`
}

// Variant picks another attribute class when a key's text matches.
type Variant struct {
	Key       string `toml:"key"`
	Pattern   string `toml:"pattern"`
	Attribute string `toml:"attribute"`
}

// LeaveWith keeps the annotation while another package, which reads only annotations, is installed.
type LeaveWith struct {
	Package string         `toml:"package"`
	Until   semver.Version `toml:"until"`
}

// Reading says beside which others on the same declaration the library reads a class.
type Reading struct {
	Beside   []string `toml:"beside"`
	HiddenBy []string `toml:"hidden-by"`
}

// Reading returns beside what the library reads the class in that spelling.
func (r *ClassRules) Reading(spelling php.Spelling) Reading {
	if spelling == php.Attribute {
		return r.AsAttribute
	}
	return r.Annotation
}

// Flatten turns the annotations nested under a key into sibling attributes.
type Flatten struct {
	Key   string `toml:"key"`
	Child string `toml:"child"`
	As    string `toml:"as"`
	// NestedSince is the first version that also reads the key in an attribute.
	NestedSince semver.Version `toml:"nested-since"`
}

// Sibling returns the class of the flattened attributes.
func (f Flatten) Sibling() string { return cmp.Or(f.As, f.Child) }

// Lift moves keys out of the annotation nested under From, into its parent.
type Lift struct {
	From string   `toml:"from"`
	Keys []string `toml:"keys"`
}

// Pairs turns a list of Child annotations under Key into a map from their Name to their Value.
type Pairs struct {
	Key   string `toml:"key"`
	Child string `toml:"child"`
	Name  string `toml:"name"`
	Value string `toml:"value"`
}

// Fold moves a key into each sibling of the class Into, and drops the annotation.
type Fold struct {
	Key  string `toml:"key"`
	Into string `toml:"into"`
}

// Onto puts the attribute on the parameter that Key names, whose class must have the metadata TypeHas.
type Onto struct {
	Key     string `toml:"key"`
	TypeHas string `toml:"type-has"`
}

// Apply lays a profile's entries for one class over the rules that its parents gave.
func Apply(profile *Profile, class string, rules *ClassRules) {
	for i := range profile.Classes {
		entry := &profile.Classes[i]
		if !entry.covers(class) {
			continue
		}
		rules.overlay(entry)
		rules.DropsNull = rules.DropsNull && !entry.KeepsNull
		rules.AliasOf = Expand(rules.AliasOf, class)
		rules.Attribute = Expand(rules.Attribute, class)
	}
}

func (r *ClassRules) covers(class string) bool {
	if r.Name == "*" || strings.EqualFold(r.Name, class) {
		return true
	}
	namespace, isWildcard := strings.CutSuffix(r.Name, `\*`)
	return isWildcard && strings.EqualFold(php.NamespaceOf(class), namespace)
}

// overlay copies the fields that the entry sets. Reflection spares a new key an edit here.
func (r *ClassRules) overlay(entry *ClassRules) {
	target := reflect.ValueOf(r).Elem()
	source := reflect.ValueOf(entry).Elem()
	for field := range source.NumField() {
		if !source.Field(field).IsZero() {
			target.Field(field).Set(source.Field(field))
		}
	}
}

// Expand fills in a pattern for one class: "*" is its short name, and ".." the parent of its namespace.
func Expand(pattern, class string) string {
	pattern = strings.Replace(pattern, "..", php.NamespaceOf(php.NamespaceOf(class)), 1)
	return strings.Replace(pattern, "*", php.ShortName(class), 1)
}
