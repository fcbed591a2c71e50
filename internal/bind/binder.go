package bind

import (
	"slices"

	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/internal/suggest"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

// Annotation binds metadata at the library version in use. When that is not
// known, it prefers a version in which the metadata is valid.
func Annotation(table *symbols.Table, a *php.Annotation) *Instance {
	best := To(table, a, table.Signature(a.Class))
	if best.Signature == nil || best.Throws() == nil {
		return best
	}
	for _, variant := range table.OtherVersions(best.Signature, a.Class) {
		if other := To(table, a, variant); other.Throws() == nil {
			return other
		}
	}
	return best
}

// AsMeant binds an annotation that its library no longer reads as it was bound when the library did.
func AsMeant(table *symbols.Table, a *php.Annotation) *Instance { return To(table, a, table.Meant(a)) }

// To binds metadata to one signature, which may be nil. Nested annotations are not bound with it.
func To(table *symbols.Table, a *php.Annotation, s *symbols.Signature) *Instance {
	in := &Instance{Annotation: a, Signature: s, Fields: make([]Field, 0, len(a.Args))}
	b := &binder{Instance: in, table: table}
	b.bind()
	return in
}

// binder holds the work of one binding.
type binder struct {
	*Instance
	table *symbols.Table
	// keys holds every key that set has seen, once there are too many fields to search.
	keys map[string]bool
	// options holds the values that an attribute passes as an array of options.
	options []*php.Value
}

func (b *binder) bind() {
	if b.Err != nil || b.Class == "" || b.Leave != "" || b.Plain && classdef.IsMeta(b.Class) {
		b.bindBlindly()
		return
	}
	b.checkValues()
	if b.Spelling == php.Attribute {
		b.checkRemoval()
	}
	s := b.Signature
	switch {
	case s == nil || s.Outline && !s.Attribute && b.isNew():
		b.checkExistence()
		b.bindBlindly()
	case b.Plain && s.NearestUsage() != nil && !s.Attribute:
		b.bindByUsage(s.NearestUsage())
	case !b.checkClass():
		b.bindBlindly()
	case s.Incomplete && s.Constructor == nil, s.Origin == classdef.FromConfig && s.Variadic():
		b.bindBlindly() // the constructor is not known
	case b.isDoctrines():
		b.bindAnnotation()
	default:
		b.bindAttribute()
	}
}

// isNew reports whether this is an object in an attribute's arguments, which any class can be.
func (b *binder) isNew() bool { return b.Spelling == php.Attribute && b.Nested }

// isDoctrines reports whether Doctrine builds the object. A plain tag stands for an attribute.
func (b *binder) isDoctrines() bool { return b.Spelling == php.Docblock && !b.Plain }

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

// bindBlindly takes the arguments as they are written.
func (b *binder) bindBlindly() {
	for _, arg := range b.Args {
		b.set(arg.Name, arg.Value, arg)
	}
}

// givenByPosition reports whether an unnamed value has taken the key.
func (b *binder) givenByPosition(key string) bool {
	return slices.ContainsFunc(b.Fields, func(f Field) bool { return f.Key == key && f.Argument.Name == "" })
}

func (b *binder) checkExistence() {
	if !b.table.Missing(b.Class) {
		return
	}
	problem := b.throws(UnknownClass, b.NameSpan, ": the class %s does not exist", b.Class)
	if successor, isReal := b.table.InOtherVersion(b.Class); isReal {
		problem.Suggestion = successor // a class with a similar name would do something else
	} else {
		problem.Suggestion = suggest.Similar(php.ShortName(b.Class), b.table.Siblings(b.Class))
	}
	if problem.Suggestion != "" {
		problem.Span.Start = b.NameSpan.End - len(php.ShortName(b.Name))
	}
}

func (b *binder) checkRemoval() {
	if b.Signature == nil || !b.Signature.Approximate {
		return
	}
	if successor, isRemoved := b.table.Removed(b.Class); isRemoved {
		const format = ": the class %s does not exist in %s %s"
		release := b.Signature.Release
		b.throws(UnknownClass, b.NameSpan, format, b.Class, release.Package, release.Version).Successor = successor
	}
}

// checkClass reports whether the class can be used in this spelling at all.
func (b *binder) checkClass() bool {
	s := b.Signature
	switch {
	case b.Plain:
		if s.Attribute && s.Profile == nil {
			b.checkPlace(s.AttributeTargets)
		}
		return true
	case b.isDoctrines() && !s.Annotation && s.HasDroppedAnnotations():
		b.throws(NotMetadata, b.NameSpan, ": %s %s no longer reads annotations", s.Release.Package, s.Release.Version)
		return false
	case b.isDoctrines() && !s.Annotation:
		b.throws(NotMetadata, b.NameSpan, ": the class %s is not marked @Annotation", s.Name)
		return false
	case b.Spelling == php.Attribute && !b.isNew() && !s.Attribute:
		if !s.Approximate {
			b.throws(NotMetadata, b.NameSpan, ": the class %s is not marked #[Attribute]", s.Name)
		}
		return false
	case s.Abstract:
		b.throws(NotMetadata, b.NameSpan, ": %s cannot be instantiated", s.Name)
		return false
	case b.isNew() || b.Decl == nil || s.Approximate:
	case b.isDoctrines():
		b.checkPlace(s.AnnotationTargets)
	default:
		b.checkPlace(s.AttributeTargets)
	}
	return true
}

func (b *binder) checkPlace(allowed classdef.Targets) {
	place := classdef.TargetOf(b.Decl)
	if b.Nested {
		place = classdef.InAnnotation
	}
	if !allowed.Allows(place) {
		b.throws(WrongTarget, b.NameSpan, " cannot stand %s, only %s", place, allowed)
	}
}
