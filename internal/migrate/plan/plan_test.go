package plan_test

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/annolint/annolint/internal/migrate/convert"
	"github.com/annolint/annolint/internal/migrate/job"
	"github.com/annolint/annolint/internal/migrate/ownclass"
	"github.com/annolint/annolint/internal/migrate/plan"
	"github.com/annolint/annolint/internal/migrate/refusal"
	"github.com/annolint/annolint/internal/phptest"
	"github.com/annolint/annolint/php"
)

const header = `<?php use Doctrine\ORM\Mapping as ORM, Symfony\Component\Validator\Constraints as Assert, ` +
	`Gedmo\Mapping\Annotation as Gedmo, Symfony\Component\Routing\Annotation\Route, ` +
	`FOS\RestBundle\Controller\Annotations as Rest, Sensio\Bundle\FrameworkExtraBundle\Configuration as Sensio;` + "\n"

type files = map[string]string

var (
	forth   = job.Options{To: php.Attribute}
	back    = job.Options{To: php.Docblock}
	partial = job.Options{To: php.Attribute, Partial: true}
	keep    = job.Options{To: php.Attribute, Keep: true}
)

// planOf plans a run that covers the files with "A" in their names.
func planOf(t *testing.T, options job.Options, codes files) *plan.Plan {
	t.Helper()
	texts := files{}
	for name, code := range codes {
		texts[name] = header + code
	}
	scope := phptest.Project(texts)
	isOutside := func(path string) bool { return !strings.Contains(filepath.Base(path), "A") }
	scope.Paths = slices.DeleteFunc(slices.Clone(scope.Paths), isOutside)
	options.Display = filepath.Base
	j, errs := job.Load(scope, options)
	if len(errs) > 0 {
		t.Fatal(errs)
	}
	own := ownclass.Make(j, nil)
	converter := &convert.Converter{To: j.To, PHP: j.PHP, Before: j.Project, After: own.After, WhyNotOwn: own.WhyNot}
	return plan.Make(j, converter)
}

// nameOf returns the group's declaration, and the short name of its first metadata.
func nameOf(g *plan.Group) string {
	all := slices.Concat(g.Source, g.Existing)
	if len(all) == 0 {
		return filepath.Base(g.Decl.File.Path)
	}
	return g.Decl.Name + "@" + php.ShortName(all[0].Name)
}

// fates says what becomes of each group that the run is asked to convert.
func fates(p *plan.Plan, later plan.Refusals) (lines []string) {
	d := p.Decide(later)
	for _, g := range p.Groups {
		switch {
		case d.Converts(g):
			lines = append(lines, nameOf(g)+" converts")
		case !g.Asked:
		case d.Refusal(g) != nil:
			lines = append(lines, nameOf(g)+": "+d.Refusal(g).Message)
		case d.Blocker(g) != nil:
			lines = append(lines, nameOf(g)+" stays with "+nameOf(d.Blocker(g)))
		default:
			lines = append(lines, nameOf(g)+" waits for "+nameOf(d.Holder(g)))
		}
	}
	return lines
}

func check(t *testing.T, options job.Options, codes files, want ...string) {
	t.Helper()
	expect(t, fates(planOf(t, options, codes), nil), want...)
}

func refuse(g *plan.Group) plan.Refusals { return plan.Refusals{g: refusal.At(php.Span{}, "no")} }

// units finds each unit by what a refusal of one of its groups leaves.
func units(p *plan.Plan) (all []string) {
	for _, refused := range p.Groups {
		d := p.Decide(refuse(refused))
		var names []string
		for _, g := range p.Groups {
			if d.Blocker(g) == refused {
				names = append(names, nameOf(g))
			}
		}
		if unit := strings.Join(names, " "); !slices.Contains(all, unit) {
			all = append(all, unit)
		}
	}
	return all
}

func TestAGroupIsOneLibraryOrKindOnOneDeclaration(t *testing.T) {
	p := planOf(t, forth, files{
		"A.php": `class A {
			/** @ORM\Id @Assert\Regex("a") @Assert\NotNull @ORM\Column @Assert\Regex("b") @var int */
			#[ORM\Id, \SensitiveParameter] public $a;
			#[Assert\Valid] public $b;
		}`,
		"sub/B.php": `/** @ORM\Entity */ class B {}`,
	})
	var got []string
	for i, groups := range p.ByFile {
		for _, g := range groups {
			got = append(got, fmt.Sprint(i, " ", g.Library.Name, g.Source, g.Existing, g.Asked, len(g.Outputs)))
		}
	}
	for _, profile := range p.Profiles {
		got = append(got, profile.Name)
	}
	expect(t, got,
		`0 doctrine-orm[@ORM\Id @ORM\Column] [#[ORM\Id]] true 1`,
		`0 symfony-validator[@Assert\Regex @Assert\Regex] [] true 1`,
		`0 symfony-validator[@Assert\NotNull] [] true 1`,
		`0 symfony-validator[] [#[Assert\Valid]] false 0`,
		`1 doctrine-orm[@ORM\Entity] [] false 0`,
		"doctrine-orm",
		"symfony-validator")
}

