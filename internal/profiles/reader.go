package profiles

import (
	"cmp"

	"github.com/annolint/annolint/internal/semver"
	"github.com/annolint/annolint/php"
)

// Reader is code that reads a library's metadata in an application: a bundle, a driver, a test runner.
// The library's own reader needs no entry; the profile's versions describe it.
// docs/profile-keys.md describes each key.
type Reader struct {
	Name string `toml:"name"`

	// Whether it is there.
	Package string `toml:"package"`
	When    When   `toml:"when"`
	// Used holds classes that the project's code must name, and Unused those that it must not.
	Used   []string `toml:"used"`
	Unused []string `toml:"unused"`

	// What it reads. Without Reads and Tags, that is all of the profile's metadata.
	Reads []string `toml:"reads"`
	Tags  []string `toml:"tags"`
	// Except holds classes that the entry is not about, with their subclasses.
	Except []string `toml:"except"`
	// Subclasses limits the entry to classes that the project derives from the library's.
	Subclasses bool     `toml:"subclasses"`
	On         []string `toml:"on"`
	In         Reach    `toml:"in"`

	// In which spelling. The versions are those of Package.
	Sees             Sight          `toml:"sees"`
	AttributesSince  semver.Version `toml:"attributes-since"`
	AnnotationsUntil semver.Version `toml:"annotations-until"`
	// Loads names the kinds of base class that must exist for it to read an attribute, and not an annotation.
	Loads []string `toml:"loads"`

	// TightBrackets is true when it takes a tag's arguments only if their brackets fill the rest of the line.
	TightBrackets bool           `toml:"tight-brackets"`
	AgreesWith    *Agreement     `toml:"agrees-with"`
	Autoconfigure *Autoconfigure `toml:"autoconfigure"`

	// What switches it.
	Switch *Switch `toml:"switch"`
	// Mappings is the Symfony extension whose mappings pick a driver for each directory.
	Mappings string `toml:"mappings"`
	// Step says how to switch it, with $old and $new for the values.
	Step string `toml:"step"`
	// Essential is true when the new spelling would have its effect even with this reader switched off,
	// or if this reader does not see the old one.
	Essential bool `toml:"essential"`

	// With both spellings: within what an attribute hides the annotations of its kind.
	Hides Unit `toml:"hides"`
	// KindFrom is a method() whose result is the kind, and Kinds gives the class for each known result.
	KindFrom string            `toml:"kind-from"`
	Kinds    map[string]string `toml:"kinds"`

	// Advice says how to go on when the reader holds something back.
	Advice string `toml:"advice"`
}

// Agreement names a method and a key of the array that it takes. A reader obeys an attribute only
// if the code gives that key no other value than the attribute's first argument.
type Agreement struct {
	Call string `toml:"call"`
	Key  string `toml:"key"`
}

// Autoconfigure marks a reader that sees attributes only on an autoconfigured service of Symfony's container.
type Autoconfigure struct {
	// DefaultWith is a package that makes the classes in the namespace DefaultFor such services,
	// unless the settings have a service in that namespace.
	DefaultWith string `toml:"default-with"`
	DefaultFor  string `toml:"default-for"`
}

// Reach limits a reader to some classes. An empty one covers all.
type Reach struct {
	Extends   string `toml:"extends"`
	Namespace string `toml:"namespace"`
	// Mentions is text that the class's file must hold.
	Mentions string `toml:"mentions"`
	// Marked holds classes of which the class must have one, as an annotation or an attribute.
	Marked []string `toml:"marked"`
	// Directory is a key that names a directory, in one of the Files in or above that of the class.
	Directory string   `toml:"directory"`
	Files     []string `toml:"files"`
}

