package ownclass

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/internal/migrate/job"
	"github.com/annolint/annolint/internal/parallel"
	"github.com/annolint/annolint/internal/readers/calls"
	"github.com/annolint/annolint/php"
)

// doctrinesBase is the class that Doctrine offers as a parent. Its constructor is final, and takes one array.
const doctrinesBase = classdef.MetaNamespace

// code is what the project's PHP does with some classes, beside using them as annotations.
type code struct {
	// constructions holds the calls of each class's constructor, by its name in lower case.
	constructions map[string][]construction
	// baseMention is the first place that names Doctrine's base class other than to extend it, or "".
	baseMention string
}

// construction is a "new", an attribute, or a subclass's parent::__construct().
type construction struct {
	place        string
	hasArguments bool
}

func (c *code) constructionsOf(class *php.Decl) []construction {
	return c.constructions[strings.ToLower(class.Name)]
}

// searchCode reads the files that have the short name of one of the classes, or of Doctrine's base class.
func searchCode(j *job.Job, classes []*php.Decl) *code {
	words := []string{"common\\annotations"}
	for _, class := range classes {
		words = append(words, strings.ToLower(php.ShortName(class.Name)))
	}
	paths := slices.Concat(j.Project.ProjectPaths(), j.Unread.LinkedFiles())
	found := make([]code, len(paths))
	parallel.For(len(paths), j.Project.Jobs, func(i int) {
		file, _ := j.Project.File(paths[i])
		if file == nil {
			return // it is in j.Unread
		}
		text := strings.ToLower(file.Source)
		isRelevant := slices.ContainsFunc(words, func(word string) bool { return strings.Contains(text, word) })
		if isRelevant || strings.Contains(text, "new static") || strings.Contains(text, "new self") {
			found[i] = codeIn(j, file)
		}
	})
	all := &code{constructions: map[string][]construction{}}
	for _, part := range found {
		for class, constructions := range part.constructions {
			all.constructions[class] = append(all.constructions[class], constructions...)
		}
		if all.baseMention == "" {
			all.baseMention = part.baseMention
		}
	}
	return all
}

func codeIn(j *job.Job, file *php.File) code {
	found := code{constructions: map[string][]construction{}}
	add := func(class string, at int, hasArguments bool) {
		key := strings.ToLower(class)
		found.constructions[key] = append(found.constructions[key], construction{j.Place(file, at), hasArguments})
	}
	for _, decl := range file.Decls {
		for _, a := range decl.Attributes {
			add(a.Class, a.Span.Start, len(a.Args) > 0)
		}
	}
	tokens := tokensOf(file, php.Span{End: len(file.Source)})
	for i, token := range tokens {
		isParentCall := tokens.word(i) == "parent" && tokens.word(i+1) == "::" && tokens.word(i+2) == "__construct"
		switch {
		case tokens.word(i-1) == "new" && tokens.word(i) == "class":
			if class := classAround(file, token.Start); class != nil {
				add(class.Extends, token.Start, tokens.opensArguments(i+1))
			}
		case tokens.word(i-1) == "new":
			for _, class := range classesMeant(j, file, token) {
				add(class, token.Start, tokens.opensArguments(i+1))
			}
		case isParentCall && tokens.opensArguments(i+3):
			for _, class := range classesMeant(j, file, token) {
				add(class, token.Start, true)
			}
		}
	}
	if at, isNamed := calls.Mention(withoutBaseAsParent(file), doctrinesBase); isNamed {
		found.baseMention = j.Place(file, at.Start)
	}
	return found
}

// classesMeant returns the classes that a name can stand for. "static" stands for the subclasses too.
func classesMeant(j *job.Job, file *php.File, name token) (classes []string) {
	if !php.IsRelativeClass(name.word) {
		for _, scope := range file.Scopes {
			if scope.Span.Contains(name.Start) {
				classes = append(classes, scope.Resolve(file.Text(name.Span), name.Start))
			}
		}
		return classes
	}
	around := classAround(file, name.Start)
	switch {
	case around == nil:
		return nil
	case name.word == "parent":
		return []string{around.Extends}
	case name.word == "self" && around.Kind != php.Trait:
		return []string{around.Name}
	}
	for _, heir := range descendants(j, around) {
		classes = append(classes, heir.Name)
	}
	return append(classes, around.Name)
}

// classAround returns the innermost class-like at an offset, or nil.
func classAround(file *php.File, offset int) *php.Decl {
	for _, class := range slices.Backward(file.Classes) {
		if class.Span.Contains(offset) {
			return class
		}
	}
	return nil
}

// withoutBaseAsParent returns the file with blanks for each "extends Annotation", so that offsets stay as they are.
func withoutBaseAsParent(file *php.File) *php.File {
	text := []byte(file.Source)
	for _, class := range file.Classes {
		if !extendsBase(class) {
			continue
		}
		for _, token := range parentClause(class) {
			copy(text[token.Start:], strings.Repeat(" ", token.End-token.Start))
		}
	}
	if string(text) == file.Source {
		return file
	}
	return php.Parse(file.Path, string(text))
}

func descendants(j *job.Job, class *php.Decl) (all []*php.Decl) {
	for queue := j.Project.Heirs(class.Name); len(queue) > 0; queue = queue[1:] {
		if heir := queue[0]; !slices.Contains(all, heir) {
			all = append(all, heir)
			queue = append(queue, j.Project.Heirs(heir.Name)...)
		}
	}
	return all
}

type token struct {
	php.Token
	// word is the text in lower case.
	word string
}

type tokenList []token

// tokensOf returns the code in a part of a file, without comments.
func tokensOf(file *php.File, span php.Span) (tokens tokenList) {
	lexer := php.NewLexer(file.Source[:span.End])
	for next := lexer.Next(); next.Kind != php.TokenEOF; next = lexer.Next() {
		isComment := next.Kind == php.TokenComment || next.Kind == php.TokenDocComment
		if !isComment && next.Start >= span.Start {
			tokens = append(tokens, token{next, strings.ToLower(file.Text(next.Span))})
		}
	}
	return tokens
}

// word is "" before the first token and after the last.
func (l tokenList) word(i int) string {
	if i < 0 || i >= len(l) {
		return ""
	}
	return l[i].word
}

func (l tokenList) opensArguments(i int) bool { return l.word(i) == "(" && l.word(i+1) != ")" }