func TestUnitsHoldWhatMustConvertTogether(t *testing.T) {
	const entity = `/** @ORM\Entity */ `
	tests := []struct {
		name, code string
		want       []string
	}{
		{
			"a class with its members, and no other class",
			entity + `class A { /** @ORM\ManyToOne(targetEntity="B") */ public $b; }` + entity + `class B {}`,
			[]string{"A@Entity b@ManyToOne", "B@Entity"},
		},
		{
			"parents, through one without a mapping, and so siblings",
			entity + `class A extends M {} class M extends P {} /** @ORM\MappedSuperclass */ class P {}` +
				entity + `class B extends P {}`,
			[]string{"A@Entity P@MappedSuperclass B@Entity"},
		},
		{
			"no siblings without a shared mapping",
			entity + `class A extends P {} class P {}` + entity + `class B extends P {}`,
			[]string{"A@Entity", "B@Entity"},
		},
		{
			"traits of traits",
			entity + `class A { use T; } trait T { use U; } trait U { /** @ORM\Id */ public $id; }`,
			[]string{"A@Entity id@Id"},
		},
		{
			"embeddables",
			`class A { /** @ORM\Embedded */ public E $e; } /** @ORM\Embeddable */ class E {}`,
			[]string{"e@Embedded E@Embeddable"},
		},
		{
			"the parent of an embeddable that has no mapping itself",
			`class A { /** @ORM\Embedded(class="E") */ public $e; } class E extends P {}
			class P { /** @ORM\Column */ public $p; }`,
			[]string{"e@Embedded p@Column"},
		},
		{
			"listeners",
			`/** @ORM\EntityListeners({"L"}) */ class A {} class L { /** @ORM\PrePersist */ function on() {} }`,
			[]string{"A@EntityListeners on@PrePersist"},
		},
		{
			"a following library in a trait",
			entity + `class A { use T; } trait T { /** @Gedmo\Slug(fields={"a"}) */ public $s; }`,
			[]string{"A@Entity s@Slug"},
		},
		{
			"a following library in a subclass",
			entity + `class P {} class A extends P { /** @Gedmo\Slug(fields={"a"}) */ public $s; }`,
			[]string{"P@Entity s@Slug"},
		},
		{
			"the same kind in two libraries, on one declaration only",
			`class A { /** @Route("/a") @Rest\Get("/b") */ function a() {} /** @Route("/c") */ function c() {} }`,
			[]string{"a@Route a@Get", "c@Route"},
		},
		{
			"a class without its parent, where the unit is the class",
			`use Hateoas\Configuration\Annotation\Relation;
			/** @Relation("a") */ class A extends P { /** @Relation("f") */ function f() {} }
			/** @Relation("p") */ class P {}`,
			[]string{"A@Relation f@Relation", "P@Relation"},
		},
		{
			"each kind of constraint on its own",
			`class A { /** @ORM\Id @Assert\NotNull @Assert\Valid */ public $a; }`,
			[]string{"a@Id", "a@NotNull", "a@Valid"},
		},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			expect(t, units(planOf(t, forth, files{"A.php": test.code})), test.want...)
		})
	}
}

const (
	child  = `/** @ORM\Entity */ class A extends P {}`
	parent = `/** @ORM\MappedSuperclass */ class P {}`
)

func TestAUnitIsRefusedIfAPartWouldStayBehind(t *testing.T) {
	check(t, partial, files{"A.php": child, "P.php": parent},
		`A@Entity: this mapping includes @ORM\MappedSuperclass at P.php:2, outside the given paths`)
	check(t, partial, files{"A.php": child, "vendor/P.php": parent},
		`A@Entity: this mapping includes @ORM\MappedSuperclass at P.php:2, in a dependency`)
	check(t, partial, files{"A.php": parent, "C.php": child},
		`P@MappedSuperclass: this mapping includes @ORM\Entity at C.php:2, outside the given paths`)
	// The part that stays is neither the first nor the last of its unit.
	check(t, partial, files{
		"A.php": `/** @ORM\Entity */ class A extends P { /** @ORM\Id */ public $id; }`,
		"P.php": `/** @ORM\MappedSuperclass */ #[ORM\MappedSuperclass] class P {
			/** @ORM\Version */ #[ORM\Version] public $v;
			/** @ORM\Column */ public $p;
			/** @ORM\Column */ #[ORM\Column] public $q;
		}`,
	}, `A@Entity: this mapping includes @ORM\Column at P.php:4, outside the given paths`, "id@Id stays with A@Entity")
}

