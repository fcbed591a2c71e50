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

// tag spells an attribute as the plain tag of the first entry that reads back to the same arguments.
func (s *speller) tag(n *node, profile *profiles.Profile) (*printer.Call, *refusal.Reason) {
	if why := s.whyNoLongerRead(n); why != nil {
		return nil, why
	}
	var values []*php.Value
	for _, parameter := range n.signature.Parameters {
		if value := n.get(parameter.Name); value != nil && value.Kind != php.Null {
			values = append(values, value.Value)
		}
	}
	for i := range profile.Tags {
		entry := &profile.Tags[i]
		fitsCall := strings.EqualFold(entry.Attribute, n.class) && len(entry.Arguments) == len(values)
		if !fitsCall || !entry.StandsOn(s.decl) {
			continue
		}
		if text := s.fillIn(entry.Text, values); s.readsBack(entry, text, values) {
			return &printer.Call{Class: n.class, Origin: n.origin, Tag: entry, TagValue: text}, nil
		}
	}
	return nil, refusal.At(n.origin.NameSpan, "no tag means the same as %s", n.origin)
}

// fillIn replaces $1, $2 and so on.
func (s *speller) fillIn(template string, values []*php.Value) string {
	var replacements []string
	for place, value := range values {
		replacements = append(replacements, "$"+strconv.Itoa(place+1), s.tagText(value))
	}
	return strings.NewReplacer(replacements...).Replace(template)
}

func (s *speller) readsBack(entry *profiles.Tag, text string, values []*php.Value) bool {
	if text != strings.TrimSpace(text) || strings.Contains(text, "*/") || strings.ContainsAny(text, "\r\n") {
		return false
	}
	args, length, ok := plaintag.Arguments(s.table, entry, text)
	isSame := func(arg php.Argument, value *php.Value) bool {
		return arg.Value.Kind == value.Kind && s.tagText(arg.Value) == s.tagText(value)
	}
	return ok && length == len(text) && slices.EqualFunc(args, values, isSame)
}

func (s *speller) tagText(value *php.Value) string {
	if value.Kind == php.ClassName {
		return `\` + eval.ClassOf(value, s.decl)
	}
	if text, ok := value.JSON(); ok && value.Kind != php.String {
		return text
	}
	return value.Text
}
