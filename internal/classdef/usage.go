package classdef

import (
	"strings"

	"github.com/annolint/annolint/internal/dialect"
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
	isOtherTag := func(name string) bool { return name != "usage" }
	tags := dialect.Parse(dialect.Mindplay, decl.File.Source, decl.Doc, isOtherTag)
	if len(tags) == 0 {
		return nil
	}
	usage := &Usage{Span: tags[0].Span}
	for _, arg := range tags[0].Args {
		if arg.Value.Int == 0 {
			continue
		}
		switch arg.Name {
		case "class":
			usage.Targets |= OnClass
		case "method":
			usage.Targets |= OnMethod
		case "property":
			usage.Targets |= OnProperty
		case "multiple":
			usage.Multiple = true
		case "inherited":
			usage.Inherited = true
		}
	}
	return usage
}
