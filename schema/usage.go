package schema

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/dialect"
	"github.com/annolint/annolint/internal/suggest"
	"github.com/annolint/annolint/php"
)

// Usage is what mindplay's @usage says about an annotation class.
type Usage struct {
	Targets             Targets
	Multiple, Inherited bool
	// Span is where it stands in the class's docblock.
	Span php.Span
}

// usageOf returns nil for a class without @usage.
func usageOf(decl *php.Decl) *Usage {
	if !strings.Contains(decl.File.Text(decl.Doc), "@usage(") {
		return nil
	}
	for _, tag := range dialect.Parse(dialect.Mindplay, decl.File.Source, decl.Doc, func(name string) bool { return name != "usage" }) {
		usage := &Usage{Span: tag.Span}
		for _, arg := range tag.Args {
			if arg.Value.Int == 0 {
				continue
			}
			usage.Targets |= map[string]Targets{"class": OnClass, "method": OnMethod, "property": OnProperty}[arg.Name]
			usage.Multiple, usage.Inherited = usage.Multiple || arg.Name == "multiple", usage.Inherited || arg.Name == "inherited"
		}
		return usage
	}
	return nil
}

// NearestUsage returns the @usage of the class or of its nearest parent with one, or nil.
func (s *Signature) NearestUsage() *Usage {
	for _, class := range s.Lineage {
		if class.Usage != nil {
			return class.Usage
		}
	}
	return nil
}

// IsInherited reports whether the library applies the metadata of a class to its subclasses.
func (s *Signature) IsInherited() bool {
	return s.Profile != nil && s.Profile.Inherited || s.NearestUsage() != nil && s.NearestUsage().Inherited
}

// bindByUsage checks what mindplay would: the place, and unless the class sorts its values itself, the keys.
func (b *binder) bindByUsage(usage *Usage) {
	b.bindBlindly()
	b.checkPlace(usage.Targets)
	if slices.ContainsFunc(b.Signature.Lineage, func(c *Class) bool {
		return c.Origin == FromProject && c.Decl != nil && c.Decl.Method("initAnnotation") != nil && !strings.HasPrefix(c.Name, `mindplay\`)
	}) {
		return
	}
	var names []string
	for _, property := range b.Signature.Properties {
		names = append(names, property.Name)
	}
	for _, field := range b.Fields {
		if field.Key != "" && !slices.Contains(names, field.Key) {
			b.problem("unknown-argument", field.Argument.NameSpan, "%s has no argument %q", b.Annotation, field.Key).Suggestion = suggest.Similar(field.Key, names)
		}
	}
}
