package readers

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/catalogue"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/project"
	"github.com/annolint/annolint/internal/semver"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

// Absence says that the application lacks a package without which the new spelling would have no reader.
type Absence struct {
	Objection
	// Commands is what to run, in order, so that the metadata has one.
	Commands []string
}

// AbsenceOf returns what is missing to convert the metadata, or nil. PHP passes over an attribute
// whose class does not exist, so converting it would hide for good that it has no effect.
func AbsenceOf(view *project.Project, a *php.Annotation, to php.Spelling) *Absence {
	table := view.Symbols()
	s := table.Meant(a)
	if s == nil || a.Plain {
		return nil
	}
	written := table.AnnotationClass(a.Class)
	if to == php.Attribute {
		written = s.AttributeClass(a.Class)
	}
	pkg := table.AbsentPackage(written)
	// Where both classes exist, the application may set the new one's reader up without that reader's package.
	if pkg != "" || table.AbsentPackage(a.Class) != "" {
		pkg = cmp.Or(AbsentNewReader(table, a), pkg)
	}
	if pkg == "" {
		return nil
	}
	install := "composer require " + requirementFor(table, pkg, written)
	absence := &Absence{Commands: []string{install}}
	absence.Message = fmt.Sprintf("composer.lock does not have %s, so %s", pkg, effectOf(table, a))
	const elsewhere = "; or if it is installed in another way, give its version under [versions] in annolint.toml"
	absence.Help = "run " + install + elsewhere
	if mover := moverOf(table, s, a.Class); mover != nil && to == php.Attribute {
		absence.Commands = commandsToMove(table, mover, a.Class)
		absence.Help = "run " + strings.Join(absence.Commands, ", and then ")
	}
	return absence
}

// requirementFor returns the package as an argument of composer require, below the version that drops the class.
func requirementFor(table *symbols.Table, pkg, class string) string {
	profile := table.Profiles.For(class)
	known := catalogue.Versions(pkg)
	if profile == nil || profile.PackageOf(class) != pkg || !profile.AnnotationsUntil.Known() || len(known) == 0 {
		return pkg
	}
	if catalogue.Of(pkg).Class(class, slices.MaxFunc(known, semver.Compare)) != nil {
		return pkg
	}
	return fmt.Sprintf("'%s:<%s'", pkg, profile.AnnotationsUntil)
}

func effectOf(table *symbols.Table, a *php.Annotation) string {
	switch {
	case table.AbsentPackage(a.Class) == "":
		return "nothing would read the attribute"
	case IsGuard(table, a):
		return "this access check is off today"
	}
	return "nothing reads this today"
}

// IsGuard reports whether the metadata is an access check, or has an argument that is one.
func IsGuard(table *symbols.Table, a *php.Annotation) bool {
	s := table.Meant(a)
	if s == nil {
		return false
	}
	holdsCheck := func(arg php.Argument) bool { return slices.Contains(s.Rules.Guards, arg.Name) }
	return slices.Contains(s.Rules.Guards, "*") || slices.ContainsFunc(a.Args, holdsCheck)
}

// moverOf returns the profile that moves a library's class to another library, if the versions allow that.
func moverOf(table *symbols.Table, s *symbols.Signature, class string) *profiles.Profile {
	if s.Profile == nil {
		return nil
	}
	isTooOld := func(e entry) bool {
		version, _ := table.Versions.Likely(e.profile, e.Package)
		return version.Before(e.AttributesSince)
	}
	for _, mover := range profiles.AllBuiltin() {
		if !mover.OptIn || mover.Extends != s.Profile.Name {
			continue
		}
		needed := newReaders(table, mover, class)
		if len(needed) > 0 && !slices.ContainsFunc(needed, isTooOld) {
			return mover
		}
	}
	return nil
}

func commandsToMove(table *symbols.Table, mover *profiles.Profile, class string) (commands []string) {
	if pkg := absentReader(table, mover, class); pkg != "" {
		commands = append(commands, "composer require "+pkg)
	}
	return append(commands, "annolint migrate --write --only "+mover.Name)
}

// newReaders returns the packages' readers that act on a class once the profile has moved it.
func newReaders(table *symbols.Table, mover *profiles.Profile, class string) (found []entry) {
	for i := range mover.Readers {
		e := entry{Reader: &mover.Readers[i], profile: mover}
		isAnothers := e.Package != "" && mover.Packages[e.Package] == nil
		if isAnothers && len(e.Reads) > 0 && e.readsClass(table, entriesKey{class: class}, true) {
			found = append(found, e)
		}
	}
	return found
}

// AbsentNewReader returns the package that would act on metadata which moves to another library,
// if the application lacks it.
func AbsentNewReader(table *symbols.Table, a *php.Annotation) string {
	s := table.Meant(a)
	if s == nil || s.Profile == nil || !s.Profile.OptIn {
		return ""
	}
	return absentReader(table, s.Profile, a.Class)
}

func absentReader(table *symbols.Table, mover *profiles.Profile, class string) string {
	for _, e := range newReaders(table, mover, class) {
		if table.Lacks(mover, e.Package) {
			return e.Package
		}
	}
	return ""
}
