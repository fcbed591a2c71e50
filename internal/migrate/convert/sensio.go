package convert

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/bind"
	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/internal/eval"
	"github.com/annolint/annolint/internal/migrate/refusal"
	"github.com/annolint/annolint/internal/migrate/sensio/expression"
	"github.com/annolint/annolint/internal/printer"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

// This file has the parts of the move from Sensio to Symfony that no key of a profile can say.
// Whether an action keeps its behaviour after the move is for package sensio to decide.

const (
	sensioSecurity   = `Sensio\Bundle\FrameworkExtraBundle\Configuration\Security`
	symfonyIsGranted = `Symfony\Component\Security\Http\Attribute\IsGranted`
	symfonyMapEntity = `Symfony\Bridge\Doctrine\Attribute\MapEntity`
	expressionClass  = `Symfony\Component\ExpressionLanguage\Expression`
)

// leaveSensio turns each @Security into checks, and puts those first, as Sensio runs them before any @IsGranted.
func (r *reader) leaveSensio(nodes []*node) []*node {
	var checks, others []*node
	for _, n := range nodes {
		if n.class == symfonyIsGranted && n.signature.Is(sensioSecurity) {
			checks = append(checks, r.checksFor(n)...)
			continue
		}
		if n.class == symfonyMapEntity && n.get("isOptional") != nil {
			const format = `dropped "isOptional" of %s: for MapEntity, the parameter's type says whether it may be null`
			r.warn(refusal.Dropped, n.take("isOptional").value.Span, format, n.origin)
		}
		others = append(others, n)
	}
	return append(checks, others...)
}

func (r *reader) checksFor(n *node) []*node {
	source := n.take("expression")
	var text *php.Value
	if source.value != nil {
		text = eval.Value(r.written, source.value.Value, n.origin.Decl)
	}
	if text == nil || text.Kind != php.String || text.Text == "" {
		r.fail(refusal.Of(n.origin, ": its expression is not known").Advise("write the expression as a string"))
		return nil
	}
	check := expression.ForIsGranted(text.Text)
	if check.Unknown != "" {
		r.fail(whyUnknownFunction(n, check.Unknown))
		return nil
	}
	value := source.value
	if check.Text != text.Text {
		value = stringTerm(check.Text)
	}
	fields := []field{{key: "attribute", value: newExpression(n.origin, value), onNewLine: source.onNewLine}}
	if subject := subjectOf(n.origin, check); subject != nil {
		fields = append(fields, namedField("subject", subject, source.onNewLine))
	}
	if message := n.get("message"); message == nil || message.Kind == php.Null {
		n.take("message")
		fields = append(fields, namedField("message", stringTerm(expression.DefaultMessage), source.onNewLine))
	}
	n.fields = slices.Concat(fields, n.fields)
	if expression.AsksOnlyForRoles(text.Text) && n.get("statusCode") == nil {
		return []*node{n}
	}
	// Sensio sends a visitor without a token to the login, whatever the expression and the status say.
	login := n.clone()
	login.fields = []field{{key: "attribute", value: stringTerm("IS_AUTHENTICATED")}}
	return []*node{login, n}
}

func whyUnknownFunction(n *node, name string) *refusal.Reason {
	switch name {
	case "has_role":
		return refusal.Of(n.origin, ": has_role() does not exist since Symfony 5").Advise("write is_granted()")
	case "is_anonymous":
		return refusal.Of(n.origin, ": is_anonymous() does not exist since Symfony 6").
			Advise("write not is_authenticated()")
	}
	return refusal.Of(n.origin, ": the function %s() may read variables that only Sensio gives to an expression", name).
		Advise("write #[IsGranted(new Expression(...))] by hand, if it reads no argument, nor request, subject or roles")
}

// subjectOf returns what passes the expression its variables, or nil if it needs none.
func subjectOf(origin *php.Annotation, check expression.Check) *term {
	subjects := listOf(nil, false)
	for _, name := range check.Arguments {
		subjects.items = append(subjects.items, termItem{value: stringTerm(name)})
	}
	if check.NeedsRequest {
		request := newExpression(origin, stringTerm("request"))
		subjects.items = append(subjects.items, termItem{key: stringTerm("request"), value: request})
	}
	switch {
	case len(subjects.items) == 0:
		return nil
	case check.HasMap():
		return subjects
	}
	return subjects.items[0].value
}

// newExpression returns "new Expression(text)". That class is no metadata, so no catalogue has it.
func newExpression(origin *php.Annotation, text *term) *term {
	return objectTerm(&node{
		class:     expressionClass,
		fields:    []field{{key: "expression", value: text}},
		signature: &symbols.Signature{Class: &classdef.Class{Name: expressionClass}},
		origin:    origin,
	})
}

// termIn reads a value of the metadata, which in Symfony's IsGranted may be, or hold, a new Expression.
func (r *reader) termIn(in *bind.Instance, value *php.Value) *term {
	switch {
	case in.Class != symfonyIsGranted:
	case value.Kind == php.Object && value.Object.Class == expressionClass && len(value.Object.Args) == 1:
		return newExpression(value.Object, r.term(value.Object.Args[0].Value))
	case value.Kind == php.Array:
		subjects := &term{Value: value}
		for _, item := range value.Items {
			entry := termItem{value: r.termIn(in, item.Value)}
			if item.Key != nil {
				entry.key = r.term(item.Key)
			}
			subjects.items = append(subjects.items, entry)
		}
		return subjects
	}
	return r.term(value)
}

func (s *speller) expression(n *node) (*printer.Call, *refusal.Reason) {
	argument := printer.Argument{Value: s.term(n.get("expression"))}
	return &printer.Call{Class: expressionClass, Args: []printer.Argument{argument}}, s.whyTooOld(n, true)
}

// namingOrigin returns what lends a call its way of writing the name. An alias of one library's namespace
// must not come to stand for another's, as it would in #[Sensio\MapEntity].
func namingOrigin(n *node) *php.Annotation {
	profile := n.signature.Profile
	leavesLibrary := profile != nil && profile.OptIn && profile.PackageOf(n.class) == "" && n.rules().Library == ""
	hasAlias := strings.Index(n.origin.Name, `\`) > 0
	if !leavesLibrary || !hasAlias {
		return n.origin
	}
	origin := *n.origin
	origin.Name = php.ShortName(origin.Name)
	return &origin
}

// hiddenSource returns an annotation and the attribute of its kind that hides it, or nils.
// Only a move to another library has a source in both spellings.
func hiddenSource(table *symbols.Table, source []*php.Annotation) (hidden, by *php.Annotation) {
	kindOf := func(a *php.Annotation) string {
		if s := table.Meant(a); s != nil {
			return s.Kind()
		}
		return a.Class
	}
	for _, attribute := range inSpelling(source, php.Attribute) {
		for _, annotation := range inSpelling(source, php.Docblock) {
			if kindOf(annotation) == kindOf(attribute) {
				return annotation, attribute
			}
		}
	}
	return nil, nil
}
