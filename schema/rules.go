package schema

import "github.com/annolint/annolint/config"

// ClassRules is what a profile says about a class and its subclasses, or about
// all classes of a namespace. docs/profiles.md describes each key.
type ClassRules struct {
	Name string `toml:"name"`

	// Which class stands for it.
	AliasOf         string         `toml:"alias-of"`
	Attribute       string         `toml:"attribute"`
	Variants        []Variant      `toml:"variants"`
	MovedSince      config.Version `toml:"moved-since"`
	AttributesSince config.Version `toml:"attributes-since"`
	Leave           string         `toml:"leave"`
	LeaveSubclasses string         `toml:"leave-subclasses"`
	LeaveWith       *LeaveWith     `toml:"leave-with"`
	Advice          string         `toml:"advice"`

	// What its constructor does with the keys.
	Keys         string            `toml:"keys"`
	Options      []string          `toml:"options"`
	Unnamed      string            `toml:"unnamed"`
	RequiredFrom string            `toml:"required-from"`
	Direct       string            `toml:"direct"`
	Rename       map[string]string `toml:"rename"`
	Lists        []string          `toml:"lists"`
	Positional   string            `toml:"positional"`
	ClassKeys    []string          `toml:"class-keys"`
	DropsNull    bool              `toml:"drops-null"`

	// How the library reads it.
	Library      string   `toml:"library"`
	Kind         string   `toml:"kind"`
	Both         Both     `toml:"both"`
	ReadOnClass  string   `toml:"read-on-class"`
	ReadOnMember string   `toml:"read-on-member"`
	Annotation   Reading  `toml:"as-annotation"`
	AsAttribute  Reading  `toml:"as-attribute"`
	Link         []string `toml:"link"`

	// How the attribute's shape differs.
	Move      map[string]string `toml:"move"`
	Allow     map[string]string `toml:"allow"`
	Omit      map[string]string `toml:"omit"`
	Rest      string            `toml:"rest"`
	AsArray   []string          `toml:"as-array"`
	Merge     string            `toml:"merge"`
	MergeWith string            `toml:"merge-with"`
	Flatten   []Flatten         `toml:"flatten"`
	Wrapper   bool              `toml:"wrapper"`
	DropEmpty bool              `toml:"drop-empty"`
	Lift      *Lift             `toml:"lift"`
	Pairs     *Pairs            `toml:"pairs"`
	Fold      *Fold             `toml:"fold"`
	Onto      *Onto             `toml:"onto"`
	Alone     bool              `toml:"alone"`

	// Where unnamed children go.
	ChildrenFrom string            `toml:"children-from"`
	Children     map[string]string `toml:"children"`
	Absorbs      string            `toml:"absorbs"`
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
	Until   config.Version `toml:"until"`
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
