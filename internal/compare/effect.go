package compare

import (
	"fmt"
	"slices"
	"sync"

	"github.com/annolint/annolint/internal/bind"
	"github.com/annolint/annolint/internal/classify"
	"github.com/annolint/annolint/internal/discover"
	"github.com/annolint/annolint/internal/migrate/job"
	"github.com/annolint/annolint/internal/migrate/setup"
	"github.com/annolint/annolint/internal/plaintag"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/readers"
	"github.com/annolint/annolint/php"
)

// This file decides what a tree's readers see.

const doctrineAnnotations = "doctrine/annotations"

// whyIdle returns why metadata has no effect in its own tree, or "". neighbours holds all on its declaration.
func (p *part) whyIdle(a *php.Annotation, neighbours []*php.Annotation) string {
	if why := p.whyThrows(a); why != "" {
		return why
	}
	if why := p.readers.WhyUnread(a); why != nil {
		return p.explain(why)
	}
	if by := p.hiderOf(a, neighbours); by != nil {
		return by.String() + " hides it"
	}
	return p.whyOtherDriver(a)
}

func (p *part) explain(why *readers.Objection) string {
	if why.At.Path == "" {
		return why.Message
	}
	return fmt.Sprintf("%s (%s)", why.Message, p.tree.placeOf(why.At))
}

func (p *part) whyThrows(a *php.Annotation) (why string) {
	if a.Plain {
		return ""
	}
	a.Walk(func(inner *php.Annotation) {
		switch {
		case why != "":
		case inner.Err != nil:
			why = "it cannot be read: " + inner.Err.Message
		case inner.Class == "" || inner.Spelling == php.Attribute && p.isForgotten(inner):
			why = inner.Name + " is not imported"
		default:
			if problem := bind.AsMeant(p.table, inner).Throws(); problem != nil {
				why = "it throws: " + problem.Message
			}
		}
	})
	return why
}

// isForgotten finds an attribute that PHP looks for in the file's own namespace, where it is not.
func (p *part) isForgotten(a *php.Annotation) bool {
	return a.Class == a.Decl.Scope.Qualify(a.Name) && a.Decl.Scope.Namespace != "" && p.table.Missing(a.Class)
}

// hiderOf returns an attribute that keeps the library from reading an annotation, or nil.
func (p *part) hiderOf(a *php.Annotation, neighbours []*php.Annotation) *php.Annotation {
	for _, hidden := range readers.HiddenOn(p.table, a.Decl) {
		if hidden.Span == a.Span {
			return hidden.By
		}
	}
	s := p.table.Meant(a)
	if a.Spelling == php.Attribute || s == nil || s.Profile == nil || s.Both() != profiles.BothHide {
		return nil
	}
	if a.Plain {
		return p.hiderOfTag(a, s.Profile, neighbours)
	}
	byKind := s.Profile.Unit == profiles.UnitKind || s.Rules.Both != ""
	if !byKind && s.Profile.Unit != profiles.UnitDeclaration && a.Decl.Class() != nil {
		neighbours = attributesIn(a.Decl.Class())
	}
	for _, other := range neighbours {
		rival := p.table.Meant(other)
		isRival := other.Spelling == php.Attribute && rival != nil && rival.Profile != nil &&
			rival.Profile.Name == s.Profile.Name
		if isRival && (!byKind || rival.Kind() == s.Kind()) {
			return other
		}
	}
	return nil
}

func attributesIn(class *php.Decl) (attributes []*php.Annotation) {
	for _, decl := range class.WithMembers() {
		attributes = append(attributes, decl.Attributes...)
	}
	return attributes
}

func (p *part) hiderOfTag(a *php.Annotation, profile *profiles.Profile, neighbours []*php.Annotation) *php.Annotation {
	if p.readers.IsReadByAnother(a) {
		return nil
	}
	tags := plaintag.Read(p.table, profile, a.Decl)
	place := slices.IndexFunc(tags, func(tag plaintag.Tag) bool { return tag.Span.Contains(a.NameSpan.Start) })
	for _, other := range neighbours {
		if other.Spelling != php.Attribute || profile.PackageOf(other.Class) == "" || p.readers.WhyUnread(other) != nil {
			continue
		}
		if place < 0 || tags[place].Entry == nil || !tags[place].Entry.BesideAttributes {
			return other
		}
		if hides, _ := plaintag.HidesBesideTag(profile, other.Class, tags[place].Match); hides {
			return other
		}
	}
	return nil
}

