package schema

import (
	"regexp"
	"slices"
	"strings"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/php"
)

// Tagged says where a library looks for plain tags, such as PHPUnit's.
type Tagged struct {
	// Extends limits the tags to subclasses of that class. Where a parent has no source, Suffixes of the names decide.
	Extends  string   `toml:"extends"`
	Suffixes []string `toml:"suffixes"`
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
	// Pattern must match the start of the tag's value. What it does not cover stays as prose.
	Pattern string         `toml:"pattern"`
	Is      string         `toml:"is"`
	Since   config.Version `toml:"since"`
	// Rows makes each following line that starts with "[" a value of its own.
	Rows      bool     `toml:"rows"`
	Attribute string   `toml:"attribute"`
	Arguments []string `toml:"arguments"`
	// Text is the value for the way back, with $1 for the attribute's first argument.
	Text  string `toml:"text"`
	Leave string `toml:"leave"`

	pattern func() *regexp.Regexp
}

// TagProfiles returns the profiles whose tags are metadata in this project, or that the names ask for.
func (x *Index) TagProfiles(requested []string) []*Profile {
	return slices.DeleteFunc(x.Profiles.mentioning("[[tag]]"), func(profile *Profile) bool {
		if len(profile.Tags) == 0 || slices.ContainsFunc(requested, profile.AnswersTo) {
			return len(profile.Tags) == 0
		}
		release, tagged := x.MainRelease(profile), profile.Tagged
		if release.Assumed {
			release.Version = x.Composer.Requirement(release.Package).Lowest()
		}
		return tagged.NeedsVersion && !release.Passed(profile.AttributesSince) || len(x.Composer.Packages) > 0 && release.Assumed &&
			!slices.ContainsFunc(x.Composer.Packages, func(p config.Package) bool { return slices.Contains(tagged.NeedsPackage, p.Name) })
	})
}

// TagNames returns the names of the profiles' tags.
func TagNames(profiles []*Profile) (names []string) {
	for _, profile := range profiles {
		for _, tag := range profile.Tags {
			names = append(names, tag.Name)
		}
	}
	return slices.Compact(names)
}

// Tags returns the plain tags in a declaration's docblock as annotations. As for PHPUnit,
// a line's tag is its first name that a blank or the line's end follows.
// One that has no attribute form has Leave set, and a class in its library's namespace.
func (x *Index) Tags(profile *Profile, decl *php.Decl) (tags []*php.Annotation) {
	source := decl.File.Source[:max(decl.Doc.End-len("*/"), 0)]
	for at := decl.Doc.Start; at < len(source); at++ {
		found := strings.IndexByte(source[at:], '@')
		if found < 0 {
			break
		}
		at += found
		line := decl.File.LineAround(at)
		line.End = min(line.End, len(source))
		text := source[at:line.End]
		rest := strings.TrimLeftFunc(text[1:], func(r rune) bool { return r == '_' || r == '-' || 'a' <= r|0x20 && r|0x20 <= 'z' })
		name := text[1 : len(text)-len(rest)]
		if name == "" || rest != "" && rest[0] != ' ' && rest[0] != '\t' {
			continue
		}
		isDoctrines := func(a *php.Annotation) bool { return a.Class != "" && a.Span.Contains(at) }
		if (!profile.Tagged.Loose || opensDocLine(decl, at)) && slices.ContainsFunc(profile.Tags, func(tag Tag) bool { return profile.isNamed(tag, name) }) &&
			!slices.ContainsFunc(decl.Annotations, isDoctrines) && x.isTagged(profile, decl) {
			tags = append(tags, x.readTag(profile, decl, name, php.Span{Start: at, End: line.End})...)
		}
		at = line.End
	}
	return tags
}

func (p *Profile) isNamed(tag Tag, name string) bool {
	return tag.Name == name || p.Tagged.Loose && strings.EqualFold(tag.Name, name)
}

// isTagged reports whether the library reads the tags of the declaration's class.
func (x *Index) isTagged(profile *Profile, decl *php.Decl) bool {
	class, tagged := decl.Class(), profile.Tagged
	if class == nil || DeclaresMetadata(class) {
		return false
	} else if tagged.Extends == "" {
		return true
	}
	hasSuffix := func(name string) bool {
		return slices.ContainsFunc(tagged.Suffixes, func(suffix string) bool { return strings.HasSuffix(name, suffix) })
	}
	if class.Kind == php.Trait {
		users := slices.DeleteFunc(x.Heirs(class.Name), func(user *php.Decl) bool { return user.Kind == php.Trait })
		return slices.ContainsFunc(users, func(user *php.Decl) bool { return x.isTagged(profile, user) }) || len(users) == 0 && strings.Contains(class.Name, tagged.Suffixes[0])
	}
	is, certain := x.IsA(class.Extends, tagged.Extends)
	return is || !certain && class.Extends != "" && slices.ContainsFunc(x.Lineage(class), func(d *php.Decl) bool { return hasSuffix(d.Name) || hasSuffix(d.Extends) })
}

