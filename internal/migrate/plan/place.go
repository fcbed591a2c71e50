package plan

import (
	"cmp"

	"github.com/annolint/annolint/internal/classify"
	"github.com/annolint/annolint/internal/docscan"
	"github.com/annolint/annolint/internal/migrate/refusal"
	"github.com/annolint/annolint/internal/printer"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/php"
)

// whyNotPlaceable finds what stands in the way at the declaration, whatever the metadata means.
func (p *planner) whyNotPlaceable(g *Group) *refusal.Reason {
	decl := g.Decl
	first := g.Source[0]
	if decl.Shared {
		const message = "an attribute applies to every name of this declaration, and a docblock to one"
		return refusal.At(first.NameSpan, message).Advise("declare each on its own")
	}
	for _, a := range decl.Annotations {
		if a.Err != nil {
			line := decl.File.Line(a.Err.Span.Start)
			return refusal.Of(first, " shares its docblock with a syntax error on line %d", line).
				Advise("correct that line; annolint lint --fix repairs the common cases")
		}
	}
	if why := p.whyNotKeep(g); why != nil {
		return why
	}
	if p.job.To == php.Docblock {
		return p.whyNotInDocblock(g)
	}
	return nil
}

func (p *planner) whyNotKeep(g *Group) *refusal.Reason {
	const help = "convert it without --keep"
	switch {
	case !p.job.Keep || g.Fresh == nil || g.Library.Name == classify.ProjectName:
		return nil
	case g.Profile == nil:
		const format = "it is not known whether %s would apply both spellings twice"
		return refusal.At(g.Fresh.NameSpan, format, g.Library.Title).Advise(help)
	case g.both == profiles.BothApply || g.Profile.OptIn:
		const format = "%s reads both spellings, so with --keep this would apply twice"
		return refusal.At(g.Fresh.NameSpan, format, g.Library.Title).Advise(help)
	}
	return nil
}

func (p *planner) whyNotInDocblock(g *Group) *refusal.Reason {
	file := g.Decl.File
	if name, _ := docscan.DialectOf(p.job.Project.Config, file.Path); name != "" {
		const format = "this file's docblocks are in the %s dialect, which annolint does not write"
		return refusal.At(g.Source[0].NameSpan, format, name).
			Advise(`to write Doctrine's syntax, remove "dialect" from this file's [[override]] in annolint.toml`)
	}
	for _, a := range g.Source {
		if !p.job.Keep && printer.HoldsComment(file, a.Group) {
			return refusal.Of(a, " holds a comment, which an annotation cannot").Advise("move the comment above it")
		}
	}
	if unknown := p.tagThatWouldThrow(g); unknown != nil {
		return refusal.At(unknown.NameSpan, "Doctrine's reader would throw at %s, which it does not know", unknown).
			Advise("add @IgnoreAnnotation to the class, " +
				"or have the reader ignore the name and list it under ignored-names in annolint.toml")
	}
	return nil
}

// tagThatWouldThrow returns an unknown tag that Doctrine's reader would meet once the group is an annotation, or nil.
// The reader parses every docblock of a class, and stops at the first tag that it does not know.
func (p *planner) tagThatWouldThrow(g *Group) *php.Annotation {
	class := g.Decl.Class()
	hasOtherReader := g.Library.HasTags() || g.Profile != nil && g.Profile.OwnReader
	if class == nil || hasOtherReader {
		return nil
	}
	inClass := p.unknownTags.Get(class, func() *php.Annotation {
		if classify.HasLiveAnnotations(class) {
			return nil // the reader comes here today, so the application has told it about the tag
		}
		return firstUnknownTag(class.WithMembers()...)
	})
	return cmp.Or(inClass, firstUnknownTag(g.Decl))
}

func firstUnknownTag(decls ...*php.Decl) *php.Annotation {
	for _, decl := range decls {
		for _, a := range decl.Annotations {
			if a.Class == "" {
				return a
			}
		}
	}
	return nil
}
