package driver

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/analysis"
	"github.com/annolint/annolint/internal/suggest"
)

// Find returns the rule with that id, or an error that names the nearest one.
func Find(rules []*analysis.Rule, id string) (*analysis.Rule, error) {
	var ids []string
	for _, rule := range rules {
		if rule.ID == id {
			return rule, nil
		}
		ids = append(ids, rule.ID)
	}
	return nil, fmt.Errorf("unknown rule %q; %s", id, suggest.Question(suggest.Nearest(id, ids)))
}

// checkIDs reports the first id that a rule cannot have, or that names no rule.
func checkIDs(rules []*analysis.Rule, settings *config.Config, fromCommandLine []string) error {
	for i, rule := range rules {
		if err := checkOwnID(rule, rules[:i]); err != nil {
			return err
		}
	}
	for _, id := range fromCommandLine {
		if _, err := Find(rules, id); err != nil && id != "all" {
			return err
		}
	}
	for _, id := range configuredIDs(settings) {
		if _, err := Find(rules, id); err != nil && id != "all" {
			return settings.Errorf(id, "%v", err)
		}
	}
	return nil
}

func checkOwnID(rule *analysis.Rule, earlier []*analysis.Rule) error {
	place := ""
	if rule.Origin != "" {
		place = rule.Origin + ": "
	}
	for _, other := range earlier {
		if other.ID == rule.ID {
			owner := cmp.Or(other.Origin, "a built-in rule")
			return fmt.Errorf("%sthe rule id %q is used twice; it is already that of %s", place, rule.ID, owner)
		}
	}
	isInvalid := func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("-_./", r)
	}
	if rule.ID == "" || rule.ID == "all" || strings.ContainsFunc(rule.ID, isInvalid) {
		return fmt.Errorf("%s%q cannot be a rule id; use letters, digits and hyphens", place, rule.ID)
	}
	return nil
}

func configuredIDs(settings *config.Config) []string {
	table := settings.Lint
	ids := slices.Concat(table.Select, table.Enable, table.Ignore)
	ids = append(ids, slices.Sorted(maps.Keys(table.Severity))...)
	ids = append(ids, slices.Sorted(maps.Keys(table.Options))...)
	for _, override := range settings.Overrides {
		ids = append(ids, override.Ignore...)
		ids = append(ids, slices.Sorted(maps.Keys(override.Severity))...)
	}
	return ids
}
