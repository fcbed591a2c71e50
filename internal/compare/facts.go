package compare

import (
	"cmp"
	"slices"
	"strings"
	"sync"

	"github.com/annolint/annolint/internal/classify"
	"github.com/annolint/annolint/internal/migrate/convert"
	"github.com/annolint/annolint/internal/plaintag"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/project"
	"github.com/annolint/annolint/internal/readers"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

// part is one project of a tree.
type part struct {
	*project.Project
	tree    *Tree
	table   *symbols.Table
	readers *readers.Model
	// moved is the project with Sensio's metadata read as Symfony's own, so that this move is no difference.
	moved       *project.Project
	tagProfiles []*profiles.Profile
	// drivers holds, by profile and spelling, a function that gives the calls which make such a driver.
	drivers sync.Map
	naming  func() naming
}

func newPart(t *Tree, p *project.Project, tagProfiles []*profiles.Profile) *part {
	made := &part{Project: p, tree: t, table: p.Symbols(), readers: readers.New(p), tagProfiles: tagProfiles}
	made.moved = project.New(p.Sources, slices.Concat(p.Profiles, profiles.Set{profiles.OptIn("sensio-to-symfony")}))
	made.naming = sync.OnceValue(made.findNaming)
	return made
}

// fact is one metadata object on a declaration.
type fact struct {
	*convert.Statement
	part *part
	// on is the declaration that it is about, which for Sensio's ParamConverter is a parameter.
	on *php.Decl
	// kind is equal for the facts of which one may stand for the other.
	kind string
	// idle says why it has no effect, and is empty if it has one.
	idle string
	// isDormant is true for an annotation that Doctrine's reader does not come to. It has no fields.
	isDormant bool
	// isImplied is true for what another fact brings along. The other tree may have it or not.
	isImplied bool
}

func (p *part) factOf(s *convert.Statement) *fact {
	return &fact{Statement: s, part: p, on: s.Origin.Decl, kind: p.kindOf(s.Class)}
}

const openAPIParameter = `OpenApi\Annotations\Parameter`

// kindOf gives a class and its aliases one name, also where only one of the trees knows them.
func (p *part) kindOf(class string) string {
	if s := p.table.Signature(class); s != nil {
		class = s.Name
		// A PathParameter and its like are a Parameter with other defaults.
		if s.Is(openAPIParameter) {
			class = openAPIParameter
		}
	}
	return strings.Replace(strings.ToLower(class), `\attribute\`, `\annotation\`, 1)
}

func (f *fact) rules() *profiles.ClassRules { return rulesOf(f.part.table, f.Statement) }

// rulesOf prefers the rules of the attribute class, so that both spellings have the same.
func rulesOf(table *symbols.Table, s *convert.Statement) *profiles.ClassRules {
	if target := table.Signature(s.Class); target != nil {
		return &target.Rules
	}
	return &s.Signature.Rules
}

func (p *part) declarationsIn(file *php.File) (found []*declaration) {
	if file.Outline {
		return nil
	}
	byDecl := map[*php.Decl][]*fact{}
	for _, decl := range file.Decls {
		for _, f := range p.factsOn(decl) {
			byDecl[f.on] = append(byDecl[f.on], f)
		}
	}
	for _, f := range p.dormantIn(file) {
		byDecl[f.on] = append(byDecl[f.on], f)
	}
	for _, decl := range file.Decls {
		if facts := byDecl[decl]; len(facts) > 0 {
			found = append(found, &declaration{Decl: decl, part: p, facts: facts})
		}
	}
	return found
}

// batch is metadata that is read together, since one piece may complete another.
type batch struct {
	library  string
	spelling php.Spelling
	idle     string
}

func (p *part) factsOn(decl *php.Decl) (facts []*fact) {
	metadata := p.metadataOn(decl)
	var order []batch
	batches := map[batch][]*php.Annotation{}
	for _, a := range metadata {
		b := batch{classify.LibraryOf(p.table, a.Class).Name, a.Spelling, p.whyIdle(a, metadata)}
		if batches[b] == nil {
			order = append(order, b)
		}
		batches[b] = append(batches[b], a)
	}
	for _, b := range order {
		for _, s := range convert.Describe(p.moved.Symbols(), batches[b]) {
			f := p.factOf(s)
			f.idle = b.idle
			facts = append(facts, f.normalized()...)
		}
	}
	return withoutTwins(facts)
}

// metadataOn returns a declaration's attributes, then its annotations, then the plain tags that count.
func (p *part) metadataOn(decl *php.Decl) []*php.Annotation {
	var tags []*php.Annotation
	for _, profile := range p.tagProfiles {
		tags = append(tags, p.tagsOn(decl, profile)...)
	}
	isOther := func(a *php.Annotation) bool {
		isTag := slices.ContainsFunc(tags, func(tag *php.Annotation) bool { return tag.Span.Contains(a.NameSpan.Start) })
		return isTag || !classify.IsMetadata(p.table, a)
	}
	return append(slices.DeleteFunc(slices.Clone(decl.Annotations), isOther), tags...)
}

func (p *part) tagsOn(decl *php.Decl, profile *profiles.Profile) (found []*php.Annotation) {
	tags := plaintag.Read(p.table, profile, decl)
	// The other tree may have the version that such a tag's attribute needs.
	if slices.ContainsFunc(tags, func(tag plaintag.Tag) bool { return tag.Leave != "" }) {
		for i, later := range plaintag.ReadAtAnyVersion(p.table, profile, decl) {
			if i < len(tags) && tags[i].Leave != "" {
				tags[i] = later
			}
		}
	}
	matches := make([]plaintag.Match, len(tags))
	for i, tag := range tags {
		matches[i] = tag.Match
	}
	for i, tag := range tags {
		if plaintag.Overruling(matches, i) < 0 {
			found = append(found, tag.Annotations...)
		}
	}
	return found
}

// withoutTwins drops an annotation that an attribute beside it repeats, unless the library applies both.
func withoutTwins(facts []*fact) []*fact {
	attributes := slices.DeleteFunc(slices.Clone(facts), func(f *fact) bool {
		return f.Origin.Spelling != php.Attribute || f.idle != "" || f.appliesTwice()
	})
	return slices.DeleteFunc(facts, func(f *fact) bool {
		if f.Origin.Spelling == php.Attribute {
			return false
		}
		twin := slices.IndexFunc(attributes, func(other *fact) bool { return other.kind == f.kind && isSame(f, other) })
		if twin >= 0 {
			attributes = slices.Delete(attributes, twin, twin+1)
		}
		return twin >= 0
	})
}

// appliesTwice reports whether the same in both spellings gives two of it. Two routes of one name are one route.
func (f *fact) appliesTwice() bool {
	if f.Signature.Profile == nil || f.Signature.Both() != profiles.BothApply {
		return false
	}
	identity := f.Signature.Rules.Identity
	return identity == "" || f.Fields[identity] == nil
}

func (p *part) dormantIn(file *php.File) (facts []*fact) {
	for _, comment := range file.Comments {
		for _, a := range comment.Annotations {
			if a.Dormant == php.Live || a.Nested || !classify.IsDormantMetadata(p.table, a) {
				continue
			}
			on := cmp.Or(a.Decl, declarationAfter(file, comment.Span.End))
			s := p.moved.Symbols().Meant(a)
			if on == nil || s == nil {
				continue
			}
			f := p.factOf(&convert.Statement{Class: s.AttributeClass(a.Class), Signature: s, Origin: a})
			f.on = on
			f.idle = "Doctrine does not read it: " + a.Dormant.String()
			f.isDormant = true
			facts = append(facts, f)
		}
	}
	return facts
}

func declarationAfter(file *php.File, offset int) *php.Decl {
	for _, decl := range file.Decls {
		if decl.NameSpan.Start >= offset {
			return decl
		}
	}
	return nil
}

// text returns the metadata as it is written, on one line.
func (f *fact) text() string {
	if f == nil {
		return ""
	}
	lines := strings.Split(f.on.File.Text(f.Origin.Span), "\n")
	for i, line := range lines {
		lines[i] = strings.TrimSpace(strings.TrimLeft(line, " \t*"))
	}
	text := strings.Join(lines, " ")
	if f.Origin.Spelling == php.Attribute && !f.Origin.Nested {
		return "#[" + text + "]"
	}
	return text
}
