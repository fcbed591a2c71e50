// Package schema knows what each annotation class accepts and how each library
// treats the two spellings, and binds arguments to parameters as Doctrine and
// PHP do. It reads PHP sources and profiles, and writes nothing.
package schema

import (
	"strings"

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
}

// Takes reports whether the type names that one, or accepts anything.
func (p *Parameter) Takes(name string) bool { return p.Type == "" || hasType(p.Type, name) }

// Property is an instance property, with what Doctrine reads from its docblock.
type Property struct {
	Name    string `json:"name"`
	Private bool   `json:"private,omitempty"`
	Public  bool   `json:"public,omitempty"`
	Type    string `json:"type,omitempty"`
	// HasValue is true for a default other than null.
	HasValue bool   `json:"hasValue,omitempty"`
	DocType  string `json:"docType,omitempty"`
	Required bool   `json:"required,omitempty"`
	Enum     string `json:"enum,omitempty"`
}

// Targets is a set of places for metadata. The bits are those of PHP's Attribute class.
type Targets uint16

// The targets. The empty set stands for all of them.
const (
	OnClass Targets = 1 << iota
	OnFunction
	OnMethod
	OnProperty
	OnClassConstant
	OnParameter
	OnConstant
	InAnnotation
)

var targetNames = [...]string{"CLASS", "FUNCTION", "METHOD", "PROPERTY", "CLASS_CONSTANT", "PARAMETER", "CONSTANT", "ANNOTATION"}

func parseTarget(name string) (Targets, bool) {
	for i, known := range targetNames {
		if name == known {
			return 1 << i, true
		}
	}
	return 1<<len(targetNames) - 1, name == "ALL"
}

// Names returns the targets as PHP and Doctrine name them, such as "CLASS".
func (t Targets) Names() (names []string) {
	for i, name := range targetNames {
		if t&(1<<i) != 0 {
			names = append(names, name)
		}
	}
	return names
}

func (t Targets) String() string {
	var places []string
	for _, name := range t.Names() {
		switch name {
		case "ANNOTATION":
			places = append(places, "inside another annotation")
		default:
			places = append(places, "on a "+strings.ReplaceAll(strings.ToLower(name), "_", " "))
		}
	}
	return strings.Join(places, " or ")
}

// Allows reports whether any of the places is in the set.
func (t Targets) Allows(places Targets) bool { return t == 0 || t&places != 0 }

// TargetOf returns what a declaration counts as. A promoted parameter is a property too.
func TargetOf(decl *php.Decl) Targets {
	switch decl.Kind {
	case php.Method, php.Hook:
		return OnMethod
	case php.Property:
		return OnProperty
	case php.ClassConstant, php.EnumCase:
		return OnClassConstant
	case php.Function, php.Closure:
		return OnFunction
	case php.GlobalConstant:
		return OnConstant
	case php.Parameter:
		if decl.IsProperty() {
			return OnParameter | OnProperty
		}
		return OnParameter
	}
	return OnClass
}
