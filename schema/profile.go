package schema

import (
	"reflect"
	"strings"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/php"
)

// Profile says how one library treats the two spellings. docs/profiles.md describes each key.
type Profile struct {
	Name    string   `toml:"name"`
	Title   string   `toml:"title"`
	Aliases []string `toml:"aliases"`
	// ImportedAs holds the aliases that people give the namespace.
	ImportedAs []string `toml:"imported-as"`
	// Namespace is where the short class names in this profile lie.
	Namespace string `toml:"namespace"`
	// Packages maps each Composer package to its namespaces.
	Packages map[string][]string `toml:"packages"`

	AttributesSince  config.Version `toml:"attributes-since"`
	AnnotationsUntil config.Version `toml:"annotations-until"`
	Unit             Unit           `toml:"unit"`
	Both             Both           `toml:"both"`
	// MergeSince is the first version in which BothMerge holds; before it both apply.
	MergeSince config.Version `toml:"merge-since"`
	// Follows names the profiles whose setting also picks this library's spelling.
	Follows []string `toml:"follows"`
	// ReadsSubclasses is true when the library itself reads a project's subclasses in both spellings.
	ReadsSubclasses bool `toml:"reads-subclasses"`

	// Inherited is true when the library applies a class's metadata to its subclasses.
	Inherited bool `toml:"inherited"`

	Classes  []ClassRules `toml:"class"`
	Settings []Setting    `toml:"setting"`
}

// Unit is how much must convert together.
type Unit string

// The units. Kind, the default, is all annotations of one class on one declaration.
const (
	UnitKind        Unit = "kind"
	UnitDeclaration Unit = "declaration"
	UnitClass       Unit = "class"
	UnitHierarchy   Unit = "hierarchy"
)

// Both says what a library does when a unit has both spellings.
type Both string

// The ways of treating both spellings.
const (
	// BothApply, the default, means that each has its effect, so an equal pair has it twice.
	BothApply Both = "apply"
	// BothMerge means that both are read and an equal pair counts once.
	BothMerge Both = "merge"
	// BothHide means that one spelling hides the other within a unit.
	BothHide Both = "hide"
	// BothBySetting means that one setting picks the spelling for everything.
	BothBySetting Both = "setting"
)

// ReadsOne reports whether the library reads only one spelling of a unit.
func (b Both) ReadsOne() bool { return b == BothHide || b == BothBySetting }

// ClassRules is what a profile says about a class and its subclasses, or about all classes of a namespace.
type ClassRules struct {
	Name            string         `toml:"name"`
	AliasOf         string         `toml:"alias-of"`
	Attribute       string         `toml:"attribute"`
	MovedSince      config.Version `toml:"moved-since"`
	AttributesSince config.Version `toml:"attributes-since"`
	// Leave is why the annotation has no attribute form, and what to do.
	Leave string `toml:"leave"`
	Kind  string `toml:"kind"`

	Keys         string            `toml:"keys"`
	Options      []string          `toml:"options"`
	Unnamed      string            `toml:"unnamed"`
	RequiredFrom string            `toml:"required-from"`
	Direct       string            `toml:"direct"`
	Rename       map[string]string `toml:"rename"`
	Lists        []string          `toml:"lists"`
	Positional   string            `toml:"positional"`

	ReadOnClass  string `toml:"read-on-class"`
	ReadOnMember string `toml:"read-on-member"`
	Merge        string `toml:"merge"`
	// AppliesTwice marks an exception in a library that otherwise merges an equal pair.
	AppliesTwice bool    `toml:"applies-twice"`
	Annotation   Reading `toml:"as-annotation"`
	AsAttribute  Reading `toml:"as-attribute"`

	Flatten   []Flatten `toml:"flatten"`
	Wrapper   bool      `toml:"wrapper"`
	DropEmpty bool      `toml:"drop-empty"`
	Lift      *Lift     `toml:"lift"`
	// Link is the key that names other classes of the same unit; "$type" falls back on the property's type.
	Link []string `toml:"link"`
}

// Reading says beside which others on the same declaration the library reads a class.
type Reading struct {
	Beside   []string `toml:"beside"`
	HiddenBy []string `toml:"hidden-by"`
}

// Flatten turns the annotations nested under a key into sibling attributes.
type Flatten struct {
	Key   string `toml:"key"`
	Child string `toml:"child"`
	As    string `toml:"as"`
	// NestedSince is the first version that also reads the key in an attribute.
	NestedSince config.Version `toml:"nested-since"`
}

// Sibling returns the class of the flattened attributes.
func (f Flatten) Sibling() string {
	if f.As != "" {
		return f.As
	}
	return f.Child
}

// Lift moves keys out of the annotation nested under From, into its parent.
type Lift struct {
	From string   `toml:"from"`
	Keys []string `toml:"keys"`
}

// Setting is something beside the code that must change with the spelling.
type Setting struct {
	To     string   `toml:"to"`
	Advice string   `toml:"advice"`
	Files  []string `toml:"files"`
	// Mentions is plain text on the line, which spares the other lines the pattern.
	Mentions string `toml:"mentions"`
	// Pattern finds the line; Under is a YAML key that must enclose it.
	Pattern string         `toml:"pattern"`
	Under   string         `toml:"under"`
	Since   config.Version `toml:"since"`
	Until   config.Version `toml:"until"`
	// Always gives the advice even when no line is found.
	Always bool `toml:"always"`
}

// PackageOf returns the package that the class belongs to, or "".
func (p *Profile) PackageOf(class string) string {
	for name, namespaces := range p.Packages {
		for _, namespace := range namespaces {
			if php.InNamespace(class, namespace) {
				return name
			}
		}
	}
	return ""
}

// applyTo lays the rules for one class over what more general entries gave.
func (p *Profile) applyTo(rules *ClassRules, class string) {
	for i := range p.Classes {
		entry := &p.Classes[i]
		namespace, wildcard := strings.CutSuffix(entry.Name, `\*`)
		if !strings.EqualFold(entry.Name, class) && !(wildcard && strings.EqualFold(php.NamespaceOf(class), namespace)) {
			continue
		}
		target, source := reflect.ValueOf(rules).Elem(), reflect.ValueOf(entry).Elem()
		for field := range source.NumField() {
			if !source.Field(field).IsZero() {
				target.Field(field).Set(source.Field(field))
			}
		}
		rules.AliasOf = strings.Replace(rules.AliasOf, "*", php.ShortName(class), 1)
		rules.Attribute = strings.Replace(rules.Attribute, "*", php.ShortName(class), 1)
	}
}

// NamedClasses returns the classes that the profile's rules speak of.
func (p *Profile) NamedClasses() (names []string) {
	for _, rules := range p.Classes {
		names = append(names, rules.Name, rules.Attribute)
	}
	return names
}

// AskedFacts returns the methods and static properties whose values the profile's rules use.
func (p *Profile) AskedFacts() (facts []string) {
	for _, rules := range p.Classes {
		facts = append(facts, rules.Unnamed, rules.RequiredFrom)
	}
	return facts
}
