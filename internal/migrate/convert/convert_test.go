package convert_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/migrate/convert"
	"github.com/annolint/annolint/internal/semver"
)

func TestAValueStaysUnnamedOnlyWhereItsPositionIsSafe(t *testing.T) {
	forth(onMethod).check(t, `@Routing\Route("/a", name="a")`, `Routing\Route('/a', name: 'a')`)
	forth(onMethod).check(t, `@Routing\Route(name="a", path="/a")`, `Routing\Route(name: 'a', path: '/a')`)
	forth(onProperty).check(t, `@ORM\Column("a")`, `ORM\Column(name: 'a')`)
	forth(onProperty).check(t, `@Assert\Regex("/a/")`, `Assert\Regex('/a/')`)
	back(onMethod).check(t, `#[Routing\Route('/a', name: 'a')]`, `Routing\Route('/a', name: 'a')`)
	back(onProperty).check(t, `#[ORM\Column('a', 'text')]`, `ORM\Column(name: 'a', type: 'text')`)
	back(onProperty).check(t, `#[Assert\Regex('/a/')]`, `Assert\Regex('/a/')`)
}

func TestKeysWithoutAFittingParameterGoIntoTheMapOfOptions(t *testing.T) {
	forth(onProperty).check(t, `@Assert\Length(min=1, max=2)`, `Assert\Length(min: 1, max: 2)`)
	forth(onProperty).check(t, `@Assert\Length(min=1, allowEmptyString=true)`,
		`Assert\Length(min: 1, options: ['allowEmptyString' => true])`)
	back(onProperty).check(t, `#[Assert\NotBlank(['message' => 'm'])]`, `Assert\NotBlank(message: 'm')`)
}

func TestValuesGetTheTypeThatTheLibraryEndsUpWith(t *testing.T) {
	s := forth(onProperty)
	s.check(t, `@ORM\Column(length="20")`, `ORM\Column(length: 20)`)
	s.check(t, `@ORM\Column(nullable="false")`,
		`ORM\Column(nullable: true)`,
		`coerced: @ORM\Column: the string "false" counts as true for "nullable", so it becomes true`)
	s.check(t, `@Assert\Length(min="3")`, `Assert\Length(min: 3)`)
	s.check(t, `@Assert\Length(min="03")`, `Assert\Length(options: ['min' => '03'])`)
	s.check(t, `@Assert\NotNull(groups="a")`, `Assert\NotNull(groups: ['a'])`)
}

func TestAConcatenationKeepsTheOrderOfItsOperands(t *testing.T) {
	s := back(onProperty)
	s.check(t, `#[ORM\Column(name: 'a' . 'b' . 'c')]`, `ORM\Column(name: 'abc')`)
	s.check(t, `#[ORM\Column(name: 'a' . ('b' . 'c'))]`, `ORM\Column(name: 'abc')`)
	s.check(t, `#[ORM\Column(name: 'a' . PHP_EOL)]`, "refused: a docblock cannot hold an expression")
	s.check(t, `#[ORM\Column(length: 1 + 2)]`, "refused: a docblock cannot hold an expression")
}

func TestTagsBecomeAttributesAndTagsAgain(t *testing.T) {
	version := config.Version{10, 5}
	s := forth(onTest).with("phpunit/phpunit", version)
	s.check(t, "@test\n * @dataProvider rows", `Unit\Test()`, `Unit\DataProvider('rows')`)
	s = back(onTest).with("phpunit/phpunit", version)
	s.check(t, `#[Unit\Test, Unit\DataProvider('rows')]`, "@test", "@dataProvider rows")
	s.check(t, `#[Unit\Group('a */ b')]`, `refused: no tag means the same as #[Unit\Group]`)
	back(onTest).with("phpunit/phpunit", config.Version{12}).only("phpunit").check(t, `#[Unit\Test]`,
		"refused: phpunit/phpunit 12.0 no longer reads annotations")
}

