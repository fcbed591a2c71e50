package convert

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/internal/migrate/refusal"
	"github.com/annolint/annolint/php"
)

// movesToParameter reports whether the attribute goes on a parameter: @ParamConverter("post") goes on $post.
func (c *Converter) movesToParameter(n *node) bool {
	return n.rules().Onto != nil && c.To == php.Attribute
}

// moveToParameter returns the output for the node's parameter. The outputs so far start with the method's.
func (c *Converter) moveToParameter(n *node, outputs []*Output) (*Output, *refusal.Reason) {
	parameter, why := c.takeParameter(n)
	if why != nil {
		return nil, why
	}
	isSameClass := func(a *php.Annotation) bool { return a.Class == n.class }
	hasAttribute := slices.ContainsFunc(parameter.Attributes, isSameClass)
	getsAttribute := slices.ContainsFunc(outputs, func(other *Output) bool { return other.Decl == parameter })
	if hasAttribute || getsAttribute {
		return nil, refusal.Of(n.origin, ": $%s is mapped twice", parameter.Name)
	}
	nodes := []*node{n}
	out := &Output{Decl: parameter, Subject: outputs[0].Subject, Want: meaningsOf(c.After.Symbols(), nodes)}
	return out, c.addCalls(out, nodes)
}

// takeParameter returns the parameter that a node names, and removes the key that names it.
func (c *Converter) takeParameter(n *node) (*php.Decl, *refusal.Reason) {
	onto := n.rules().Onto
	parameter := parameterNamed(n.origin.Decl, n.take(onto.Key).value)
	if parameter == nil {
		return nil, refusal.Of(n.origin, " names no parameter of this declaration").Advise(n.rules().Advice)
	}
	if onto.TypeHas != "" && !c.typeHas(parameter, onto.TypeHas) {
		const format = ": the type of $%s is not known to be an %s"
		return nil, refusal.Of(n.origin, format, parameter.Name, php.ShortName(onto.TypeHas)).Advise(n.rules().Advice)
	}
	return parameter, nil
}

func parameterNamed(method *php.Decl, name *term) *php.Decl {
	if method.Kind != php.Method || name == nil || name.Kind != php.String {
		return nil
	}
	for _, parameter := range method.Members {
		if parameter.Name == strings.TrimPrefix(name.Text, "$") {
			return parameter
		}
	}
	return nil
}

// typeHas reports whether the class that a parameter takes has that metadata.
func (c *Converter) typeHas(parameter *php.Decl, metadata string) bool {
	class := c.Before.Symbols().Decl(classdef.ClassTypeOf(parameter))
	if class == nil {
		return false
	}
	c.Before.Docblocks().Scan(class.File)
	return slices.ContainsFunc(class.Annotations, func(a *php.Annotation) bool { return a.Class == metadata })
}