// StandsOn reports whether the entry applies to that kind of declaration.
func (t *Tag) StandsOn(decl *php.Decl) bool {
	place := map[php.DeclKind]string{php.Class: "class", php.Trait: "trait", php.Method: "method"}[decl.Kind]
	if decl.Kind == php.Property && !decl.Type.Empty() {
		place = "typed-property"
	}
	return slices.Contains(t.On, place) || len(t.On) == 0 && (place == "class" || place == "method")
}

// readTag reads the tag that starts the span, which runs to the end of its line.
func (x *Index) readTag(profile *Profile, decl *php.Decl, name string, line php.Span) []*php.Annotation {
	file := decl.File
	nameSpan := php.Span{Start: line.Start + 1, End: line.Start + 1 + len(name)}
	text := strings.TrimSpace(file.Source[nameSpan.End:line.End])
	value := php.Span{Start: nameSpan.End + strings.Index(file.Source[nameSpan.End:line.End], text)}
	value.End = value.Start + len(text)
	left := &php.Annotation{Plain: true, Name: name, NameSpan: nameSpan, Span: php.Span{Start: line.Start, End: value.End}, Decl: decl, Class: profile.Namespace + `\` + name}
	for i := range profile.Tags {
		tag := &profile.Tags[i]
		if !profile.isNamed(*tag, name) {
			continue
		} else if decl.Kind == php.Trait && (len(tag.On) == 0 || slices.Contains(tag.On, "class")) {
			left.Leave = "the tags of a trait apply to the classes that use it, and its attributes would not; move it there"
		}
		if !tag.StandsOn(decl) {
			continue
		}
		values := []php.Span{value}
		if tag.Rows {
			values = rowsFrom(decl, value)
		}
		left.Leave = "no attribute of this version stands for this value"
		if annotations := x.applyTag(profile, tag, left, values); tag.Leave != "" && annotations != nil {
			left.Leave = tag.Leave
			break
		} else if annotations != nil {
			return annotations
		}
	}
	if left.Leave == "" {
		return nil
	}
	return []*php.Annotation{left}
}

// rowsFrom returns the value, if there is one, and the lines after it that start with "[".
func rowsFrom(decl *php.Decl, value php.Span) (rows []php.Span) {
	if !value.Empty() {
		rows = append(rows, value)
	}
	source := decl.File.Source[:decl.Doc.End-len("*/")]
	for end := decl.File.LineAround(value.End).End; end < len(source); {
		line := decl.File.LineAround(end + len(decl.File.LineEnd(end)))
		end = line.End
		text := source[line.Start:min(end, len(source))]
		row := strings.TrimRight(strings.TrimLeft(text, " \t*"), " \t")
		if !strings.HasPrefix(row, "[") {
			break
		}
		start := line.Start + strings.IndexByte(text, '[')
		rows = append(rows, php.Span{Start: start, End: start + len(row)})
	}
	return rows
}

// applyTag returns one annotation for each value, or nil if the entry does not fit them all.
func (x *Index) applyTag(profile *Profile, tag *Tag, like *php.Annotation, values []php.Span) (annotations []*php.Annotation) {
	if release := x.MainRelease(profile); tag.Since.Known() && (release.Assumed || !release.Reached(tag.Since)) {
		return nil
	}
	start := like.Span.Start
	for _, value := range values {
		args, length, ok := x.TagArguments(tag, like.Decl.File.Text(value))
		if !ok {
			return nil
		}
		a := &php.Annotation{Plain: true, Name: like.Name, NameSpan: like.NameSpan, Decl: like.Decl, Class: tag.Attribute, Args: args}
		if a.Span = (php.Span{Start: start, End: value.Start + length}); length == 0 {
			a.Span.End = like.NameSpan.End
		}
		annotations, start = append(annotations, a), a.Span.End
	}
	return annotations
}

// TagArguments reads a tag's value by one entry, and says how much of it that took.
func (x *Index) TagArguments(tag *Tag, text string) (args []php.Argument, length int, ok bool) {
	match := tag.pattern().FindStringSubmatchIndex(text)
	if match == nil {
		return nil, 0, false
	}
	for _, template := range tag.Arguments {
		kind, rest, typed := strings.Cut(template, ":")
		if !typed {
			kind, rest = "string", template
		}
		filled := string(tag.pattern().ExpandString(nil, rest, text, match))
		value := php.NewString(filled)
		switch kind {
		case "class":
			value = &php.Value{Kind: php.ClassName, Class: strings.TrimPrefix(filled, `\`)}
			if decl := x.Decl(value.Class); tag.Is != "" && (decl == nil || decl.Kind != php.Trait) {
				return nil, 0, false
			}
		case "php":
			value = php.ParseValue(filled)
		case "json":
			value, _ = php.ParseJSON(filled)
		}
		if value == nil {
			return nil, 0, false
		}
		args = append(args, php.Argument{Value: value})
	}
	return args, match[1], true
}
