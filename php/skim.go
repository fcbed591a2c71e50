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
	p.startSkim(source, matters)
	err := p.attempt(p.wholeFile)
	// The next file needs the declarations that this one used to be blank again.
	used := min(len(p.file.Decls), len(p.slab))
	defer clear(p.slab[:used])
	if err != nil {
		return nil
	}
	p.spareImports = p.scope.Imports[:0]
	return outlineOf(path, p.file.Classes)
}

// startSkim resets the parser for another file, and keeps the memory that it has.
func (p *parser) startSkim(source string, matters func(comment string, scope *Scope) bool) {
	scratch := p.file
	scratch.Source = source
	scratch.Decls = scratch.Decls[:0]
	scratch.Classes = scratch.Classes[:0]
	scratch.Scopes = scratch.Scopes[:0]
	*p = parser{
		lexer:        NewLexer(source),
		file:         scratch,
		docComment:   noComment,
		brackets:     p.brackets[:0],
		spare:        p.slab,
		matters:      matters,
		slab:         p.slab,
		spareImports: p.spareImports,
	}
}

// outlineOf copies every name, because the caller of Skim may overwrite the source with the next file.
func outlineOf(path string, classes []*Decl) *File {
	outline := &File{Path: path, Outline: true}
	for _, class := range classes {
		outline.Classes = append(outline.Classes, &Decl{
			Kind: class.Kind,
			Name: strings.Clone(class.Name),
			File: outline,
			Heritage: &Heritage{
				Extends:    strings.Clone(class.Extends),
				Interfaces: cloneAll(class.Interfaces),
				Traits:     cloneAll(class.Traits),
			},
		})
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
