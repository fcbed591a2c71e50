package plaintag

import (
	"cmp"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/php"
)

// readTag reads the tag that starts the span, which runs to the end of its line.
func (r reader) readTag(name string, line php.Span) (tag Tag, isRead bool) {
	if r.isForUsersOfTrait(name) {
		const reason = "the tags of a trait apply to the classes that use it, " +
			"and its attributes would not; move it there"
		return r.left(name, line, reason), true
	}
	entries := r.entriesFor(name)
	if len(entries) == 0 {
		return Tag{}, false
	}
	if r.profile.Tagged.OwnLine && !hasOwnLine(r.decl, line.Start) {
		reason := r.profile.Title + " reads a tag only on a line of its own, so as an attribute it would start to count; " +
			"move it there if it should, or remove it"
		return r.left(name, line, reason), true
	}
	values := []php.Span{r.valueOf(name, line)}
	hasRows := slices.ContainsFunc(entries, func(entry *profiles.Tag) bool { return entry.Rows })
	if hasRows {
		values = rowsFrom(r.decl, values[0])
	}
	tag = Tag{Name: name, Span: php.Span{Start: line.Start, End: line.Start}}
	for _, value := range values {
		match := r.match(entries, r.decl.File.Text(value))
		switch {
		case match.Leave != "":
			return r.left(name, line, match.Leave), true
		case match.Entry.Ignored != "":
			tag.Span.End = value.End
			tag.Match = match
			return tag, true
		}
		r.addValue(&tag, match, value)
	}
	if hasRows && r.decl.File.LineAround(tag.Span.End).End >= r.decl.Doc.End {
		tag.Faults = append(tag.Faults, r.profile.Title+` fails on a row that has the "*/" on its line`)
	}
	return tag, true
}

// isForUsersOfTrait reports whether the tag stands on a trait, and would count on a class.
func (r reader) isForUsersOfTrait(name string) bool {
	if r.decl.Kind != php.Trait || len(r.entriesFor(name)) > 0 || countsAnywhere(r.profile, name) {
		return false
	}
	return slices.ContainsFunc(r.profile.Tags, func(entry profiles.Tag) bool {
		return r.isNamed(&entry, name) && (len(entry.On) == 0 || slices.Contains(entry.On, "class"))
	})
}

// entriesFor returns the entries that hold at the table's versions, which may be older than those of the profile.
func (r reader) entriesFor(name string) (entries []*profiles.Tag) {
	profile := cmp.Or(r.table.Profiles.Named(r.profile.Name), r.profile)
	for i := range profile.Tags {
		entry := &profile.Tags[i]
		if r.isNamed(entry, name) && r.appliesHere(entry) {
			entries = append(entries, entry)
		}
	}
	return entries
}

func nameSpanOf(name string, at int) php.Span {
	return php.Span{Start: at + 1, End: at + 1 + len(name)}
}

func (r reader) valueOf(name string, line php.Span) php.Span {
	rest := php.Span{Start: nameSpanOf(name, line.Start).End, End: line.End}
	text := r.decl.File.Text(rest)
	value := strings.Trim(text, " \t")
	start := rest.Start + strings.Index(text, value)
	return php.Span{Start: start, End: start + len(value)}
}

// left returns a tag that has no attribute form.
func (r reader) left(name string, line php.Span, reason string) Tag {
	annotation := &php.Annotation{
		Plain:    true,
		Leave:    reason,
		Name:     name,
		Class:    r.profile.Namespace + `\` + name,
		NameSpan: nameSpanOf(name, line.Start),
		Span:     php.Span{Start: line.Start, End: r.valueOf(name, line).End},
		Decl:     r.decl,
	}
	annotations := []*php.Annotation{annotation}
	return Tag{Name: name, Span: annotation.Span, Annotations: annotations, Match: Match{Leave: reason}}
}

// addValue gives the tag an annotation, which covers the text from the tag's end so far to that of the value.
func (r reader) addValue(tag *Tag, match Match, value php.Span) {
	nameSpan := nameSpanOf(tag.Name, tag.Span.Start)
	end := value.Start + match.Length
	if match.Length == 0 {
		end = nameSpan.End
	}
	tag.Annotations = append(tag.Annotations, &php.Annotation{
		Plain:    true,
		Name:     tag.Name,
		Class:    match.Entry.Attribute,
		NameSpan: nameSpan,
		Span:     php.Span{Start: tag.Span.End, End: end},
		Args:     match.Args,
		Decl:     r.decl,
	})
	if companion := match.Entry.With; companion != "" {
		also := *tag.Annotations[len(tag.Annotations)-1]
		also.Class = companion
		also.Args = nil
		tag.Annotations = append(tag.Annotations, &also)
	}
	tag.Span.End = end
	tag.Match = match
}

// rowsFrom returns the value and the lines after it that start with "[". An empty value stays only if none does.
func rowsFrom(decl *php.Decl, value php.Span) (rows []php.Span) {
	if !value.Empty() {
		rows = append(rows, value)
	}
	file := decl.File
	source := file.Source[:decl.Doc.End-len("*/")]
	followsBlankLine := false
	for end := file.LineAround(value.End).End; end < len(source); {
		line := file.LineAround(end + len(file.LineEnd(end)))
		end = line.End
		text := source[line.Start:min(end, len(source))]
		row, hasStar := strings.CutPrefix(strings.Trim(text, " \t"), "*")
		row = strings.TrimLeft(row, " \t")
		// PHPUnit takes the blank lines before a star for part of the margin.
		if row == "" && !hasStar {
			followsBlankLine = true
			continue
		}
		if !strings.HasPrefix(row, "[") || followsBlankLine && !hasStar && len(rows) > 0 {
			break
		}
		followsBlankLine = false
		start := line.Start + strings.IndexByte(text, '[')
		rows = append(rows, php.Span{Start: start, End: start + len(row)})
	}
	if len(rows) == 0 {
		return []php.Span{value}
	}
	return rows
}
