package ownclass

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/bind"
	"github.com/annolint/annolint/internal/eval"
	"github.com/annolint/annolint/internal/textedit"
	"github.com/annolint/annolint/php"
)

// A class that extends Doctrine's Annotation cannot have a constructor of its own, and needs doctrine/annotations
// to load. So it loses that parent, and gains the parent's one property, $value. Its subclasses change with it.

func extendsBase(class *php.Decl) bool { return strings.EqualFold(class.Extends, doctrinesBase) }

// rootOf returns the class in the lineage that names Doctrine's Annotation as its parent, or nil.
func (p *Plan) rootOf(c *class) *php.Decl {
	for _, ancestor := range c.signature.Lineage {
		if ancestor.Decl != nil && extendsBase(ancestor.Decl) {
			return ancestor.Decl
		}
	}
	return nil
}

// detach marks the classes that leave Doctrine's Annotation, and returns the roots that cannot.
func (p *Plan) detach() (faults []Fault) {
	var roots []*php.Decl
	for _, c := range p.classes {
		root := p.rootOf(c)
		if root == nil || slices.Contains(roots, root) || p.Blocked.WhyKeepsParent(root.Name) != nil {
			continue
		}
		// A library's class, such as Gedmo's, says itself how its subclasses are filled.
		if s := p.job.Symbols().Signature(root.Name); s != nil && s.IsOwn() {
			roots = append(roots, root)
		}
	}
	for _, root := range roots {
		family := append([]*php.Decl{root}, descendants(p.job, root)...)
		if why := p.whyNeedsBase(family); why != nil {
			faults = append(faults, Fault{Class: root, Obstacle: *why, OnlyKeepsParent: true})
			continue
		}
		if p.find(root) == nil {
			signature := p.job.Symbols().Signature(root.Name)
			p.classes = append(p.classes, &class{decl: root, signature: signature})
		}
		for _, member := range family {
			if c := p.find(member); c != nil {
				c.root = root
			}
		}
	}
	return faults
}

// whyNeedsBase returns what depends on the parent of a class, which comes first and is followed by its subclasses.
func (p *Plan) whyNeedsBase(family []*php.Decl) *Obstacle {
	root := family[0]
	switch {
	case !p.job.Covers(root.File) || !slices.Contains(p.job.Files, root.File):
		return obstacle("add "+p.job.Display(root.File.Path)+" to the paths", "it is outside the given paths")
	case len(p.job.Unread.Gaps) > 0:
		gap := p.job.Display(p.job.Unread.Gaps[0].Path)
		return obstacle("make that readable", "%s cannot be read, and may depend on that parent", gap)
	case p.code().baseMention != "":
		const help = "name your own class or an interface there"
		return obstacle(help, "the code at %s names that parent", p.code().baseMention)
	}
	for _, member := range family {
		if why := p.whyMemberNeedsBase(member); why != nil {
			return why
		}
	}
	return nil
}

func (p *Plan) whyMemberNeedsBase(member *php.Decl) *Obstacle {
	table := p.job.Symbols()
	s := table.Signature(member.Name)
	c := p.find(member)
	place := p.job.Place(member.File, member.Head)
	switch {
	case p.Blocked.Why(member.Name) != nil:
		return obstacle(p.Blocked.Why(member.Name).Help, "%s", p.Blocked.Message(member.Name))
	case s == nil || c == nil && !s.Abstract:
		const help = "mark that class @Annotation or abstract, and include it in the run"
		return obstacle(help, "the class at %s is not converted, and needs that parent's constructor", place)
	case s.Incomplete:
		return unknownBase(s)
	case s.NamedArguments:
		const format = "the class at %s is marked @NamedArgumentConstructor, so its one key is \"data\""
		return obstacle("remove that tag", format, place)
	}
	if constructions := p.code().constructionsOf(member); len(constructions) > 0 {
		const help = "to drop it by hand, give the class a constructor, and pass named arguments there"
		return obstacle(help, "the code at %s calls that parent's constructor", constructions[0].place)
	}
	for _, ancestor := range s.Lineage {
		if ancestor.Decl == nil || strings.EqualFold(ancestor.Name, doctrinesBase) {
			continue
		}
		if why := p.whyCodeNeedsBase(ancestor.Decl); why != nil {
			return why
		}
	}
	if c == nil {
		return nil
	}
	return p.whyUsesNeedBase(c)
}

// whyCodeNeedsBase looks at one class or trait for the parent's magic methods, and for what only its own code may set.
func (p *Plan) whyCodeNeedsBase(class *php.Decl) *Obstacle {
	if setter := class.Method("__set"); setter != nil {
		const help = "declare a public property for each key, and remove __set()"
		return obstacle(help, "__set() at %s may take further keys", p.job.Place(class.File, setter.Head))
	}
	tokens := tokensOf(class.File, class.Body)
	for i, token := range tokens {
		callsParent := token.word == "parent" && tokens.word(i+1) == "::"
		isMagic := strings.HasPrefix(tokens.word(i+2), "__")
		if callsParent && (isMagic || extendsBase(class)) {
			return obstacle("remove that call", "the code at %s calls it", p.job.Place(class.File, token.Start))
		}
	}
	return nil
}

// whyUsesNeedBase finds a value that PHP converts for a typed property, and would not for an attribute's argument.
func (p *Plan) whyUsesNeedBase(c *class) *Obstacle {
	table := p.job.Symbols()
	for _, u := range c.uses {
		for _, f := range bind.Annotation(table, u.annotation).Fields {
			property := c.signature.Property(f.Key)
			if property == nil {
				continue
			}
			if coerced, fit := eval.Coerce(table, f.Value, property.Type, u.top.Decl); fit == eval.Coerced {
				place := p.job.Place(u.top.Decl.File, f.Value.Span.Start)
				return obstacle("write "+coerced.String()+" there", "the value at %s is no %s", place, property.Type)
			}
		}
	}
	return nil
}

// parentClause returns the two tokens of "extends Annotation".
func parentClause(class *php.Decl) tokenList {
	head := tokensOf(class.File, php.Span{Start: class.Head, End: class.Body.Start})
	for i := len(head) - 2; i >= 0; i-- {
		if head[i].word == "extends" {
			return head[i : i+2]
		}
	}
	return nil
}

// detachingEdits take "extends Annotation" away from a class.
func detachingEdits(class *php.Decl) (edits []textedit.Edit) {
	file := class.File
	for _, token := range parentClause(class) {
		before := strings.TrimRight(file.Source[:token.Start], " \t")
		// A line break goes too, unless it ends a comment.
		if trimmed := strings.TrimRight(before, " \t\r\n"); len(trimmed) == class.NameSpan.End {
			before = trimmed
		}
		edits = append(edits, textedit.Delete(len(before), token.End))
	}
	return edits
}
