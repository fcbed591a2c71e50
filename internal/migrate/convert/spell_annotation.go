package convert

import (
	"cmp"
	"slices"

	"github.com/annolint/annolint/internal/bind"
	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/internal/eval"
	"github.com/annolint/annolint/internal/migrate/refusal"
	"github.com/annolint/annolint/internal/printer"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

func (s *speller) annotation(n *node, nested bool) (*printer.Call, *refusal.Reason) {
	class := s.table.AnnotationClass(n.class)
	target := s.table.Signature(class)
	if why := s.whyNoAnnotation(n, target, nested); why != nil {
		return nil, why
	}
	if why := s.whyNotBare(n, target); why != nil {
		return nil, why
	}
	n = s.unshape(n, &target.Rules)
	var children []field
	if target.TakesChildren() {
		n.fields, children = s.unplaceChildren(n, target)
	}
	var args []printer.Argument
	for position, f := range n.fields {
		key, why := s.annotationKey(n, f, target, position)
		if why != nil {
			return nil, why
		}
		if why := s.whyWrapped(n, f, target); why != nil {
			return nil, why
		}
		args = append(args, s.argument(key, unwrapped(f, target)))
	}
	args = positionalFirst(args)
	for _, child := range children {
		args = append(args, s.argument("", child))
	}
	return &printer.Call{Class: class, Origin: n.origin, Args: args}, nil
}

// whyWrapped finds a lone value that the constructor gets as it is now, and would get in a list from Doctrine.
func (s *speller) whyWrapped(n *node, f field, target *symbols.Signature) *refusal.Reason {
	isList := func(p classdef.Property) bool { return p.Name == f.key && bind.IsListType(p.DocType) }
	if !slices.ContainsFunc(bind.Documented(target), isList) {
		return nil
	}
	actual := eval.Value(s.table, f.value.Value, s.decl)
	if actual == nil || actual.Kind == php.Array || actual.Kind == php.Null {
		return nil
	}
	return n.refuseAt(f.value.Span, ": Doctrine would wrap this %q in a list, as the class asks for an array", f.key).
		Advise("put the value in [ ] if that is what is meant")
}

// annotationKey returns the key to write a field with, which is "" for none.
func (s *speller) annotationKey(n *node, f field, target *symbols.Signature, position int) (string, *refusal.Reason) {
	style := target.Style()
	isLibrarys := s.table.HasLibraryConstructor(target)
	isLast := position == len(n.fields)-1
	switch {
	case style == symbols.ByArray && !isLibrarys && f.direct && n.signature.Name == target.Name:
		const format = ": Doctrine passes %s one array, and which key stands for this argument is not known"
		return "", n.refuseAt(f.value.Span, format, target.Name).
			Advise("pass one array with the keys that the constructor reads, as in (['key' => ...])")
	case style == symbols.ByArray && f.direct && !isAlike(s.table, target, f, s.decl):
		const format = ": in this version of its library, %q does something else in an annotation"
		return "", n.refuseAt(f.value.Span, format, f.key).Advise("keep the attribute")
	case style == symbols.ByArray && isLibrarys && f.key == target.Rules.Direct && s.isSwallowed(n, f, target):
		const format = ": in an annotation, the library would take %q for a part of its own value"
		return "", n.refuseAt(f.value.Span, format, f.key).Advise("keep the attribute")
	case style == symbols.ByArray && f.key == "value" && !isLast && s.table.HasForeignConstructor(target):
		return f.key, nil // Doctrine would put an unnamed value last, and the constructor may go by the order
	case style == symbols.ByName && position == 0 && s.staysUnnamed(f, target):
		return "", nil
	case style == symbols.ByName && target.Parameter(f.key) == nil && target.Origin != classdef.FromConfig:
		return "", n.refuseAt(f.value.Span, ": the annotation has no key for this argument").
			Advise(cmp.Or(n.rules().Advice, "remove the argument, or keep this attribute"))
	case style != symbols.ByName && isUnnamedValue(n, f, target, isLibrarys):
		return "", nil
	case f.key != "" && !printer.IsDocblockIdentifier(f.key):
		return "", n.refuseAt(f.value.Span, ": a docblock cannot have the key %q", f.key).
			Advise("use a key of ASCII letters, digits and underscores, or keep this attribute")
	}
	return f.key, nil
}

// isSwallowed reports whether Doctrine's array for the node would pass for the value of its "direct" field.
func (s *speller) isSwallowed(n *node, direct field, target *symbols.Signature) bool {
	array := &php.Value{Kind: php.Array}
	for _, f := range n.fields {
		key := f.key
		if key == direct.key && isUnnamedValue(n, f, target, true) {
			key = "value"
		}
		array.Items = append(array.Items, php.Item{Key: php.NewString(key), Value: f.value.Value})
	}
	return bind.IsDirect(target, array)
}

// staysUnnamed reports whether the first value of a class with named arguments can go by position.
func (s *speller) staysUnnamed(f field, target *symbols.Signature) bool {
	first := target.Parameters[0].Name
	switch {
	case f.written != "" && target.Parameter(f.key) != nil:
		return false // the author named it
	case f.value.Kind == php.Null:
		return false // Doctrine takes it for no value
	case f.key == first && (target.Rules.Positional != "never" || first == "value"):
		return true
	}
	return f.key == target.UnnamedKey() && target.TakesOptions(first) && s.goesFirst(f, target)
}

// isUnnamedValue reports whether a field is what Doctrine's key "value" stands for.
func isUnnamedValue(n *node, f field, target *symbols.Signature, isLibrarys bool) bool {
	hasValueProperty := target.Property("value") != nil
	switch {
	case f.value.Kind == php.Null:
		return false
	case isLibrarys && f.key == target.ValueKey():
		return len(n.fields) == 1 || f.wasUnnamed() || !target.AcceptsKey(f.key)
	case f.key == "value" && f.written == "":
		return true // as in @ORM\JoinColumns({...}), whose property has that name
	case target.Style() == symbols.ByProperty && f.written == "":
		first := slices.IndexFunc(target.Properties, func(p classdef.Property) bool { return p.Public })
		return first >= 0 && target.Properties[first].Name == f.key && !hasValueProperty
	}
	return f.key == "value" && (f.written != "value" || !hasValueProperty)
}

func (s *speller) whyNoAnnotation(n *node, target *symbols.Signature, nested bool) *refusal.Reason {
	place := classdef.TargetOf(s.decl)
	if nested {
		place = classdef.InAnnotation
	}
	whyUnread := s.whyNoLongerRead(n)
	switch {
	case !hasReadDocblock(s.decl, n.signature.Profile):
		return refusal.Of(n.origin, " stands on a %s, where Doctrine reads no annotations", s.decl.Kind).
			Advise("move it to a class, property or method, or keep this attribute")
	case whyUnread != nil:
		return whyUnread
	case target != nil && target.IsOwn() && !target.Annotation:
		return s.whyNotOwn(n, target)
	case target == nil || !target.Annotation:
		return refusal.Of(n.origin, " has no annotation form").
			Advise("keep this attribute, or replace it by hand")
	case !target.AnnotationTargets.Allows(place):
		const format = "as an annotation, %s can stand only %s"
		return refusal.At(n.origin.NameSpan, format, n.origin, target.AnnotationTargets).
			Advise(adviceOnPlace(target, "@Target", "attribute"))
	}
	return nil
}

// hasReadDocblock reports whether a library, whose profile may be nil, reads the docblock of such a declaration.
func hasReadDocblock(decl *php.Decl, profile *profiles.Profile) bool {
	if decl.Kind == php.ClassConstant {
		return profile != nil && profile.OwnReader
	}
	return decl.IsClassLike() || decl.IsProperty() || decl.Kind == php.Method || decl.Kind == php.Function
}
