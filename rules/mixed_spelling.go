package rules

import (
	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/schema"
)

var mixedSpelling = &lint.Rule{
	ID:      "mixed-spelling",
	Summary: "both spellings where the library reads only one",
	Doc: `The ORM's driver reads annotations or attributes, never both. In a half-migrated entity the other half is silently unmapped. Other libraries let an attribute hide the annotations beside it, as PHPUnit 10 and 11 do with all tags of the docblock.

    #[ORM\Entity]
    class Part
    {
        /** @ORM\Column */
        public string $name;
    }

An entity is checked together with its traits and its parents in the project. Saying everything in both spellings, as a library does to support both, is fine.`,
	Run: func(pass *lint.Pass) {
		for _, unit := range unitsOf(pass) {
			for _, in := range unit.strays(pass) {
				unit.reportStray(pass, in)
			}
		}
		reportHiddenTags(pass)
	},
}

func (u *spellingUnit) reportStray(pass *lint.Pass, in *schema.Instance) {
	twin := u.twinOf(in)
	owner := in.Decl.Class()
	switch {
	case twin != nil:
		// Both twins may be strays, and one finding covers the pair.
		if u.reported[in.Decl] {
			return
		}
		u.reported[in.Decl] = true
		pass.Report(in.NameSpan, "%s differs from %s on line %d, and %s reads only one of them",
			in.Annotation, twin.Annotation, pass.File.Line(twin.Span.Start), u.profile.Title)
	case owner == u.class:
		finding := pass.Report(in.NameSpan, "%s stands among %ss, and %s reads only one spelling here",
			in.Annotation, in.Spelling.Other(), u.profile.Title)
		finding.Help = "write it in the other spelling, or remove it"
	case !u.reported[owner]:
		// A trait or parent may be in another file, so the class gets one finding for it.
		u.reported[owner] = true
		pass.Report(u.class.NameSpan, "this class is mapped with %ss, but %s has %s, and %s reads only one spelling",
			in.Spelling.Other(), in.Decl, in.Annotation, u.profile.Title)
	}
}

// mixedIn returns the metadata of the file that this rule reports.
func mixedIn(pass *lint.Pass) map[*schema.Instance]bool {
	mixed := map[*schema.Instance]bool{}
	for _, unit := range unitsOf(pass) {
		for _, in := range unit.strays(pass) {
			mixed[in] = mixed[in] || in.Decl.Class() == unit.class
		}
	}
	return mixed
}
