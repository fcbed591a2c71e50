package convert

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/autowiring"
	"github.com/annolint/annolint/internal/migrate/refusal"
	"github.com/annolint/annolint/internal/plaintag"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

// tagReview weighs the plain tags of one declaration together, since one may overrule another or come from a trait.
type tagReview struct {
	*Converter
	*Reading
	table *symbols.Table
	// tags holds what the docblock has today.
	tags []plaintag.Tag
}

// reviewTags takes out of a reading what the library does not read, and refuses where the whole would change.
func (c *Converter) reviewTags(reading *Reading) *refusal.Reason {
	input := reading.input
	if input.Profile == nil || len(input.Profile.Tags) == 0 {
		return nil
	}
	table := c.Before.Symbols()
	r := tagReview{Converter: c, Reading: reading, table: table, tags: plaintag.Read(table, input.Profile, input.Decl)}
	if why := r.whyWiredDifferently(); why != nil {
		return why
	}
	if c.To == php.Attribute {
		return r.toAttributes()
	}
	return r.toTags()
}

func (r tagReview) say(rule string, at php.Span, format string, args ...any) {
	r.Notices = append(r.Notices, refusal.Notice{Rule: rule, At: at, Message: fmt.Sprintf(format, args...)})
}

func (r tagReview) toAttributes() *refusal.Reason {
	var names []string
	var matches []plaintag.Match
	for _, tag := range r.tags {
		names = append(names, tag.Name)
		matches = append(matches, tag.Match)
	}
	for place, tag := range r.tags {
		r.weigh(tag, r.rivalOf(matches, place))
	}
	if why := cmp.Or(r.whyRefused(), r.fitToPHPUnit()); why != nil {
		return why
	}
	if len(r.input.Existing) > 0 {
		r.AddsUp = r.onlyBesideTagsAreFresh()
		if len(r.fresh) == 0 {
			r.Fresh = nil // all that had no twin is dropped
		}
		return nil
	}
	inherited := r.tagFromTrait(names)
	if inherited == nil {
		return nil
	}
	text := quoted(inherited.Decl.File, inherited.Span)
	const format = ": an attribute here would hide %q, which this class gets from the trait %s"
	return refusal.Of(r.input.Source[0], format, text, inherited.Decl.Name).
		Advise("copy the trait's tags into this docblock")
}

// whyRefused finds a tag whose attribute the profile does not let migrate write.
func (r tagReview) whyRefused() *refusal.Reason {
	for _, tag := range r.tags {
		if len(tag.Refusals) > 0 && r.isFresh(tag) {
			return refusal.Of(tag.Annotations[0], ": %s", tag.Refusals[0].Reason).Advise(tag.Refusals[0].Advice)
		}
	}
	return nil
}

// isFresh reports whether the tag is still to become an attribute.
func (r tagReview) isFresh(tag plaintag.Tag) bool {
	return slices.ContainsFunc(r.fresh, func(n *node) bool { return tag.Span.Contains(n.origin.Span.Start) })
}

// rivalOf describes what the library reads in place of a tag, or returns "".
func (r tagReview) rivalOf(matches []plaintag.Match, place int) string {
	file := r.input.Decl.File
	if winner := plaintag.Overruling(matches, place); winner >= 0 {
		return fmt.Sprintf("@%s on line %d", r.tags[winner].Name, file.Line(r.tags[winner].Span.Start))
	}
	if !isBeside(r.tags[place]) {
		return ""
	}
	for _, a := range r.input.Existing {
		if _, outranks := plaintag.HidesBesideTag(r.input.Profile, a.Class, matches[place]); outranks {
			return fmt.Sprintf("%s on line %d", a, file.Line(a.Span.Start))
		}
	}
	return ""
}

// weigh says what becomes of a tag, and drops it if it has a rival.
func (r tagReview) weigh(tag plaintag.Tag, rival string) {
	text := quoted(r.input.Decl.File, tag.Span)
	switch {
	case tag.Entry != nil && tag.Entry.Ignored != "":
		r.say(refusal.Dormant, tag.Span, "%s stays as it is, because %s", text, tag.Entry.Ignored)
	case rival != "":
		const format = "dropped %s, which has no effect: %s reads %s in its place"
		r.say(refusal.Dropped, tag.Span, format, text, r.input.Profile.Title, rival)
		r.fresh = slices.DeleteFunc(r.fresh, func(n *node) bool { return tag.Span.Contains(n.origin.Span.Start) })
	case len(r.fresh) > 0:
		for _, note := range tag.Notes {
			r.say(refusal.Differs, tag.Span, "@%s: %s", tag.Name, note)
		}
		for _, fault := range tag.Faults {
			r.say(refusal.Differs, tag.Span, "@%s: %s; the attribute works as it was meant", tag.Name, fault)
		}
	}
}

func isBeside(tag plaintag.Tag) bool { return tag.Entry != nil && tag.Entry.BesideAttributes }

// isReadBeside reports whether the library reads the tag although the declaration has these attributes,
// or would not read it beside their tags either.
func (r tagReview) isReadBeside(tag plaintag.Tag, attributes []*php.Annotation) bool {
	return isBeside(tag) && !slices.ContainsFunc(attributes, func(a *php.Annotation) bool {
		hides, outranks := plaintag.HidesBesideTag(r.input.Profile, a.Class, tag.Match)
		return hides && !outranks
	})
}

