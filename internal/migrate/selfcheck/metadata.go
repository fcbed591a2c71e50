package selfcheck

import (
	"cmp"
	"slices"
	"strings"
	"sync"

	"github.com/annolint/annolint/internal/bind"
	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/internal/classify"
	"github.com/annolint/annolint/internal/doctext"
	"github.com/annolint/annolint/internal/migrate/convert"
	"github.com/annolint/annolint/internal/migrate/job"
	"github.com/annolint/annolint/internal/migrate/refusal"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/readers"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

// declPair is one declaration before and after, and what it was to get.
type declPair struct {
	job *job.Job
	// table defines the classes as they will be.
	table         *symbols.Table
	before, after *php.Decl
	outputs       []*convert.Output
}

// mismatch accounts for all metadata of the new declaration: what was left alone, what each output
// was to give, and nothing more.
func (p declPair) mismatch() *refusal.Reason {
	hasAny := len(p.outputs)+len(p.before.Annotations)+len(p.after.Annotations) > 0
	if !hasAny && len(p.job.TagProfiles) == 0 {
		return nil
	}
	rest, changed := p.withoutUntouched(p.job.MetadataOn(p.table, p.after))
	if changed != nil {
		return refusal.At(changed.NameSpan, "converting the rest would change how %s is read", changed).
			Advise("reword the docblock")
	}
	if why := cmp.Or(p.whyProseCounts(), p.whyWiredDifferently(), p.whyScannedDifferently()); why != nil {
		return why
	}
	for _, out := range p.outputs {
		var got []*php.Annotation
		got, rest = p.takeResultOf(out, rest)
		meanings, unreadable := convert.Meanings(p.table, got)
		if unreadable != nil || !slices.Equal(meanings, out.Want) {
			return p.whyDifferent(out.Subject, unreadable)
		}
	}
	if len(rest) == 0 {
		return nil
	}
	return refusal.At(p.place(), "converting this would wake %s, which is not read today", rest[0]).
		Advise("remove it or make it count; annolint lint shows it as dormant")
}

// place is where a reason about the whole declaration stands.
func (p declPair) place() php.Span {
	if len(p.outputs) > 0 {
		return p.outputs[0].Subject.NameSpan
	}
	return p.before.NameSpan
}

// isIncidental is true for PHP's own attributes and for @Target and its like, which own classes gain and lose.
func (p declPair) isIncidental(a *php.Annotation) bool {
	if a.Class != "" {
		return !classify.IsMetadata(p.job.Symbols(), a)
	}
	// An @Enum needs no import while its class is marked @Annotation, and nothing reads it afterwards.
	class := p.before.Class()
	return class != nil && classdef.DeclaresMetadata(class) && !(classdef.MetaResolver{}).Annotation(a.Name).Ignored
}

// resolvedText is equal for two annotations that are written alike and whose names resolve alike.
func resolvedText(a *php.Annotation) string {
	return a.Spelling.String() + " " + a.Name + " " + (&php.Value{Kind: php.Object, Object: a}).String()
}

// untouched returns the old metadata that no output stands for.
func (p declPair) untouched() []*php.Annotation {
	touched := map[php.Span]bool{}
	for _, out := range p.outputs {
		for _, a := range out.Source {
			touched[a.Span] = !p.job.Keep
		}
		for _, a := range out.Existing {
			touched[a.Span] = true
		}
	}
	all := slices.Clone(p.job.MetadataOn(p.job.ViewOf(p.before.File).Symbols(), p.before))
	return slices.DeleteFunc(all, func(a *php.Annotation) bool { return touched[a.Span] || p.isIncidental(a) })
}

// withoutUntouched takes what the outputs leave alone out of the new metadata. If one is not there, it returns that.
func (p declPair) withoutUntouched(metadata []*php.Annotation) (rest []*php.Annotation, changed *php.Annotation) {
	untouched := p.untouched()
	awaited := map[string]int{}
	for _, a := range untouched {
		awaited[resolvedText(a)]++
	}
	for _, a := range metadata {
		switch {
		case p.isIncidental(a):
		case len(untouched) > 0 && awaited[resolvedText(a)] > 0:
			awaited[resolvedText(a)]--
		default:
			rest = append(rest, a)
		}
	}
	for _, a := range untouched {
		if awaited[resolvedText(a)] > 0 {
			return nil, a
		}
	}
	return rest, nil
}

// keyOf is equal for the names of one class. Symfony's Route has two.
func (p declPair) keyOf(class string) string {
	if s := p.table.Signature(class); s != nil {
		class = s.Name
	}
	return strings.ToLower(class)
}

// takeResultOf parts the metadata into that of the classes which the output is to end up with, and the rest.
func (p declPair) takeResultOf(out *convert.Output, metadata []*php.Annotation) (got, rest []*php.Annotation) {
	classes := map[string]bool{}
	for _, call := range out.Calls {
		classes[p.keyOf(call.Class)] = true
	}
	for _, a := range out.Existing {
		classes[p.keyOf(a.Class)] = true
	}
	for _, a := range metadata {
		if a.Spelling == p.job.To && classes[p.keyOf(a.Class)] {
			got = append(got, a)
		} else {
			rest = append(rest, a)
		}
	}
	return got, rest
}

// whyScannedDifferently finds an annotation that an attribute of any library starts to hide, or no longer does.
func (p declPair) whyScannedDifferently() *refusal.Reason {
	why := readers.WhyScannedDifferently(p.table, p.before, p.after)
	if why == nil {
		return nil
	}
	return refusal.At(p.place(), "%s", why.Message).Advise(why.Help)
}

// whyProseCounts finds text that moves to the top of the docblock, where a library takes it for a description.
func (p declPair) whyProseCounts() *refusal.Reason {
	table := p.job.Symbols()
	proseChanges := sync.OnceValue(func() bool {
		return doctext.LeadingProse(p.before) != doctext.LeadingProse(p.after)
	})
	for _, a := range p.before.Annotations {
		profile := classify.LibraryOf(table, a.Class).Profile
		if profile != nil && profile.ReadsProse && proseChanges() && takesProse(bind.AsMeant(table, a), profile) {
			return refusal.At(a.NameSpan, "%s would take the text below %s for a description", profile.Title, a).
				Advise("move that text above the tags, or out of the docblock")
		}
	}
	return nil
}

// takesProse reports whether the annotation leaves a key for the docblock's prose to fill in.
func takesProse(in *bind.Instance, profile *profiles.Profile) bool {
	// Nelmio gives an action's prose to its operation, whatever stands there.
	if in.Signature == nil || in.Signature.Rules.Document == "routed" && in.Decl.Kind == php.Method {
		return true
	}
	return slices.ContainsFunc(profile.ProseKeys, func(key string) bool {
		return in.Signature.Property(key) != nil && in.Value(key) == nil
	})
}

func (p declPair) whyDifferent(subject *php.Annotation, unreadable *refusal.Reason) *refusal.Reason {
	to := p.job.To
	if dormant := firstDormant(p.after); dormant != nil && to == php.Docblock {
		return refusal.At(subject.NameSpan, "Doctrine would not see %s in this docblock: %s", dormant, dormant.Dormant).
			Advise("reword the docblock")
	}
	if unreadable != nil {
		return refusal.Of(subject, " would be invalid as an %s: %s", to, unreadable.Message).
			Advise("change that value so that both spellings take it, or convert this one by hand")
	}
	return refusal.Of(subject, " would not mean the same as an %s", to).Advise(refusal.ReportFault)
}

func firstDormant(decl *php.Decl) *php.Annotation {
	for _, comment := range decl.File.Comments {
		if comment.Owner != decl {
			continue
		}
		for _, a := range comment.Annotations {
			if a.Dormant != php.Live {
				return a
			}
		}
	}
	return nil
}
