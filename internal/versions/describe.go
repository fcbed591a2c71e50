package versions

import (
	"errors"
	"fmt"
	"strings"

	"github.com/annolint/annolint/internal/semver"
)

const orConfigure = ", or give the version under [versions] in annolint.toml"

// Describe returns two parts of a message about a version that is too old: where it comes from,
// such as "composer.json allows 9.6", and what to do about it. pkg may be "php".
func (t *Table) Describe(pkg string) (has, remedy string) {
	if fault := t.Fault(pkg); fault != nil {
		return "the version is not known: " + fault.Error(), "correct that file" + overrule(pkg)
	}
	floor := t.floorOf(pkg)
	version := t.Of(pkg)
	switch {
	case floor != nil && (t.isOldest || pkg == phpPackage || !version.Known()):
		return t.describeFloor(pkg, floor)
	case pkg == phpPackage:
		return t.describePHP()
	case version.Known():
		return "the project has " + version.String(), "upgrade " + pkg + " first"
	}
	if lowest := t.composer.Requirement(pkg).Lowest(); lowest.Known() {
		return "composer.json allows " + lowest.String(), "upgrade " + pkg + " first"
	}
	return "the version is not known", "give the version of " + pkg + " under [versions] in annolint.toml"
}

func (t *Table) describeFloor(pkg string, floor *floor) (has, remedy string) {
	has = fmt.Sprintf("%s allows %s", t.sourceOf(floor.limit), floor.version)
	file := t.relative(floor.path)
	if floor.isModules {
		return has, "raise core_version_requirement in " + file + orConfigure
	}
	raise := fmt.Sprintf("raise %q in %s", floor.key, file)
	if t.composer.HasLocalLock() && floor.path == t.composer.Manifest().Path {
		raise += "; or, if this is an application, commit composer.lock, which git ignores now"
	}
	return has, raise + overrule(pkg)
}

func (t *Table) describePHP() (has, remedy string) {
	has = "the project supports " + t.PHP().String()
	switch {
	case !t.PHP().Known():
		return "the version is not known", `require "php" in composer.json` + overrule(phpPackage)
	case t.isPHPFlag:
		return has, "pass --php 8.1"
	case t.php.Known():
		return has, `raise "php" in annolint.toml` + overrule(phpPackage)
	}
	return has, `raise "php" in composer.json` + overrule(phpPackage)
}

// DescribeReach is Describe for a version that is too new, and that MayReach has found.
func (t *Table) DescribeReach(pkg string, version semver.Version) (has, remedy string) {
	limit := t.limitOf(pkg)
	if limit == nil || !limit.allowed.AllowsFrom(version) {
		return "the project has " + t.Of(pkg).String(), "downgrade " + pkg + " first"
	}
	has = t.sourceOf(limit) + " allows that"
	remedy = fmt.Sprintf("keep %q below %s in %s%s", limit.key, version, t.relative(limit.path), overrule(pkg))
	return has, remedy
}

// Fault returns why it is not known which versions of a package, or of "php", the files run on.
// It is nil unless the file that would say so cannot be understood.
func (t *Table) Fault(pkg string) error {
	if t.inner == nil && t.module == nil {
		return nil
	}
	limit := t.limitOf(pkg)
	if limit == nil || limit.err == nil {
		return nil
	}
	return errors.New(strings.Replace(limit.err.Error(), limit.path, t.relative(limit.path), 1))
}

func (t *Table) sourceOf(limit *limit) string {
	if limit.isModules {
		return limit.key + " in " + t.relative(limit.path)
	}
	return t.relative(limit.path)
}

// overrule ends a remedy with the way to set the constraint aside.
func overrule(pkg string) string {
	if pkg == phpPackage {
		return ", or pass --php 8.1"
	}
	return orConfigure
}
