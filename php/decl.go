package php

import "strings"

// DeclKind says what a declaration declares.
type DeclKind uint8

// The kinds of declaration. A promoted constructor parameter is a Parameter
// for which Decl.IsProperty is true.
const (
	Class DeclKind = iota
	Interface
	Trait
	Enum
	Method
	Property
	ClassConstant
	EnumCase
	Parameter
	Hook
	Function
	Closure
	GlobalConstant
)

var declKindNames = [...]string{"class", "interface", "trait", "enum", "method", "property", "constant",
	"enum case", "parameter", "property hook", "function", "closure", "global constant"}

func (k DeclKind) String() string { return declKindNames[k] }

// Modifiers is a set of keywords and marks on a declaration.
type Modifiers uint16

// The modifiers. AsymmetricVisibility stands for private(set) and its like.
const (
	Public Modifiers = 1 << iota
	Protected
	Private
	Static
	Abstract
	Final
	Readonly
	AsymmetricVisibility
	Variadic
	ByReference
)

// Decl is something that can carry metadata.
type Decl struct {
	Kind      DeclKind
	Modifiers Modifiers
	// Shared is true for each name of a list such as "public $a, $b;". The
	// list's attributes apply to all of them, a docblock to one.
	Shared bool
	// Name is fully qualified for class-likes and functions, has no "$" for
	// variables, and is empty for closures and anonymous classes.
	Name     string
	NameSpan Span
	// Span runs from the first attribute or keyword to the end.
	Span Span
	// Head is the offset of the first token after the attributes.
	Head    int
	Doc     Span
	Type    Span
	Default Span
	// Body includes its braces.
	Body   Span
	File   *File
	Scope  *Scope
	Parent *Decl
	// Members holds a class's members, a function's parameters or a property's hooks.
	Members []*Decl
	// Heritage is set on class-likes.
	*Heritage
	// Attributes is complete after parsing and never changes.
	Attributes []*Annotation
	// Annotations holds the attributes, then the docblock annotations that Doctrine sees.
	Annotations []*Annotation
}

// Heritage holds the fully qualified names that a class-like builds on.
type Heritage struct {
	Extends    string
	Interfaces []string
	Traits     []string
}

// IsClassLike reports whether this is a class, interface, trait or enum.
func (d *Decl) IsClassLike() bool { return d.Kind <= Enum }

// IsProperty reports whether this is a property, promoted ones included.
func (d *Decl) IsProperty() bool {
	if d.Kind != Parameter {
		return d.Kind == Property
	}
	// Any of these promotes a parameter, as in __construct(private int $id).
	const promoting = Public | Protected | Private | Readonly | AsymmetricVisibility
	return d.Modifiers&promoting != 0 && d.Parent.Kind == Method
}

// HasKind reports whether this is of the kind with that name. A promoted parameter is a property too.
func (d *Decl) HasKind(name string) bool {
	return name == d.Kind.String() || name == Property.String() && d.IsProperty()
}

// Class returns the class-like that is or holds this declaration, or nil.
func (d *Decl) Class() *Decl {
	for d != nil && !d.IsClassLike() {
		d = d.Parent
	}
	return d
}

// Method returns the class's own method of that name, or nil.
func (d *Decl) Method(name string) *Decl {
	for _, member := range d.Members {
		if member.Kind == Method && strings.EqualFold(member.Name, name) {
			return member
		}
	}
	return nil
}

// WithMembers returns the declaration, its members and theirs, in source order.
func (d *Decl) WithMembers() []*Decl {
	all := []*Decl{d}
	for _, member := range d.Members {
		all = append(all, member)
		all = append(all, member.Members...)
	}
	return all
}

// String names the declaration as PHP's messages do: App\User::$name.
func (d *Decl) String() string {
	switch {
	case d.IsClassLike() && d.Name == "":
		return "class@anonymous"
	case d.IsProperty():
		return d.Class().String() + "::$" + d.Name
	case d.Kind == Method:
		return d.Parent.String() + "::" + d.Name + "()"
	case d.Kind == ClassConstant || d.Kind == EnumCase || d.Kind == Hook:
		return d.Parent.String() + "::" + d.Name
	case d.Kind == Parameter:
		return strings.TrimSuffix(d.Parent.String(), "()") + "($" + d.Name + ")"
	case d.Kind == Function:
		return d.Name + "()"
	case d.Kind == Closure:
		return "{closure}()"
	}
	return d.Name
}

// Keywords returns the modifiers that are single words, such as "public".
func (m Modifiers) Keywords() (words []string) {
	for _, modifier := range modifierWords {
		if m&modifier.flag != 0 && modifier.word != "var" {
			words = append(words, modifier.word)
		}
	}
	return words
}
