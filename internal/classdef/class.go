// Package classdef describes one PHP class as metadata sees it: its marks, targets, constructor and
// properties, without what it inherits. It reads parsed declarations, and touches no file.
package classdef

import (
	"slices"

	"github.com/annolint/annolint/php"
)

// Class is a class-like as declared, without what it inherits.
// The catalogue stores it as JSON, with values as PHP text.
type Class struct {
	Name       string   `json:"name"`
	Parent     string   `json:"parent,omitempty"`
	Interfaces []string `json:"interfaces,omitempty"`
	Traits     []string `json:"traits,omitempty"`
	// Abstract is true for all that "new" rejects, interfaces and traits too.
	Abstract bool `json:"abstract,omitempty"`
	// Outline is true when nothing is known but that the class exists and is no metadata.
	Outline bool `json:"outline,omitempty"`

	Annotation        bool    `json:"annotation,omitempty"`
	NamedArguments    bool    `json:"namedArguments,omitempty"`
	AnnotationTargets Targets `json:"annotationTargets,omitempty"`
	// Declared holds the entries of @Attributes.
	Declared []Property `json:"declared,omitempty"`

	Attribute        bool    `json:"attribute,omitempty"`
	AttributeTargets Targets `json:"attributeTargets,omitempty"`
	Repeatable       bool    `json:"repeatable,omitempty"`

	HasConstructor bool        `json:"hasConstructor,omitempty"`
	Parameters     []Parameter `json:"parameters,omitempty"`
	Properties     []Property  `json:"properties,omitempty"`
	// Setters holds the X of each public setX method.
	Setters []string `json:"setters,omitempty"`
	// Constants maps names to values; an enum case has the value "".
	Constants map[string]string `json:"constants,omitempty"`
	// Facts holds what profiles ask about: the result of a method, by "name()",
	// and the value of a static property, by "$name". "?" means that it is computed.
	Facts map[string]string `json:"facts,omitempty"`

	Usage *Usage `json:"-"`
	// Decl is nil for a class from the catalogue or the configuration.
	Decl   *php.Decl `json:"-"`
	Origin Origin    `json:"-"`
	// Approximate is true when the installed version may differ from the catalogued one.
	Approximate bool `json:"-"`
}

// Origin says where a definition was found.
type Origin uint8

// The origins.
const (
	FromCatalogue Origin = iota
	FromConfig
	FromProject
	FromDependency
)

// Parameter is one parameter of a constructor.
type Parameter struct {
	Name string `json:"name"`
	// Type has qualified names and spells "?T" as "T|null".
	Type           string `json:"type,omitempty"`
	Required       bool   `json:"required,omitempty"`
	Variadic       bool   `json:"variadic,omitempty"`
	DefaultsToNull bool   `json:"defaultsToNull,omitempty"`
	// Default is PHP text. It is empty for null or none, and "?" where it is not kept.
	Default string `json:"default,omitempty"`
}

// Takes reports whether the type names that one, or accepts anything.
func (p *Parameter) Takes(name string) bool { return p.Type == "" || HasType(p.Type, name) }

// Property is an instance property, with what Doctrine reads from its docblock.
type Property struct {
	Name    string `json:"name"`
	Private bool   `json:"private,omitempty"`
	Public  bool   `json:"public,omitempty"`
	Type    string `json:"type,omitempty"`
	// HasValue is true for a default other than null.
	HasValue bool `json:"hasValue,omitempty"`
	// Default is like that of a Parameter.
	Default  string `json:"default,omitempty"`
	DocType  string `json:"docType,omitempty"`
	Required bool   `json:"required,omitempty"`
	Enum     string `json:"enum,omitempty"`
}

// BasesOf returns the traits, interfaces and parent that a class-like names itself.
func BasesOf(class *php.Decl) []string {
	bases := slices.Concat(class.Traits, class.Interfaces)
	if class.Extends != "" {
		bases = append(bases, class.Extends)
	}
	return bases
}
