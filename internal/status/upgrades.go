package status

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/composer"
	"github.com/annolint/annolint/internal/migrate"
	"github.com/annolint/annolint/internal/migrate/job"
	"github.com/annolint/annolint/internal/plaintag"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/project"
	"github.com/annolint/annolint/internal/semver"
	"github.com/annolint/annolint/internal/sources"
	"github.com/annolint/annolint/php"
)

const (
	phpPackage      = "php"
	frameworkBundle = "symfony/framework-bundle"
)

// Upgrade is a package, or PHP, that is too old for some annotations.
type Upgrade struct {
	Package    string
	Has, Needs semver.Version
	// Annotations counts those that wait for it.
	Annotations int
}

// Constraint returns the upgrade as an argument of composer require.
func (u Upgrade) Constraint() string {
	if u.Package == phpPackage {
		return fmt.Sprintf("php:>=%s", u.Needs)
	}
	return fmt.Sprintf("%s:^%s", u.Package, u.Needs)
}

func isNotAboutPHP(r migrate.Reason) bool { return !strings.Contains(r[0].Message, " PHP 8.") }

// upgradesFor returns PHP first, and then the packages by name.
func upgradesFor(j *job.Job) []Upgrade {
	byPackage := map[string]Upgrade{}
	for a := range metadataIn(j) {
		if a.Spelling != php.Docblock {
			continue
		}
		view := j.ViewOf(a.Decl.File)
		for pkg, version := range versionsFor(j, view, a) {
			upgrade := byPackage[pkg]
			table := view.Symbols().Versions
			upgrade.Package = pkg
			upgrade.Has = cmp.Or(upgrade.Has, table.Of(pkg), view.Composer.Requirement(pkg).Lowest())
			upgrade.Needs = semver.Later(upgrade.Needs, version)
			upgrade.Annotations++
			byPackage[pkg] = upgrade
		}
	}
	alignSymfony(byPackage, j.Symbols().Versions.Of(frameworkBundle))
	return slices.SortedFunc(maps.Values(byPackage), func(a, b Upgrade) int {
		return cmp.Or(strings.Count(a.Package, "/")-strings.Count(b.Package, "/"), cmp.Compare(a.Package, b.Package))
	})
}

// versionsFor returns what one annotation needs and the project lacks, by package.
func versionsFor(j *job.Job, view *project.Project, top *php.Annotation) map[string]semver.Version {
	needed := j.Readers.Upgrades(view, top)
	floor := semver.Version{8}
	top.Walk(func(a *php.Annotation) {
		s := view.Symbols().Meant(a)
		if s == nil || s.Profile == nil {
			return
		}
		if since := cmp.Or(s.Rules.AttributesSince, s.Profile.AttributesSince); !s.Release.Reached(since) {
			needed[s.Release.Package] = semver.Later(needed[s.Release.Package], since)
		}
		if a.Nested && s.Profile.Both != profiles.BothBySetting {
			floor = semver.Version{8, 1}
		}
	})
	if j.PHPOf(top.Decl.File).Before(floor) {
		needed[phpPackage] = floor
	}
	return needed
}

// alignSymfony names 5.4 for all of Symfony, whose components move together, and whose 5.2 and 5.3 miss some attributes.
func alignSymfony(byPackage map[string]Upgrade, framework semver.Version) {
	all := Upgrade{Package: frameworkBundle, Has: framework}
	for pkg, upgrade := range byPackage {
		if strings.HasPrefix(pkg, "symfony/") {
			all.Needs = semver.Later(all.Needs, semver.Later(upgrade.Needs, semver.Version{5, 4}))
			all.Annotations += upgrade.Annotations
		}
	}
	if framework.Known() && framework.Before(all.Needs) {
		byPackage[frameworkBundle] = all
	}
	for pkg, upgrade := range byPackage {
		if strings.HasPrefix(pkg, "symfony/") {
			upgrade.Needs = all.Needs
			byPackage[pkg] = upgrade
		}
	}
}

func symfonyRequire(records *composer.Project, upgrades []Upgrade) string {
	place := slices.IndexFunc(upgrades, func(u Upgrade) bool { return strings.HasPrefix(u.Package, "symfony/") })
	if place < 0 || !records.Holds("symfony/flex") {
		return ""
	}
	return upgrades[place].Needs.Minor().String() + ".*"
}

// Waiting is the plain tags of a library whose installed version reads no attributes yet.
type Waiting struct {
	Title string
	// Upgrade counts the tags as its Annotations. Its Has is unknown if nothing states a version.
	Upgrade
}

// WaitingTags counts the tags that migrate passes over until their library is upgraded.
func WaitingTags(scope project.Scope) (waiting []Waiting) {
	table := scope.Symbols()
	inUse := plaintag.Profiles(table, nil)
	for _, profile := range table.Profiles.WithTags() {
		if !profile.Tagged.NeedsVersion || slices.Contains(inUse, profile) {
			continue
		}
		pkg := table.Versions.Main(profile).Package
		upgrade := Upgrade{Package: pkg, Needs: profile.AttributesSince, Annotations: countTags(scope, profile)}
		upgrade.Has = cmp.Or(table.Versions.Of(pkg), scope.Composer.Requirement(pkg).Lowest())
		if upgrade.Annotations > 0 {
			waiting = append(waiting, Waiting{Title: profile.Title, Upgrade: upgrade})
		}
	}
	return waiting
}

func countTags(scope project.Scope, profile *profiles.Profile) (total int) {
	scope = scope.For(sources.Interest{Tags: profiles.TagNames([]*profiles.Profile{profile})})
	scope.Progress = nil
	counts := make([]int, len(scope.Paths))
	// The run itself reports the files that cannot be read.
	_ = scope.ForEachFile(func(place int, file *php.File) {
		for _, decl := range file.Decls {
			counts[place] += len(plaintag.On(scope.Symbols(), profile, decl))
		}
	})
	for _, count := range counts {
		total += count
	}
	return total
}