func TestAClassOutsideTheRunWithBothSpellingsJoinsNoUnits(t *testing.T) {
	p := planOf(t, forth, files{
		"A.php": child + `/** @ORM\Entity */ class B extends P {}`,
		"P.php": `/** @ORM\MappedSuperclass */ #[ORM\MappedSuperclass] class P {}`,
	})
	expect(t, fates(p, nil), "A@Entity converts", "B@Entity converts")
	if blocker := p.Decide(refuse(p.Groups[0])).Blocker(p.Groups[1]); blocker != nil {
		t.Errorf("B stays with %s", nameOf(blocker))
	}
}

func TestOnlyAFollowingLibraryMayBeLeftOutAndOnlyTowardsAttributes(t *testing.T) {
	old := files{"A.php": `class A { /** @ORM\Column @Gedmo\Slug(fields={"a"}) */ public $s; }`}
	check(t, job.Options{To: php.Attribute, Only: []string{"orm"}}, old, "s@Column converts")
	check(t, job.Options{To: php.Attribute, Only: []string{"gedmo"}}, old,
		`s@Slug: @Gedmo\Slug must convert together with @ORM\Column at A.php:2`)
	converted := files{"A.php": `class A { #[ORM\Column, Gedmo\Slug(fields: ['a'])] public $s; }`}
	check(t, job.Options{To: php.Docblock, Only: []string{"orm"}}, converted,
		`s@Column: #[ORM\Column] must convert together with #[Gedmo\Slug] at A.php:2`)
}

func TestSpellingsMustAgreeWhereTheLibraryReadsOne(t *testing.T) {
	check(t, forth, files{"A.php": `/** @ORM\Entity */ #[ORM\Entity] class A {}`}, "A@Entity converts")
	check(t, forth, files{"A.php": `/** @ORM\Entity */ class A { #[ORM\Id] public $id; }`},
		"A@Entity: Doctrine ORM reads only one spelling here, "+
			`and with #[ORM\Id] at A.php:2 the two do not say the same`)
	check(t, forth, files{"A.php": `/** @Sensio\IsGranted("a") @Sensio\IsGranted("b") */
		#[Sensio\IsGranted('a')] class A {}`},
		"A@IsGranted: SensioFrameworkExtraBundle reads only one spelling here, "+
			`and with #[Sensio\IsGranted] at A.php:3 the two do not say the same`)
	check(t, forth, files{"A.php": `/** @Route("/a") */ #[Route('/b')] class A {}`}, "A@Route converts")
	check(t, forth, files{"A.php": child, "P.php": `#[ORM\MappedSuperclass] class P {}`},
		"A@Entity: Doctrine ORM reads only one spelling here, "+
			`and with #[ORM\MappedSuperclass] at P.php:2 the two do not say the same`)
	// Each library of a unit is compared, whichever has more groups.
	check(t, forth, files{"A.php": `/** @Gedmo\Loggable @ORM\Entity */ #[ORM\Cache] class A {
		/** @Gedmo\Versioned */ public $a;
	}`},
		"A@Entity: Doctrine ORM reads only one spelling here, "+
			`and with #[ORM\Cache] at A.php:2 the two do not say the same`,
		"A@Loggable stays with A@Entity",
		"a@Versioned stays with A@Entity")
	check(t, forth, files{"A.php": `/** @Gedmo\Loggable @ORM\Entity */ class A { #[ORM\Id] public $id; }`},
		"A@Loggable stays with A@Entity",
		"A@Entity: Doctrine ORM reads only one spelling here, "+
			`and with #[ORM\Id] at A.php:2 the two do not say the same`)
}

func TestATagWithoutItsImportInTheLineageRefusesTheMapping(t *testing.T) {
	check(t, forth, files{"A.php": child, "P.php": `class P { /** @Column */ public $p; }`},
		"A@Entity: @Column at P.php:2 was never imported, and may be part of this mapping")
	check(t, forth, files{"A.php": child, "P.php": `class P { /** @Other */ public $p; }`}, "A@Entity converts")
}

