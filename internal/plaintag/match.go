package plaintag

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

// Match is what a profile makes of a tag's value.
type Match struct {
	// Leave says why the value has no attribute form. The other fields are then empty.
	Leave string
	// Entry is the first that fits.
	Entry *profiles.Tag
	Args  []php.Argument
	// Length is how much of the value the entry took.
	Length int
	// Kind is equal for the tags among which the entry's "read" picks.
	Kind string
	// Notes and Faults are those of the remarks that fit.
	Notes, Faults []string
	// Refusals holds the remarks against writing the attribute.
	Refusals []Refusal
}

// MatchOn returns what a tag would mean if it stood on the declaration. The profile must have such a tag there.
func MatchOn(table *symbols.Table, profile *profiles.Profile, decl *php.Decl, name, value string) Match {
	r := reader{table: table, profile: profile, decl: decl}
	match := r.match(r.entriesFor(name), value)
	match.Refusals = refusalsBeside(match, nil)
	return match
}

func (r reader) match(entries []*profiles.Tag, value string) (match Match) {
	leave := "no attribute of this version stands for this value; correct it, or remove the tag"
	for _, entry := range entries {
		args, length, fits := Arguments(r.table, entry, value)
		switch {
		case !fits:
		case entry.IsRemark():
			r.addRemark(&match, entry, value)
		case !r.hasVersionFor(entry):
			leave = r.whyTooOld(entry)
		case entry.Leave != "":
			return Match{Leave: entry.Leave}
		default:
			match.Entry = entry
			match.Args = args
			match.Length = length
			match.Kind = cmp.Or(expand(entry, entry.Kind, value), entry.Attribute)
			return match
		}
	}
	return Match{Leave: leave}
}

func (r reader) hasVersionFor(entry *profiles.Tag) bool {
	if !entry.Since.Known() || r.takesAnyVersion {
		return true
	}
	release := r.table.Versions.Main(r.profile)
	return !release.Assumed && release.Reached(entry.Since)
}

// whyTooOld names the constraint, if that is what keeps the entry from applying.
func (r reader) whyTooOld(entry *profiles.Tag) string {
	release := r.table.Versions.Main(r.profile)
	if release.Reached(entry.Since) || !r.table.Versions.IsFloored(release.Package) {
		const format = "no attribute of this version stands for this value; that needs %s %s"
		return fmt.Sprintf(format, release.Package, entry.Since)
	}
	has, remedy := r.table.Versions.Describe(release.Package)
	const format = "%s has an attribute for it from version %s, and %s; %s"
	return fmt.Sprintf(format, release.Package, entry.Since, has, remedy)
}

// expand fills a template with the groups of the entry's pattern, which must fit the value.
func expand(entry *profiles.Tag, template, value string) string {
	if !strings.Contains(template, "$") {
		return template
	}
	pattern := profiles.Pattern("^(?:" + entry.Pattern + ")")
	return string(pattern.ExpandString(nil, template, value, pattern.FindStringSubmatchIndex(value)))
}

// Arguments reads a tag's value by one entry, and says how much of it that took.
func Arguments(table *symbols.Table, entry *profiles.Tag, text string) (args []php.Argument, length int, ok bool) {
	match := profiles.Pattern("^(?:" + entry.Pattern + ")").FindStringIndex(text)
	if match == nil {
		return nil, 0, false
	}
	for _, template := range entry.Arguments {
		name, unnamed, isNamed := strings.Cut(template, "=")
		if isNamed && php.IsIdentifier(name) {
			template = unnamed
		} else {
			name = ""
		}
		kind, rest, hasKind := strings.Cut(template, ":")
		if !hasKind {
			kind = "string"
			rest = template
		}
		value := typedValue(kind, expand(entry, rest, text))
		if value == nil || kind == "class" && entry.Is != "" && !is(table, value.Class, entry.Is) {
			return nil, 0, false
		}
		args = append(args, php.Argument{Name: name, Value: value})
	}
	return args, match[1], true
}

// typedValue returns nil for text that is not of the kind.
func typedValue(kind, text string) *php.Value {
	switch kind {
	case "class":
		return &php.Value{Kind: php.ClassName, Class: strings.TrimPrefix(text, `\`)}
	case "php":
		return php.ParseValue(text)
	case "json":
		value, _ := php.ParseJSON(text)
		return value
	}
	return php.NewString(text)
}

// is reports whether the name has a source, and is what an entry's "is" asks for.
func is(table *symbols.Table, name, what string) bool {
	decl := table.Decl(name)
	switch {
	case decl == nil:
		return false
	case what != "subclass":
		return decl.Kind.String() == what
	}
	// A parent without a namespace and without a source is one of PHP's own, which do not count.
	return decl.Kind == php.Class && (strings.Contains(decl.Extends, `\`) || table.Decl(decl.Extends) != nil)
}
