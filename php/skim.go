package php

import (
	"slices"
	"strings"
	"sync"
)

// skimmers holds parsers whose memory is used again for each file.
var skimmers = sync.Pool{New: func() any { return &parser{file: &File{}, slab: make([]Decl, 256)} }}

// errMatters ends a skim early.
var errMatters = &SyntaxError{Message: "the file must be parsed whole"}

// Skim checks a file as Parse does, but keeps only the names and bases of its classes,
// and nothing that points into source. It returns nil if the file has a syntax
// error, an attribute, or a comment that matters.
func Skim(path, source string, matters func(comment string, scope *Scope) bool) *File {
	p := skimmers.Get().(*parser)
	defer skimmers.Put(p)
	scratch := p.file
	scratch.Source, scratch.Decls, scratch.Classes, scratch.Scopes = source, scratch.Decls[:0], scratch.Classes[:0], scratch.Scopes[:0]
	*p = parser{lexer: NewLexer(source), file: scratch, docComment: -1, matters: matters, slab: p.slab, spare: p.slab, brackets: p.brackets[:0], spareImports: p.spareImports}
	err := p.attempt(p.wholeFile)
	defer clear(p.slab[:min(len(scratch.Decls), len(p.slab))])
	if err != nil {
		return nil
	}
	p.spareImports = p.scope.Imports[:0]
	outline := &File{Path: path, Outline: true}
	for _, class := range scratch.Classes {
		heritage := &Heritage{strings.Clone(class.Extends), cloneAll(class.Interfaces), cloneAll(class.Traits)}
		outline.Classes = append(outline.Classes, &Decl{Kind: class.Kind, Name: strings.Clone(class.Name), Heritage: heritage, File: outline})
	}
	return outline
}

func cloneAll(names []string) []string {
	cloned := slices.Clone(names)
	for i := range cloned {
		cloned[i] = strings.Clone(cloned[i])
	}
	return cloned
}

func (p *parser) skimming() bool { return p.matters != nil }
