package rules

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/schema"
)

func (p *policy) run(pass *lint.Pass) {
	for _, decl := range pass.File.Decls {
		if len(decl.Annotations) == 0 && p.needsMetadata() {
			continue
		}
		if p.appliesTo(pass, decl) {
			p.checkDeclaration(pass, decl)
		}
	}
}

func (p *policy) checkDeclaration(pass *lint.Pass, decl *php.Decl) {
	instances := pass.On(decl)
	at := decl.NameSpan
	if len(p.Has) > 0 {
		subject := firstNamed(pass, instances, p.Has)
		if subject == nil {
			return
		}
		at = subject.NameSpan
	}
	if p.lacksCompanion(pass, decl, instances) {
		p.report(pass, at, "%s needs %s", decl, strings.Join(p.Require, " or "))
	}
	for _, top := range decl.Annotations {
		top.Walk(func(a *php.Annotation) {
			in := pass.Bind(a)
			if isNamed(pass, in, p.Forbid) {
				p.report(pass, a.NameSpan, "%s is forbidden here", a)
			}
			if p.Argument != "" && isNamed(pass, in, p.Has) && a.Err == nil {
				p.checkArgument(pass, in)
			}
		})
	}
}

// report gives the team's own words as the message, and the facts as help.
func (p *policy) report(pass *lint.Pass, at php.Span, format string, args ...any) {
	finding := pass.Report(at, format, args...)
	if p.Message != "" {
		finding.Help = finding.Message
		finding.Message = p.Message
	}
}

func (p *policy) appliesTo(pass *lint.Pass, decl *php.Decl) bool {
	if len(p.On) > 0 && !slices.ContainsFunc(p.On, decl.HasKind) {
		return false
	}
	buildsOn := func(name string) bool { return pass.Index.BuildsOn(decl.Class(), name) }
	for _, supertypes := range []config.Names{p.Implements, p.Extends} {
		if len(supertypes) > 0 && !slices.ContainsFunc(supertypes, buildsOn) {
			return false
		}
	}
	return true
}

// lacksCompanion reports whether the declaration has none of the metadata that "require" names.
func (p *policy) lacksCompanion(pass *lint.Pass, decl *php.Decl, instances []*schema.Instance) bool {
	isAbstractClass := decl.Kind == php.Class && decl.Modifiers&php.Abstract != 0
	switch {
	case len(p.Require) == 0, firstNamed(pass, instances, p.Require) != nil:
		return false
	case isAbstractClass && len(p.Has) == 0:
		return false // metadata would do nothing here, since the children do not get it
	case p.OwnOnly, decl.Class() == nil:
		return true
	}
	// One on the class counts for its members.
	return firstNamed(pass, pass.On(decl.Class()), p.Require) == nil
}

func (p *policy) checkArgument(pass *lint.Pass, in *schema.Instance) {
	value := in.Value(p.Argument)
	if value == nil || value.Kind == php.Null {
		if !p.Optional {
			p.report(pass, in.NameSpan, "%s needs the argument %q", in.Annotation, p.Argument)
		}
		return
	}
	var allowed []string
	for _, option := range p.OneOf {
		allowed = append(allowed, option.String())
	}
	for _, element := range value.Elements() {
		actual := pass.Index.Evaluate(element, in.Decl)
		if actual == nil {
			continue
		}
		text := actual.String()
		if actual.Kind == php.String {
			text = actual.Text
		}
		if !p.pattern.MatchString(text) {
			p.report(pass, element.Span, "%s: %q must match %s", in.Annotation, p.Argument, p.Matches)
		} else if len(allowed) > 0 && !slices.Contains(allowed, actual.String()) {
			choices := strings.Join(allowed, ", ")
			p.report(pass, element.Span, "%s: %q must be one of %s", in.Annotation, p.Argument, choices)
		}
	}
}

func isNamed(pass *lint.Pass, in *schema.Instance, classes []string) bool {
	return slices.ContainsFunc(classes, func(class string) bool { return pass.Index.Stands(in, class) })
}

func firstNamed(pass *lint.Pass, instances []*schema.Instance, classes []string) *schema.Instance {
	for _, in := range instances {
		if isNamed(pass, in, classes) {
			return in
		}
	}
	return nil
}
