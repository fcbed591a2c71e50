package schema

import (
	"fmt"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/suggest"
	"github.com/annolint/annolint/php"
)

// Instance is an annotation or attribute with its arguments bound as Doctrine or PHP would bind them.
type Instance struct {
	*php.Annotation
	// Signature is nil when nothing is known about the class.
	Signature *Signature
	// Fields holds what takes effect, under keys that are the same in both spellings.
	Fields   []Field
	Problems []Problem
}

// Field is one bound value.
type Field struct {
	// Key is empty for an unnamed value that nothing gives a name.
	Key string
	// Value is as written, except that a list which Doctrine makes of it is spelled out.
	Value *php.Value
	// Argument is where the value was written.
	Argument php.Argument
}

// Problem is something that throws, or that is silently ignored, when metadata is read.
type Problem struct {
	// Rule is the id of the lint rule that reports it.
	Rule    string
	Span    php.Span
	Message string
	// Suggestion is the text that was probably meant at Span.
	Suggestion string
	Throws     bool
	// NeedsList is true when the value at Span would do inside a list.
	NeedsList bool
}

// Field returns the argument bound to a key, or nil.
func (in *Instance) Field(key string) *Field {
	if i := slices.IndexFunc(in.Fields, func(f Field) bool { return f.Key == key }); i >= 0 {
		return &in.Fields[i]
	}
	return nil
}

// Value returns the value bound to a key, or nil.
func (in *Instance) Value(key string) *php.Value {
	if field := in.Field(key); field != nil {
		return field.Value
	}
	return nil
}

// Is reports whether the class is the named one, an alias of it or a subclass.
func (in *Instance) Is(class string) bool {
	return strings.EqualFold(in.Class, class) || in.Signature != nil && in.Signature.Is(class)
}

// Throws returns the first problem that stops the reader, or nil.
func (in *Instance) Throws() *Problem {
	if i := slices.IndexFunc(in.Problems, func(p Problem) bool { return p.Throws }); i >= 0 {
		return &in.Problems[i]
	}
	return nil
}

// Bind binds an annotation at the library version in use. When that is not
// known, it prefers a version in which the annotation is valid.
func (x *Index) Bind(a *php.Annotation) *Instance {
	best := x.BindTo(a, x.Signature(a.Class))
	if best.Signature == nil || best.Throws() == nil {
		return best
	}
	for _, variant := range x.otherVersions(best.Signature, a.Class) {
		if other := x.BindTo(a, variant); other.Throws() == nil {
			return other
		}
	}
	return best
}

// BindTo binds an annotation to one signature. Nested annotations are not bound with it.
func (x *Index) BindTo(a *php.Annotation, signature *Signature) *Instance {
	b := &binder{Instance: &Instance{Annotation: a, Signature: signature, Fields: make([]Field, 0, len(a.Args))}, index: x}
	if a.Err != nil || a.Class == "" || a.Leave != "" || a.Plain && php.NamespaceOf(a.Class) == MetaNamespace {
		b.bindBlindly()
		return b.Instance
	}
	b.checkValues()
	switch {
	case signature == nil || signature.Outline && !signature.Attribute && a.Nested && a.Spelling == php.Attribute:
		b.checkExistence()
		b.bindBlindly()
	case a.Plain && signature.NearestUsage() != nil && !signature.Attribute:
		b.bindByUsage(signature.NearestUsage())
	case !b.checkClass():
		b.bindBlindly()
	case signature.Incomplete && signature.Constructor == nil || signature.Origin == FromConfig && signature.Variadic():
		b.bindBlindly()
	case a.Spelling == php.Attribute || a.Plain:
		b.bindAttribute()
	default:
		b.bindAnnotation()
	}
	return b.Instance
}

// binder holds the work of one binding.
type binder struct {
	*Instance
	index *Index
	// keys holds every key that set has seen, once there are too many fields to search.
	keys map[string]bool
}

func (b *binder) problem(rule string, at php.Span, format string, args ...any) *Problem {
	b.Problems = append(b.Problems, Problem{Rule: rule, Span: at, Message: fmt.Sprintf(format, args...), Throws: true})
	return &b.Problems[len(b.Problems)-1]
}

// set replaces an earlier value of the key, as a PHP array does.
func (b *binder) set(key string, value *php.Value, arg php.Argument) {
	// Up to about this many, a search is cheaper than a map.
	const few = 32
	if b.keys == nil && len(b.Fields) > few {
		b.keys = map[string]bool{"value": true}
		for _, field := range b.Fields {
			b.keys[field.Key] = true
		}
	}
	if key != "" && (b.keys == nil || b.keys[key]) {
		b.Fields = slices.DeleteFunc(b.Fields, func(f Field) bool { return f.Key == key })
	}
	if b.keys != nil {
		b.keys[key] = true
	}
	b.Fields = append(b.Fields, Field{key, value, arg})
}

func (b *binder) bindBlindly() {
	for _, arg := range b.Args {
		b.set(arg.Name, arg.Value, arg)
	}
}

func (b *binder) checkExistence() {
	if b.index.Missing(b.Class) {
		short := php.ShortName(b.Name)
		at := php.Span{Start: b.NameSpan.End - len(short), End: b.NameSpan.End}
		problem := b.problem("unknown-class", b.NameSpan, "%s: the class %s does not exist", b.Annotation, b.Class)
		if problem.Suggestion = suggest.Similar(php.ShortName(b.Class), b.index.Siblings(b.Class)); problem.Suggestion != "" {
			problem.Span = at
		}
	}
}

// checkClass reports whether the class can be used in this spelling at all.
func (b *binder) checkClass() bool {
	s := b.Signature
	isNew := b.Spelling == php.Attribute && b.Nested
	switch {
	case b.Plain:
		if s.Attribute && s.Profile == nil {
			b.checkTarget()
		}
		return true
	case b.Spelling == php.Docblock && !s.Annotation && s.Profile != nil && s.Release.Passed(s.Profile.AnnotationsUntil):
		b.problem("not-metadata", b.NameSpan, "%s: %s %s no longer reads annotations", b.Annotation, s.Release.Package, s.Release.Version)
	case b.Spelling == php.Docblock && !s.Annotation:
		b.problem("not-metadata", b.NameSpan, "%s: the class %s is not marked @Annotation", b.Annotation, s.Name)
	case b.Spelling == php.Attribute && !isNew && !s.Attribute:
		if !s.Approximate {
			b.problem("not-metadata", b.NameSpan, "%s: the class %s is not marked #[Attribute]", b.Annotation, s.Name)
		}
	case s.Abstract:
		b.problem("not-metadata", b.NameSpan, "%s: %s cannot be instantiated", b.Annotation, s.Name)
	default:
		if !isNew && b.Decl != nil && !s.Approximate {
			b.checkTarget()
		}
		return true
	}
	return false
}

func (b *binder) checkTarget() {
	if b.Spelling == php.Docblock && !b.Plain {
		b.checkPlace(b.Signature.AnnotationTargets)
	} else {
		b.checkPlace(b.Signature.AttributeTargets)
	}
}

func (b *binder) checkPlace(allowed Targets) {
	place := TargetOf(b.Decl)
	if b.Nested {
		place = InAnnotation
	}
	if !allowed.Allows(place) {
		b.problem("wrong-target", b.NameSpan, "%s cannot stand %s, only %s", b.Annotation, place, allowed)
	}
}
