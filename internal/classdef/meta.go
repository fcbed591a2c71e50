package classdef

import (
	"strings"

	"github.com/annolint/annolint/internal/docblock"
	"github.com/annolint/annolint/php"
)

// MetaNamespace holds the annotations that describe annotation classes.
const MetaNamespace = `Doctrine\Common\Annotations\Annotation`

// MetaNames holds the short names of the classes in MetaNamespace.
var MetaNames = []string{"Target", "Enum", "Attribute", "Attributes", "NamedArgumentConstructor"}

// IsMeta reports whether the class is @Target or one of its like.
func IsMeta(class string) bool { return php.NamespaceOf(class) == MetaNamespace }

// MetaResolver is the fixed set of imports with which Doctrine reads an annotation class.
type MetaResolver struct{}

// Annotation implements docblock.Resolver.
func (MetaResolver) Annotation(name string) docblock.Meaning {
	name = strings.TrimPrefix(name, `\`)
	name = strings.TrimPrefix(name, MetaNamespace+`\`)
	for _, meta := range MetaNames {
		if strings.EqualFold(name, meta) {
			return docblock.Meaning{Class: MetaNamespace + `\` + meta}
		}
	}
	return docblock.Meaning{Ignored: true}
}

// ConstantClass implements docblock.Resolver.
func (MetaResolver) ConstantClass(class, _ string) string { return strings.TrimPrefix(class, `\`) }

// MetaAnnotations returns the @Target, @Enum and their like in the docblock of an annotation class or its property.
func MetaAnnotations(decl *php.Decl) []*php.Annotation {
	return docblock.Parse(decl.File.Source, decl.Doc, decl, MetaResolver{})
}

// MetaValues returns what such an annotation lists, without a key or under "value".
func MetaValues(a *php.Annotation) (values []*php.Value) {
	for _, arg := range a.Args {
		if arg.Name == "" || arg.Name == "value" {
			values = append(values, arg.Value.Elements()...)
		}
	}
	return values
}

func (c *Class) readMetaAnnotations() {
	for _, meta := range MetaAnnotations(c.Decl) {
		switch php.ShortName(meta.Class) {
		case "NamedArgumentConstructor":
			c.NamedArguments = true
		case "Target":
			c.AnnotationTargets = 0
			for _, name := range MetaValues(meta) {
				target, _ := ParseTarget(name.Text)
				c.AnnotationTargets |= target
			}
		case "Attributes":
			for _, entry := range MetaValues(meta) {
				if entry.Kind == php.Object {
					c.Declared = append(c.Declared, declaredProperty(entry.Object))
				}
			}
		}
	}
	for _, name := range c.Interfaces {
		if php.ShortName(name) == "NamedArgumentConstructorAnnotation" {
			c.NamedArguments = true
		}
	}
}

func declaredProperty(entry *php.Annotation) (property Property) {
	for _, arg := range entry.Args {
		switch arg.Name {
		case "", "value", "name":
			property.Name = arg.Value.Text
		case "type":
			property.DocType = arg.Value.Text
		case "required":
			property.Required = arg.Value.Int != 0
		}
	}
	return property
}

// readDocblock takes @Required, @var and @Enum as Doctrine does, the first two as plain text.
func (p *Property) readDocblock(decl *php.Decl) {
	doc := decl.File.Text(decl.Doc)
	p.Required = strings.Contains(doc, "@Required")
	p.DocType = documentedType(doc)
	if !strings.Contains(doc, "@Enum") {
		return
	}
	for _, meta := range MetaAnnotations(decl) {
		if php.ShortName(meta.Class) == "Enum" {
			p.Enum = php.NewList(MetaValues(meta)...).String()
		}
	}
}

// documentedType returns the word after the first "@var" that white space follows. "@variant" is none.
func documentedType(doc string) string {
	const spaces = " \t\n\v\f\r"
	for {
		_, after, found := strings.Cut(doc, "@var")
		if !found {
			return ""
		}
		doc = strings.TrimLeft(after, spaces)
		if doc == after {
			continue
		}
		if end := strings.IndexAny(doc, spaces); end >= 0 {
			return doc[:end]
		}
		return doc
	}
}
