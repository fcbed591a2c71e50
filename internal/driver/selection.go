package driver

import (
	"cmp"
	"maps"
	"slices"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/analysis"
)

// Selection is which rules run where, and with what severity.
type Selection struct {
	rules  []*analysis.Rule
	config *config.Config
	levels levels
	// ignored holds the rules that the command line turns off, whatever an override says.
	ignored []string
	// narrowed is true when the rules were listed, so that an override adds none.
	narrowed bool
	// asked holds the rules that were selected, enabled or given a severity.
	asked []string
}

// reported leaves out the findings that are only for --fix, unless their rule was asked for.
func (s *Selection) reported(diagnostics []*analysis.Diagnostic) []*analysis.Diagnostic {
	return slices.DeleteFunc(diagnostics, func(d *analysis.Diagnostic) bool {
		return d.OnlyFixes && !slices.Contains(s.asked, d.Rule)
	})
}

// levels maps a rule's id to "error", "warning" or ownLevel. Other rules do not run.
type levels map[string]string

// ownLevel leaves the severity of each finding to the rule.
const ownLevel = "on"

func (l levels) runs(rule *analysis.Rule) bool { return l[rule.ID] != "" }

func (l levels) adjust(diagnostic *analysis.Diagnostic) {
	switch l[diagnostic.Rule] {
	case "error":
		diagnostic.Severity = analysis.Error
	case "warning":
		diagnostic.Severity = analysis.Warning
	}
}

// Select combines the configuration with the ids that the command line selects and ignores.
func Select(rules []*analysis.Rule, settings *config.Config, selected, ignored []string) (*Selection, error) {
	if err := checkIDs(rules, settings, slices.Concat(selected, ignored)); err != nil {
		return nil, err
	}
	configured := settings.Lint
	if len(selected) > 0 {
		configured.Select = selected
		configured.Enable = nil
		configured.Ignore = nil
	}
	s := &Selection{
		rules:    rules,
		config:   settings,
		levels:   levels{},
		ignored:  ignored,
		narrowed: len(configured.Select) > 0,
	}
	for _, rule := range rules {
		level := configured.Severity[rule.ID]
		isListed := names(configured.Select, rule) || names(configured.Enable, rule)
		runsByDefault := !s.narrowed && (!rule.Optional || level != "")
		isIgnored := names(configured.Ignore, rule) || names(ignored, rule)
		if isListed || level != "" {
			s.asked = append(s.asked, rule.ID)
		}
		// Naming a rule on the command line overrules "off".
		if level == "" || level == "off" && slices.Contains(selected, rule.ID) {
			level = ownLevel
		}
		if (isListed || runsByDefault) && !isIgnored && level != "off" {
			s.levels[rule.ID] = level
		}
	}
	return s, nil
}

func names(ids []string, rule *analysis.Rule) bool {
	return slices.Contains(ids, rule.ID) || slices.Contains(ids, "all")
}

func (s *Selection) levelsFor(path string) levels {
	overrides := s.config.OverridesFor(path)
	if len(overrides) == 0 {
		return s.levels
	}
	own := maps.Clone(s.levels)
	for _, override := range overrides {
		for _, rule := range s.rules {
			level := override.Severity[rule.ID]
			mayRun := !names(s.ignored, rule) && (!s.narrowed || s.levels.runs(rule))
			if level == "off" || names(override.Ignore, rule) {
				delete(own, rule.ID)
			} else if level != "" && mayRun {
				own[rule.ID] = level
			}
		}
	}
	return own
}

// needsEveryFile reports whether a rule that may run also looks at files without metadata.
func (s *Selection) needsEveryFile() bool {
	return slices.ContainsFunc(s.rules, func(rule *analysis.Rule) bool {
		return !rule.MetadataOnly && (s.levels.runs(rule) || len(s.config.Overrides) > 0)
	})
}

// Covers reports whether the run says all there is to say about a rule: the command line did not leave it out.
func (s *Selection) Covers(id string) bool {
	return s.levels[id] != "" || !s.narrowed && !slices.Contains(s.ignored, id)
}

// Level returns "error", "warning" or "off": what the rule's findings usually are, overrides aside.
func (s *Selection) Level(rule *analysis.Rule) string {
	level := s.levels[rule.ID]
	if level == ownLevel {
		return rule.Severity.String()
	}
	return cmp.Or(level, "off")
}
