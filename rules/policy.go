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
)

// Policies returns a rule for each [[lint.policy]] of the configuration.
func Policies(settings *config.Config) (policies []*lint.Rule, err error) {
	for _, entry := range settings.Lint.Policies {
		p := &policy{Policy: entry}
		at, fault := p.prepare()
		if fault != "" {
			return nil, settings.Errorf(at, "%s", fault)
		}
		rule := &lint.Rule{
			ID:           p.ID,
			Summary:      cmp.Or(p.Message, p.demand()),
			Doc:          "A policy: " + p.demand() + ".",
			Severity:     lint.Error,
			MetadataOnly: p.needsMetadata(),
			Origin:       settings.Place(p.ID),
			Classes:      p.namedClasses(settings),
			Run:          p.run,
		}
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

// prepare makes the policy ready to run. It returns the first mistake, and a text by which to find its line.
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
	p.pattern, err = regexp.Compile(p.Matches)
	requires := len(p.Require) > 0
	checksValue := p.Matches != "" || len(p.OneOf) > 0
	picksDeclarations := len(p.On) > 0 || len(p.Has) > 0
	picksAncestry := len(p.Implements) > 0 || len(p.Extends) > 0
	switch {
	case p.ID == "":
		return "[[lint.policy]]", `a policy needs an "id"`
	case err != nil:
		return p.Matches, err.Error()
	case !slices.Contains([]string{"", "error", "warning"}, p.Severity):
		return p.Severity, `a policy's severity is "error" or "warning"`
	case !requires && len(p.Forbid) == 0 && p.Argument == "":
		return p.ID, `the policy asks for nothing; give it "require", "forbid" or "argument"`
	case p.Argument == "" && checksValue, p.Argument != "" && len(p.Has) == 0:
		return p.ID, `a policy on a value needs both "has" and "argument"`
	case requires && !picksDeclarations && !picksAncestry:
		return p.ID, `the policy applies to everything; narrow it with "on", "has", "implements" or "extends"`
	}
	// A policy that names only an ancestor means the classes, not each of their members.
	if requires && !picksDeclarations {
		p.On = config.Names{"class"}
	}
	return "", ""
}

func (p *policy) namedClasses(settings *config.Config) (classes []lint.NamedClass) {
	for _, name := range slices.Concat(p.Has, p.Implements, p.Extends) {
		classes = append(classes, lint.NamedClass{Name: name, Place: settings.Place(name), Selects: true})
	}
	for _, name := range slices.Concat(p.Require, p.Forbid) {
		classes = append(classes, lint.NamedClass{Name: name, Place: settings.Place(name)})
	}
	return classes
}

// demand says in words what the policy asks for.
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
