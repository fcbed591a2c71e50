package convert

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/annolint/annolint/internal/migrate/refusal"
	"github.com/annolint/annolint/internal/versions"
	"github.com/annolint/annolint/php"
)

// For returns the converter for the versions that one file runs on.
func (c *Converter) For(file *php.File) *Converter {
	if c.View == nil {
		return c
	}
	before := c.View(c.Before, file)
	if before == c.Before {
		return c
	}
	own := *c
	own.Before = before
	own.After = c.View(c.After, file)
	own.PHP = cmp.Or(own.versions().PHP(), c.PHP)
	own.installed = c
	return &own
}

func (c *Converter) versions() *versions.Table { return c.Before.Symbols().Versions }

// NameFloor adds the constraint to a reason that the installed versions would not give,
// such as an argument that the attribute gained later. The reason may be nil.
func (c *Converter) NameFloor(input Input, why *refusal.Reason) *refusal.Reason {
	if why == nil || c.installed == nil {
		return why
	}
	pkg := c.flooredPackage(input)
	if pkg == "" {
		return why
	}
	installed := *c.installed
	installed.PHP = c.PHP
	reading, whyInstalled := installed.Read(input)
	if whyInstalled == nil {
		_, whyInstalled = installed.Spell(reading)
	}
	if whyInstalled != nil || c.whyVersionUnknown(input) != nil {
		return why
	}
	return c.withFloor(why, pkg)
}

// flooredPackage returns a package that the metadata depends on and that is at its floor, or "".
func (c *Converter) flooredPackage(input Input) string {
	for _, a := range input.Source {
		s := c.installed.Before.Symbols().Meant(a)
		switch {
		case s == nil:
		case s.Rules.LeaveWith != nil && c.isLeftAtFloor(a):
			return s.Rules.LeaveWith.Package
		case c.versions().IsFloored(s.Release.Package):
			return s.Release.Package
		}
	}
	return ""
}

func (c *Converter) isLeftAtFloor(a *php.Annotation) bool {
	table := c.Before.Symbols()
	return table.LeaveReason(a.Class, table.Meant(a)) != ""
}

// withFloor says in a reason which constraint gives the package its version, if one does.
func (c *Converter) withFloor(why *refusal.Reason, pkg string) *refusal.Reason {
	if pkg == "" || !c.versions().IsFloored(pkg) {
		return why
	}
	has, remedy := c.versions().Describe(pkg)
	if strings.Contains(why.Message, has) {
		return why
	}
	return &refusal.Reason{At: why.At, Message: fmt.Sprintf("%s (%s: %s)", why.Message, pkg, has), Help: remedy}
}

// whyVersionUnknown refuses where the file that limits PHP or the library cannot be understood.
func (c *Converter) whyVersionUnknown(input Input) *refusal.Reason {
	if c.installed == nil {
		return nil
	}
	for _, a := range input.Source {
		packages := []string{"php"}
		if s := c.Before.Symbols().Meant(a); s != nil && s.Profile != nil {
			packages = append(packages, s.Release.Package)
		}
		for _, pkg := range packages {
			if fault := c.versions().Fault(pkg); fault != nil {
				_, remedy := c.versions().Describe(pkg)
				const format = "it is not known which versions of %s this must run on: %v"
				return refusal.At(a.NameSpan, format, pkg, fault).Advise(remedy)
			}
		}
	}
	return nil
}

// whyNoLongerRead finds a version of the library, installed or allowed, that would not read the annotation.
func (c *Converter) whyNoLongerRead(n *node) *refusal.Reason {
	s := n.signature
	pkg := s.Release.Package
	if s.HasDroppedAnnotations() {
		return refusal.At(n.origin.NameSpan, "%s %s no longer reads annotations", pkg, s.Release.Version).
			Advise("downgrade " + pkg + " first")
	}
	if s.Profile == nil {
		return nil
	}
	until := s.Profile.AnnotationsUntil
	if !until.Known() || !c.versions().MayReach(pkg, until) {
		return nil
	}
	has, remedy := c.versions().DescribeReach(pkg, until)
	return refusal.At(n.origin.NameSpan, "%s %s no longer reads annotations, and %s", pkg, until, has).Advise(remedy)
}
