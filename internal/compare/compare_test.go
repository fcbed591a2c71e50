package compare_test

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"github.com/annolint/annolint/internal/compare"
	"github.com/annolint/annolint/internal/phptest"
	"github.com/annolint/annolint/internal/project"
)

const header = `<?php namespace App; use Doctrine\ORM\Mapping as ORM; use Acme\Tag;
use Sensio\Bundle\FrameworkExtraBundle\Configuration\Security;
use Symfony\Component\Validator\Constraints as Assert; use Symfony\Component\Routing\Annotation\Route;
`

func rulesBetween(before, after string) string {
	read := func(code string) *compare.Tree {
		return compare.Read(phptest.Root, []project.Scope{phptest.Project(map[string]string{"A.php": header + code})}, nil)
	}
	var rules []string
	for _, d := range compare.Trees(read(before), read(after), 1).Differences {
		rules = append(rules, d.Rule)
	}
	return strings.Join(rules, " ")
}

func TestWhatCountsAsADifference(t *testing.T) {
	on := func(metadata string) string { return "class A { const N = 3; " + metadata + " public $a; }" }
	action := func(metadata string) string { return "class A { " + metadata + " function f($b, $d) {} }" }
	twoChecks := action(`/** @Security("is_granted('a', b.c())") @Security("d.e or is_granted('f')") */`)
	const toOne = `#[ORM\ManyToOne(targetEntity: 'B')] `
	const trait = `trait T { #[ORM\Column] public $a; } `
	for _, test := range []struct{ name, before, after, want string }{
		{"a constant", on(`/** @Assert\Length(max=3) */`), on(`#[Assert\Length(max: self::N)]`), ""},
		{"an array of options", on(`#[Assert\Length(['max' => 3])]`), on(`#[Assert\Length(max: 3)]`), ""},
		{"a class name", on(`/** @ORM\ManyToOne(targetEntity="B") */`), on(`#[ORM\ManyToOne(targetEntity: B::class)]`), ""},
		{"a global class", on(toOne), on(`#[ORM\ManyToOne(targetEntity: \Other\B::class)]`), "changed"},
		{"a default join column", on(toOne), on(toOne + `#[ORM\JoinColumn(nullable: true)]`), ""},
		{"a stricter join column", on(toOne + `#[ORM\JoinColumn]`), on(toOne + `#[ORM\JoinColumn(nullable: false)]`), "changed"},
		{"a lost join column", on(toOne + `#[ORM\JoinColumn(nullable: false)]`), on(toOne), "lost"},
		{
			"swapped join columns",
			on(toOne + `#[ORM\JoinColumn(name: 'x'), ORM\JoinColumn(name: 'y')]`),
			on(toOne + `#[ORM\JoinColumn(name: 'y'), ORM\JoinColumn(name: 'x')]`), "changed",
		},
		{"swapped constraints", on(`#[Assert\Url, Assert\NotNull]`), on(`#[Assert\NotNull, Assert\Url]`), ""},
		{"a sort order", on(`#[ORM\OrderBy(['a' => 'ASC', 'b' => 'ASC'])]`), on(`#[ORM\OrderBy(['b' => 'ASC', 'a' => 'ASC'])]`), "changed"},
		{"a map's order", on(`#[ORM\Column(options: ['a' => 1, 'b' => 2])]`), on(`#[ORM\Column(options: ['b' => 2, 'a' => 1])]`), ""},
		{"a string for a bool", on(`#[ORM\Column(options: ['a' => 'false'])]`), on(`#[ORM\Column(options: ['a' => false])]`), "changed"},
		{"the type null", on(`/** @Assert\Type("null") */`), on(`#[Assert\Type(null)]`), "changed"},
		{"a nested value", on(`/** @Assert\All({@Assert\Length(max=3)}) */`), on(`#[Assert\All([new Assert\Length(max: 4)])]`), "changed"},
		{"a group for Valid", on(`#[Assert\Valid]`), on(`#[Assert\Valid(groups: ['Default'])]`), "changed"},
		{"a misspelt key", on(`#[ORM\Column(length: 3)]`), on(`#[ORM\Column(lenght: 3)]`), "lost"},
		{"an unknown class", on(`/** @Tag("a", b=1) */`), on(`#[Tag('a', b: 1)]`), ""},
		{"its value", on(`/** @Tag(b=1) */`), on(`#[Tag(b: 2)]`), "changed"},
		{"its unnamed value", on(`/** @Tag("a") */`), on(`#[Tag(name: 'a')]`), "unchecked"},
		{"one unknown constant", on(`#[Assert\Choice([\X::A, 1])]`), on(`#[Assert\Choice([\X::A, 2])]`), "changed"},
		{"a property's type", `class A { #[ORM\Column] public int $a; }`, `class A { #[ORM\Column] public bool $a; }`, "changed"},
		{"a name under an unknown strategy", `class A { #[ORM\Column(name: 'a_b')] public $aB; }`, `class A { #[ORM\Column] public $aB; }`, "unchecked"},
		{"a dropped trait", trait + `class A { use T; }`, trait + `class A {}`, "lost"},
		{"a member from a trait", trait + `class A { use T; }`, `class A { #[ORM\Column] public $a; }`, ""},
		{
			"a member that is left behind",
			`/** @ORM\Entity */ class A { /** @ORM\Column */ public $a; }`,
			`#[ORM\Entity] class A { /** @ORM\Column */ public $a; }`, "lost",
		},
		{
			"a nested index",
			`/** @ORM\Table(indexes={@ORM\Index(columns={"a"})}) */ class A {}`,
			`#[ORM\Table(indexes: [new ORM\Index(columns: ['a'])])] class A {}`, "lost",
		},
		{
			"an own class that takes an array",
			`/** @Annotation */ class O { function __construct(array $all) {} } /** @O(a=1) */ class A {}`,
			`#[\Attribute] class O { function __construct(array $all) {} } #[O(['a' => 1])] class A {}`, "",
		},
		{"joined checks", twoChecks, action(`#[Security("(is_granted('a', b.c())) and (d.e or is_granted('f'))")]`), ""},
		{"loosened checks", twoChecks, action(`#[Security("is_granted('a', b.c()) and d.e or is_granted('f')")]`), "lost changed"},
		{"another subject", twoChecks, action(`#[Security("is_granted('a', d.c()) and (d.e or is_granted('f'))")]`), "changed"},
		{"a class that is declared twice", "if (1) {" + on(`#[Assert\Url]`) + "} else {" + on(`#[Assert\Ip]`) + "}",
			"if (1) {" + on(`#[Assert\Url]`) + "} else {" + on(`#[Assert\Ip]`) + "}", ""},
	} {
		if got := rulesBetween(test.before, test.after); got != test.want {
			t.Errorf("%s: got %q, want %q", test.name, got, test.want)
		}
	}
}

