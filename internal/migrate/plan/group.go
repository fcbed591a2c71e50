package plan

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/classify"
	"github.com/annolint/annolint/internal/migrate/convert"
	"github.com/annolint/annolint/internal/migrate/refusal"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

func (p *planner) groupsIn(file *php.File) (groups []*Group) {
	if file.Err != nil {
		return p.groupsOfBrokenFile(file)
	}
	for _, decl := range file.Decls {
		for _, g := range p.groupsOn(decl) {
			isSelected := p.job.Selects(g.Library) || slices.ContainsFunc(g.Source, p.job.NamesPluginOf)
			isInFocus := p.job.Focus == nil || p.job.Focus(decl, g.Library)
			g.Asked = len(g.Source) > 0 && p.job.Covers(file) && isSelected && isInFocus
			p.convertSafely(g)
			groups = append(groups, g)
		}
	}
	keepIgnored(groups)
	return groups
}

// groupsOfBrokenFile stands in for the mappings that a file which cannot be parsed may hold.
func (p *planner) groupsOfBrokenFile(file *php.File) (groups []*Group) {
	for _, profile := range p.job.Symbols().Profiles.All() {
		isMentioned := profile.Namespace != "" && strings.Contains(file.Source, profile.Namespace)
		if profile.Both != profiles.BothBySetting || !isMentioned {
			continue
		}
		decl := &php.Decl{File: file, Kind: php.Function}
		groups = append(groups, &Group{
			Input:   convert.Input{Decl: decl, Profile: profile},
			Library: classify.Profiled(profile),
			Fresh:   &php.Annotation{Decl: decl, Span: file.Err.Span},
		})
	}
	return groups
}

// groupsOn sorts a declaration's metadata into groups.
func (p *planner) groupsOn(decl *php.Decl) (groups []*Group) {
	if len(decl.Annotations) == 0 && decl.Doc.Empty() {
		return nil
	}
	table := p.job.Symbols()
	// What a tag's value becomes, and whether two spellings count once, depend on the file's versions.
	view := p.job.ViewOf(decl.File).Symbols()
	for _, a := range p.job.MetadataOn(view, decl) {
		if !classify.IsMetadata(table, a) {
			continue
		}
		library := p.libraryOf(a)
		if library.HasTags() && !slices.Contains(p.job.TagProfiles, library.Profile) {
			continue
		}
		s := table.Meant(a)
		kind := kindOf(a, s, library)
		place := slices.IndexFunc(groups, func(g *Group) bool { return g.Library == library && g.kind == kind })
		if place < 0 {
			place = len(groups)
			input := convert.Input{Decl: decl, Profile: library.Profile}
			both := bothOf(cmp.Or(view.Meant(a), s), library)
			groups = append(groups, &Group{Input: input, Library: library, kind: kind, both: both})
		}
		g := groups[place]
		if p.isConverted(a, s) {
			g.Existing = append(g.Existing, a)
		} else {
			g.Source = append(g.Source, a)
		}
	}
	return groups
}

// isConverted is false for an attribute that a profile moves to another library.
func (p *planner) isConverted(a *php.Annotation, s *symbols.Signature) bool {
	return a.Spelling == p.job.To && (p.job.To == php.Docblock || !convert.ChangesShape(a, s))
}

// kindOf returns what parts one library's metadata into several groups, or "" where it is all one.
func kindOf(a *php.Annotation, s *symbols.Signature, library classify.Library) string {
	switch {
	case library.Unit() != profiles.UnitKind:
		return ""
	case s == nil:
		return a.Class
	case library.Profile != nil && library.Profile.OptIn && s.Rules.Attribute != "":
		return s.Rules.Attribute // what moves to one class of another library has an order there
	}
	return s.Kind()
}

// bothOf lets the class decide, unless it only counts under another library whose groups hold several kinds.
func bothOf(s *symbols.Signature, library classify.Library) profiles.Both {
	if s == nil || library.Unit() != profiles.UnitKind && s.Profile != library.Profile {
		return library.Both()
	}
	return s.Both()
}

// convertSafely turns a panic into a refusal, so that one odd annotation does not lose the run.
func (p *planner) convertSafely(g *Group) {
	if len(g.Source) == 0 {
		g.extra = g.Existing[0]
		return
	}
	defer func() {
		if cause := recover(); cause != nil {
			g.refusal = refusal.Panicked(g.Source[0], fmt.Sprint(cause))
		}
	}()
	g.Fresh = g.Source[0]
	g.refusal = p.convert(g)
}

// convert works out what the group becomes, or returns why it must stay.
func (p *planner) convert(g *Group) *refusal.Reason {
	converter := p.converter
	if g.Asked {
		converter = converter.For(g.Decl.File)
	}
	if why := p.askPlugins(g); why != nil {
		return why
	}
	if why := p.whyAbsent(g); why != nil {
		return why
	}
	reading, why := converter.Read(g.Input)
	if why != nil {
		return converter.NameFloor(g.Input, why)
	}
	g.Fresh = reading.Fresh
	g.extra = reading.Extra
	g.Notices = reading.Notices
	if reading.AddsUp {
		g.both = profiles.BothMerge
	}
	// Of the others only the spelling counts, since they stay as they are.
	if !g.Asked {
		return nil
	}
	if why := p.whyNotPlaceable(g); why != nil {
		return why
	}
	g.Outputs, why = converter.Spell(reading)
	if why != nil {
		return converter.NameFloor(g.Input, why)
	}
	p.noteAbsent(g)
	return p.askReaders(g)
}
