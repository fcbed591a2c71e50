package ownclass

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/bind"
	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

// constructor stands in for Doctrine's setting of properties, which PHP does not do for an attribute.
type constructor struct {
	parameters  []parameter
	callsParent bool
	// initializer is the method that gets all arguments instead, as mindplay's manager would hand them over.
	initializer string
}

// isFilled reports whether Doctrine sets the properties of a class, which may be nil.
func isFilled(s *symbols.Signature) bool {
	return s != nil && s.Annotation && !s.Abstract && s.Style() == symbols.ByProperty
}

func needsConstructor(s *symbols.Signature) bool {
	return isFilled(s) && slices.ContainsFunc(s.Properties, func(p classdef.Property) bool { return p.Public })
}

// filling is all that decides how one class's constructor must set its properties.
type filling struct {
	*Plan
	class *class
	heirs []*php.Decl
	// uses holds the annotations that work today.
	uses []*bind.Instance
	// runsCode is true if a constructor without parameters runs first, and may set anything.
	runsCode       bool
	isInstantiated bool
}

// planConstructor returns the constructor, or why there can be none.
func (p *Plan) planConstructor(c *class) (*constructor, *Obstacle) {
	s := c.signature
	f := &filling{
		Plan:           p,
		class:          c,
		heirs:          descendants(p.job, c.decl),
		runsCode:       s.Constructor != nil && c.root == nil,
		isInstantiated: len(p.code().constructionsOf(c.decl)) > 0,
	}
	for _, u := range c.uses {
		if in := bind.Annotation(p.job.Symbols(), u.annotation); in.Throws() == nil {
			f.uses = append(f.uses, in)
		}
	}
	if why := f.whyNoConstructor(); why != nil {
		return nil, why
	}
	made := &constructor{callsParent: f.runsCode && s.Constructor != s.Class}
	for _, property := range f.properties() {
		added, why := f.parameterFor(property)
		if why != nil {
			return nil, why
		}
		made.parameters = append(made.parameters, added)
	}
	made.sortParameters(f.unnamedKey())
	return made, nil
}

// properties returns those that an annotation can set. The constructor of Doctrine's base class reaches protected ones.
func (f *filling) properties() []classdef.Property {
	return slices.DeleteFunc(slices.Clone(f.class.signature.Properties), func(p classdef.Property) bool {
		return p.Private || !p.Public && f.class.root == nil
	})
}

// unnamedKey returns the property that some use sets without naming it, or "".
func (f *filling) unnamedKey() string {
	for _, in := range f.uses {
		for _, field := range in.Fields {
			if field.Argument.Name == "" {
				return field.Key
			}
		}
	}
	return ""
}

// sortParameters puts first the one that an unnamed value must go to, and then the required ones, as PHP wants.
func (c *constructor) sortParameters(unnamed string) {
	rank := func(p parameter) int {
		switch {
		case p.name == unnamed:
			return 0
		case p.required:
			return 1
		}
		return 2
	}
	slices.SortStableFunc(c.parameters, func(a, b parameter) int { return rank(a) - rank(b) })
	if c.parameters[0].required {
		return
	}
	// After an optional parameter, only the body can ask for a value.
	for i := range c.parameters {
		if p := &c.parameters[i]; p.required {
			p.initial = "null"
			p.declared = nullable(p.declared)
		}
	}
}

// ownProperty returns the declaration of a property in the class itself, or nil.
func ownProperty(class *php.Decl, name string) *php.Decl {
	for _, member := range class.WithMembers() {
		if member.IsProperty() && member.Name == name {
			return member
		}
	}
	return nil
}

// declarationOf returns the nearest declaration of a property, or nil if its class has no source.
func declarationOf(s *symbols.Signature, name string) *php.Decl {
	for _, ancestor := range s.Lineage {
		declares := slices.ContainsFunc(ancestor.Properties, func(p classdef.Property) bool { return p.Name == name })
		switch {
		case !declares:
		case ancestor.Decl == nil || strings.EqualFold(ancestor.Name, doctrinesBase):
			return nil
		default:
			return ownProperty(ancestor.Decl, name)
		}
	}
	return nil
}