// TestEveryMutantIsFound changes one literal of a correct migration at a time.
func TestEveryMutantIsFound(t *testing.T) {
	const before = `/** @ORM\Entity @ORM\Table(name="t", indexes={@ORM\Index(name="i", columns={"a", "b"})}) */ class A {
		/** @ORM\Column(type="decimal", precision=9, nullable=true, options={"default"=1}) @Assert\Range(min=1, max=7) */ public $a;
		/** @ORM\ManyToMany(targetEntity="B") @ORM\JoinTable(name="j", inverseJoinColumns={@ORM\JoinColumn(name="c", unique=true)}) */ public $b;
		/** @Route("/a/{id}", name="r", methods={"GET"}, requirements={"id"="x"}, priority=2) */ function f() {} }`
	const after = `#[ORM\Entity, ORM\Table(name: 't'), ORM\Index(name: 'i', columns: ['a', 'b'])] class A {
		#[ORM\Column(type: 'decimal', precision: 9, nullable: true, options: ['default' => 1]), Assert\Range(min: 1, max: 7)] public $a;
		#[ORM\ManyToMany(targetEntity: 'B'), ORM\JoinTable(name: 'j'), ORM\InverseJoinColumn(name: 'c', unique: true)] public $b;
		#[Route('/a/{id}', name: 'r', methods: ['GET'], requirements: ['id' => 'x'], priority: 2)] function f() {} }`
	if got := rulesBetween(before, after); got != "" {
		t.Fatalf("the migration itself gives %q", got)
	}
	random := rand.New(rand.NewPCG(1, 2))
	for _, at := range regexp.MustCompile(`'[^']*'|\d+|true`).FindAllStringIndex(after, -1) {
		mutated := fmt.Sprint(10 + random.IntN(90))
		switch after[at[0]] {
		case '\'':
			mutated = "'m" + mutated + "'"
		case 't':
			mutated = "false"
		}
		if got := rulesBetween(before, after[:at[0]]+mutated+after[at[1]:]); got != compare.Changed {
			t.Errorf("%s for %s gives %q", mutated, after[at[0]:at[1]], got)
		}
	}
}
