package php

import "strings"

// noComment is the index of a comment that is not in File.Comments.
const noComment = -1

// comment records the current token if it may hold an annotation or a
// suppression, and keeps a docblock for the next declaration.
func (p *parser) comment() {
	text := p.text()
	isDoc := p.tok.Kind == TokenDocComment
	index := noComment
	switch {
	case p.skimming():
		if p.matters(text, p.scope) {
			panic(errMatters)
		}
	case strings.IndexByte(text, '@') >= 0 || strings.Contains(text, "annolint:"):
		p.countItems(1 + strings.Count(text, "@") + strings.Count(text, ","))
		index = len(p.file.Comments)
		comment := Comment{Span: p.tok.Span, Scope: p.scope, Doc: isDoc, Within: p.owner}
		p.file.Comments = append(p.file.Comments, comment)
	}
	if !isDoc {
		return
	}
	// PHP keeps only the last docblock, so one that no declaration took is lost.
	if p.docComment != noComment {
		p.file.Comments[p.docComment].Shadowed = true
	}
	p.doc = p.tok.Span
	p.docComment = index
}

// takeDoc is called where PHP's grammar takes the last docblock that its lexer saw.
func (p *parser) takeDoc(d *Decl) {
	d.Doc = p.doc
	if p.docComment != noComment {
		p.file.Comments[p.docComment].Owner = d
	}
	p.dropDoc()
}

func (p *parser) dropDoc() {
	p.doc = Span{}
	p.docComment = noComment
}

// outerDoc is the docblock above an attribute, while the attribute is read.
type outerDoc struct {
	span    Span
	comment int
	// decls is how many declarations the file had before the attribute.
	decls int
}

func (p *parser) setDocAside() outerDoc {
	outer := outerDoc{span: p.doc, comment: p.docComment, decls: len(p.file.Decls)}
	p.dropDoc()
	return outer
}

// restoreDoc follows PHP 8.5, where a closure in an attribute does not take the docblock above it.
// Without a closure the code may be for an older PHP, where a docblock inside the attribute replaces the outer one.
func (p *parser) restoreDoc(outer outerDoc) {
	hasClosure := len(p.file.Decls) > outer.decls
	if hasClosure || p.doc.Empty() {
		p.doc = outer.span
		p.docComment = outer.comment
	} else if outer.comment != noComment {
		p.file.Comments[outer.comment].Shadowed = true
	}
}
