package rules

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/suggest"
	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/schema"
)

// Policies returns a rule for each [[lint.policy]] of the configuration.
func Policies(settings *config.Config) (policies []*lint.Rule, err error) {
	for _, entry := range settings.Lint.Policies {
		p := &policy{Policy: entry}
		if at, fault := p.prepare(); fault != "" {
			return nil, settings.Errorf(at, "%s", fault)
		}
		rule := &lint.Rule{ID: p.ID, Summary: cmp.Or(p.Message, p.demand()), Doc: "A policy: " + p.demand() + ".", Severity: lint.Error,
			Origin: settings.Place(p.ID), Run: p.run, MetadataOnly: p.needsMetadata()}
		if p.Severity == "warning" {
			rule.Severity = lint.Warning
		}
		policies = append(policies, rule)
	}
	return policies, nil
}

type policy struct {
	config.Policy
	pattern *regexp.Regexp
}

// prepare returns the policy's first mistake, and a text on its line.
func (p *policy) prepare() (at, fault string) {
	kinds := []string{"class", "interface", "trait", "enum", "method", "property", "parameter", "constant", "function"}
	for _, kind := range p.On {
		if !slices.Contains(kinds, kind) {
			return kind, fmt.Sprintf(`"on" cannot be %q; %s`, kind, suggest.Question(suggest.Nearest(kind, kinds)))
		}
	}
	for _, names := range []config.Names{p.Has, p.Implements, p.Extends, p.Require, p.Forbid} {
		for i := range names {
			names[i] = strings.TrimPrefix(names[i], `\`)
		}
	}
	var err error
	switch p.pattern, err = regexp.Compile(p.Matches); {
	case p.ID == "":
		return "[[lint.policy]]", `a policy needs an "id"`
	case err != nil:
		return p.Matches, err.Error()
	case !slices.Contains([]string{"", "error", "warning"}, p.Severity):
		return p.Severity, `a policy's severity is "error" or "warning"`
	case len(p.Require)+len(p.Forbid) == 0 && p.Argument == "":
		return p.ID, `the policy asks for nothing; give it "require", "forbid" or "argument"`
	case p.Argument == "" && (p.Matches != "" || len(p.OneOf) > 0), p.Argument != "" && len(p.Has) == 0:
		return p.ID, `a policy on a value needs both "has" and "argument"`
	case len(p.Require) > 0 && len(p.On)+len(p.Has)+len(p.Implements)+len(p.Extends) == 0:
		return p.ID, `the policy applies to everything; narrow it with "on", "has", "implements" or "extends"`
	case len(p.Require) > 0 && len(p.On)+len(p.Has) == 0:
		p.On = config.Names{"class"}
	}
	return "", ""
}

func (p *policy) demand() string {
	var demands []string
	if len(p.Require) > 0 {
		demands = append(demands, strings.Join(p.Require, " or ")+" is required")
	}
	if len(p.Forbid) > 0 {
		demands = append(demands, strings.Join(p.Forbid, " and ")+" must not be used")
	}
	if p.Argument != "" {
		demands = append(demands, fmt.Sprintf("%s must have a fitting %q", strings.Join(p.Has, " and "), p.Argument))
	}
	return strings.Join(demands, "; ")
}

// needsMetadata is false for a policy that a declaration without any can break.
func (p *policy) needsMetadata() bool { return len(p.Has) > 0 || len(p.Require) == 0 }

func (p *policy) run(pass *lint.Pass) {
	for _, decl := range pass.File.Decls {
		if len(decl.Annotations) == 0 && p.needsMetadata() || !p.appliesTo(pass, decl) {
			continue
		}
		instances, at := pass.On(decl), decl.NameSpan
		if subject := firstNamed(pass, instances, p.Has); subject != nil {
			at = subject.NameSpan
		} else if len(p.Has) > 0 {
			continue
		}
		if p.lacksCompanion(pass, decl, instances) {
			p.report(pass, at, "%s needs %s", decl, strings.Join(p.Require, " or "))
		}
		for _, top := range decl.Annotations {
			top.Walk(func(a *php.Annotation) {
				if isNamed(pass, pass.Bind(a), p.Forbid) {
					p.report(pass, a.NameSpan, "%s is forbidden here", a)
				}
				if p.Argument != "" && isNamed(pass, pass.Bind(a), p.Has) && a.Err == nil {
					p.checkArgument(pass, pass.Bind(a))
				}
			})
		}
	}
}

// report gives the team's own words as the message, and the facts as help.
func (p *policy) report(pass *lint.Pass, at php.Span, format string, args ...any) {
	if finding := pass.Report(at, format, args...); p.Message != "" {
		finding.Message, finding.Help = p.Message, finding.Message
	}
}

func (p *policy) appliesTo(pass *lint.Pass, decl *php.Decl) bool {
	if len(p.On) > 0 && !slices.ContainsFunc(p.On, decl.HasKind) {
		return false
	}
	for _, supertypes := range []config.Names{p.Implements, p.Extends} {
		if len(supertypes) > 0 && !slices.ContainsFunc(supertypes, func(name string) bool { return pass.Index.BuildsOn(decl.Class(), name) }) {
			return false
		}
	}
	return true
}

// lacksCompanion spares an abstract class that was picked only for its ancestry: its children do not get its metadata.
func (p *policy) lacksCompanion(pass *lint.Pass, decl *php.Decl, instances []*schema.Instance) bool {
	if len(p.Require) == 0 || firstNamed(pass, instances, p.Require) != nil || decl.Kind == php.Class && decl.Modifiers&php.Abstract != 0 && len(p.Has) == 0 {
		return false
	}
	return p.OwnOnly || decl.Class() == nil || firstNamed(pass, pass.On(decl.Class()), p.Require) == nil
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
			p.report(pass, element.Span, "%s: %q must be one of %s", in.Annotation, p.Argument, strings.Join(allowed, ", "))
		}
	}
}

func isNamed(pass *lint.Pass, in *schema.Instance, classes []string) bool {
	return slices.ContainsFunc(classes, func(class string) bool { return pass.Index.Stands(in, class) })
}

func firstNamed(pass *lint.Pass, instances []*schema.Instance, classes []string) *schema.Instance {
	if i := slices.IndexFunc(instances, func(in *schema.Instance) bool { return isNamed(pass, in, classes) }); i >= 0 {
		return instances[i]
	}
	return nil
}
