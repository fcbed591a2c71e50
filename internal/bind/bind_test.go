package bind_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/annolint/annolint/internal/bind"
	"github.com/annolint/annolint/internal/phptest"
	"github.com/annolint/annolint/internal/symbols"
)

const definitions = `<?php
	/** @Annotation @NamedArgumentConstructor @Target("METHOD") */ #[Attribute(4)]
	class Named { const SIZE = 1; function __construct(int $size, bool $flag = false) {} }
	/** @Annotation */
	class Filled {
		/** @Required @var string */ public $name;
		/** @var array<int> */ public $ids;
		/** @Enum({"read", "write"}) */ public $mode;
	}
	/** @Annotation */ class Mapped { function __construct(array $values) {} }
	/** @Annotation */ class Unmarked { function __construct(int $size) {} }
	/** @Annotation @Target("CLASS") */ class OnClass {}
	/** @Annotation */ abstract class Base {}
	#[Attribute] class Bare {}
	#[Attribute] class Open { function __construct(...$all) {} }`

const imports = `use Doctrine\ORM\Mapping as ORM, Symfony\Component\Validator\Constraints as Assert;
	use Symfony\Component\Routing\Annotation\Route; `

// bound binds the metadata that is written above a method. Only attributes heed the strict types.
func bound(t *testing.T, metadata string) (table *symbols.Table, instances []*bind.Instance) {
	t.Helper()
	if strings.HasPrefix(metadata, "@") {
		metadata = "/** " + metadata + " */"
	}
	source := "<?php declare(strict_types=1); " + imports + "class A { " + metadata + " function f() {} }"
	scope := phptest.Project(map[string]string{"A.php": source, "Definitions.php": definitions})
	file, err := scope.File(scope.Paths[0])
	if err != nil {
		t.Fatal(err)
	}
	for _, a := range scope.Docblocks().Scan(file).Decls[1].Annotations {
		instances = append(instances, bind.Annotation(scope.Symbols(), a))
	}
	return scope.Symbols(), instances
}

func TestEachValueGetsItsKey(t *testing.T) {
	for metadata, want := range map[string]string{
		`@Named(1, true)`:                                    "size=1 flag=true",
		`#[Named(1, flag: true)]`:                            "size=1 flag=true",
		`#[Open(1, any: 2)]`:                                 "=1 any=2",
		`@Filled("a", ids=1)`:                                "name='a' ids=[1]",
		`@Mapped(1, key=3, 2)`:                               "value=[1, 2] key=3",
		`@Route("/a", name="a")`:                             "path='/a' name='a'",
		`#[Route(['en' => '/a'])]`:                           "path=['en' => '/a']",
		`@Assert\Regex("/a/")`:                               "pattern='/a/'",
		`#[Assert\Length(['min' => 1, 'max' => 2], max: 3)]`: "min=1 max=3",
		`@Assert\Collection(a=@Mapped)`:                      `fields=['a' => new Mapped()]`,
		`#[Unseen(1, b: 2)]`:                                 "=1 b=2",
	} {
		_, instances := bound(t, metadata)
		var fields []string
		for _, field := range instances[0].Fields {
			fields = append(fields, field.Key+"="+field.Value.String())
		}
		if got := strings.Join(fields, " "); got != want || len(instances[0].Problems) > 0 {
			t.Errorf("%s: got %s, want %s; problems: %v", metadata, got, want, instances[0].Problems)
		}
	}
}