// onlyBesideTagsAreFresh reports whether the attributes hide none of the tags that would convert.
func (r tagReview) onlyBesideTagsAreFresh() bool {
	found := false
	for _, tag := range r.tags {
		if r.isReadBeside(tag, r.input.Existing) {
			found = true
		} else if r.isFresh(tag) {
			return false
		}
	}
	return found
}

func (r tagReview) toTags() *refusal.Reason {
	input := r.input
	if !plaintag.ReadsTagsOf(r.table, input.Profile, input.Decl.Class()) {
		return refusal.Of(input.Source[0], ": it is not known that %s reads tags here", input.Profile.Title).
			Advise("run composer install if a parent class is missing; otherwise keep the attribute")
	}
	r.fresh = withRowsTogether(input, r.fresh)
	s := speller{Converter: r.Converter, table: r.table, decl: input.Decl}
	var names []string
	var matches []plaintag.Match
	for _, n := range r.fresh {
		tag, why := s.tagFor(n, input.Profile)
		if why != nil {
			return nil // spelling says so, if the run asks for this declaration
		}
		names = append(names, tag.Entry.Name)
		matches = append(matches, tag.Match)
		for _, note := range tag.Notes {
			r.say(refusal.Differs, n.origin.NameSpan, "%s: %s", n.origin, note)
		}
	}
	if why := r.whyOverruled(matches); why != nil {
		return why
	}
	r.AddsUp = len(input.Existing) > 0 && !slices.ContainsFunc(r.tags, func(tag plaintag.Tag) bool {
		return len(tag.Annotations) > 0 && !r.isReadBeside(tag, input.Source)
	})
	for _, tag := range r.tags {
		names = append(names, tag.Name)
	}
	inherited := r.tagFromTrait(names)
	if inherited == nil {
		return nil
	}
	text := quoted(inherited.Decl.File, inherited.Span)
	const format = ": without its attributes, this class would get %q from the trait %s"
	return refusal.Of(input.Source[0], format, text, inherited.Decl.Name).
		Advise("remove that tag from the trait, or keep the attributes")
}

// whyOverruled finds an attribute whose tag the library would not read beside the others.
func (r tagReview) whyOverruled(matches []plaintag.Match) *refusal.Reason {
	for place, n := range r.fresh {
		winner := plaintag.Overruling(matches, place)
		// Rows become one tag, and they yield as attributes too.
		if winner < 0 || matches[place].Entry.Rows {
			continue
		}
		other := r.fresh[winner].origin
		const format = ": of their two tags, %s would read only that of %s on line %d"
		return refusal.Of(n.origin, format, r.input.Profile.Title, other, r.input.Decl.File.Line(other.Span.Start)).
			Advise(keepAttributes)
	}
	return nil
}

// withRowsTogether moves the attributes that are rows of one tag up to the first of them.
func withRowsTogether(input Input, nodes []*node) (sorted []*node) {
	for _, n := range nodes {
		place := len(sorted)
		for i, earlier := range sorted {
			if strings.EqualFold(earlier.class, n.class) && isRow(input, n) {
				place = i + 1
			}
		}
		sorted = slices.Insert(sorted, place, n)
	}
	return sorted
}

func isRow(input Input, n *node) bool {
	for _, entry := range input.Profile.Tags {
		if entry.Rows && strings.EqualFold(entry.Attribute, n.class) {
			return true
		}
	}
	return false
}

// tagFromTrait returns a tag that a class with tags of these names gets from a trait, or nil.
func (r tagReview) tagFromTrait(names []string) *php.Annotation {
	class := r.input.Decl
	if class.Kind != php.Class {
		return nil
	}
	for _, trait := range class.Traits {
		if r.table.Decl(trait) == nil {
			const format = "the source of the trait %s is not here; " +
				"if its docblock has tags of %s, they count for this class only while it has no attribute"
			r.say(refusal.Unchecked, r.input.Source[0].NameSpan, format, trait, r.input.Profile.Title)
		}
	}
	return plaintag.FromTraits(r.table, r.input.Profile, class, names)
}

// whyWiredDifferently finds a method that Symfony would call in another way after @required has changed its spelling.
func (r tagReview) whyWiredDifferently() *refusal.Reason {
	if r.input.Profile.Name != autowiring.Profile || r.input.Decl.Kind != php.Method {
		return nil
	}
	// Symfony looks at the attribute first, so a tag beside one decides nothing.
	if r.To == php.Attribute && len(r.input.Existing) > 0 {
		return nil
	}
	first := r.input.Source[0]
	if autowiring.ReturnTagFollows(first) {
		return refusal.Of(first, ": Symfony does not read the @return after it on its line, and then would").
			Advise("put @return on a line of its own, or remove it")
	}
	override := autowiring.OverrideThatDiffers(r.table, r.input.Decl)
	if override == nil {
		return nil
	}
	const format = ": only one of this method and its override %s returns static; " +
		"Symfony asks the override for the tag and this method for the attribute whether to keep the returned object"
	return refusal.Of(first, format, override).
		Advise("write #[Required] on the override too, or give both methods the same return type")
}
