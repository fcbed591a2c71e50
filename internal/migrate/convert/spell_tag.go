package convert

import (
	"slices"
	"strconv"
	"strings"

	"github.com/annolint/annolint/internal/eval"
	"github.com/annolint/annolint/internal/migrate/refusal"
	"github.com/annolint/annolint/internal/plaintag"
	"github.com/annolint/annolint/internal/printer"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/php"
)

// spelledTag is the tag that stands for an attribute.
type spelledTag struct {
	plaintag.Match
	value string
}

// tag spells an attribute as a plain tag.
func (s *speller) tag(n *node, profile *profiles.Profile) (*printer.Call, *refusal.Reason) {
	tag, why := s.tagFor(n, profile)
	if why != nil {
		return nil, why
	}
	return &printer.Call{Class: n.class, Origin: n.origin, Tag: tag.Entry, TagValue: tag.value}, nil
}

// tagFor returns the tag of the first entry that reads back to the same attribute.
func (s *speller) tagFor(n *node, profile *profiles.Profile) (spelledTag, *refusal.Reason) {
	if why := s.whyNoLongerRead(n); why != nil {
		return spelledTag{}, why
	}
	var values []*php.Value
	for _, parameter := range n.signature.Parameters {
		if value := n.get(parameter.Name); value != nil && value.Kind != php.Null {
			values = append(values, value.Value)
		}
	}
	why := refusal.At(n.origin.NameSpan, "no tag means the same as %s", n.origin)
	for i := range profile.Tags {
		entry := &profile.Tags[i]
		fitsCall := strings.EqualFold(entry.Attribute, n.class) && len(entry.Arguments) == len(values)
		if !fitsCall || !entry.StandsOn(s.decl) {
			continue
		}
		// Some tags fail with the usual backslash before a class name.
		for _, classPrefix := range []string{`\`, ""} {
			text := s.fillIn(entry.Text, values, classPrefix)
			match := plaintag.MatchOn(s.table, profile, s.decl, entry.Name, text)
			if !s.readsBack(match, text, n.class, values) {
				continue
			}
			if len(match.Faults) == 0 {
				return spelledTag{Match: match, value: text}, nil
			}
			why = refusal.Of(n.origin, " would not work as a tag: %s", match.Faults[0])
		}
	}
	return spelledTag{}, why.Advise(keepAttributes)
}

// keepAttributes is the help where a declaration cannot go back to tags.
const keepAttributes = "keep the attributes of this declaration, or remove this one"

// fillIn replaces $1, $2 and so on.
func (s *speller) fillIn(template string, values []*php.Value, classPrefix string) string {
	var replacements []string
	for place, value := range values {
		text := s.tagText(value)
		if value.Kind == php.ClassName {
			text = classPrefix + text
		}
		replacements = append(replacements, "$"+strconv.Itoa(place+1), text)
	}
	return strings.NewReplacer(replacements...).Replace(template)
}

func (s *speller) readsBack(match plaintag.Match, text, class string, values []*php.Value) bool {
	if text != strings.TrimSpace(text) || strings.Contains(text, "*/") || strings.ContainsAny(text, "\r\n") {
		return false
	}
	if match.Entry == nil || !strings.EqualFold(match.Entry.Attribute, class) {
		return false
	}
	isSame := func(arg php.Argument, value *php.Value) bool {
		return arg.Value.Kind == value.Kind && s.tagText(arg.Value) == s.tagText(value)
	}
	return match.Length == len(text) && slices.EqualFunc(match.Args, values, isSame)
}

func (s *speller) tagText(value *php.Value) string {
	if value.Kind == php.ClassName {
		return eval.ClassOf(value, s.decl)
	}
	if text, ok := value.JSON(); ok && value.Kind != php.String {
		return text
	}
	return value.Text
}