func TestEachMistakeIsOneProblemAtItsPlace(t *testing.T) {
	const throws, ignored = true, false
	for _, c := range []struct {
		metadata       string
		kind           bind.Kind
		throws         bool
		at, suggestion string
	}{
		{`@Named(sise=1)`, bind.UnknownArgument, throws, "sise", "size"},
		{`@Named(1, true, 3)`, bind.UnknownArgument, ignored, "3", ""},
		{`#[Bare(1)]`, bind.UnknownArgument, throws, "1", ""},
		{`#[Assert\Length(['mix' => 1])]`, bind.UnknownArgument, throws, "mix", "max"},
		{`@Named`, bind.MissingArgument, throws, "Named", ""},
		{`@Filled(name=null)`, bind.MissingArgument, throws, "Filled", ""},
		{`@Assert\Regex`, bind.MissingArgument, throws, `Assert\Regex`, ""},
		{`@Named(size=1, size=2)`, bind.Duplicate, ignored, "size", ""},
		{`@Named(1, size=2)`, bind.Duplicate, ignored, "size", ""},
		{`#[Named(1, size: 2)]`, bind.Duplicate, throws, "size", ""},
		{`@Mapped(1, value=2)`, bind.Duplicate, ignored, "1", ""},
		{`@Mapped({"a"=1, "a"=2})`, bind.Duplicate, ignored, `"a"`, ""},
		{`@Named(size=1, true)`, bind.Syntax, throws, "true", ""},
		{`@Named("big")`, bind.ArgumentType, throws, `"big"`, ""},
		{`@Route("/a", utf8="no")`, bind.ArgumentType, ignored, `"no"`, "false"},
		{`@Named(1, "false")`, bind.ArgumentType, ignored, `"false"`, "false"},
		{`#[Named('1')]`, bind.ArgumentType, throws, "'1'", "1"},
		{`@Filled("a", ids={1, "2"})`, bind.ArgumentType, throws, `{1, "2"}`, ""},
		{`@Filled("a", mode="writ")`, bind.EnumValue, throws, "writ", "write"},
		{`@Filled("a", ids=IDS)`, bind.Uncertain, ignored, "IDS", ""},
		{`@Named(Named::SISE)`, bind.UnknownConstant, throws, "SISE", "SIZE"},
		{`@Mapped(unquoted)`, bind.UnknownConstant, throws, "unquoted", ""},
		{`@ORM\Entety`, bind.UnknownClass, throws, "Entety", "Entity"},
		{`@OnClass`, bind.WrongTarget, throws, "OnClass", ""},
		{`@Bare`, bind.NotMetadata, throws, "Bare", ""},
		{`@Base`, bind.NotMetadata, throws, "Base", ""},
		{`@Unmarked(1)`, bind.NotMetadata, throws, "Unmarked", ""},
		{`#[Filled]`, bind.NotMetadata, throws, "Filled", ""},
	} {
		_, instances := bound(t, c.metadata)
		in := instances[0]
		if len(in.Problems) != 1 {
			t.Errorf("%s: got %+v", c.metadata, in.Problems)
			continue
		}
		got, problem := c, in.Problems[0]
		got.kind, got.throws = problem.Kind, in.Throws() != nil
		got.at, got.suggestion = in.Decl.File.Text(problem.Span), problem.Suggestion
		if got != c {
			t.Errorf("got %+v, want %+v", got, c)
		}
	}
}

func TestWhatALibraryPassesOverIsFound(t *testing.T) {
	for metadata, want := range map[string]string{
		`@ORM\Column("a") @ORM\Column("b")`: `@ORM\Column("b"): only the one on line 2 is read`,
		`@ORM\JoinColumn`:                   `@ORM\JoinColumn: it is read only beside ManyToOne or OneToOne`,
		`@ORM\JoinColumn @ORM\ManyToOne`:    "",
		`@ORM\JoinTable @ORM\OneToOne`:      `@ORM\JoinTable: it is not read beside OneToOne`,
		`@Named(1) @Named(2)`:               "",
		`#[ORM\Table(indexes: [1])]`: `ORM\Table(indexes: [1]): ` +
			`the attribute's "indexes" is not read; each needs its own Index attribute`,
	} {
		_, instances := bound(t, metadata)
		got := ""
		for _, unread := range bind.FindUnread(instances) {
			got += unread.Instance.Decl.File.Text(unread.Instance.Span) + ": " + unread.Reason
		}
		if got != want {
			t.Errorf("%s: got %q, want %q", metadata, got, want)
		}
	}
}

func TestMetadataStandsForItsCounterpartAndItsParents(t *testing.T) {
	table, instances := bound(t, `@OA\Get`)
	for class, want := range map[string]bool{
		`OpenApi\Attributes\Get`: true, `OpenApi\Annotations\Operation`: true, `OpenApi\Annotations\Put`: false,
	} {
		if got := bind.Stands(table, instances[0], class); got != want {
			t.Errorf("%s: got %v", class, got)
		}
	}
}

func TestTheFirstGivenKeyNamesTheLinkedClasses(t *testing.T) {
	table, instances := bound(t, `@Mapped(c="Other", b={Named::class, "\Lib\B", 1})`)
	got := bind.LinkedClasses(table, instances[0], []string{"a", "b", "c"})
	if want := []string{"Named", `Lib\B`}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
