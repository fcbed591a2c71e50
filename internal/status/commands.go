package status

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/migrate/job"
	"github.com/annolint/annolint/internal/readers"
	"github.com/annolint/annolint/php"
)

// remediesFor returns what gives a reader to the annotations that have none: what to install, and then what to run.
func remediesFor(j *job.Job) (commands []string) {
	for a := range metadataIn(j) {
		if a.Spelling != php.Docblock {
			continue
		}
		if absence := readers.AbsenceOf(j.ViewOf(a.Decl.File), a, php.Attribute); absence != nil {
			commands = append(commands, absence.Commands...)
		}
	}
	slices.Sort(commands)
	slices.Reverse(commands) // composer comes before annolint
	return slices.Compact(commands)
}

// Commands returns what to run next, in order.
func (s *Status) Commands() (commands []string) {
	if s.SymfonyRequire != "" {
		commands = append(commands, "composer config extra.symfony.require '"+s.SymfonyRequire+"'")
	}
	if len(s.Upgrades) > 0 {
		commands = append(commands, "composer require --with-all-dependencies"+constraints(s.Upgrades))
	}
	commands = append(commands, s.Remedies...)
	total := s.Totals()
	migration := "annolint migrate --write"
	if s.NeedsOwnClasses {
		migration += " --own-classes"
	}
	switch {
	case total.Convertible > 0 || len(s.Upgrades)+len(s.Remedies) > 0:
		return append(commands, migration)
	case len(s.Blockers) > 0:
		return append(commands, "annolint migrate")
	}
	if s.Doctrine.IsThere && s.Doctrine.CanGo() {
		commands = append(commands, "composer remove "+doctrinePackage)
	}
	for _, waiting := range s.Waiting {
		upgrade := "composer require --dev --with-all-dependencies" + constraints([]Upgrade{waiting.Upgrade})
		commands = append(commands, upgrade, migration)
	}
	return commands
}

func constraints(upgrades []Upgrade) string {
	var words strings.Builder
	for _, upgrade := range upgrades {
		words.WriteString(" '" + upgrade.Constraint() + "'")
	}
	return words.String()
}
