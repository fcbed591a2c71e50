package lint

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync/atomic"
	"unicode"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/suggest"
)

// Selection is which rules run where, and with what severity.
type Selection struct {
	rules    []*Rule
	config   *config.Config
	settings ruleSettings
	// ignored holds the rules that the command line turns off, whatever an override says.
	ignored []string
	// narrowed is true when the rules were listed, so that an override adds none.
	narrowed bool
	failed   atomic.Bool
}

// ruleSettings maps a rule's id to "error", "warning" or "on". Other rules do not run.
type ruleSettings map[string]string

func (s ruleSettings) runs(rule *Rule) bool { return s[rule.ID] != "" }

func (s ruleSettings) adjust(diagnostic *Diagnostic) {
	switch s[diagnostic.Rule] {
	case "error":
		diagnostic.Severity = Error
	case "warning":
		diagnostic.Severity = Warning
	}
}

// Select combines the configuration with the ids that the command line selects and ignores.
func Select(rules []*Rule, settings *config.Config, selected, ignored []string) (*Selection, error) {
	s := &Selection{rules: rules, config: settings, settings: ruleSettings{}, ignored: ignored}
	if err := s.check(slices.Concat(selected, ignored)); err != nil {
		return nil, err
	}
	configured := settings.Lint
	if len(selected) > 0 {
		configured.Select, configured.Enable, configured.Ignore = selected, nil, nil
	}
	s.narrowed = len(configured.Select) > 0
	for _, rule := range rules {
		severity := configured.Severity[rule.ID]
		on := names(configured.Select, rule) || names(configured.Enable, rule) || !s.narrowed && (!rule.Optional || severity != "")
		if severity == "off" && slices.Contains(selected, rule.ID) || severity == "" {
			severity = "on"
		}
		if on && severity != "off" && !names(configured.Ignore, rule) && !names(ignored, rule) {
			s.settings[rule.ID] = severity
		}
	}
	return s, nil
}

func names(ids []string, rule *Rule) bool {
	return slices.Contains(ids, rule.ID) || slices.Contains(ids, "all")
}

func (s *Selection) check(fromCommandLine []string) error {
	for i, rule := range s.rules {
		if first := slices.IndexFunc(s.rules[:i], func(other *Rule) bool { return other.ID == rule.ID }); first >= 0 {
			return fmt.Errorf("%sthe rule id %q is used twice; it is already that of %s", prefix(rule.Origin), rule.ID, cmp.Or(s.rules[first].Origin, "a built-in rule"))
		} else if rule.ID == "" || rule.ID == "all" || strings.ContainsFunc(rule.ID, func(r rune) bool {
			return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("-_./", r)
		}) {
			return fmt.Errorf("%s%q cannot be a rule id; use letters, digits and hyphens", prefix(rule.Origin), rule.ID)
		}
	}
	for _, id := range fromCommandLine {
		if err := s.checkID(id); err != nil {
			return err
		}
	}
	lint := s.config.Lint
	configured := slices.Concat(lint.Select, lint.Enable, lint.Ignore, slices.Sorted(maps.Keys(lint.Severity)), slices.Sorted(maps.Keys(lint.Options)))
	for _, override := range s.config.Overrides {
		configured = slices.Concat(configured, override.Ignore, slices.Sorted(maps.Keys(override.Severity)))
	}
	for _, id := range configured {
		if err := s.checkID(id); err != nil {
			return s.config.Errorf(id, "%v", err)
		}
	}
	return nil
}

func prefix(origin string) string {
	if origin == "" {
		return ""
	}
	return origin + ": "
}

func (s *Selection) checkID(id string) error {
	if id == "all" {
		return nil
	}
	_, err := Find(s.rules, id)
	return err
}

// Find returns the rule with that id, or an error that names the nearest one.
func Find(rules []*Rule, id string) (*Rule, error) {
	var ids []string
	for _, rule := range rules {
		if rule.ID == id {
			return rule, nil
		}
		ids = append(ids, rule.ID)
	}
	return nil, fmt.Errorf("unknown rule %q; %s", id, suggest.Question(suggest.Nearest(id, ids)))
}

func (s *Selection) settingsFor(path string) ruleSettings {
	overrides := s.config.OverridesFor(path)
	if len(overrides) == 0 {
		return s.settings
	}
	settings := maps.Clone(s.settings)
	for _, override := range overrides {
		for _, rule := range s.rules {
			switch severity := override.Severity[rule.ID]; {
			case severity == "off" || names(override.Ignore, rule):
				delete(settings, rule.ID)
			case severity != "" && !names(s.ignored, rule) && (!s.narrowed || s.settings.runs(rule)):
				settings[rule.ID] = severity
			}
		}
	}
	return settings
}

// Covers reports whether the run says all there is to say about a rule: the command line did not leave it out.
func (s *Selection) Covers(id string) bool {
	return s.settings[id] != "" || !s.narrowed && !slices.Contains(s.ignored, id)
}

// Level returns "error", "warning" or "off": what the rule's findings usually are, overrides aside.
func (s *Selection) Level(rule *Rule) string {
	switch level := s.settings[rule.ID]; level {
	case "":
		return "off"
	case "on":
		return rule.Severity.String()
	default:
		return level
	}
}