// Switch is a setting that picks a reader's spelling.
type Switch struct {
	// Files holds globs from the project's root. Without any, the setting is one of Symfony's.
	Files []string `toml:"files"`
	// Keys are the ways to write the setting, with dots, and "*" for any key.
	Keys []string `toml:"keys"`
	// Where holds values that keys beside the setting must have.
	Where map[string]string `toml:"where"`
	// Paths is a key beside the setting that limits it to some directories.
	Paths string `toml:"paths"`
	// Default is the value where none is set.
	Default string `toml:"default"`

	// These are patterns for the values with which the reader sees only that.
	Annotations string `toml:"annotations"`
	Attributes  string `toml:"attributes"`
	Nothing     string `toml:"nothing"`
	// Otherwise is what it sees with any other value. Without it, such a value is not understood.
	Otherwise Sight `toml:"otherwise"`

	// ToAttributes and ToAnnotations are the values to write. Without one, the reader cannot be switched that way.
	ToAttributes  string `toml:"to-attributes"`
	ToAnnotations string `toml:"to-annotations"`
}

// Sight says which spellings a reader sees.
type Sight string

// The sights.
const (
	SeesBoth        Sight = "both"
	SeesAnnotations Sight = "annotations"
	SeesAttributes  Sight = "attributes"
	SeesNothing     Sight = "nothing"
)

// Has reports whether the spelling is seen. The empty sight sees both.
func (s Sight) Has(spelling php.Spelling) bool {
	return s == "" || s == SeesBoth || string(s) == spelling.String()+"s"
}

// SightOf returns what the reader sees with a value of the setting, or "" if that is not known.
func (s *Switch) SightOf(value string) Sight {
	matches := func(pattern string) bool { return pattern != "" && Pattern("^(?:"+pattern+")$").MatchString(value) }
	switch {
	case matches(s.Annotations):
		return SeesAnnotations
	case matches(s.Attributes):
		return SeesAttributes
	case matches(s.Nothing):
		return SeesNothing
	}
	return s.Otherwise
}

// ValueFor returns the value that makes the reader see a spelling, or "".
func (s *Switch) ValueFor(spelling php.Spelling) string {
	if spelling == php.Attribute {
		return s.ToAttributes
	}
	return s.ToAnnotations
}

func (c *checker) checkReader(reader *Reader) {
	const table = "[[reader]]"
	c.require(reader.Name != "" || reader.Package != "", table, `a [[reader]] needs "name" or "package"`)
	reader.Name = cmp.Or(reader.Name, reader.Package)
	hasVersions := reader.AttributesSince.Known() || reader.AnnotationsUntil.Known()
	c.require(!hasVersions || reader.Package != "", reader.Name, `a [[reader]] with versions needs "package"`)
	c.checkWhen(reader.When)
	c.qualifyAll(reader.Reads, reader.Except, reader.Used, reader.Unused, reader.In.Marked)
	c.oneOf("sees", string(reader.Sees), "both", "annotations", "attributes")
	c.oneOf("hides", string(reader.Hides), "declaration", "class")
	c.oneOf("mappings", reader.Mappings, "doctrine", "doctrine_mongodb")
	for _, place := range reader.On {
		c.oneOf("on", place, "class", "method", "property", "parameter")
	}
	for _, kind := range reader.Loads {
		c.oneOf("loads", kind, "parent", "interface", "trait")
	}
	for result, class := range reader.Kinds {
		c.qualify(&class)
		reader.Kinds[result] = class
	}
	hasFiles := len(reader.In.Files) > 0
	c.require(hasFiles == (reader.In.Directory != ""), reader.Name, `"in" needs "directory" and "files" together`)
	if agreement := reader.AgreesWith; agreement != nil {
		c.require(allGiven(agreement.Call, agreement.Key), "agrees-with", `"agrees-with" needs "call" and "key"`)
	}
	if rule := reader.Autoconfigure; rule != nil {
		isPaired := (rule.DefaultWith == "") == (rule.DefaultFor == "")
		c.require(isPaired, "autoconfigure", `"autoconfigure" needs "default-with" and "default-for" together`)
	}
	if reader.Switch != nil {
		c.checkSwitch(reader.Switch, reader.Name)
	}
}

func (c *checker) checkSwitch(s *Switch, at string) {
	c.require(len(s.Keys) > 0, at, `a "switch" needs "keys"`)
	c.globs(s.Files)
	c.pattern(s.Annotations)
	c.pattern(s.Attributes)
	c.pattern(s.Nothing)
	c.oneOf("otherwise", string(s.Otherwise), "both", "annotations", "attributes", "nothing")
}
