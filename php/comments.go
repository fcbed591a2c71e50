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
