package rewrite

import (
	"slices"
	"strconv"
	"strings"

	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/schema"
)

// tag spells an attribute as the plain tag of the first entry that reads back to the same arguments.
func (s *speller) tag(n *node, profile *schema.Profile) *call {
	if release := n.signature.Release; release.Passed(profile.AnnotationsUntil) {
		return s.fail(whyNoLongerRead(n))
	}
	var values []*php.Value
	for _, parameter := range n.signature.Parameters {
		if place := n.place(parameter.Name); place >= 0 && n.fields[place].value.Kind != php.Null {
			values = append(values, n.fields[place].value.Value)
		}
	}
	for i := range profile.Tags {
		entry := &profile.Tags[i]
		if !strings.EqualFold(entry.Attribute, n.class) || len(entry.Arguments) != len(values) || !entry.StandsOn(s.decl) {
			continue
		}
		var placeholders []string
		for place, value := range values {
			placeholders = append(placeholders, "$"+strconv.Itoa(place+1), s.tagText(value))
		}
		text := strings.NewReplacer(placeholders...).Replace(entry.Text)
		args, length, ok := s.index.TagArguments(entry, text)
		same := func(arg php.Argument, value *php.Value) bool {
			return s.tagText(arg.Value) == s.tagText(value) && arg.Value.Kind == value.Kind
		}
		if ok && length == len(text) && text == strings.TrimSpace(text) && slices.EqualFunc(args, values, same) && !strings.Contains(text, "*/") && !strings.ContainsAny(text, "\r\n") {
			return &call{class: n.class, origin: n.origin, tag: entry, tagValue: text}
		}
	}
	return s.fail(refuse(n.origin.NameSpan, "no tag means the same as %s", n.origin))
}

func (s *speller) tagText(value *php.Value) string {
	if value.Kind == php.ClassName {
		return `\` + s.index.Evaluate(value, s.decl).Text
	} else if text, ok := value.JSON(); ok && value.Kind != php.String {
		return text
	}
	return value.Text
}

// tagLines prints tags. Further rows of a table go below its first, without the name.
func tagLines(calls []*call) (lines []string) {
	var tables []*schema.Tag
	for _, c := range calls {
		if c.tag == nil || slices.Contains(tables, c.tag) {
			continue
		} else if !c.tag.Rows {
			lines = append(lines, strings.TrimSpace("@"+c.tag.Name+" "+c.tagValue))
			continue
		}
		lead := "@" + c.tag.Name + " "
		for _, row := range calls {
			if row.tag == c.tag {
				lines, lead = append(lines, lead+row.tagValue), strings.Repeat(" ", len(lead))
			}
		}
		tables = append(tables, c.tag)
	}
	return lines
}
