package driver

import (
	"fmt"
	"slices"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/discover"
	"github.com/annolint/annolint/internal/project"
)

// CheckNames returns an error for each class that a running rule names, and that cannot exist.
// Such a rule would check nothing, and say nothing.
func CheckNames(p *project.Project, selection *Selection) (errs []error) {
	// A configuration above several projects may name a class that only one of them has.
	isOnlyProject := discover.Within(p.Config.Dir, p.Composer.Root)
	for _, rule := range selection.rules {
		turnsOn := func(override config.Override) bool { return override.Severity[rule.ID] != "" }
		if !selection.levels.runs(rule) && !slices.ContainsFunc(p.Config.Overrides, turnsOn) {
			continue
		}
		for _, named := range rule.Classes {
			if err := p.Symbols().CheckName(named.Name, named.Selects && isOnlyProject); err != nil {
				errs = append(errs, fmt.Errorf("%s: in the rule %s, %w", named.Place, rule.ID, err))
			}
		}
	}
	return errs
}
