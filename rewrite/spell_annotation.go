package rewrite

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/schema"
)

func (s *speller) annotation(n *node, nested bool) *call {
	class := s.index.AnnotationClass(n.class)
	target := s.index.Signature(class)
	if why := s.whyNoAnnotation(n, target, nested); why != nil {
		return s.fail(why)
	}
	n = s.unshape(n, target)
	var children []field
	if target.TakesChildren() {
		n.fields, children = unplaceChildren(n)
	}
	c := &call{class: class, origin: n.origin}
	isLibrarys := s.index.HasLibraryConstructor(target)
	for _, f := range n.fields {
		name := f.key
		switch style := target.Style(); {
		case style == schema.ByArray && !isLibrarys && f.direct && n.signature.Name == target.Name:
			return s.fail(refuse(f.value.Span, "%s: Doctrine passes %s one array, and which key stands for this argument is not known", n.origin, target.Name))
		case style == schema.ByName && s.staysUnnamed(f, target, len(c.args)):
			name = ""
		case style == schema.ByName && target.Parameter(name) == nil && target.Origin != schema.FromConfig:
			return s.fail(refuse(f.value.Span, "%s: the annotation has no key for this argument", n.origin))
		case style != schema.ByName && f.value.Kind != php.Null && (isUnnamedValue(f, target, isLibrarys) || isLibrarys && len(n.fields) == 1 && f.key == target.UnnamedKey()):
			name = ""
		case name != "" && !isDocblockIdentifier(name):
			return s.fail(refuse(f.value.Span, "%s: a docblock cannot have the key %q", n.origin, name))
		}
		c.args = append(c.args, s.argument(name, f))
	}
	if len(c.args) > 0 && c.args[0].name != "" {
		c.args = positionalFirst(c.args)
	}
	for _, child := range children {
		c.args = append(c.args, s.argument("", child))
	}
	return c
}

func (s *speller) staysUnnamed(f field, target *schema.Signature, position int) bool {
	if f.written != "" && target.Parameter(f.key) != nil || f.value.Kind == php.Null || position > 0 {
		return false
	}
	first := target.Parameters[0].Name
	return f.key == first && (target.Rules.Positional != "never" || first == "value") || f.key == target.UnnamedKey() && target.TakesOptions(first) && s.goesFirst(f, target)
}

func isUnnamedValue(f field, target *schema.Signature, isLibrarys bool) bool {
	if isLibrarys && f.key == target.UnnamedKey() {
		return f.written == "" || f.written == "value" && f.key != "value" || !target.AcceptsKey(f.key)
	} else if target.Style() == schema.ByProperty && f.written == "" {
		first := slices.IndexFunc(target.Properties, func(p schema.Property) bool { return p.Public })
		return first >= 0 && target.Properties[first].Name == f.key && target.Property("value") == nil
	}
	return f.key == "value" && (f.written != "value" || target.Property("value") == nil)
}

func (s *speller) whyNoAnnotation(n *node, target *schema.Signature, nested bool) *refusal {
	at, place := n.origin.NameSpan, schema.TargetOf(s.decl)
	if nested {
		place = schema.InAnnotation
	}
	switch source := n.signature; {
	case !s.decl.IsClassLike() && !s.decl.IsProperty() && s.decl.Kind != php.Method && s.decl.Kind != php.Function &&
		!(s.decl.Kind == php.ClassConstant && source.Profile != nil && source.Profile.OwnReader):
		return refuse(at, "%s stands on a %s, where Doctrine reads no annotations", n.origin, s.decl.Kind)
	case source.Profile != nil && source.Release.Passed(source.Profile.AnnotationsUntil):
		return whyNoLongerRead(n)
	case target != nil && target.IsOwn() && !target.Annotation:
		message, help := s.whyNotMetadata(target)
		return refuse(at, "%s: %s", n.origin, message).advise(help)
	case target == nil || !target.Annotation:
		return refuse(at, "%s has no annotation form", n.origin)
	case !target.AnnotationTargets.Allows(place):
		return refuse(at, "as an annotation, %s can stand only %s", n.origin, target.AnnotationTargets)
	}
	return nil
}

func whyNoLongerRead(n *node) *refusal {
	release := n.signature.Release
	return refuse(n.origin.NameSpan, "%s %s no longer reads annotations", release.Package, release.Version).advise("downgrade " + release.Package + " first")
}

func (s *speller) checkDocblockValue(t *term) {
	const useConstant = "move the value to a class constant"
	isControl := func(r rune) bool { return r < ' ' && r != '\t' && r != '\n' && r != '\r' }
	switch {
	case t.Kind == php.Operation || t.Kind == php.Expression:
		s.fail(refuse(t.Span, "a docblock cannot hold an expression").advise(useConstant))
	case t.Kind == php.String && strings.Contains(t.Text, "*/"):
		s.fail(refuse(t.Span, `a docblock cannot hold a string with "*/"`).advise(useConstant))
	case t.Kind == php.String && (!utf8.ValidString(t.Text) || strings.ContainsFunc(t.Text, isControl)):
		s.fail(refuse(t.Span, "a docblock cannot hold a string with control characters or bytes that are not UTF-8").advise(useConstant))
	case php.IsRelativeClass(t.Class) && t.Class != "self":
		s.fail(refuse(t.Span, "Doctrine cannot resolve %q", t.Class).advise("name the class"))
	}
	for _, item := range t.items {
		if item.key != nil && !slices.Contains([]php.ValueKind{php.Int, php.String, php.Constant, php.ClassName}, item.key.Kind) {
			s.fail(refuse(item.key.Span, "a docblock takes only strings, integers and constants as keys"))
		}
	}
}

// isDocblockIdentifier is narrower than PHP's rule: only ASCII, and none of Doctrine's keywords.
func isDocblockIdentifier(name string) bool {
	return php.IsIdentifier(name) && !strings.ContainsFunc(name, func(r rune) bool { return r >= utf8.RuneSelf }) &&
		!slices.Contains([]string{"true", "false", "null"}, strings.ToLower(name))
}
