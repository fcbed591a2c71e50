package plaintag

import (
	"fmt"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

// readTag reads the tag that starts the span, which runs to the end of its line.
func (r reader) readTag(name string, line php.Span) []*php.Annotation {
	nameSpan := php.Span{Start: line.Start + 1, End: line.Start + 1 + len(name)}
	value := trimmed(r.decl.File, php.Span{Start: nameSpan.End, End: line.End})
	unconverted := &php.Annotation{
		Plain:    true,
		Name:     name,
		Class:    r.profile.Namespace + `\` + name,
		NameSpan: nameSpan,
		Span:     php.Span{Start: line.Start, End: value.End},
		Decl:     r.decl,
	}
	for i := range r.profile.Tags {
		entry := &r.profile.Tags[i]
		if !r.isNamed(entry, name) {
			continue
		}
		if r.decl.Kind == php.Trait && (len(entry.On) == 0 || slices.Contains(entry.On, "class")) {
			unconverted.Leave = "the tags of a trait apply to the classes that use it, " +
				"and its attributes would not; move it there"
		}
		if !entry.StandsOn(r.decl) {
			continue
		}
		annotations := r.apply(entry, unconverted, value)
		if annotations == nil {
			unconverted.Leave = r.whyNoAttribute(entry)
			continue
		}
		if entry.Leave == "" {
			return annotations
		}
		unconverted.Leave = entry.Leave
		break
	}
	if unconverted.Leave == "" {
		return nil // the library does not read it here
	}
	return []*php.Annotation{unconverted}
}

// whyNoAttribute names the constraint, if that is what keeps the entry from applying.
func (r reader) whyNoAttribute(entry *profiles.Tag) string {
	release := r.table.Versions.Main(r.profile)
	if release.Reached(entry.Since) || !r.table.Versions.IsFloored(release.Package) {
		return "no attribute of this version stands for this value"
	}
	has, remedy := r.table.Versions.Describe(release.Package)
	const format = "%s has an attribute for it from version %s, and %s; %s"
	return fmt.Sprintf(format, release.Package, entry.Since, has, remedy)
}

func trimmed(file *php.File, span php.Span) php.Span {
	text := strings.TrimSpace(file.Text(span))
	start := span.Start + strings.Index(file.Text(span), text)
	return php.Span{Start: start, End: start + len(text)}
}

// apply returns one annotation for each value, or nil if the entry does not fit them all.
func (r reader) apply(entry *profiles.Tag, like *php.Annotation, first php.Span) (annotations []*php.Annotation) {
	release := r.table.Versions.Main(r.profile)
	if entry.Since.Known() && (release.Assumed || !release.Reached(entry.Since)) {
		return nil
	}
	values := []php.Span{first}
	if entry.Rows {
		values = rowsFrom(r.decl, first)
	}
	start := like.Span.Start
	for _, value := range values {
		args, length, ok := Arguments(r.table, entry, r.decl.File.Text(value))
		if !ok {
			return nil
		}
		end := value.Start + length
		if length == 0 {
			end = like.NameSpan.End
		}
		annotations = append(annotations, &php.Annotation{
			Plain:    true,
			Name:     like.Name,
			Class:    entry.Attribute,
			NameSpan: like.NameSpan,
			Span:     php.Span{Start: start, End: end},
			Args:     args,
			Decl:     r.decl,
		})
		start = end
	}
	return annotations
}

// rowsFrom returns the value, if there is one, and the lines after it that start with "[".
func rowsFrom(decl *php.Decl, value php.Span) (rows []php.Span) {
	if !value.Empty() {
		rows = append(rows, value)
	}
	file := decl.File
	source := file.Source[:decl.Doc.End-len("*/")]
	for end := file.LineAround(value.End).End; end < len(source); {
		line := file.LineAround(end + len(file.LineEnd(end)))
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

// Arguments reads a tag's value by one entry, and says how much of it that took.
func Arguments(table *symbols.Table, entry *profiles.Tag, text string) (args []php.Argument, length int, ok bool) {
	pattern := profiles.Pattern("^(?:" + entry.Pattern + ")")
	match := pattern.FindStringSubmatchIndex(text)
	if match == nil {
		return nil, 0, false
	}
	for _, template := range entry.Arguments {
		kind, rest, hasKind := strings.Cut(template, ":")
		if !hasKind {
			kind = "string"
			rest = template
		}
		value := typedValue(kind, string(pattern.ExpandString(nil, rest, text, match)))
		if value == nil || kind == "class" && entry.Is != "" && !isTrait(table, value.Class) {
			return nil, 0, false
		}
		args = append(args, php.Argument{Value: value})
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

func isTrait(table *symbols.Table, name string) bool {
	decl := table.Decl(name)
	return decl != nil && decl.Kind == php.Trait
}