func TestAParentWithoutSourceGivesOneNoticeForTheClass(t *testing.T) {
	p := planOf(t, forth, files{"A.php": `/** @ORM\Entity */ class A extends Lib\Gone { /** @ORM\Id */ public $id; }`})
	got := fates(p, nil)
	for _, g := range p.Groups {
		for _, notice := range g.Notices {
			got = append(got, notice.Rule+": "+notice.Message)
		}
	}
	expect(t, got,
		"A@Entity converts",
		"id@Id converts",
		`unchecked: the source of Lib\Gone is not here; if it carries part of this mapping, `+
			"it must have attributes too")
}

func TestAGroupIsRefusedWhereItCannotBePlaced(t *testing.T) {
	check(t, forth, files{"A.php": `class A { /** @Assert\NotNull */ public $a, $b; }`},
		"a@NotNull: an attribute applies to every name of this declaration, and a docblock to one")
	check(t, forth, files{"A.php": `class A { /** @Assert\NotNull @ORM\Column(name=) */ public $a; }`},
		`a@NotNull: @Assert\NotNull shares its docblock with a syntax error on line 2`,
		`a@Column: @ORM\Column cannot be read: expected a value, found ")"`)
	check(t, back, files{"A.php": `class A { #[Assert\NotNull(/* why */)] public $a; }`},
		`a@NotNull: #[Assert\NotNull] holds a comment, which an annotation cannot`)
	check(t, back, files{"A.php": `/** @Unknown */ class A { #[Assert\NotNull] public $a; }`},
		"a@NotNull: Doctrine's reader would throw at @Unknown, which it does not know")
	check(t, keep, files{"A.php": `/** @Route("/a") */ class A {}`},
		"A@Route: Symfony Routing reads both spellings, so with --keep this would apply twice")
	check(t, keep, files{"A.php": `/** @ORM\Entity */ class A {}`}, "A@Entity converts")
}

const threeUnits = `/** @ORM\Entity */ class A { /** @ORM\Id @Assert\NotNull */ public $id; }
	/** @ORM\Entity */ class B {}`

func TestALaterRefusalLeavesItsUnitAndHoldsBackItsLibrary(t *testing.T) {
	p := planOf(t, forth, files{"A.php": threeUnits})
	expect(t, fates(p, refuse(p.Groups[1])),
		"A@Entity stays with id@Id", "id@Id: no", "id@NotNull converts", "B@Entity waits for id@Id")
	expect(t, fates(p, refuse(p.Groups[2])),
		"A@Entity converts", "id@Id converts", "id@NotNull: no", "B@Entity converts")
	// Deciding does not change the plan.
	expect(t, fates(p, nil), "A@Entity converts", "id@Id converts", "id@NotNull converts", "B@Entity converts")
}

func TestPartialLeavesOnlyTheUnit(t *testing.T) {
	p := planOf(t, partial, files{"A.php": threeUnits})
	expect(t, fates(p, refuse(p.Groups[1])),
		"A@Entity stays with id@Id", "id@Id: no", "id@NotNull converts", "B@Entity converts")
}

func TestAMappingOutsideTheRunHoldsBackThoseThatShareItsDriver(t *testing.T) {
	const a, b = `/** @ORM\Entity */ class A {}`, `/** @ORM\Entity */ class B {}`
	check(t, forth, files{"x/A.php": a, "x/B.php": b}, "A@Entity waits for B@Entity")
	check(t, forth, files{"x/A.php": a, "x/y/B.php": b}, "A@Entity waits for B@Entity")
	check(t, forth, files{"x/y/A.php": a, "x/B.php": b}, "A@Entity waits for B@Entity")
	check(t, forth, files{"A.php": a, "A2.php": `class {`}, "A@Entity waits for A2.php")
	check(t, forth, files{"x/A.php": a, "y/B.php": b}, "A@Entity converts")
	check(t, forth, files{"A.php": a, "vendor/B.php": b}, "A@Entity converts")
	check(t, forth, files{"x/A.php": a, "x/B.php": `#[ORM\Entity] class B {}`}, "A@Entity converts")
	check(t, partial, files{"x/A.php": a, "x/B.php": b}, "A@Entity converts")
}

func TestAnUnknownTagIsNoObstacleInAClassThatDoctrineReadsAlready(t *testing.T) {
	check(t, back, files{"A.php": `/** @Unknown @ORM\Entity */ class A { #[Assert\NotNull] public $a; }`},
		"a@NotNull converts")
}

func expect(t *testing.T, got []string, want ...string) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Errorf("\ngot  %q\nwant %q", got, want)
	}
}