// whyOtherDriver covers a mapping whose settings are not known: the driver that finds the class reads its members.
func (p *part) whyOtherDriver(a *php.Annotation) string {
	library := classify.LibraryOf(p.table, a.Class)
	class := a.Decl.Class()
	if library.Both() != profiles.BothBySetting || class == nil || class == a.Decl {
		return ""
	}
	isMappedWith := func(spelling php.Spelling) bool {
		return slices.ContainsFunc(class.Annotations, func(other *php.Annotation) bool {
			return other.Spelling == spelling && classify.LibraryOf(p.table, other.Class).Name == library.Name
		})
	}
	if isMappedWith(a.Spelling) || !isMappedWith(a.Spelling.Other()) {
		return ""
	}
	return fmt.Sprintf("its class is mapped with %ss, and %s reads one spelling", a.Spelling.Other(), library.Title)
}

// whyNoLongerRead asks the questions that are too slow, or too unsure, to ask of all metadata: those that arise
// where the spelling or the packages changed. Both facts have an effect as far as their own trees tell.
func whyNoLongerRead(before, after *fact) string {
	if pkg := removedPackage(before, after); pkg != "" {
		return pkg + " is no longer installed"
	}
	if before.Origin.Spelling == after.Origin.Spelling && before.Origin.Class == after.Origin.Class {
		return ""
	}
	return after.part.whyMissed(classify.Outermost(before.Origin), classify.Outermost(after.Origin))
}

func removedPackage(before, after *fact) string {
	needed := []string{after.Signature.Release.Package}
	profile := after.Signature.Profile
	if after.Origin.Spelling == php.Docblock && !after.Origin.Plain && (profile == nil || !profile.OwnReader) {
		needed = append(needed, doctrineAnnotations)
	}
	for _, pkg := range needed {
		hasLock := len(after.part.Composer.Packages) > 0
		if pkg != "" && hasLock && before.part.table.Versions.Has(pkg) && !after.part.table.Versions.Has(pkg) {
			return pkg
		}
	}
	return ""
}

// whyMissed asks what a migration would: whether each reader of the old metadata sees the new.
func (p *part) whyMissed(before, after *php.Annotation) string {
	asked := *after
	asked.Class = before.Class
	asked.Spelling = before.Spelling
	asked.Plain = before.Plain
	if p.table.Meant(&asked) == nil || p.isReplacedBy(before, after) {
		return ""
	}
	view := p.Project
	profile := p.moved.Profiles.For(before.Class)
	if profile != nil && profile.OptIn && profile.PackageOf(after.Class) == "" {
		view = p.moved
	}
	verdict := p.readers.Judge(readers.Question{
		Annotation:     &asked,
		View:           view,
		To:             after.Spelling,
		Vouched:        true,
		RewiresOwnCode: p.readers.HasBothReader(),
	})
	if verdict.Objection != nil && !verdict.Objection.AddsEffect {
		return p.explain(verdict.Objection)
	}
	if verdict.Located {
		return ""
	}
	return p.whyNoDriver(after)
}

// isReplacedBy reports whether only the class changed, as a library renames its own. No reader is then in doubt.
func (p *part) isReplacedBy(before, after *php.Annotation) bool {
	return before.Spelling == after.Spelling && p.table.Profiles.For(before.Class) == p.table.Profiles.For(after.Class)
}

// whyNoDriver covers plain Doctrine, where a call in the code picks the spelling.
func (p *part) whyNoDriver(a *php.Annotation) string {
	profile := classify.LibraryOf(p.table, a.Class).Profile
	if profile == nil || profile.Both != profiles.BothBySetting {
		return ""
	}
	mayCover := func(call setup.DriverCall) bool {
		return len(call.Dirs) == 0 || discover.WithinAny(a.Decl.File.Path, call.Dirs)
	}
	if slices.ContainsFunc(p.driverCalls(profile, a.Spelling), mayCover) {
		return ""
	}
	for _, call := range p.driverCalls(profile, a.Spelling.Other()) {
		if mayCover(call) && (len(call.Dirs) > 0 || !p.IsTestFile(call.Path)) {
			place := p.tree.placeOf(readers.Place{Path: call.Path, Line: call.Line})
			return fmt.Sprintf("the driver that the code sets up reads %ss (%s)", a.Spelling.Other(), place)
		}
	}
	return ""
}

type driverKey struct {
	profile  string
	spelling php.Spelling
}

func (p *part) driverCalls(profile *profiles.Profile, spelling php.Spelling) []setup.DriverCall {
	find, _ := p.drivers.LoadOrStore(driverKey{profile.Name, spelling}, sync.OnceValue(func() []setup.DriverCall {
		// These are the calls that a migration away from the spelling would change.
		away := &job.Job{Options: job.Options{To: spelling.Other()}, Project: p.Project, Readers: p.readers}
		return setup.NewEditor(away, nil).DriverCalls(profile)
	}))
	return find.(func() []setup.DriverCall)()
}