func TestWhatHasNoEffectIsDroppedWithANotice(t *testing.T) {
	forth(onProperty).check(t, `@ORM\Column(name="a") @ORM\Column(name="b")`,
		`ORM\Column(name: 'a')`,
		`dropped: dropped @ORM\Column(name="b"), which has no effect: only the one on line 3 is read`)
	forth(onProperty).check(t, `@ORM\Column @ORM\JoinColumn(name="a")`,
		`ORM\Column()`,
		`dropped: dropped @ORM\JoinColumn(name="a"), which has no effect: it is read only beside ManyToOne `+
			"or OneToOne")
}

func TestWhatTheOtherSpellingCannotSayIsRefused(t *testing.T) {
	forth(onProperty).check(t, `@ORM\Column(lenght=1)`, `refused: @ORM\Column has no argument "lenght"`)
	forth(onProperty).check(t, `@Missing`, "refused: @Missing was never imported")
	forth(onClass).check(t, `@ORM\NamedQueries({})`,
		`refused: @ORM\NamedQueries: named queries have no attribute form; move them to a repository`)
	forth(onClass+` /** @Annotation */ class Own {}`).check(t, `@Own`, `refused: @Own: App\Own is own`)
	forth(onProperty).check(t, `/** @Serializer\MaxDepth(1) */ #[Serializer\MaxDepth(2)]`,
		`refused: @Serializer\MaxDepth differs from #[Serializer\MaxDepth] on line 2`)
	back(onProperty).check(t, `#[ORM\Column(name: '*/')]`, `refused: a docblock cannot hold a string with "*/"`)
	back(onProperty).check(t, `#[ORM\Column(options: [true => 1])]`,
		"refused: a docblock takes only strings, integers and constants as keys")
}

func TestAVersionThatWouldNotReadTheResultIsRefused(t *testing.T) {
	s := forth(onProperty)
	s.with("doctrine/orm", config.Version{2, 8}).check(t, `@ORM\Id`,
		"refused: doctrine/orm reads this as an attribute from version 2.9, and the project has 2.8")
	back(onProperty).with("doctrine/orm", config.Version{3}).check(t, `#[ORM\Id]`,
		"refused: doctrine/orm 3.0 no longer reads annotations")
	s.PHP = semver.Version{7, 4}
	s.check(t, `@ORM\Id`, "refused: attributes need PHP 8.0, and the project supports 7.4")
	s.PHP = semver.Version{8}
	s.check(t, `@ORM\Id`, `ORM\Id()`)
	s.check(t, `@Assert\All({@Assert\NotNull})`,
		`refused: a nested annotation becomes "new", which needs PHP 8.1, and the project supports 8.0`)
}

func TestReadFindsWhatOnlyOneSpellingHas(t *testing.T) {
	for metadata, want := range map[string]string{
		`/** @ORM\Id */`:                       `@ORM\Id <nil>`,
		`/** @ORM\Id */ #[ORM\Id]`:             `<nil> <nil>`,
		`/** @ORM\Id */ #[ORM\Id, ORM\Column]`: `<nil> #[ORM\Column]`,
		`/** @ORM\Id */ #[ORM\Column]`:         `@ORM\Id #[ORM\Column]`,
	} {
		converter, input := forth(onProperty).load(t, metadata)
		reading, why := converter.Read(input)
		if got := fmt.Sprint(reading.Fresh, reading.Extra); why != nil || got != want {
			t.Errorf("%s: got %s and %v, want %s", metadata, got, why, want)
		}
	}
	forth(onProperty).check(t, `/** @ORM\Id @ORM\Column */ #[ORM\Id]`, `ORM\Column()`)
}

func meanings(t *testing.T, metadata string) []string {
	t.Helper()
	converter, input := forth(`class A { const N = 'n'; %s public $a; }`).load(t, metadata)
	all, why := convert.Meanings(converter.Before.Symbols(), input.Decl.Annotations)
	if why != nil {
		return []string{"refused: " + why.Message}
	}
	return all
}

