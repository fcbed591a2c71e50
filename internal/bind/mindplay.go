package bind

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/suggest"
)

// bindByUsage checks what mindplay would: the place, and unless the class sorts its values itself, the keys.
func (b *binder) bindByUsage(usage *classdef.Usage) {
	b.bindBlindly()
	b.checkPlace(usage.Targets)
	if slices.ContainsFunc(b.Signature.Lineage, hasOwnInitializer) {
		return
	}
	var names []string
	for _, property := range b.Signature.Properties {
		names = append(names, property.Name)
	}
	for _, field := range b.Fields {
		if field.Key != "" && !slices.Contains(names, field.Key) {
			problem := b.throws(UnknownArgument, field.Argument.NameSpan, " has no argument %q", field.Key)
			problem.Suggestion = suggest.Similar(field.Key, names)
		}
	}
}

func hasOwnInitializer(class *classdef.Class) bool {
	mindplay := profiles.DialectFacts().Mindplay
	isProjects := class.Origin == classdef.FromProject && !strings.HasPrefix(class.Name, mindplay.Namespace+`\`)
	return isProjects && class.Decl != nil && class.Decl.Method(mindplay.Initializer) != nil
}
