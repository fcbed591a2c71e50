// Package convert turns one library's metadata on one declaration into the other spelling, or says
// why it cannot. It knows nothing of units, files or text.
//
// Either spelling is read into nodes, whose keys and shape do not depend on the spelling. Nodes are
// then spelled as calls that fit the target's constructor. A node also has a meaning, a text by which
// the self-check compares the result with what was meant.
package convert

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/migrate/refusal"
	"github.com/annolint/annolint/internal/printer"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/project"
	"github.com/annolint/annolint/internal/semver"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

// Converter converts in one direction, for one project.
type Converter struct {
	To  php.Spelling
	PHP semver.Version
	// Before is the project as it is, and After with its own classes as they will be.
	Before, After *project.Project
	// Requested is true when --only names libraries, which for plain tags overrules the installed version.
	Requested bool
	// WhyNotOwn says why one of the project's own classes cannot be used in the new spelling, and what to do.
	WhyNotOwn func(class *symbols.Signature) (message, help string)
	// View returns a project at the versions of one file. If it is nil, all files have the project's.
	View func(p *project.Project, file *php.File) *project.Project

	// installed is the converter that For made this one from, or nil.
	installed *Converter
}

// Input is the metadata of one library, or of one kind in it, on one declaration.
type Input struct {
	Decl *php.Decl
	// Profile is nil for a library without one.
	Profile *profiles.Profile
	// Source is in the old spelling, and Existing already in the new one.
	Source, Existing []*php.Annotation
	// Replacements holds what a plugin has made of a source, in the new spelling.
	Replacements map[*php.Annotation][]*php.Annotation
}

// replaced returns the sources, with the plugins' results in their places.
func (in Input) replaced() (all []*php.Annotation) {
	for _, a := range in.Source {
		if replacements, isReplaced := in.Replacements[a]; isReplaced {
			all = append(all, replacements...)
		} else {
			all = append(all, a)
		}
	}
	return all
}

// Reading is what an input says.
type Reading struct {
	// Fresh is a source without an equal in the new spelling, and Extra the reverse. Each may be nil.
	Fresh, Extra *php.Annotation
	// AddsUp is true where the library reads both spellings here, although as a rule one hides the other.
	AddsUp  bool
	Notices []refusal.Notice

	input           Input
	fresh, existing []*node
}

// Output is what one declaration gets.
type Output struct {
	Decl *php.Decl
	// Subject is the source that messages about this output name.
	Subject *php.Annotation
	// Source and Existing are those of the input. They are empty on a parameter that metadata moves to.
	Source, Existing []*php.Annotation
	Calls            []*printer.Call
	// Replaced holds what was already in the new spelling and is merged into a call.
	Replaced []*php.Annotation
	// Want is the meaning that Existing and Calls must have together.
	Want []string
}

// sourceSymbols defines the classes that the old spelling is read with.
// Going back, a class only gains tags, and those tell how it takes an array.
func (c *Converter) sourceSymbols() *symbols.Table {
	if c.To == php.Attribute {
		return c.Before.Symbols()
	}
	return c.After.Symbols()
}

// Read reads both spellings and compares them. The input must have a source. With a refusal, Fresh is that source.
func (c *Converter) Read(input Input) (*Reading, *refusal.Reason) {
	first := input.Source[0]
	r := reader{written: c.sourceSymbols(), target: c.After.Symbols()}
	if hidden, by := hiddenSource(r.written, input.Source); hidden != nil {
		r.fail(refusal.Of(hidden, " has no effect beside %s, which hides it", by).
			Advise("remove it, or make it an attribute"))
	}
	for _, a := range input.Source {
		if replacements, isReplaced := input.Replacements[a]; isReplaced && len(replacements) == 0 {
			r.warn(refusal.Dropped, a.Span, "dropped %s, because its plugin gives nothing in its place", a)
		}
	}
	source := r.readAll(input.replaced())
	reading := &Reading{Fresh: first, Notices: r.notices, input: input}
	reading.existing = r.readAll(input.Existing)
	if r.refusal != nil {
		return reading, r.refusal
	}
	reading.fresh = withoutTwins(r.target, source, reading.existing)
	if why := c.checkTwins(reading, source); why != nil {
		return reading, why
	}
	if len(reading.fresh) == 0 && len(reading.existing) > 0 {
		reading.Fresh = nil
	}
	if extra := withoutTwins(r.target, reading.existing, source); len(extra) > 0 {
		reading.Extra = extra[0].origin
	}
	return reading, c.reviewTags(reading)
}

