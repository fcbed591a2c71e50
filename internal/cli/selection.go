package cli

import (
	"slices"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/driver"
	"github.com/annolint/annolint/lint"
)

// selectRules loads the plugins of each configuration in the run, and works out which rules run under it.
func (r *lintRun) selectRules() error {
	configs := r.workspace.Configs()
	rulesOf := map[*config.Config][]*lint.Rule{}
	var all []*lint.Rule
	for _, settings := range configs {
		own, err := r.rulesWith(settings)
		if err != nil {
			return err
		}
		rulesOf[settings] = own
		for _, rule := range own {
			if !hasRule(all, rule.ID) {
				all = append(all, rule)
			}
		}
	}
	// A report describes the rules of every configuration.
	r.rules = all
	r.selections = map[*config.Config]*driver.Selection{}
	for _, settings := range configs {
		if err := r.selectFor(settings, rulesOf[settings]); err != nil {
			return err
		}
	}
	return nil
}

// selectFor passes over the ids on the command line that only another configuration has.
func (r *lintRun) selectFor(settings *config.Config, own []*lint.Rule) error {
	isOthers := func(id string) bool { return hasRule(r.rules, id) && !hasRule(own, id) }
	named := r.flags.StringSlice("select")
	selected := slices.DeleteFunc(slices.Clone(named), isOthers)
	ignored := slices.DeleteFunc(slices.Clone(r.flags.StringSlice("ignore")), isOthers)
	selection, err := driver.Select(own, settings, selected, ignored)
	if len(selected) > 0 || len(named) == 0 {
		r.selections[settings] = selection
	}
	return err
}

func hasRule(rules []*lint.Rule, id string) bool {
	return slices.ContainsFunc(rules, func(rule *lint.Rule) bool { return rule.ID == id })
}
