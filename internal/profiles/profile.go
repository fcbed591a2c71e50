// Package profiles holds what is known about each library: how it treats the two spellings, and how
// its attributes differ from its annotations. That knowledge is data, in builtin/ and in users' own
// files. The package reads those files, and knows nothing about any project's code.
package profiles

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/semver"
	"github.com/annolint/annolint/php"
)

// Profile says how one library treats the two spellings. docs/profile-keys.md describes each key.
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

	AttributesSince  semver.Version `toml:"attributes-since"`
	AnnotationsUntil semver.Version `toml:"annotations-until"`
	Unit             Unit           `toml:"unit"`
	Both             Both           `toml:"both"`
	// MergeSince is the first version in which BothMerge holds; before it both apply.
	MergeSince semver.Version `toml:"merge-since"`
	// Follows names the profiles whose setting also picks this library's spelling.
	Follows []string `toml:"follows"`
	// ReadsSubclasses is true when the library itself reads a project's subclasses in both spellings.
	ReadsSubclasses bool `toml:"reads-subclasses"`
	// Inherited is true when the library applies a class's metadata to its subclasses.
	Inherited bool `toml:"inherited"`

	// Tested holds the classes for which a test has run the code that acts on them, in both spellings.
	// GeneralReader names code that reads all of the library's classes alike, and so speaks for each.
	Tested        []string `toml:"tested"`
	GeneralReader string   `toml:"general-reader"`

	// An OptIn profile applies only when the configuration or --only names it. It moves metadata,
	// attributes too, to another library, and starts from the profile that it Extends.
	OptIn   bool   `toml:"opt-in"`
	Extends string `toml:"extends"`

	// TakesOver names a profile whose tags this library reads in its place, where both would.
	TakesOver string `toml:"takes-over"`
	// HiddenByAny is true when any attribute, of whichever library, hides the annotations of its declaration.
	HiddenByAny bool `toml:"hidden-by-any"`
	// WithoutImports names the tool, as package tooltags knows it, whose tags are the classes in Namespace.
	WithoutImports string `toml:"without-imports"`

	// Imports are aliases that the library's own reader knows without a use statement.
	Imports map[string]string `toml:"imports"`
	// IgnoredNames are tags that the library tells Doctrine's reader to pass over.
	IgnoredNames []string  `toml:"ignored-names"`
	Implicit     *Implicit `toml:"implicit"`
	// OwnReader is true when the library has its own reader. That finds docblocks which reflection
	// does not give, and resolves names through imports only.
	OwnReader bool `toml:"own-reader"`
	// ReadsProse is true when the text before a docblock's first tag is part of the metadata.
	// That text fills those of the ProseKeys that an annotation does not give.
	ReadsProse bool     `toml:"-"`
	ProseKeys  []string `toml:"-"`
	// AbsorbsUnless names a package that reads the attributes without merging siblings.
	AbsorbsUnless string `toml:"absorbs-unless"`

	Tagged   Tagged       `toml:"tagged"`
	Tags     []Tag        `toml:"tag"`
	Classes  []ClassRules `toml:"-"`
	Settings []Setting    `toml:"setting"`
	Readers  []Reader     `toml:"reader"`

	versioned []versioned
}

// Implicit describes a framework whose reader knows no imports.
type Implicit struct {
	// Code is the namespace of all its code, in which unknown tags are harmless.
	Code string `toml:"code"`
	// Discovered holds the namespace parts below which classes are read.
	Discovered []string `toml:"discovered"`
	// Otherwise is the namespace given to an annotation whose class is not found.
	Otherwise string `toml:"otherwise"`
	// AlwaysThere holds the parts below Code whose classes can be loaded on every site.
	AlwaysThere []string `toml:"always-there"`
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
	Since   semver.Version `toml:"since"`
	Until   semver.Version `toml:"until"`
	// Always gives the advice even when no line is found.
	Always bool `toml:"always"`
	// Fallback gives it only where the settings of no reader were found.
	Fallback bool `toml:"fallback"`
	When     When `toml:"when"`
	// Reminder marks advice that asks for no change.
	Reminder bool `toml:"reminder"`

	// Key is one of Symfony's settings, whose last part migrate renames to NewKey.
	Key    string `toml:"key"`
	NewKey string `toml:"new-key"`
	// RouteImports has migrate change the type of Symfony's route imports.
	RouteImports bool `toml:"route-imports"`
}

// SplitKey returns the Key without its last part, and that part.
func (s Setting) SplitKey() (section, key string) {
	dot := strings.LastIndexByte(s.Key, '.')
	return s.Key[:max(dot, 0)], s.Key[dot+1:]
}

// AnswersTo reports whether the name is the profile's own, an alias, or one of its packages.
func (p *Profile) AnswersTo(name string) bool {
	name = strings.ToLower(name)
	return name == p.Name || slices.Contains(p.Aliases, name) || p.Packages[name] != nil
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

// NamedClasses returns the classes that the profile's rules speak of.
func (p *Profile) NamedClasses() (names []string) {
	for _, rules := range p.Classes {
		names = append(names, rules.Name, rules.Attribute)
		for _, variant := range rules.Variants {
			names = append(names, variant.Attribute)
		}
	}
	return names
}

// AskedFacts returns the methods and static properties whose values the profile's rules use.
func (p *Profile) AskedFacts() (facts []string) {
	for _, rules := range p.Classes {
		facts = append(facts, rules.Unnamed, rules.RequiredFrom, rules.ChildrenFrom)
	}
	return facts
}