// Spell returns the output for the declaration, and then one for each parameter that metadata moves to.
// It uses the reading up.
func (c *Converter) Spell(reading *Reading) ([]*Output, *refusal.Reason) {
	input := reading.input
	if why := c.whyVersionUnknown(input); why != nil {
		return nil, why
	}
	if why := c.whyAbsorbed(input, c.inReadingOrder(reading.fresh, reading.existing)); why != nil {
		return nil, why
	}
	if why := c.keepDocument(input.Decl, reading.fresh); why != nil {
		return nil, why
	}
	own := &Output{Decl: input.Decl, Subject: input.Source[0], Source: input.Source, Existing: input.Existing}
	outputs := []*Output{own}
	var staying []*node
	for _, n := range reading.fresh {
		if why := c.whyNotAlone(n); why != nil {
			return nil, why
		}
		if !c.movesToParameter(n) {
			staying = append(staying, n)
			continue
		}
		moved, why := c.moveToParameter(n, outputs)
		if why != nil {
			return nil, why
		}
		outputs = append(outputs, moved)
	}
	existing := slices.DeleteFunc(slices.Clone(reading.existing), c.movesToParameter)
	own.Want = meaningsOf(c.After.Symbols(), c.inReadingOrder(staying, existing))
	if c.To == php.Docblock {
		staying = nest(c.After.Symbols(), input, staying)
	} else {
		staying, own.Replaced = mergeWithExisting(c.After.Symbols(), staying, reading.existing)
	}
	if why := c.addCalls(own, staying); why != nil {
		return nil, why
	}
	return outputs, nil
}

// inReadingOrder puts the attributes first, as libraries that read both spellings do.
func (c *Converter) inReadingOrder(fresh, existing []*node) []*node {
	if c.To == php.Docblock {
		return slices.Concat(fresh, existing)
	}
	return slices.Concat(existing, fresh)
}

// addCalls spells the nodes, unless a class would then stand more often than it may.
func (c *Converter) addCalls(out *Output, nodes []*node) *refusal.Reason {
	table := c.After.Symbols()
	counts := map[string]int{}
	for _, a := range out.Existing {
		if target := table.Signature(a.Class); target != nil && !slices.Contains(out.Replaced, a) {
			counts[target.Name]++
		}
	}
	s := speller{Converter: c, table: table, decl: out.Decl}
	for _, n := range nodes {
		call := s.spell(n, false)
		if s.refusal != nil {
			return placeAt(n.origin, s.refusal)
		}
		target := table.Signature(call.Class)
		counts[target.Name]++
		if counts[target.Name] > 1 && !c.mayRepeat(target, out.Decl) {
			return c.whyNotRepeated(out, n)
		}
		out.Calls = append(out.Calls, call)
	}
	return nil
}

func (c *Converter) mayRepeat(target *symbols.Signature, decl *php.Decl) bool {
	if c.To == php.Attribute || !target.Annotation {
		return target.Repeatable
	}
	return target.ReadsWhich(decl) == "all"
}

func (c *Converter) whyNotRepeated(out *Output, n *node) *refusal.Reason {
	for _, other := range out.Existing {
		if strings.EqualFold(php.ShortName(other.Class), php.ShortName(n.class)) {
			line := out.Decl.File.Line(other.Span.Start)
			return refusal.Of(n.origin, " differs from %s on line %d", other, line).
				Advise("remove the one that is wrong")
		}
	}
	help := "combine them by hand"
	if c.To == php.Attribute && n.signature.IsOwn() {
		help = `add \Attribute::IS_REPEATABLE to the flags in #[\Attribute(...)] of ` + n.signature.Name
	}
	return refusal.Of(n.origin, " is used more than once here, which its %s does not allow", c.To).Advise(help)
}
