// Package autowiring knows how Symfony's container finds the methods that are marked as required,
// where that depends on more than the mark. It changes nothing.
//
// An override without the mark inherits it, unless it has a docblock without @inheritdoc. A method
// that returns static is a "wither": the container goes on with the object that it returns.
package autowiring

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/sources"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

// Profile is the name of the profile that maps the tag.
const Profile = "symfony-required"

const attribute = `Symfony\Contracts\Service\Attribute\Required`

// Symfony reads a tag only at the start of the docblock or of a line.
const (
	lineStart  = `(?i)(?:^/\*\*|\n\s*\*)\s*`
	nameEnd    = `(?:\s|\*/$)`
	returnsOwn = `@return\s+(static|\$this)[\s*]`
)

func docOf(method *php.Decl) string { return method.File.Text(method.Doc) }

func isMarked(method *php.Decl) bool {
	isMark := func(a *php.Annotation) bool { return strings.EqualFold(a.Class, attribute) }
	hasTag := profiles.Pattern(lineStart + `@required` + nameEnd).MatchString(docOf(method))
	return hasTag || slices.ContainsFunc(method.Attributes, isMark)
}

// looksFurther reports whether Symfony goes on from the method to the one that it overrides.
func looksFurther(method *php.Decl) bool {
	inheritsDoc := profiles.Pattern(lineStart + `(?:\{@inheritdoc\}|@inheritdoc)` + nameEnd)
	return !isMarked(method) && (method.Doc.Empty() || inheritsDoc.MatchString(docOf(method)))
}

func returnsStatic(method *php.Decl) bool {
	return profiles.Pattern(`(?i)^(?:\?|null\s*\|)?\s*static(?:\s*\|\s*null)?$`).MatchString(method.File.Text(method.Type))
}

// ReturnTagFollows reports whether a tag keeps an @return that would matter from starting its line.
func ReturnTagFollows(tag *php.Annotation) bool {
	if !tag.Plain {
		return false
	}
	rest := tag.Decl.File.Source[tag.Span.End:tag.Decl.Doc.End]
	return profiles.Pattern(`^[ \t]+` + returnsOwn).MatchString(rest)
}

// OverrideThatDiffers returns a method that inherits the mark from this one, and is a wither
// in only one spelling. It returns nil if there is none in the project.
func OverrideThatDiffers(table *symbols.Table, method *php.Decl) *php.Decl {
	said := profiles.Pattern(lineStart + returnsOwn).FindStringSubmatch(docOf(method))
	if said != nil && said[1] == strings.ToLower(said[1]) {
		return nil // the docblock decides in both spellings
	}
	for _, heir := range sources.WithHeirs(table.Files, method.Class()) {
		override := methodOf(table, heir, method.Name)
		if override == nil || !looksFurther(override) || returnsStatic(override) == returnsStatic(method) {
			continue
		}
		if slices.Contains(prototypes(table, heir, method.Name), method) {
			return override
		}
	}
	return nil
}

// InheritanceChanges returns the marked method that a method inherits from with only one of two docblocks, or nil.
func InheritanceChanges(table *symbols.Table, before, after *php.Decl) *php.Decl {
	if before.Kind != php.Method || looksFurther(before) == looksFurther(after) || isMarked(before) {
		return nil
	}
	candidates := prototypes(table, before.Class(), before.Name)
	place := slices.IndexFunc(candidates, isMarked)
	if place < 0 {
		return nil
	}
	return candidates[place]
}

// methodOf returns the method that a class has under a name: its own, a trait's or a parent's. It may be nil.
func methodOf(table *symbols.Table, class *php.Decl, name string) *php.Decl {
	for _, base := range withParents(table, class) {
		if method := declaredIn(table, base, name); method != nil {
			return method
		}
	}
	return nil
}

// declaredIn returns a method of the class itself or of its traits, or nil.
func declaredIn(table *symbols.Table, class *php.Decl, name string) *php.Decl {
	holders := []*php.Decl{class}
	for i := 0; i < len(holders); i++ {
		if method := holders[i].Method(name); method != nil {
			return method
		}
		holders = withDecls(table, holders, holders[i].Traits)
	}
	return nil
}

func withParents(table *symbols.Table, class *php.Decl) []*php.Decl {
	chain := []*php.Decl{class}
	for i := 0; i < len(chain); i++ {
		chain = withDecls(table, chain, []string{chain[i].Extends})
	}
	return chain
}

// withDecls adds those of the named classes that have a source and are not yet there.
func withDecls(table *symbols.Table, decls []*php.Decl, names []string) []*php.Decl {
	for _, name := range names {
		decl := table.Decl(name)
		if decl != nil && !slices.Contains(decls, decl) {
			decls = append(decls, decl)
		}
	}
	return decls
}

// prototypes returns what PHP may take for the prototype of a class's method:
// the interfaces' methods of that name, or else that of the furthest parent.
func prototypes(table *symbols.Table, class *php.Decl, name string) (found []*php.Decl) {
	chain := withParents(table, class)
	bases := slices.Clone(chain)
	for i := 0; i < len(bases); i++ {
		bases = withDecls(table, bases, bases[i].Interfaces)
		if method := bases[i].Method(name); method != nil && i >= len(chain) {
			found = append(found, method)
		}
	}
	if len(found) > 0 {
		return found
	}
	for _, parent := range slices.Backward(chain[1:]) {
		method := declaredIn(table, parent, name)
		if method != nil && method.Modifiers&php.Private == 0 {
			return []*php.Decl{method}
		}
	}
	return nil
}
