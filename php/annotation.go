package php

// Spelling tells the two ways of writing metadata apart.
type Spelling uint8

// The spellings: @Name(...) in a docblock, and #[Name(...)].
const (
	Docblock Spelling = iota
	Attribute
)

func (s Spelling) String() string {
	if s == Attribute {
		return "attribute"
	}
	return "annotation"
}

// Other returns the opposite spelling.
func (s Spelling) Other() Spelling { return 1 - s }

// Dormancy is the reason why Doctrine does not see an annotation.
type Dormancy uint8

// The reasons. Live means that Doctrine does see it.
const (
	Live Dormancy = iota
	InPlainComment
	InShadowedDocblock
	InLooseDocblock
	OnUnreadDeclaration
	InsideQuotes
	Glued
	InFirstColumn
	AfterInvalidUTF8
)

var dormancyReasons = [...]string{
	"",
	`its comment does not open with "/**" and a space`,
	"a later docblock replaces this one",
	"its docblock belongs to no declaration",
	"Doctrine reads only classes, properties, methods and functions",
	`a stray " before it opens a string that swallows it`,
	"no space separates it from the text before it",
	`the first "@" of a docblock needs a space or "*" before it`,
	"the docblock holds bytes that are not UTF-8",
}

func (d Dormancy) String() string { return dormancyReasons[d] }

// Annotation is one piece of metadata in either spelling. A nested annotation
// and a "new" expression are Annotations too.
type Annotation struct {
	Spelling Spelling
	Dormant  Dormancy
	// Nested is true inside another annotation's arguments.
	Nested bool
	// Plain is true for a tag that is not in Doctrine's syntax. Its class and
	// arguments are those of the attribute that it stands for.
	Plain bool
	// Leave says why a plain tag has no attribute form, if that is known from the tag alone.
	Leave string
	// Draft is true for an attribute in one of the syntaxes from before PHP 8's release.
	Draft bool
	// Name is as written. Class is fully qualified, and empty when Doctrine
	// would say that the name was never imported.
	Name, Class string
	// Borrowed is an import that PHP does not see here: that of a class which uses the trait, or one in a docblock.
	Borrowed *Import
	// Span starts at "@", at "new", or at an attribute's name.
	Span     Span
	NameSpan Span
	// Group is the #[...] around an attribute.
	Group Span
	Args  []Argument
	// Decl is nil in a comment that belongs to no declaration.
	Decl *Decl
	// Err is set when Doctrine's parser rejects the arguments.
	Err *SyntaxError
}

// String returns the name with its spelling's marks: @ORM\Id or #[ORM\Id].
func (a *Annotation) String() string {
	switch {
	case a.Spelling == Docblock:
		return "@" + a.Name
	case a.Nested:
		return "new " + a.Name
	}
	return "#[" + a.Name + "]"
}

// Walk calls visit for the annotation and for all that are nested in it.
func (a *Annotation) Walk(visit func(*Annotation)) {
	visit(a)
	for _, arg := range a.Args {
		arg.Value.Walk(func(v *Value) {
			if v.Kind == Object {
				v.Object.Walk(visit)
			}
		})
	}
}

// Argument is one entry between an annotation's parentheses.
type Argument struct {
	// Name is empty for an unnamed value.
	Name     string
	NameSpan Span
	Value    *Value
	// OnNewLine is true when a line break precedes the argument.
	OnNewLine bool
}

// Span covers the name and the value.
func (a Argument) Span() Span {
	if a.NameSpan.Empty() {
		return a.Value.Span
	}
	return Span{a.NameSpan.Start, a.Value.Span.End}
}

// ValueKind says which fields of a Value hold it.
type ValueKind uint8

// The kinds of value.
const (
	Null       ValueKind = iota
	Bool                 // Int is 0 or 1
	Int                  // Int
	Float                // Float; Text is the literal
	String               // Text, decoded
	Array                // Items
	Constant             // Class and Text; Class is empty for a global constant
	ClassName            // Class, from Name::class
	Object               // Object
	Operation            // Text is the operator, Items the operands
	Expression           // anything else; Text is its source
)

// Value is a node of an argument's value tree.
type Value struct {
	Kind ValueKind
	Span Span
	Text string
	// Class is fully qualified, or "self", "static" or "parent".
	Class string
	// Written is Class as it stands in the source.
	Written string
	Int     int64
	Float   float64
	Items   []Item
	Object  *Annotation
	// Multiline is true for an array with a line break before one of its items.
	Multiline bool
}

// Item is an array entry. Key is nil where none is written.
type Item struct{ Key, Value *Value }

// Walk calls visit for the value and all keys and values in it, but does not enter objects.
func (v *Value) Walk(visit func(*Value)) {
	visit(v)
	for _, item := range v.Items {
		if item.Key != nil {
			item.Key.Walk(visit)
		}
		item.Value.Walk(visit)
	}
}

// NewString returns a string value.
func NewString(text string) *Value { return &Value{Kind: String, Text: text} }

// NewBool returns a boolean value.
func NewBool(truth bool) *Value {
	if truth {
		return &Value{Kind: Bool, Int: 1}
	}
	return &Value{Kind: Bool}
}

// NewList returns an array without keys.
func NewList(values ...*Value) *Value {
	list := &Value{Kind: Array}
	for _, value := range values {
		list.Items = append(list.Items, Item{Value: value})
	}
	return list
}
