package bind

import (
	"slices"

	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

// This file holds the corners of where Doctrine puts a value that has no key.

// doubtsFirst records and reports that the unnamed value may not go to the property that seems to be the first.
func (b *binder) doubtsFirst(first string) bool {
	doubt := doubtAboutFirst(b.Signature)
	if doubt == "" {
		return false
	}
	const format = ": Doctrine gives an unnamed value to the first public property, and %s"
	b.uncertain(b.Value("value").Span, "give the value its key, as in "+first+"=...", format, doubt)
	return true
}

// dropOverwrittenProperty keeps the later of an unnamed value and one under the first property's name.
func (b *binder) dropOverwrittenProperty(first string) {
	unnamed := b.Field("value")
	named := b.Field(first)
	if named == nil {
		return
	}
	loser := *unnamed
	if b.settingOrder(first) < b.settingOrder("value") {
		loser = *named
	}
	b.ignores(Duplicate, loser.Argument.Span(), " sets %q twice, and this value is overwritten", first)
	b.Fields = slices.DeleteFunc(b.Fields, func(f Field) bool { return f.Key == loser.Key })
}

// settingOrder says when Doctrine sets a key: where it first stands, and an unnamed value after all others.
func (b *binder) settingOrder(key string) int {
	place := slices.IndexFunc(b.Args, func(arg php.Argument) bool { return arg.Name == key })
	if place < 0 {
		return len(b.Args)
	}
	return place
}

// doubtAboutFirst says why reflection may list another public property first than the signature does, or returns "".
func doubtAboutFirst(s *symbols.Signature) string {
	hasPublic := func(class *classdef.Class) bool {
		return slices.ContainsFunc(class.Properties, func(p classdef.Property) bool { return p.Public })
	}
	for place, class := range s.Lineage {
		if static := leadingStatic(class.Decl); static != nil {
			return "that is the static $" + static.Name
		}
		if !hasPublic(class) {
			continue
		}
		// Since PHP 8.3 a trait's properties come before the parent's, and until then after them.
		later := s.Lineage[place:]
		parent := slices.IndexFunc(later, func(c *classdef.Class) bool { return !isTrait(c) })
		if parent > 0 && slices.ContainsFunc(later[parent:], hasPublic) {
			return "whether that is the trait's or the parent's depends on the version of PHP"
		}
		break
	}
	return ""
}

func isTrait(class *classdef.Class) bool { return class.Decl != nil && class.Decl.Kind == php.Trait }

// leadingStatic returns the first public property of a class, which may be nil, if that is static.
func leadingStatic(class *php.Decl) *php.Decl {
	if class == nil {
		return nil
	}
	for _, member := range class.Members {
		if member.Kind != php.Property || member.Modifiers&(php.Private|php.Protected) != 0 {
			continue
		}
		if member.Modifiers&php.Static != 0 {
			return member
		}
		break
	}
	return nil
}
