package profiles

import (
	"regexp"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/memo"
	"github.com/annolint/annolint/internal/semver"
	"github.com/annolint/annolint/php"
)

// Tagged says where a library looks for plain tags, such as PHPUnit's.
type Tagged struct {
	// Extends limits the tags to subclasses of that class.
	Extends string `toml:"extends"`
	// Suffixes of the class names decide instead where a parent has no source.
	Suffixes []string `toml:"suffixes"`
	// Classes holds the ends of the names of classes that count without a parent.
	Classes []string `toml:"classes"`
	// OwnLine reads a tag only after the star that starts its line, and Brackets also with "(" after its name.
	OwnLine  bool `toml:"own-line"`
	Brackets bool `toml:"brackets"`
	// Loose ignores the case of a tag's name, and reads it only at the start of a line.
	Loose bool `toml:"loose"`
	// NeedsVersion converts the tags only if the installed version is known, or on request.
	NeedsVersion bool `toml:"needs-version"`
	// NeedsPackage converts them only if a lock file, where there is one, has the library or one of these.
	NeedsPackage []string `toml:"needs-package"`
}

// Tag maps a plain tag to an attribute. The first entry that fits is used.
type Tag struct {
	Name string   `toml:"name"`
	On   []string `toml:"on"`
	When When     `toml:"when"`
	// Also names further tags with the same entry. In Attribute, "*" is then each one's name with a capital.
	Also []string `toml:"also"`
	// InClasses limits the entry to classes whose names end so, and Overridden to methods that a subclass overrides.
	InClasses  string `toml:"in-classes"`
	Overridden bool   `toml:"overridden"`
	// Methods limits it to methods whose names start with this pattern.
	Methods string `toml:"methods"`
	// With is a further attribute, without arguments, that the tag stands for.
	With string `toml:"with"`
	// Pattern must match the start of the tag's value. What it does not cover stays as prose.
	Pattern string         `toml:"pattern"`
	Is      string         `toml:"is"`
	Since   semver.Version `toml:"since"`
	// Rows makes each following line that starts with "[" a value of its own.
	Rows      bool     `toml:"rows"`
	Attribute string   `toml:"attribute"`
	Arguments []string `toml:"arguments"`
	// Text is the value for the way back, with $1 for the attribute's first argument.
	Text  string `toml:"text"`
	Leave string `toml:"leave"`
	// Ignored says why the library passes over such a value.
	Ignored string `toml:"ignored"`

	// Note and Fault make the entry a remark on the values that fit it; the search then goes on.
	// A note is a small difference between the spellings. A fault is a way in which only the tag fails.
	Note  string `toml:"note"`
	Fault string `toml:"fault"`
	// Refuse is a remark too: a way in which the attribute fails, so that migrate does not write it.
	Refuse string `toml:"refuse"`
	Advice string `toml:"advice"`
	// Beside limits a refusal to docblocks in which another tag stands for one of these attributes.
	Beside []string `toml:"beside"`
	// UnsafeNote lets --unsafe get past a refusal, and says what that changes. Unsafe then replaces the tag.
	UnsafeNote string `toml:"unsafe-note"`
	Unsafe     string `toml:"unsafe"`

	// Read says which of several tags of one kind count: "first", "last" or "all".
	Read string `toml:"read"`
	// Kind is a template like those of Arguments. The default is the attribute.
	Kind string `toml:"kind"`
	// Yields makes the tag count only where all tags of its kind yield.
	Yields bool `toml:"yields"`
	// Anywhere is for a tag that the library finds by a search of the declaration's own docblock:
	// also after another tag on its line, and not on a trait.
	Anywhere bool `toml:"anywhere"`
	// BesideAttributes is for a tag that only the attributes of its kind hide.
	BesideAttributes bool `toml:"beside-attributes"`
}

// IsRemark reports whether the entry only says something about a tag that a later entry maps.
func (t *Tag) IsRemark() bool { return t.Note != "" || t.Fault != "" || t.Refuse != "" }

// StandsOn reports whether the entry applies to that kind of declaration.
func (t *Tag) StandsOn(decl *php.Decl) bool {
	switch decl.Kind {
	case php.Class, php.Method:
		return len(t.On) == 0 || slices.Contains(t.On, decl.Kind.String())
	case php.Trait:
		return slices.Contains(t.On, "trait")
	case php.Property, php.Parameter:
		isTyped := !decl.Type.Empty() && slices.Contains(t.On, "typed-property")
		return decl.IsProperty() && (isTyped || slices.Contains(t.On, "property"))
	}
	return false
}

// TagNames returns the names of the profiles' tags.
func TagNames(all []*Profile) (names []string) {
	for _, profile := range all {
		for _, tag := range profile.Tags {
			names = append(names, tag.Name)
		}
	}
	return slices.Compact(names)
}

var patterns memo.Map[string, *regexp.Regexp]

// Pattern returns one of a profile's patterns, compiled once. Loading has checked that it is valid.
func Pattern(text string) *regexp.Regexp {
	return patterns.Get(text, func() *regexp.Regexp { return regexp.MustCompile(text) })
}

// spreadTags gives each name under "also" an entry of its own.
func spreadTags(entries []Tag) (spread []Tag) {
	for _, entry := range entries {
		for _, name := range append([]string{entry.Name}, entry.Also...) {
			one := entry
			one.Name = name
			one.Also = nil
			if name != "" {
				one.Attribute = strings.Replace(entry.Attribute, "*", strings.ToUpper(name[:1])+name[1:], 1)
			}
			spread = append(spread, one)
		}
	}
	return spread
}
