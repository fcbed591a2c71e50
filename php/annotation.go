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
	// Borrowed is an import that PHP does not see here: that of a class which
	// uses the trait, or one in a docblock.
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
