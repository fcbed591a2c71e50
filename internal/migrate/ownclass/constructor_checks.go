package ownclass

import (
	"cmp"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

const writeByHand = "give it a constructor with a parameter for each key, and mark it @NamedArgumentConstructor"

func unknownBase(s *symbols.Signature) *Obstacle {
	const help = "run composer install, or add the directory of that class to class-paths in annolint.toml"
	return obstacle(help, "it builds on %s, whose source is not here", s.UnknownBase)
}

// whyNoConstructor finds what a constructor with parameters would break.
func (f *filling) whyNoConstructor() *Obstacle {
	for _, property := range f.properties() {
		if slices.Contains(reservedVariables, property.Name) {
			return obstacle("rename that property", "PHP allows no parameter with the name $%s", property.Name)
		}
	}
	if f.class.root != nil {
		return nil // its family was checked as a whole
	}
	return cmp.Or(f.whyHeirObjects(), f.whyCallerObjects(), f.whyOldConstructorObjects())
}

var reservedVariables = []string{
	"this", "GLOBALS", "_COOKIE", "_ENV", "_FILES", "_GET", "_POST", "_REQUEST", "_SERVER", "_SESSION",
}

// whyHeirObjects finds a subclass that Doctrine fills through its properties, and that gets no constructor itself.
func (f *filling) whyHeirObjects() *Obstacle {
	for _, heir := range f.heirs {
		s := f.job.Symbols().Signature(heir.Name)
		if isFilled(s) && f.find(heir) == nil {
			return stayingSubclass(heir, f.whyNoCandidate(s))
		}
	}
	return nil
}

// whyCallerObjects finds arguments that PHP ignores today, and that would then set properties.
func (f *filling) whyCallerObjects() *Obstacle {
	table := f.job.Symbols()
	for _, class := range append([]*php.Decl{f.class.decl}, f.heirs...) {
		if s := table.Signature(class.Name); s == nil || len(s.Parameters) > 0 {
			continue
		}
		for _, call := range f.code().constructionsOf(class) {
			if call.hasArguments {
				const format = "the code at %s passes arguments, which have no effect today and would then have one"
				return obstacle("remove those arguments", format, call.place)
			}
		}
	}
	return nil
}

// whyOldConstructorObjects looks at a constructor without parameters, which the new one must call or extend.
func (f *filling) whyOldConstructorObjects() *Obstacle {
	s := f.class.signature
	if s.Constructor == nil || s.Constructor.Decl == nil {
		return nil
	}
	old := s.Constructor.Decl.Method("__construct")
	if old == nil {
		return nil // only the configuration says that it has one
	}
	place := f.job.Place(old.File, old.Head)
	parent := f.job.Symbols().Signature(s.Parent)
	switch {
	case old.Modifiers&(php.Private|php.Protected) != 0:
		return obstacle("make it public", "its constructor at %s is not public", place)
	case old.Modifiers&php.Final != 0 && old.Parent != f.class.decl:
		return obstacle(`remove "final" there`, "it inherits a final constructor from %s", place)
	case old.Parent == f.class.decl:
		return f.whyNotExtensible(old)
	case parent == nil || parent.Constructor == nil || parent.Constructor.Name != s.Constructor.Name:
		const help = "move that constructor into the class"
		return obstacle(help, "its constructor comes from a trait, at %s, and a new one would hide it", place)
	}
	return nil
}

// whyNotExtensible finds code in a constructor that would keep statements at its end from setting the given values.
func (f *filling) whyNotExtensible(old *php.Decl) *Obstacle {
	for _, token := range tokensOf(old.File, old.Body) {
		text := old.File.Text(token.Span)
		place := f.job.Place(old.File, token.Start)
		if token.word == "return" && !isInInnerFunction(old, token.Start) {
			return obstacle(`replace that "return" with an "if"`, "its constructor can return early, at %s", place)
		}
		if slices.Contains([]string{"extract", "get_defined_vars", "$"}, strings.TrimPrefix(token.word, `\`)) {
			return obstacle(writeByHand, "its constructor works on variables without naming them, at %s", place)
		}
		for _, property := range f.properties() {
			if text == "$"+property.Name {
				const format = "its constructor has a variable %s at %s, and needs that name for a parameter"
				return obstacle("rename that variable", format, text, place)
			}
		}
	}
	return nil
}

func isInInnerFunction(method *php.Decl, offset int) bool {
	return slices.ContainsFunc(method.File.Decls, func(decl *php.Decl) bool {
		return decl != method && method.Body.Contains(decl.Span.Start) && decl.Body.Contains(offset)
	})
}