func TestMeaningsAreSortedByKindAndKey(t *testing.T) {
	expect(t, meanings(t, `@ORM\Id @ORM\Column(type="text", name="a")`),
		`doctrine\orm\mapping\column(name: 'a', type: 'text')`, `doctrine\orm\mapping\id()`)
	expect(t, meanings(t, `@Missing`), "refused: @Missing was never imported")
}

func TestMeaningsAreEqualOnlyIfTheLibraryCannotTellThemApart(t *testing.T) {
	tests := []struct {
		a, b  string
		equal bool
	}{
		{`@ORM\Column(name="n")`, `#[ORM\Column('n')]`, true},
		{`@ORM\Column(name="n")`, `#[ORM\Column(name: self::N)]`, true},
		{`@ORM\ManyToOne(targetEntity="B")`, `#[ORM\ManyToOne(targetEntity: B::class)]`, true},
		{`@ORM\Column(options={"a", "b"})`, `#[ORM\Column(options: [0 => 'a', 1 => 'b'])]`, true},
		{`@Serializer\Groups("a") @Serializer\Groups("b")`, `#[Serializer\Groups(['a', 'b'])]`, true},
		{`@ORM\Column(name="n")`, `#[ORM\Column(name: 'N')]`, false},
		{`@ORM\Column(name="n")`, `#[ORM\Column(type: 'n')]`, false},
		{`@ORM\Column(options={"a"=1})`, `#[ORM\Column(options: ['b' => 1])]`, false},
		{`@ORM\Column(options={"a"=1})`, `#[ORM\Column(options: ['a' => '1'])]`, false},
		{`@Assert\All({@Assert\Length(min=1)})`, `#[Assert\All([new Assert\Length(min: 2)])]`, false},
		{`@Assert\Regex("a") @Assert\Regex("b")`, `#[Assert\Regex('b'), Assert\Regex('a')]`, false},
	}
	for _, test := range tests {
		a, b := meanings(t, test.a), meanings(t, test.b)
		if slices.Equal(a, b) != test.equal {
			t.Errorf("%q and %q: want equal to be %t", a, b, test.equal)
		}
	}
}

func TestUnmatchedIsWhatTheOtherSpellingHasNoEqualFor(t *testing.T) {
	for metadata, want := range map[string][]string{
		`/** @ORM\Table(name="a") */ #[ORM\Table(name: 'a')]`:          nil,
		`/** @ORM\Table(name="a") */ #[ORM\Table(name: \Lib\Gone::A)]`: nil,
		`/** @ORM\Table(name="a") */ #[ORM\Table(name: 'b')]`:          {`@ORM\Table`, `#[ORM\Table]`},
		`/** @ORM\Entity @ORM\Table(name="a") */ #[ORM\Entity]`:        {`@ORM\Table`},
		`/** @ORM\Entity @ORM\Table(nmae="a") */ #[ORM\Entity]`:        {`#[ORM\Entity]`, `@ORM\Entity`, `@ORM\Table`},
		`/** @ORM\Table(indexes={@ORM\Index(columns={"a"})}) */`:       {`@ORM\Table`},
		`/** @ORM\Table(indexes={@ORM\Index}) */ #[ORM\Index]`:         nil,
	} {
		converter, input := forth(onClass).load(t, metadata)
		var got []string
		for _, a := range convert.Unmatched(converter.Before.Symbols(), input.Decl.Annotations) {
			got = append(got, a.String())
		}
		expect(t, got, want...)
	}
}

func TestANullThatTheAttributeTakesForNoValueIsRefused(t *testing.T) {
	openAPI(forth(onClass)).check(t, `@OA\Schema(description=null)`,
		`refused: @OA\Schema: the attribute takes null for no "description" at all`)
	openAPI(back(onClass)).check(t, `#[OAT\Schema(description: null)]`, `OA\Schema()`)
}
